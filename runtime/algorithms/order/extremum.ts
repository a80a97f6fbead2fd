/**
 * A result that is the least of some variables, each taken with one sign. Bounds cost O(n) a run;
 * domain consistency costs O(n) for each run of consecutive values that it crosses.
 */
import { noteExtremum } from "../../arithmetic/functions.js";
import { proofOf, type Proof } from "../../elementary/proof/proof.js";
import { CHEAP, END, ON_BOUNDS, ON_DOMAIN, type Var } from "../../kernel/constants.js";
import type { Store } from "../../kernel/store.js";

class Extremum {
  constructor(
    private readonly store: Store,
    private readonly xs: Int32Array,
    private readonly result: Var,
    private readonly isMinimum: boolean,
    private readonly full: boolean,
  ) {}

  run(): boolean {
    const { store, xs, result } = this;
    if (store.observer) noteExtremum(store, result, xs, this.isMinimum ? -1 : 1);
    let least = END;
    let cap = END;
    for (let i = 0; i < xs.length; i++) {
      least = Math.min(least, this.low(xs[i]));
      cap = Math.min(cap, this.high(xs[i]));
    }
    if (!this.raise(result, least) || !this.lower(result, cap)) return false;
    if (this.full && !this.keepOffered()) return false;
    const floor = this.low(result);
    const top = this.high(result);
    // The variable that can be the least, and how low the next one can be.
    let first = xs[0];
    let firstLow = END;
    let secondLow = END;
    for (let i = 0; i < xs.length; i++) {
      if (!this.raise(xs[i], floor)) return false;
      const low = this.low(xs[i]);
      secondLow = Math.min(secondLow, Math.max(low, firstLow));
      if (low >= firstLow) continue;
      first = xs[i];
      firstLow = low;
    }
    if (cap === floor) return store.retire();
    if (secondLow > top && !this.lower(first, top)) return false;
    return !this.full || secondLow === floor || this.keepInResult(first, floor);
  }

  /** Some variable is beyond the result, or none can be the result. */
  refute(why: Proof): boolean {
    const { xs, result, isMinimum } = this;
    let cap = END;
    for (const x of xs) {
      if (isMinimum ? why.precedes(x, 1, result) : why.precedes(result, 1, x)) return true;
      cap = Math.min(cap, isMinimum ? why.freeHigh(x) : -why.freeLow(x));
    }
    const misses = (v: number, w: number): boolean => v !== w || (isMinimum ? v : -v) > cap;
    return why.every(
      xs.length,
      (i) => why.apart(xs[i], result) || why.everyPair(xs[i], result, misses),
    );
  }

  /** The result keeps the values that some variable has. */
  private keepOffered(): boolean {
    const { store, xs, result } = this;
    for (let value = store.min(result); value !== END;) {
      const last = store.max(result);
      let covered = value - 1;
      let nearest = END;
      for (let i = 0; i < xs.length && covered < last; i++) {
        if (store.max(xs[i]) <= covered) continue;
        const offered = store.next(xs[i], covered);
        if (offered === covered + 1) covered = store.runEnd(xs[i], offered);
        else nearest = Math.min(nearest, offered);
      }
      if (covered < value) {
        covered = nearest - 1;
        if (!store.removeRange(result, value, covered)) return false;
      }
      value = store.next(result, covered);
    }
    return true;
  }

  /** Below what any other variable can offer the result, `first` is the result itself. */
  private keepInResult(first: Var, floor: number): boolean {
    const { store, xs, result } = this;
    if (store.size(result) === store.max(result) - store.min(result) + 1) {
      if (this.high(first) <= this.high(result)) return true;
    }
    let rival = END;
    for (let i = 0; i < xs.length; i++) {
      if (xs[i] !== first) rival = this.leastShared(xs[i], rival);
    }
    const last = this.isMinimum ? rival - 1 : 0 - floor;
    for (let from = this.isMinimum ? floor : 1 - rival; from <= last;) {
      const kept = store.next(result, from - 1);
      if (!store.removeRange(first, from, Math.min(kept - 1, last))) return false;
      from = kept === END ? END : store.runEnd(result, kept) + 1;
    }
    return true;
  }

  /** The least value that `x` shares with the result, if that is below `limit`. */
  private leastShared(x: Var, limit: number): number {
    for (let value = this.low(x); value < limit;) {
      const other = this.atLeast(this.result, value);
      if (other === value) return value;
      value = this.atLeast(x, other);
    }
    return limit;
  }

  private atLeast(x: Var, value: number): number {
    return this.isMinimum ? this.store.next(x, value - 1) : 0 - this.store.previous(x, 1 - value);
  }

  private low(x: Var): number {
    return this.isMinimum ? this.store.min(x) : 0 - this.store.max(x);
  }

  private high(x: Var): number {
    return this.isMinimum ? this.store.max(x) : 0 - this.store.min(x);
  }

  private raise(x: Var, value: number): boolean {
    return this.isMinimum ? this.store.setMin(x, value) : this.store.setMax(x, 0 - value);
  }

  private lower(x: Var, value: number): boolean {
    return this.isMinimum ? this.store.setMax(x, value) : this.store.setMin(x, 0 - value);
  }
}

/** There must be at least one variable. */
export function postExtremum(
  store: Store,
  result: Var,
  which: "least" | "greatest",
  xs: Int32Array,
  full: boolean,
): void {
  const extremum = new Extremum(store, xs, result, which === "least", full);
  const why = proofOf(store);
  const reason = why.reason(() => extremum.refute(why));
  const p = store.explained(CHEAP, reason, () => extremum.run());
  const events = full ? ON_DOMAIN : ON_BOUNDS;
  store.watchAll(p, xs, events);
  store.watch(p, result, events);
}
