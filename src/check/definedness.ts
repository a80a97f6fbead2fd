/**
 * A zero divisor or a stray index makes the comparison around it false. In the attribute of a
 * derived collection, or the size in a generator, there is none around it, so these supply one.
 */
import { and, compare, forall, not, or } from "./build.js";
import type { Comprehension, Condition, Generator, Item, Loops, Value } from "./definition.js";
import { isExpression } from "./types.js";

/** Selectors that advance together stop at the end of the shortest collection. */
function isKeptInRange(item: Item & { kind: "indexed" }, where: Condition | undefined): boolean {
  if (where?.kind === "and") return where.operands.some((each) => isKeptInRange(item, each));
  return where?.kind === "compare" && where.operator === "<=" && where.left === item.index;
}

function mayLackValue(value: Value, where?: Condition): boolean {
  const within = (...parts: readonly Value[]): boolean =>
    parts.some((part) => mayLackValue(part, where));
  switch (value.kind) {
    case "attribute":
    case "key":
      return value.item.kind === "indexed" && !isKeptInRange(value.item, where);
    case "size":
      return within(value.collection);
    case "cardinality":
      return within(value.set);
    case "unary":
      return within(value.operand);
    case "binary": {
      const { operator, left, right } = value;
      const isSafe = right.kind === "integer" && right.value !== 0;
      return (["div", "mod", "rem"].includes(operator) && !isSafe) || within(left, right);
    }
    case "aggregate":
      return within(value.value, ...value.binders.map(({ collection }) => collection));
    case "conditional":
      return within(value.whenTrue, value.whenFalse);
    case "comprehension":
      return hasValue(value).length > 0;
    default:
      return false;
  }
}

function inLoops({ binders, where }: Loops, body: Condition): Condition {
  const innermost = where ? or([not(where), body]) : body;
  return binders.reduceRight((inner, binder) => forall(binder, inner), innermost);
}

function itemsHaveValues({ parts }: Comprehension): Condition[] {
  return parts.flatMap((part) => {
    const ofLoops = part.binders.flatMap(({ collection }, i) =>
      hasValue(collection).map((each) => inLoops({ binders: part.binders.slice(0, i) }, each)),
    );
    const ofValues = part.values.flatMap((value) => hasValue(value, part.where));
    return ofValues.length > 0 ? [...ofLoops, inLoops(part, and(ofValues))] : ofLoops;
  });
}

/** Conditions that hold just if the value is defined; none if it always is, or has its own. */
export function hasValue(value: Value, where?: Condition): Condition[] {
  if (value.kind === "comprehension") return value.name ? [] : itemsHaveValues(value);
  if (!mayLackValue(value, where)) return [];
  const witness: Value = value.kind === "attribute" ? { kind: "key", item: value.item } : value;
  return isExpression(witness) ? [compare("=", witness, witness)] : [];
}

/** The same for the values that a membership or an equality compares, apart from `except`. */
export function operandsHaveValues(condition: Condition, except?: Value): Condition[] {
  const of = (...values: Value[]): Condition[] =>
    values.filter((value) => value !== except).flatMap((value) => hasValue(value));
  switch (condition.kind) {
    case "compare":
    case "sameAtom":
      return of(condition.left, condition.right);
    case "member":
      return of(condition.element, condition.set);
    case "and":
    case "or":
      return condition.operands.flatMap((operand) => operandsHaveValues(operand, except));
    case "exists": {
      const { binder, body } = condition;
      // What guards the body tells whether the item has the attribute.
      const guards = body.kind === "and" ? body.operands.filter((it) => it.kind === "given") : [];
      const loops = { binders: [binder], ...(guards.length > 0 && { where: and(guards) }) };
      const inner = operandsHaveValues(body, except).map((each) => inLoops(loops, each));
      return [...of(binder.collection), ...inner];
    }
    default:
      return [];
  }
}

export function sizesIn(generator: Generator): readonly Value[] {
  if (generator.kind === "product") return generator.within?.flatMap(sizesIn) ?? [];
  if (generator.kind === "path") return [generator.arity];
  if (generator.kind === "stride") return [generator.arity, generator.step];
  return generator.kind === "grid" ? generator.dimensions : [];
}
