/** The truth of a condition, and of a whole relation, which a condition may call. */
import type {
  Call,
  Compare,
  Comparison,
  Condition,
  Definition,
  Expression,
  Type,
  Value,
} from "../check/definition.js";
import { compare, COMPARISONS } from "./arithmetic.js";
import { EvaluationError, Hidden, isCollection, Scope, show } from "./data.js";
import type { Datum } from "./data.js";
import { buildGraphs } from "./graphs.js";
import { complete } from "./hidden.js";
import { judgeProperty } from "./properties.js";
import {
  allDefined,
  areDefined,
  integerOf,
  isDefined,
  itemsOf,
  iterate,
  setOf,
  valueOf,
} from "./terms.js";

/** Preconditions are not part of the relation. */
export function relationHolds(definition: Definition, scope: Scope): boolean {
  return (
    definition.restrictions.every((it) => it.precondition || isTrue(it.condition, scope)) &&
    definition.graphs.every((graph) =>
      buildGraphs(graph, scope).every((built) =>
        graph.properties.every((property) => judgeProperty(property, built).holds),
      ),
    )
  );
}

export function isTrue(condition: Condition, scope: Scope): boolean {
  switch (condition.kind) {
    case "truth":
      return condition.value;
    case "compare": {
      const left = integerOf(condition.left, scope);
      const right = integerOf(condition.right, scope);
      const operator = operatorOf(condition, scope);
      if (left === undefined || right === undefined || operator === undefined) return false;
      return compare(operator, left, right);
    }
    case "member": {
      const element = integerOf(condition.element, scope);
      return element !== undefined && setOf(condition.set, scope)?.has(element) === true;
    }
    case "sameAtom": {
      const left = valueOf(condition.left, scope);
      return left !== undefined && left === valueOf(condition.right, scope);
    }
    case "not":
      return !isTrue(condition.operand, scope);
    case "and":
      return condition.operands.every((operand) => isTrue(operand, scope));
    case "or":
      return condition.operands.some((operand) => isTrue(operand, scope));
    case "iff":
      return isTrue(condition.left, scope) === isTrue(condition.right, scope);
    case "forall":
    case "exists": {
      const { binder, body } = condition;
      if (!isDefined(binder.collection, scope)) return false;
      const quantifier = condition.kind === "forall" ? "every" : "some";
      return itemsOf(binder.collection, scope)[quantifier]((item) =>
        isTrue(body, scope.withItem(binder.name, item)),
      );
    }
    case "forallElements":
      if (!isDefined(condition.set, scope)) return false;
      return [...(setOf(condition.set, scope) ?? [])].every((element) =>
        isTrue(condition.body, scope.withLocal(condition.name, element)),
      );
    case "given": {
      const { fields } = scope.item(condition.item);
      const values = condition.attributes.map((name) => fields.get(name));
      const given = values.filter((value) => value !== undefined && !(value instanceof Hidden));
      return given.length >= condition.count;
    }
    case "distinct":
    case "ordered":
      return areDefined(condition.binders, scope) && findClash(condition, scope) === undefined;
    case "call": {
      const hidden: Hidden[] = [];
      const inner = calleeScope(condition, scope, hidden);
      return inner !== undefined && complete(condition.callee, inner, hidden).holds;
    }
  }
}

/** Undefined at an index outside its collection. */
export function operatorOf({ operator }: Compare, scope: Scope): Comparison | undefined {
  if (typeof operator === "string") return operator;
  const atom = valueOf(operator, scope);
  if (atom === undefined) return undefined;
  const comparison = COMPARISONS.find((candidate) => candidate === atom);
  if (comparison) return comparison;
  throw new EvaluationError(`${operator.name} must be a comparison, but it is ${show(atom)}.`);
}

export interface Clash {
  /** The turn of the loops whose tuple repeats an earlier one, or is out of order. */
  readonly scope: Scope;
  readonly tuple: readonly (number | undefined)[];
}

export function findClash(
  condition: Extract<Condition, { kind: "distinct" | "ordered" }>,
  scope: Scope,
): Clash | undefined {
  const seen = new Set<string>();
  let previous: readonly number[] | undefined;
  for (const inner of iterate(condition, scope)) {
    const tuple = condition.values.map((value: Expression) => integerOf(value, inner));
    if (!allDefined(tuple)) return { scope: inner, tuple };
    const clashes =
      condition.kind === "distinct"
        ? seen.has(tuple.join())
        : previous !== undefined && !compare(condition.operator, difference(previous, tuple), 0);
    if (clashes) return { scope: inner, tuple };
    seen.add(tuple.join());
    previous = tuple;
  }
  return undefined;
}

/** Negative, zero or positive as `a` comes before, with or after `b` lexicographically. */
function difference(a: readonly number[], b: readonly number[]): number {
  return a.map((value, i) => value - b[i]).find((gap) => gap !== 0) ?? 0;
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
  return new Scope(values, scope.notes);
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
