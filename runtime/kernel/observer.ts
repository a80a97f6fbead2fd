/** While a propagation runs very long, propagators tell an observer which inequalities they enforce. */
import type { Var } from "./constants.js";

/** `Σ coefficients · variables ≤ limit`. A variable may be fixed, or occur twice. */
export type Inequality = readonly [
  coefficients: readonly number[],
  variables: readonly Var[],
  limit: number,
];

/** What it is told must follow from the running constraint and the domains of its variables. */
export interface Observer {
  /**
   * The sum lies within `low..high`. A propagator that belongs to no constraint gives in `when` the
   * one other variable that this rests on, or 0.
   */
  note(
    coefficients: readonly number[],
    variables: readonly Var[],
    low: number,
    high: number,
    when?: Var,
  ): void;
  /** At least one of these holds. */
  noteAny(alternatives: readonly Inequality[]): void;
  /** Prunes what follows from all that it was told. False on failure. */
  conclude(): boolean;
}
