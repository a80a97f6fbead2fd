import { LimitError } from "../errors.js";
import type { Var } from "../kernel/constants.js";
import type { Store } from "../kernel/store.js";

export type Interval = readonly [min: number, max: number];

/** A sum, and the number that it is compared with. */
export interface Row {
  readonly coefficients: readonly number[];
  readonly variables: readonly Var[];
  readonly rhs: number;
}

export function factorOf({ coefficients, variables }: Row, x: Var): number {
  return coefficients[variables.indexOf(x)];
}

/** Gives undefined where the numbers grow too large. */
export function ifExact<Result>(compute: () => Result): Result | undefined {
  try {
    return compute();
  } catch (error) {
    if (error instanceof LimitError) return undefined;
    throw error;
  }
}

/** A weighted sum of distinct unfixed variables, plus a constant, while it is being collected. */
export class Terms {
  readonly coefficients = new Map<Var, number>();
  constant = 0;
  /** No partial sum can be larger than this. */
  private magnitude = 1;

  constructor(
    readonly store: Store,
    private readonly callee: string,
  ) {}

  add(coefficient: number, x: Var): this {
    const { store, coefficients } = this;
    if (store.isFixed(x)) return this.addConstant(coefficient * store.min(x));
    this.grow(coefficient * Math.max(-store.min(x), store.max(x)));
    const merged = (coefficients.get(x) ?? 0) + coefficient;
    if (merged === 0) coefficients.delete(x);
    else coefficients.set(x, merged);
    return this;
  }

  /** Adds a multiple of the row's left side less its right. */
  addRow(factor: number, { coefficients, variables, rhs }: Row): this {
    variables.forEach((x, i) => this.add(factor * coefficients[i], x));
    return this.addConstant(-factor * rhs);
  }

  addConstant(value: number): this {
    this.grow(value);
    this.constant += value;
    return this;
  }

  /** The least and the greatest value of the sum. */
  bounds(): [number, number] {
    let low = this.constant;
    let high = low;
    this.coefficients.forEach((coefficient, x) => {
      low += coefficient * (coefficient > 0 ? this.store.min(x) : this.store.max(x));
      high += coefficient * (coefficient > 0 ? this.store.max(x) : this.store.min(x));
    });
    return [low, high];
  }

  private grow(amount: number): void {
    this.magnitude += Math.abs(amount);
    if (this.magnitude <= Number.MAX_SAFE_INTEGER) return;
    throw new LimitError(`${this.callee}: the sum could pass 2^53, the limit of exact arithmetic`);
  }
}
