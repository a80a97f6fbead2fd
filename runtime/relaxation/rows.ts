/** What constraints tell the linear relaxation: rows on variables, and on facts `x = v`. */
import type { Relaxed, Rows } from "../kernel/advice.js";
import { END, type Var } from "../kernel/constants.js";

/** Rows are dropped once this many terms are kept. */
const MOST_TERMS = 2 ** 21;

/** In place of a value: the term is on the variable itself. */
export const WHOLE = END;

/** `low ≤ Σ terms ≤ high`. A term is three numbers: a coefficient, a variable, and a value. */
export interface Statement {
  readonly terms: number[];
  readonly low: number;
  readonly high: number;
}

export class RowList implements Rows {
  statements: Statement[] = [];
  readonly separators: ((relaxed: Relaxed) => void)[] = [];
  /** The terms of `statements`. */
  size = 0;
  private terms: number[] = [];
  private extras = 0;

  get room(): number {
    return MOST_TERMS - this.size;
  }

  add(coefficient: number, x: Var, value = WHOLE): this {
    if (coefficient !== 0 && this.room > 0) this.terms.push(coefficient, x, value);
    return this;
  }

  end(low: number, high = low): void {
    if (this.room > 0) this.statements.push({ terms: this.terms, low, high });
    this.size += this.terms.length / 3;
    this.terms = [];
  }

  extra(): Var {
    return --this.extras;
  }

  drop(test: (x: Var) => boolean): void {
    for (const { terms, low, high } of this.take()) {
      if (terms.some((x, at) => at % 3 === 1 && terms[at + 1] !== WHOLE && test(x))) continue;
      this.terms = terms;
      this.end(low, high);
    }
  }

  cuts(separate: (relaxed: Relaxed) => void): void {
    this.separators.push(separate);
  }

  /** Gives the rows so far, and forgets them. */
  take(): Statement[] {
    this.size = 0;
    return this.statements.splice(0);
  }
}
