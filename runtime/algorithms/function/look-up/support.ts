import { bitRange, highestBit, lowestBit } from "../../../kernel/bits.js";
import { END, type Var } from "../../../kernel/constants.js";
import type { Store } from "../../../kernel/store.js";
import { grown } from "../../../kernel/trail.js";

const MOST_WORDS = 64;

/** Gathers the values of a variable that some row allows: `reset`, any number of adds, `apply`. */
export class Support {
  private x: Var = 0;
  private min = 0;
  private max = 0;
  private isComplete = false;
  /** For a narrow domain, the values still without a support. No words for a wide one. */
  private readonly missing = new Int32Array(MOST_WORDS);
  private wordCount = 0;
  /** For a wide domain, the supported ranges. */
  private lows: Int32Array = new Int32Array(16);
  private highs: Int32Array = new Int32Array(16);
  private rangeCount = 0;
  private isSorted = true;
  /** Whether the supports came as ranges: then its bounds, not its values, are what a reason is asked for. */
  private isQuantity = false;

  constructor(private readonly store: Store) {}

  reset(x: Var): void {
    const { store } = this;
    this.x = x;
    this.min = store.min(x);
    this.max = store.max(x);
    this.isComplete = false;
    this.rangeCount = 0;
    this.isSorted = true;
    const words = ((this.max - this.min) >> 5) + 1;
    this.wordCount = words <= MOST_WORDS ? words : 0;
    for (let i = 0; i < this.wordCount; i++) this.missing[i] = store.bits(x, this.min + 32 * i);
  }

  /** A value of the domain. */
  add(value: number): void {
    if (this.wordCount === 0) this.addRange(value, value);
    else this.missing[(value - this.min) >> 5] &= ~(1 << (value - this.min));
  }

  addRange(from: number, to: number): void {
    this.isQuantity = true;
    const low = Math.max(from, this.min);
    const high = Math.min(to, this.max);
    if (low > high || this.isComplete) return;
    if (low === this.min && high === this.max) this.isComplete = true;
    else if (this.wordCount === 0) this.append(low, high);
    else {
      const last = high - this.min;
      for (let bit = low - this.min; bit <= last; bit = (bit | 31) + 1) {
        this.missing[bit >> 5] &= ~bitRange(bit & 31, Math.min(bit | 31, last) & 31);
      }
    }
  }

  /** The values of `y`, plus the offset. */
  addDomain(y: Var, offset: number): void {
    const { store, missing, min } = this;
    this.isQuantity = true;
    const low = Math.max(store.min(y) + offset, min);
    const high = Math.min(store.max(y) + offset, this.max);
    if (low > high) return;
    if (this.wordCount > 0) {
      for (let i = (low - min) >> 5; i <= (high - min) >> 5; i++) {
        if (missing[i] !== 0) missing[i] &= ~store.bits(y, min + 32 * i - offset);
      }
      return;
    }
    let value = store.next(y, low - offset - 1);
    while (value !== END && value + offset <= high && !this.isComplete) {
      const last = store.runEnd(y, value);
      this.addRange(value + offset, last + offset);
      value = store.next(y, last);
    }
  }

  /** Removes the values that got no support. */
  apply(): boolean {
    const { store, x, missing, lows, highs, rangeCount } = this;
    if (this.isComplete) return true;
    if (store.learning && this.isQuantity && this.wordCount > 0 && !this.applyBounds())
      return false;
    for (let i = 0; i < this.wordCount; i++) {
      if (missing[i] !== 0 && !store.removeBits(x, this.min + 32 * i, missing[i])) return false;
    }
    if (this.wordCount > 0) return true;
    if (rangeCount === 0) return false;
    if (!this.isSorted) {
      // Which start goes with which end makes no difference to the union.
      lows.subarray(0, rangeCount).sort();
      highs.subarray(0, rangeCount).sort();
    }
    if (!store.setRange(x, lows[0], highs[rangeCount - 1])) return false;
    for (let i = 1; i < rangeCount; i++) {
      if (!store.removeRange(x, highs[i - 1] + 1, lows[i] - 1)) return false;
    }
    return true;
  }

  private applyBounds(): boolean {
    const { store, x, missing, min } = this;
    let low = END;
    let high = -END;
    for (let i = 0; i < this.wordCount; i++) {
      const kept = store.bits(x, min + 32 * i) & ~missing[i];
      if (kept === 0) continue;
      low = Math.min(low, min + 32 * i + lowestBit(kept));
      high = min + 32 * i + highestBit(kept);
    }
    return low === END || store.setRange(x, low, high);
  }

  private append(low: number, high: number): void {
    const last = this.rangeCount - 1;
    if (last >= 0 && low < this.lows[last]) this.isSorted = false;
    else if (last >= 0 && low <= this.highs[last] + 1) {
      this.highs[last] = Math.max(this.highs[last], high);
      return;
    }
    if (this.rangeCount === this.lows.length) {
      this.lows = grown(this.lows, 0);
      this.highs = grown(this.highs, 0);
    }
    this.lows[this.rangeCount] = low;
    this.highs[this.rangeCount++] = high;
  }
}

/** A condition on three variables or more is tried tuple by tuple up to this product of their sizes. */
export const MOST_TUPLES_TRIED = 2 ** 16;
