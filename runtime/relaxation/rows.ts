/** What constraints tell the linear relaxation: rows on variables, and on facts `x = v`. */
import { END, type Var } from "../kernel/constants.js";

/** Rows are dropped once this many terms are kept. */
const MOST_TERMS = 2 ** 20;

/** In place of a value: the term is on the variable itself. */
export const WHOLE = END;

/** `low ≤ Σ terms ≤ high`. A term is three numbers: a coefficient, a variable, and a value. */
export interface Statement {
  readonly terms: readonly number[];
  readonly low: number;
  readonly high: number;
}

/** What the relaxation's solution gives to `x`, or to the fact `x = value`. */
export type Relaxed = (x: Var, value?: number) => number;

/**
 * Terms are added one by one, and `end` makes a row of them. All numbers are integers, and a row
 * must hold in every solution. Fixed variables, missing values and repeats need no care.
 */
export class Rows {
  statements: Statement[] = [];
  readonly separators: ((relaxed: Relaxed) => void)[] = [];
  /** How many more terms fit. A constraint whose rows would take a good part of it gives none. */
  room = MOST_TERMS;
  private terms: number[] = [];
  private extras = 0;

  /** Adds `coefficient · x`, or with a value, `coefficient` if `x` takes that value. */
  add(coefficient: number, x: Var, value = WHOLE): this {
    if (coefficient !== 0 && this.room > 0) this.terms.push(coefficient, x, value);
    return this;
  }

  /** The terms added since the last row lie between these, of which one may be infinite. */
  end(low: number, high = low): void {
    if (this.room > 0) this.statements.push({ terms: this.terms, low, high });
    this.room -= this.terms.length / 3;
    this.terms = [];
  }

  /** Something between 0 and 1 that only the rows know, such as a flow. It stands for a variable. */
  extra(): Var {
    return --this.extras;
  }

  /**
   * `separate` is shown solutions of the relaxation, and may add rows that they break. Those must
   * hold at the root, and are dropped if they have a term that no earlier row had.
   */
  cuts(separate: (relaxed: Relaxed) => void): void {
    this.separators.push(separate);
  }
}
