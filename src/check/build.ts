/** Constructors for the checked form. */
import type { BinaryOperator, Binder, Compare, Condition, Expression } from "./definition.js";

export const integer = (value: number): Expression => ({ kind: "integer", value });

export function binary(operator: BinaryOperator, left: Expression, right: Expression): Expression {
  return { kind: "binary", operator, left, right };
}

export function compare(
  operator: Compare["operator"],
  left: Expression,
  right: Expression,
): Condition {
  return { kind: "compare", operator, left, right };
}

export function conditional(
  condition: Condition,
  whenTrue: Expression = integer(1),
  whenFalse: Expression = integer(0),
): Expression {
  return { kind: "conditional", condition, whenTrue, whenFalse };
}

export const not = (operand: Condition): Condition => ({ kind: "not", operand });

function junction(kind: "and" | "or", parts: readonly Condition[]): Condition {
  const operands = parts.flatMap((part) => (part.kind === kind ? part.operands : [part]));
  if (operands.length === 0) return { kind: "truth", value: kind === "and" };
  return operands.length === 1 ? operands[0] : { kind, operands };
}

export const and = (parts: readonly Condition[]): Condition => junction("and", parts);
export const or = (parts: readonly Condition[]): Condition => junction("or", parts);

export function forall(binder: Binder, body: Condition): Condition {
  return { kind: "forall", binder, body };
}
