/** The keys of a collection's items, as the algorithms of this folder see them. */
import { END, MAXINT, MININT, type Var } from "../../kernel/constants.js";

/** The key of item `i` is `vars[i] + offsets[i]`. It has none if its variable takes `absent`. */
export interface Keys {
  readonly vars: Int32Array;
  readonly offsets: Int32Array;
  readonly absent: number;
}

export function keysOf(
  vars: Int32Array,
  offsets: Int32Array = new Int32Array(vars.length),
  absent: number = END,
): Keys {
  return { vars, offsets, absent };
}

/** The least and the greatest of some numbers, gathered before they are stored in 32 bits. */
export class KeyRange {
  min = Infinity;
  max = -Infinity;

  include(min: number, max: number): void {
    this.min = Math.min(this.min, min);
    this.max = Math.max(this.max, max);
  }

  /** Whether variables can hold them all, and one number below them. */
  get fits(): boolean {
    return this.min > MININT && this.max <= MAXINT;
  }

  get width(): number {
    return Math.max(0, this.max - this.min + 1);
  }
}

/** What a filter needs to bound one measure of the keys by a variable. */
export interface Limit {
  readonly limit: Var;
  /** Whether the costly rules are wanted. */
  readonly full: boolean;
}
