import { END, type Var } from "../kernel/constants.js";
import type { Store } from "../kernel/store.js";

/** Holes in a wider domain lengthen the nogoods of a search that learns, and prune little. */
const WIDEST_WITH_HOLES = 64;
/** A removal is a sliver if more than this many like it would fit the domain. */
const SLIVERS = 256;

/**
 * Constructive disjunction: tries each branch in turn, and removes the values that all of them
 * remove. A round is `reset`, `track` for each variable, `open` and `close` around each branch, `apply`.
 */
export class Union {
  private variables: Var[] = [];
  private sizes: number[] = [];
  /** For each variable, the ranges that every branch so far has removed, as low, high. */
  private removed: number[][] = [];
  private lengths: number[] = [];
  private spare: number[] = [];
  private count = 0;
  private feasible = false;
  private outer = 0;

  constructor(private readonly store: Store) {}

  reset(): void {
    this.count = 0;
    this.feasible = false;
  }

  track(x: Var): void {
    if (this.store.isFixed(x)) return;
    const i = this.count++;
    const ranges = (this.removed[i] ??= []);
    this.variables[i] = x;
    this.sizes[i] = this.store.size(x);
    ranges[0] = this.store.min(x);
    ranges[1] = this.store.max(x);
    this.lengths[i] = 2;
  }

  open(): void {
    this.outer = this.store.beginTrial();
  }

  close(branchHolds: boolean): void {
    if (branchHolds) {
      this.feasible = true;
      for (let i = 0; i < this.count; i++) this.forgive(i);
    }
    this.store.endTrial(this.outer);
  }

  apply(): boolean {
    if (!this.feasible) return false;
    for (let i = 0; i < this.count; i++) {
      const ranges = this.removed[i];
      for (let at = 0; at < this.lengths[i]; at += 2) {
        if (!this.remove(this.variables[i], ranges[at], ranges[at + 1])) return false;
      }
    }
    return true;
  }

  /** A bound has one reason, where a range has one for each value. */
  private remove(x: Var, low: number, high: number): boolean {
    const { store } = this;
    // An observer cannot see into trials, so a creep that outlasts it ends here.
    if (store.observations > 1 && (high - low + 1) * SLIVERS < store.size(x)) return true;
    if (low <= store.min(x)) return store.setMin(x, high + 1);
    if (high >= store.max(x)) return store.setMax(x, low - 1);
    const isWide = store.max(x) - store.min(x) > WIDEST_WITH_HOLES;
    return (isWide && store.learning) || store.removeRange(x, low, high);
  }

  /** Takes the values that this branch kept out of the removed ranges. */
  private forgive(i: number): void {
    const { store, spare } = this;
    const x = this.variables[i];
    const ranges = this.removed[i];
    let length = 0;
    for (let at = 0; at < this.lengths[i] && store.size(x) < this.sizes[i]; at += 2) {
      for (let from = ranges[at]; from <= ranges[at + 1];) {
        const kept = store.next(x, from - 1);
        if (kept > from) {
          spare[length++] = from;
          spare[length++] = Math.min(kept - 1, ranges[at + 1]);
        }
        from = kept === END ? END : store.runEnd(x, kept) + 1;
      }
    }
    this.removed[i] = spare;
    this.spare = ranges;
    this.lengths[i] = length;
  }
}
