/** The statements that a search decides, explains and learns about. None is stored per value. */
import type { Var } from "./constants.js";
import { Kind } from "./layout.js";

export const AT_LEAST: number = Kind.AtLeast;
export const AT_MOST: number = Kind.AtMost;
export const EQUALS: number = Kind.Equals;
export const DIFFERS: number = Kind.Differs;
/** In place of a fact to explain: the premises cannot all hold. */
export const FAILURE: number = Kind.Failure;

export interface Fact {
  readonly variable: Var;
  readonly kind: number;
  readonly value: number;
}

export function fact(variable: Var, kind: number, value: number): Fact {
  return { variable, kind, value };
}

/** The value in the negation of a fact, whose kind is `kind ^ 1`. */
export function negatedValue(kind: number, value: number): number {
  return kind === Kind.AtLeast ? value - 1 : kind === Kind.AtMost ? value + 1 : value;
}

export function negation({ variable, kind, value }: Fact): Fact {
  return fact(variable, kind ^ 1, negatedValue(kind, value));
}

/** Long lists hold a fact as two integers: this key, and its value. */
export function keyOf(variable: Var, kind: number): number {
  return (variable << 2) | kind;
}
