/** The operators of the language, on integers. `undefined` is the result of a zero divisor. */
import type { Aggregator, BinaryOperator, Comparison, UnaryOperator } from "../check/definition.js";
import { EvaluationError } from "./data.js";

export const COMPARISONS: readonly Comparison[] = ["=", "!=", "<", "<=", ">", ">="];

function exact(value: number): number {
  if (!Number.isSafeInteger(value)) {
    throw new EvaluationError("A result passes 2^53, the limit of exact arithmetic.");
  }
  return value === 0 ? 0 : value; // never −0
}

export function applyUnary(operator: UnaryOperator, operand: number): number {
  switch (operator) {
    case "negate":
      return exact(-operand);
    case "abs":
      return Math.abs(operand);
    case "sign":
      return Math.sign(operand);
  }
}

export function applyBinary(operator: BinaryOperator, a: number, b: number): number | undefined {
  switch (operator) {
    case "+":
      return exact(a + b);
    case "-":
      return exact(a - b);
    case "*":
      return exact(a * b);
    case "min":
      return Math.min(a, b);
    case "max":
      return Math.max(a, b);
    case "div":
      return b === 0 ? undefined : exact((a - (a % b)) / b);
    case "rem":
      return b === 0 ? undefined : exact(a % b);
    case "mod":
      return b === 0 ? undefined : exact(Math.sign(a % b) === -Math.sign(b) ? (a % b) + b : a % b);
  }
}

export function aggregate(operator: Aggregator, values: readonly number[]): number {
  if (values.length === 0) return operator === "prod" ? 1 : 0;
  switch (operator) {
    case "sum":
      return values.reduce((a, b) => exact(a + b));
    case "prod":
      return values.includes(0) ? 0 : values.reduce((a, b) => exact(a * b));
    case "min":
      return values.reduce((a, b) => Math.min(a, b));
    case "max":
      return values.reduce((a, b) => Math.max(a, b));
    case "range":
      return spread(values) + 1;
    case "nval":
      return new Set(values).size;
    case "first":
      return values[0];
    case "last":
      return values[values.length - 1];
  }
}

/** The greatest value less the least; 0 of nothing. */
export function spread(values: readonly number[]): number {
  return exact(aggregate("max", values) - aggregate("min", values));
}

export function compare(operator: Comparison, a: number, b: number): boolean {
  switch (operator) {
    case "=":
      return a === b;
    case "!=":
      return a !== b;
    case "<":
      return a < b;
    case "<=":
      return a <= b;
    case ">":
      return a > b;
    case ">=":
      return a >= b;
  }
}
