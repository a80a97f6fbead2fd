/** The keys of a collection's items, as the algorithms of this folder see them. */
import { END, MAXINT, MININT } from "../../kernel/constants.js";
import type { Store } from "../../kernel/store.js";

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

  /** Whether variables can hold them all, and the spare number. */
  get fits(): boolean {
    return this.min >= MININT && this.max <= MAXINT && this.spare <= MAXINT;
  }

  get width(): number {
    return Math.max(0, this.max - this.min + 1);
  }

  /** The least number, or 0 if there is none. */
  get first(): number {
    return this.width === 0 ? 0 : this.min;
  }

  /** A number next to the range. */
  get spare(): number {
    return this.first > MININT ? this.first - 1 : this.max + 1;
  }

  /** New variables over the range and, if `optional`, the spare number. */
  variables(store: Store, count: number, optional: boolean): Int32Array {
    const extra = optional ? this.spare : this.first;
    const [min, max] = [Math.min(this.first, extra), Math.max(this.max, extra)];
    return Int32Array.from({ length: count }, () => store.variable(min, max));
  }
}
