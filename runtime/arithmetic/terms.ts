import { LimitError } from "../errors.js";
import type { Var } from "../kernel/constants.js";
import type { Store } from "../kernel/store.js";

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
