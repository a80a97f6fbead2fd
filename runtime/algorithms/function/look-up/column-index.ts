import type { Var } from "../../../kernel/constants.js";
import type { Store } from "../../../kernel/store.js";
import { rankOf, sortedDistinct } from "./sorted.js";

/** A variable, and the column that has its values. */
export interface Indexed {
  readonly x: Var;
  readonly index: ColumnIndex;
}

/** One column of a table of constants, by value. It never changes, so posts share it. */
export class ColumnIndex {
  /** The distinct entries in ascending order. A value's position here is its rank. */
  readonly values: Int32Array;
  readonly rankOfRow: Int32Array;
  /** The rows of a rank are the `masks` of the `words` from `start[rank]` to `start[rank + 1]`. */
  readonly start: Int32Array;
  readonly words: Int32Array;
  readonly masks: Int32Array;

  constructor(entries: Int32Array) {
    const values = (this.values = sortedDistinct(entries));
    this.rankOfRow = entries.map((entry) => rankOf(values, entry));
    const start = (this.start = new Int32Array(values.length + 1));
    const lastWord = new Int32Array(values.length).fill(-1);
    this.rankOfRow.forEach((rank, row) => {
      if (lastWord[rank] !== row >> 5) start[rank + 1]++;
      lastWord[rank] = row >> 5;
    });
    for (let rank = 0; rank < values.length; rank++) start[rank + 1] += start[rank];
    this.words = new Int32Array(start[values.length]);
    this.masks = new Int32Array(start[values.length]);
    const at = start.slice();
    this.rankOfRow.forEach((rank, row) => {
      if (this.masks[at[rank]] !== 0 && this.words[at[rank]] !== row >> 5) at[rank]++;
      this.words[at[rank]] = row >> 5;
      this.masks[at[rank]] |= 1 << row;
    });
  }

  /** What share of the values `x` has. */
  shareLeft(store: Store, x: Var): number {
    let count = 0;
    for (const value of this.values) if (store.has(x, value)) count++;
    return count / this.values.length;
  }
}
