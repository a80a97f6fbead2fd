/** Booleans as facts about integer variables, so that none needs a variable of its own. */
import type { IntVar } from "../../../runtime/index.js";
import type { IntSet } from "../int-set.js";
import type { Relation } from "./comparisons.js";

/** A variable of the solver, with the domain that it was made with. */
export interface Integer {
  readonly variable: IntVar;
  readonly domain: IntSet;
}

export interface Fact {
  readonly x: Integer;
  readonly relation: Relation | ">=";
  readonly value: number;
}

/** A fact is neither true nor false on the whole domain of its variable. */
export type Literal = Fact | boolean;

export function atMost(x: Integer | number, value: number): Literal {
  if (typeof x === "number") return x <= value;
  return value >= x.domain.max || (value >= x.domain.min && { x, relation: "<=", value });
}

export function atLeast(x: Integer | number, value: number): Literal {
  return not(atMost(x, value - 1));
}

export function equals(x: Integer | number, value: number): Literal {
  if (typeof x === "number") return x === value;
  if (!Number.isInteger(value) || !x.domain.has(value)) return false;
  if (value === x.domain.min) return atMost(x, value);
  return value === x.domain.max ? atLeast(x, value) : { x, relation: "=", value };
}

export function not(literal: Literal): Literal {
  if (typeof literal === "boolean") return !literal;
  const { x, relation, value } = literal;
  if (relation === "<=") return { x, relation: ">=", value: value + 1 };
  if (relation === ">=") return { x, relation: "<=", value: value - 1 };
  return { x, relation: relation === "=" ? "!=" : "=", value };
}

/** `coefficient · x (relation) rhs`. */
export function compare(
  coefficient: number,
  x: Integer | number,
  relation: Relation,
  rhs: number,
): Literal {
  if (coefficient === 0) return compare(1, 0, relation, rhs);
  const remainder = rhs % coefficient;
  const quotient = (rhs - remainder) / coefficient + 0;
  if (relation === "<=") {
    const beyond = remainder < 0 ? 1 : 0;
    return coefficient > 0 ? atMost(x, quotient - beyond) : atLeast(x, quotient + beyond);
  }
  const equal = remainder === 0 && equals(x, quotient);
  return relation === "=" ? equal : not(equal);
}

export function holdsAt({ relation, value }: Fact, actual: number): boolean {
  if (relation === "<=") return actual <= value;
  return relation === ">=" ? actual >= value : (actual === value) === (relation === "=");
}
