import { END } from "../../kernel/constants.js";
import type { Store } from "../../kernel/store.js";
import { grown } from "../../kernel/trail.js";
import { KeyRange, type Keys } from "./keys.js";

/** The slot of the items that have no key. */
export const ABSENT = 0;

/** The range of the keys that some item can have. */
export function rangeOfKeys(store: Store, columns: readonly Keys[]): KeyRange {
  const range = new KeyRange();
  for (const { vars, offsets, absent } of columns) {
    vars.forEach((x, item) => {
      const min = store.min(x) === absent ? store.next(x, absent) : store.min(x);
      const max = store.max(x) === absent ? store.previous(x, absent) : store.max(x);
      if (min !== END) range.include(min + offsets[item], max + offsets[item]);
    });
  }
  return range;
}

/**
 * Numbers the keys with slots, from 1. If they lie close together each has its own. Otherwise a
 * slot is a range of keys that no domain tells apart, and the slots are cut anew for each run.
 */
export class Numbering {
  readonly isDense: boolean;
  /** If dense, the key just below that of slot 1. */
  readonly base: number;
  slotCount: number;
  /** If not dense, slot `s` runs from `cuts[s - 1]` to just before `cuts[s]`. */
  private cuts: Int32Array = new Int32Array(16);
  private cutCount = 0;

  constructor(
    range: KeyRange,
    private readonly itemCount: number,
  ) {
    const { width } = range;
    this.isDense = width <= 1024 + 4 * itemCount && width * itemCount <= 2 ** 27;
    this.base = range.first - 1;
    this.slotCount = this.isDense ? width + 1 : 1;
  }

  /** Keeps the keys from `low` to `high` apart from those around them. */
  cut(low: number, high: number): void {
    if (this.cutCount === this.cuts.length) this.cuts = grown(this.cuts, 0);
    this.cuts[this.cutCount++] = low;
    this.cuts[this.cutCount++] = high + 1;
  }

  /** Makes the slots from the cuts given since the last call. */
  finishCuts(): void {
    const { cuts, cutCount } = this;
    cuts.subarray(0, cutCount).sort();
    let count = 1;
    for (let i = 1; i < cutCount; i++) if (cuts[i] !== cuts[count - 1]) cuts[count++] = cuts[i];
    this.slotCount = count;
    this.cutCount = 0;
  }

  slotOf(key: number): number {
    if (this.isDense) return key - this.base;
    let low = 0;
    let high = this.slotCount;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.cuts[middle] <= key) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  lastKey(slot: number): number {
    return this.isDense ? this.base + slot : this.cuts[slot] - 1;
  }

  /** How many keys a slot other than `ABSENT` stands for, as far as the items could use them. */
  width(slot: number): number {
    return this.isDense ? 1 : Math.min(this.cuts[slot] - this.cuts[slot - 1], this.itemCount);
  }
}
