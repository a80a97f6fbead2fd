/** How a propagator says why it pruned. */
import type { Var } from "./constants.js";
import { Cause } from "./layout.js";

/** What `store.reason` gives. */
export type Reason = number;

/** Every earlier fact on the variables of the whole posted constraint: always right, and weak. */
export const FALLBACK: Reason = Cause.Fallback;

/**
 * Lists premises that, with the constraint, imply the fact in `why`. It runs only when a conflict
 * needs it, with the domains and the cells rewound to just before the change, and changes nothing.
 * A timeless one reads the store through `why` alone, so it can also run without the rewinding.
 */
export type Explain = (why: Why, payload: number) => void;

/** A fact to explain, and its premises so far. Each must have been true before the change. */
export interface Why {
  /** 0 for a `FAILURE`. */
  readonly variable: Var;
  /** As it was asserted; a removal is explained one value at a time, as `DIFFERS`. */
  readonly kind: number;
  /** A bound may be weaker than the one asserted. */
  readonly value: number;

  add(x: Var, kind: number, value: number): void;
  atLeast(x: Var, value: number): void;
  atMost(x: Var, value: number): void;
  equals(x: Var, value: number): void;
  differs(x: Var, value: number): void;
  /** `x ≠ value`, as a bound if it was a bound that removed the value. */
  loss(x: Var, value: number): void;
  /** `x` has no value from `low` to `high`. */
  outside(x: Var, low: number, high: number): void;

  // What was known of `x` before the change, as premises.
  min(x: Var): void;
  max(x: Var): void;
  bounds(x: Var): void;
  domain(x: Var): void;
  fallback(): void;

  // The domain of `x` before the change, and at the root, where a premise costs nothing.
  low(x: Var): number;
  high(x: Var): number;
  has(x: Var, value: number): boolean;
  /** Orders true facts by when they became so; 0 for those that hold at the root. */
  age(x: Var, kind: number, value: number): number;
  rootLow(x: Var): number;
  rootHigh(x: Var): number;
}
