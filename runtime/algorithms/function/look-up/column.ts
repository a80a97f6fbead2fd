/** One column of a table of constants, and the values of it that a variable has left. */
import { END, type Cell, type Var } from "../../../kernel/constants.js";
import type { Store } from "../../../kernel/store.js";
import type { ColumnIndex } from "./column-index.js";
import { rankOf } from "./sorted.js";

/** Up to this many values go one by one and not by a bound, so that each has its own reason. */
const FEW_VALUES = 64;

/**
 * Values go by their rank. Those left are the first `count` of `ranks`, and those that a run drops
 * come next, so that backtracking restores only three cells.
 */
export class Column {
  readonly ranks: Int32Array;
  count = 0;
  private readonly position: Int32Array;
  /** Where a live row of each rank was last seen. */
  private readonly residue: Int32Array;
  /** The count, the least rank and the greatest, as of the last `follow` or `prune`. */
  private readonly saved: Cell;

  /** `x` has no value that the column lacks. */
  constructor(
    private readonly store: Store,
    readonly x: Var,
    readonly index: ColumnIndex,
  ) {
    const { values } = index;
    this.ranks = values.map((_, rank) => rank);
    this.position = this.ranks.slice();
    this.residue = index.start.slice();
    this.saved = store.allocate(1, values.length);
    store.allocate(1, 0);
    store.allocate(1, values.length - 1);
  }

  has(rank: number): boolean {
    return this.position[rank] < this.count;
  }

  drop(rank: number): void {
    this.move(rank, --this.count);
  }

  /** Puts back a rank, after `count` was set to 0. */
  keep(rank: number): void {
    if (!this.has(rank)) this.move(rank, this.count++);
  }

  /** Drops what the variable has lost, and gives how many that is. */
  follow(): number {
    const { store, x, ranks, saved } = this;
    const { values } = this.index;
    const before = (this.count = store.get(saved));
    const size = store.size(x);
    if (size === before) return 0;
    const low = rankOf(values, store.min(x));
    const high = rankOf(values, store.max(x));
    if (2 * size < before) {
      this.count = 0;
      for (let v = store.min(x); v !== END; v = store.next(x, v)) this.keep(rankOf(values, v));
    } else {
      for (let rank = store.get(saved + 1); rank < low; rank++) if (this.has(rank)) this.drop(rank);
      for (let rank = store.get(saved + 2); rank > high; rank--)
        if (this.has(rank)) this.drop(rank);
      for (let i = this.count - 1; this.count > size; i--) {
        if (!store.has(x, values[ranks[i]])) this.drop(ranks[i]);
      }
    }
    this.save(low, high);
    return before - size;
  }

  /** Whether a row of this rank is among the bits that start at `live`. */
  isSupported(rank: number, live: Cell): boolean {
    const { store, residue } = this;
    const { start, words, masks } = this.index;
    if ((store.get(live + words[residue[rank]]) & masks[residue[rank]]) !== 0) return true;
    for (let at = start[rank]; at < start[rank + 1]; at++) {
      if ((store.get(live + words[at]) & masks[at]) === 0) continue;
      residue[rank] = at;
      return true;
    }
    return false;
  }

  /** Removes the dropped values from the variable. Some value is left. */
  prune(): void {
    const { store, x, ranks, count, saved } = this;
    const { values } = this.index;
    const before = store.get(saved);
    if (count === before) return;
    let low = store.get(saved + 1);
    let high = store.get(saved + 2);
    if (2 * count < before) {
      low = high = ranks[0];
      for (let i = 1; i < count; i++) {
        low = Math.min(low, ranks[i]);
        high = Math.max(high, ranks[i]);
      }
    }
    while (!this.has(low)) low++;
    while (!this.has(high)) high--;
    if (store.learning && values.length <= FEW_VALUES) {
      store.removeRange(x, -END, values[low] - 1);
      store.removeRange(x, values[high] + 1, END);
    } else store.setRange(x, values[low], values[high]);
    this.save(low, high);
    if (16 * (before - count) < high - low) {
      for (let i = count; i < before; i++) store.remove(x, values[ranks[i]]);
      return;
    }
    // Many holes are cheapest as ranges, and in ascending order.
    for (let last = low, rank = low + 1; store.size(x) > count; rank++) {
      if (!this.has(rank)) continue;
      if (rank > last + 1) store.removeRange(x, values[last + 1], values[rank - 1]);
      last = rank;
    }
  }

  private move(rank: number, to: number): void {
    const { ranks, position } = this;
    const other = ranks[to];
    ranks[(position[other] = position[rank])] = other;
    ranks[(position[rank] = to)] = rank;
  }

  private save(low: number, high: number): void {
    const { store, saved } = this;
    store.set(saved, this.count);
    if (low !== store.get(saved + 1)) store.set(saved + 1, low);
    if (high !== store.get(saved + 2)) store.set(saved + 2, high);
  }
}
