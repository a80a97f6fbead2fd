/** Connectives and membership, as clauses. */
import type { IntSet } from "../int-set.js";
import type { Encoder, Formula } from "./encoder.js";
import { atLeast, atMost, equals, not, type Integer, type Literal } from "./literals.js";

/** Up to this many values are named one by one, which prunes inside a domain. */
const FEW_VALUES = 256;

export function negation(formula: Formula): Formula {
  return (condition, holds) => formula(condition, !holds);
}

export function anyOf(encoder: Encoder, literals: readonly Literal[]): Formula {
  return (condition, holds) => {
    if (holds) encoder.clause([not(condition), ...literals]);
    else for (const literal of literals) encoder.clause([not(condition), not(literal)]);
  };
}

export function allOf(encoder: Encoder, literals: readonly Literal[]): Formula {
  return negation(anyOf(encoder, literals.map(not)));
}

/** A literal for a disjunction, which is a new variable only if it must be. */
export function either(encoder: Encoder, literals: readonly Literal[]): Literal {
  const open = literals.filter((literal) => literal !== false);
  if (open.includes(true)) return true;
  return open.length > 1 ? encoder.truth(anyOf(encoder, open)) : (open[0] ?? false);
}

/** Every one of the clauses. */
export function allClauses(encoder: Encoder, clauses: readonly (readonly Literal[])[]): Formula {
  return (condition, holds) => {
    if (condition === false) return;
    if (holds) for (const clause of clauses) encoder.clause([not(condition), ...clause]);
    else encoder.clause([not(condition), ...clauses.map((it) => not(either(encoder, it)))]);
  };
}

export function equivalent(encoder: Encoder, a: Literal, b: Literal): Formula {
  return (condition, holds) => {
    const other = holds ? b : not(b);
    encoder.clause([not(condition), not(a), other]);
    encoder.clause([not(condition), a, not(other)]);
  };
}

/** An odd number of the literals is true. */
export function odd(encoder: Encoder, literals: readonly Literal[]): Formula {
  const differ = (a: Literal, b: Literal): Formula => negation(equivalent(encoder, a, b));
  const [last = false, first = false, ...rest] = literals;
  return differ(
    rest.reduce((parity, next) => encoder.truth(differ(parity, next)), first),
    last,
  );
}

export function memberOf(encoder: Encoder, x: Integer | number, set: IntSet): Formula {
  if (typeof x === "number") return encoder.literal(set.has(x));
  return (condition, holds) => {
    const inside = x.domain.intersect(holds ? set : set.complement());
    const outside = x.domain.intersect(inside.complement());
    const clause = (...literals: Literal[]): void => encoder.clause([not(condition), ...literals]);
    if (inside.size === 0) return clause();
    clause(atLeast(x, inside.min));
    clause(atMost(x, inside.max));
    for (const [low, high] of outside.ranges) {
      if (low < inside.min || high > inside.max) continue;
      if (high - low >= FEW_VALUES) clause(atMost(x, low - 1), atLeast(x, high + 1));
      else for (let value = low; value <= high; value++) clause(not(equals(x, value)));
    }
    if (condition !== true && outside.size > 0 && inside.size <= FEW_VALUES)
      clause(...inside.values().map((value) => equals(x, value)));
  };
}
