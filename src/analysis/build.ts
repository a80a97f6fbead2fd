/** Constructors for terms. */
import type {
  BinaryOperator,
  Binder,
  Collection,
  Compare,
  Comparison,
  Condition,
  CountParameter,
  Expression,
  Item,
  Loops,
  Reference,
} from "../check/definition.js";
import { typeOfCollection, uniqueTerms } from "./terms.js";

export const TRUE: Condition = { kind: "truth", value: true };
export const FALSE: Condition = { kind: "truth", value: false };

export function integer(value: number): Expression {
  return { kind: "integer", value: value + 0 };
}

export function binary(left: Expression, operator: BinaryOperator, right: Expression): Expression {
  return { kind: "binary", operator, left, right };
}

export function compare(left: Expression, operator: Comparison, right: Expression): Compare {
  return { kind: "compare", operator, left, right };
}

export function sizeOf(collection: Collection): Expression {
  return { kind: "size", collection };
}

export function parameter(kind: CountParameter): Expression {
  return { kind: "parameter", parameter: { kind } };
}

export function bound(name: string): Item {
  return { kind: "bound", name };
}

export function keyOfItem(name: string): Expression {
  return { kind: "key", item: bound(name) };
}

export function attributeOf({ name: item, collection }: Binder, name: string): Reference {
  const attribute = typeOfCollection(collection).attributes.find((a) => a.name === name);
  if (!attribute) throw new TypeError(`no attribute ${name}`);
  return { kind: "attribute", item: bound(item), name, type: attribute.type };
}

function junction(kind: "and" | "or", conditions: readonly Condition[]): Condition {
  const neutral = kind === "and";
  const flat = conditions.flatMap((c) => (c.kind === kind ? c.operands : [c]));
  if (flat.some((c) => c.kind === "truth" && c.value !== neutral)) return neutral ? FALSE : TRUE;
  const operands = uniqueTerms(flat.filter((c) => c.kind !== "truth"));
  if (operands.length === 0) return neutral ? TRUE : FALSE;
  return operands.length === 1 ? operands[0] : { kind, operands };
}

export function allOf(conditions: readonly Condition[]): Condition {
  return junction("and", conditions);
}

export function anyOf(conditions: readonly Condition[]): Condition {
  return junction("or", conditions);
}

export function conjunctsOf(condition: Condition): readonly Condition[] {
  if (condition.kind === "truth" && condition.value) return [];
  return condition.kind === "and" ? condition.operands : [condition];
}

export function disjunctsOf(condition: Condition): readonly Condition[] {
  if (condition.kind === "truth" && !condition.value) return [];
  return condition.kind === "or" ? condition.operands : [condition];
}

export function forAll({ binders, where }: Loops, condition: Condition): Condition {
  const innermost = where ? anyOf([{ kind: "not", operand: where }, condition]) : condition;
  return binders.reduceRight((body, binder) => ({ kind: "forall", binder, body }), innermost);
}

export function keysOf({ binders }: Loops): Expression[] {
  return binders.map(({ name }) => keyOfItem(name));
}

/** The first tuple comes strictly before the second. */
export function lexicographic(
  left: readonly Expression[],
  right: readonly Expression[],
): Condition {
  return left.reduceRight<Condition>(
    (rest, value, i) =>
      anyOf([compare(value, "<", right[i]), allOf([compare(value, "=", right[i]), rest])]),
    FALSE,
  );
}
