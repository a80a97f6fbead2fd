/** How generated code spells out a sum, for a proof about it or for a row of the relaxation. */
import type { Var } from "../kernel/constants.js";

/** Adds its parts to a sum. */
export type Terms = (sum: Sum) => unknown;

/** A proof about the arc or the item at a position. */
export type ProofAt = (position: number) => boolean;

export abstract class Sum {
  /** What multiplies the parts that are being added. */
  protected scale = 1;
  /** The constants so far and, in a proof, the lower bounds of the other parts. */
  protected total = 0;

  add(coefficient: number, x: Var | Terms): this {
    const { scale } = this;
    if (coefficient === 0) return this;
    this.scale *= coefficient;
    if (typeof x === "number") this.addVariable(x);
    else x(this);
    this.scale = scale;
    return this;
  }

  addConstant(value: number): this {
    this.total += value * this.scale;
    return this;
  }

  addAll(count: number, add: (position: number) => unknown): this {
    for (let i = 0; i < count; i++) add(i);
    return this;
  }

  /** A function of one variable. */
  abstract addValue(x: Var, of: (value: number) => number): this;

  /** A number within these bounds, because of what `cite` cites. */
  abstract addBetween(min: number, max: number, cite?: () => unknown): this;

  /** For each position: if its condition holds, its weight or else 1; if that fails, nothing. */
  abstract addEach(
    count: number,
    holds: ProofAt,
    fails: ProofAt,
    weight?: (position: number) => unknown,
  ): this;

  protected abstract addVariable(x: Var): void;
}
