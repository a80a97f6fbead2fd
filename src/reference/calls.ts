/** What a comparison and a call take from their scope. */
import type { Call, Compare, Comparison, Type, Value } from "../check/definition.js";
import { COMPARISONS } from "./arithmetic.js";
import { EvaluationError, Hidden, isCollection, Scope, show } from "./data.js";
import type { Datum } from "./data.js";
import { isDefined, valueOf } from "./terms.js";

/** Undefined at an index outside its collection. */
export function operatorOf({ operator }: Compare, scope: Scope): Comparison | undefined {
  if (typeof operator === "string") return operator;
  const atom = valueOf(operator, scope);
  if (atom === undefined) return undefined;
  const comparison = COMPARISONS.find((candidate) => candidate === atom);
  if (comparison) return comparison;
  throw new EvaluationError(`${operator.name} must be a comparison, but it is ${show(atom)}.`);
}

/** Undefined if an argument is. `hidden` gets the variables that the call leaves out. */
export function calleeScope(call: Call, scope: Scope, hidden: Hidden[]): Scope | undefined {
  const values = new Map<string, Datum>();
  for (const [i, { name, type }] of call.callee.arguments.entries()) {
    const argument: Value = call.arguments[i];
    const datum = valueOf(argument, scope);
    if (datum === undefined) return undefined;
    if (argument.kind === "comprehension" && !isDefined(argument, scope)) return undefined;
    values.set(name, "type" in argument ? convert(datum, argument.type, type, hidden) : datum);
  }
  return new Scope(values, scope.judge, scope.notes);
}

/** Gives a collection's attributes the names that the callee knows them by. */
function convert(datum: Datum, from: Type, to: Type, hidden: Hidden[]): Datum {
  if (from.kind !== "collection" || to.kind !== "collection" || !isCollection(datum)) return datum;
  const single = from.attributes.length === 1 && to.attributes.length === 1;
  return datum.map((fields) => {
    const converted = new Map<string, Datum>();
    for (const { name, type } of to.attributes) {
      const source = from.attributes.find((attribute) => single || attribute.name === name);
      const cell = !source && type.kind === "dvar" ? new Hidden(name) : undefined;
      if (cell) hidden.push(cell);
      converted.set(
        name,
        source ? convert(fields.get(source.name), source.type, type, hidden) : cell,
      );
    }
    return converted;
  });
}
