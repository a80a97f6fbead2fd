/** Calls to other constraints. */
import { fail } from "../syntax/diagnostic.js";
import { plural } from "../syntax/suggest.js";
import type { Compound, Term } from "../syntax/terms.js";
import { refuseSelector } from "./aggregates.js";
import { renamed } from "./collections.js";
import type { Call, CollectionType, Condition, Definition, Type, Value } from "./definition.js";
import { checkAll, show, type Scope } from "./scope.js";
import { printSignature, type Signature } from "./signature.js";
import {
  attributeNamed,
  describeType,
  familyOf,
  isApplied,
  noteApplied,
  noteRead,
  soleAttribute,
  typeOf,
} from "./types.js";
import { valueOf } from "./values.js";
import type { Place } from "./variants.js";

/** How the arguments of one call differ from what the callee declares. */
class Fitting {
  /** Where a variable is passed for a constant. */
  readonly variables: Place[] = [];
  omits = false;

  constructor(private readonly callee: Definition) {}

  /** Why a value of type `actual` cannot be passed as `wanted`, as the end of a sentence. */
  misfit(actual: Type, wanted: Type, place: Place): string | undefined {
    if (familyOf(actual) !== familyOf(wanted))
      return `is ${describeType(actual)}, not ${describeType(wanted)}`;
    if (actual.kind === "collection" && wanted.kind === "collection")
      return this.misfitOfItems(actual, wanted, place);
    if (actual.kind !== wanted.kind && (wanted.kind === "int" || wanted.kind === "sint"))
      this.variables.push(place);
    // A call skips the callee's preconditions, so the caller takes this one over.
    const applies = isApplied(wanted) && noteApplied(actual) !== undefined;
    return applies ? "is not a comparison" : undefined;
  }

  private misfitOfItems(
    actual: CollectionType,
    wanted: CollectionType,
    place: Place,
  ): string | undefined {
    const single = actual.attributes.length === 1 && wanted.attributes.length === 1;
    const omitted: string[] = [];
    for (const { name, type, optional } of wanted.attributes) {
      const attribute = single ? actual.attributes[0] : attributeNamed(actual, name);
      if (!attribute && !optional) return `lacks the attribute \`${name}\``;
      if (!attribute) {
        omitted.push(name);
        continue;
      }
      noteRead(attribute);
      const inner = this.misfit(attribute.type, type, [...place, name]);
      if (inner) return `has an attribute \`${attribute.name}\` that ${inner}`;
    }
    if (omitted.length === 0) return undefined;
    this.omits = true;
    const lacks = `lacks ${omitted.map((name) => `\`${name}\``).join(" and ")}`;
    if (omitted.length === wanted.attributes.length) return lacks;
    const broken = this.callee.restrictions.find(({ condition }) =>
      asksFor(condition, wanted, omitted),
    );
    return broken && `${lacks}, against \`${broken.text}\``;
  }
}

/** Whether the condition is a `require_at_least` that items without these attributes break. */
function asksFor(condition: Condition, type: Type, omitted: readonly string[]): boolean {
  if (condition.kind !== "forall") return false;
  const { binder, body } = condition;
  if (body.kind !== "given") return asksFor(body, type, omitted);
  const left = body.attributes.filter((name) => !omitted.includes(name));
  return binder.collection.type === type && left.length < body.count;
}

export function checkArity(term: Compound, callee: Signature): void {
  if (term.args.length === callee.arguments.length) return;
  fail(
    term,
    `\`${callee.name}\` takes ${plural(callee.arguments.length, "argument")}, not ${term.args.length}.`,
    `It is \`${printSignature(callee)}\`.`,
  );
}

/** A collection of one attribute gives the one that the callee requires, whatever it is called. */
function argumentOf(term: Term, type: Type, scope: Scope): Value {
  const value = valueOf(term, type, scope);
  const actual = typeOf(value);
  if (type.kind !== "collection" || actual.kind !== "collection") return value;
  const [own, ...others] = actual.attributes;
  const sole = type.attributes.length > 1 && soleAttribute(type);
  if (!sole || !own || others.length > 0 || attributeNamed(type, own.name)) return value;
  return renamed(value, { kind: "collection", attributes: [sole] }, term, scope);
}

export function call(term: Compound, declared: Definition, outer: Scope): Call {
  checkArity(term, declared);
  const scope = { ...outer, skipping: undefined };
  const fitting = new Fitting(declared);
  let callee = declared;
  const values = checkAll([...term.args.entries()], scope, ([position, argument]) => {
    const { name, type } = declared.arguments[position];
    const refuse = (reason: string, hint = `It is \`${printSignature(declared)}\`.`): never =>
      fail(
        argument,
        `${show(scope, argument)} cannot be \`${name}\` of \`${declared.name}\`: it ${reason}.`,
        hint,
      );
    if (type.kind === "collection") refuseSelector(argument, scope, declared.name);
    const value = argumentOf(argument, type, scope);
    const before = fitting.variables.length;
    const reason = fitting.misfit(typeOf(value), type, [name]);
    if (reason) refuse(reason);
    if (fitting.variables.length === before) return value;
    const variant = scope.callees.withVariables(declared, fitting.variables);
    if (typeof variant === "string") {
      fitting.variables.length = before;
      const what = type.kind === "collection" ? "holds a variable" : "is a variable";
      return refuse(`${what} where a constant is needed`, `In \`${declared.name}\`: ${variant}`);
    }
    callee = variant;
    return value;
  });
  return { kind: "call", callee, arguments: values, ...(fitting.omits && { omits: true }) };
}
