/**
 * Values that must all lie in one window of a limited width. Bounds cost O(n) a run. Domain
 * consistency sweeps the start of the window over the g gaps of the domains, in O(g log g).
 */
import { proofOf, type Proof } from "../../elementary/proof/proof.js";
import { MOST_TRIED } from "../../elementary/proof/values.js";
import { END, LINEAR, ON_BOUNDS, ON_DOMAIN, type Var } from "../../kernel/constants.js";
import type { Store } from "../../kernel/store.js";

/** Each value is a variable plus its offset. No two are more than `width + slack` apart. */
export interface Band {
  /** At least one. */
  readonly variables: Int32Array;
  readonly offsetOf?: (index: number) => number;
  readonly width?: Var;
  readonly slack?: number;
}

/** An item lacks the values from `start` on, up to its `next` one. */
interface Gap {
  readonly start: number;
  readonly next: number;
}

class Windows {
  private readonly xs: Int32Array;
  private readonly offsets: Float64Array;
  private readonly slack: number;

  constructor(
    private readonly store: Store,
    { variables, offsetOf, slack = 0 }: Band,
    private readonly width: Var,
    private readonly full: boolean,
  ) {
    this.xs = variables;
    this.offsets = Float64Array.from(variables, (_, i) => offsetOf?.(i) ?? 0);
    this.slack = slack;
  }

  isEntailed(): boolean {
    let bottom = Infinity;
    let top = -Infinity;
    for (let i = 0; i < this.xs.length; i++) {
      bottom = Math.min(bottom, this.low(i));
      top = Math.max(top, this.high(i));
    }
    return top - bottom <= this.store.min(this.width) + this.slack;
  }

  prune(): boolean {
    const { store, xs, offsets, width, slack } = this;
    let highest = 0;
    let lowest = 0;
    for (let i = 0; i < xs.length; i++) {
      if (this.low(i) > this.low(highest)) highest = i;
      if (this.high(i) < this.high(lowest)) lowest = i;
    }
    const reach = this.low(highest);
    const lastStart = this.high(lowest);
    if (!store.setMin(width, Math.max(reach - lastStart, 0) - slack)) return false;
    const most = store.max(width) + slack;
    for (let i = 0; i < xs.length; i++) {
      if (store.observer) this.note(highest, i, lowest);
      if (!store.setRange(xs[i], reach - most - offsets[i], lastStart + most - offsets[i]))
        return false;
    }
    return !this.full || this.sweep(reach, lastStart, most);
  }

  /** No window meets every domain: from left to right, some gap holds each of them. */
  refute(why: Proof): boolean {
    const { xs, offsets, width, slack } = this;
    const { mark } = why;
    const most = why.high(width) + slack;
    if (most < 0) return why.atMost(width, -1 - slack);
    let highest = 0;
    let lowest = 0;
    for (let i = 0; i < xs.length; i++) {
      if (why.low(xs[i]) + offsets[i] > why.low(xs[highest]) + offsets[highest]) highest = i;
      if (why.high(xs[i]) + offsets[i] < why.high(xs[lowest]) + offsets[lowest]) lowest = i;
    }
    why.atMost(width, why.high(width));
    if (why.precedes(xs[lowest], most + 1 + offsets[lowest] - offsets[highest], xs[highest]))
      return true;
    const lastStart = why.high(xs[lowest]) + offsets[lowest];
    let start = why.low(xs[highest]) + offsets[highest] - most;
    if (lastStart + most - start > MOST_TRIED) return why.all(mark, false);
    why.atLeast(xs[highest], why.low(xs[highest]));
    why.atMost(xs[lowest], why.high(xs[lowest]));
    while (start <= lastStart) {
      const next = this.citeWidestGap(why, start, start + most, lastStart + most);
      if (next === undefined) return why.all(mark, false);
      start = next - most;
    }
    return true;
  }

  /** Cites the gap from `start` that goes furthest past `end`, and gives the value after it. */
  private citeWidestGap(why: Proof, start: number, end: number, last: number): number | undefined {
    const { xs, offsets } = this;
    let widest = -1;
    let furthest = end;
    for (let i = 0; i < xs.length; i++) {
      let next = start;
      while (next <= last && !why.has(xs[i], next - offsets[i])) next++;
      if (next <= furthest) continue;
      widest = i;
      furthest = next;
    }
    if (widest < 0) return undefined;
    why.cite(xs[widest], start - offsets[widest], furthest - 1 - offsets[widest]);
    return furthest;
  }

  /** A window that starts in a gap must reach the value after it. `reach` is the furthest so far. */
  private sweep(firstReach: number, lastStart: number, most: number): boolean {
    const gaps = this.gapsUpTo(lastStart);
    if (gaps.length === 0) return true;
    gaps.push({ start: lastStart + 1, next: Infinity });
    let reach = firstReach;
    let from = -Infinity;
    let supported = -Infinity;
    let narrowest = Infinity;
    for (const { start, next } of gaps) {
      const first = Math.max(from, reach - most);
      if (first < start) {
        if (!this.removeFromAll(supported + 1, first - 1)) return false;
        supported = start - 1 + most;
        narrowest = Math.min(narrowest, reach - (start - 1));
      }
      from = start;
      reach = Math.max(reach, next);
    }
    return (
      this.removeFromAll(supported + 1, Infinity) &&
      this.store.setMin(this.width, narrowest - this.slack)
    );
  }

  private gapsUpTo(lastStart: number): Gap[] {
    const { store, xs, offsets } = this;
    const gaps: Gap[] = [];
    for (let i = 0; i < xs.length; i++) {
      const x = xs[i];
      if (store.size(x) > store.max(x) - store.min(x)) continue;
      for (let last = store.runEnd(x, store.min(x)); last + offsets[i] < lastStart;) {
        const next = store.next(x, last);
        if (next === END) break;
        gaps.push({ start: last + 1 + offsets[i], next: next + offsets[i] });
        last = store.runEnd(x, next);
      }
    }
    return gaps.sort((a, b) => a.start - b.start);
  }

  private removeFromAll(low: number, high: number): boolean {
    const { store, xs, offsets } = this;
    for (let i = 0; i < xs.length && low <= high; i++)
      if (!store.removeRange(xs[i], low - offsets[i], high - offsets[i])) return false;
    return true;
  }

  /** Tells the observer of the two limits that move an item's bounds. */
  private note(highest: number, item: number, lowest: number): void {
    const { store, xs, offsets, width, slack } = this;
    for (const [above, below] of [
      [highest, item],
      [item, lowest],
    ]) {
      const limit = slack - offsets[above] + offsets[below];
      store.observer?.note([1, -1, -1], [xs[above], xs[below], width], -Infinity, limit);
    }
  }

  private low(i: number): number {
    return this.store.min(this.xs[i]) + this.offsets[i];
  }

  private high(i: number): number {
    return this.store.max(this.xs[i]) + this.offsets[i];
  }
}

export function postBand(store: Store, band: Band, full: boolean): boolean {
  const width = band.width ?? store.constant(0);
  const windows = new Windows(store, band, width, full);
  if (!windows.prune()) return false;
  if (windows.isEntailed()) return true;
  const why = proofOf(store);
  const reason = why.reason(() => windows.refute(why));
  const p = store.explained(
    LINEAR,
    reason,
    () => windows.prune() && (!windows.isEntailed() || store.retire()),
  );
  store.watchAll(p, band.variables, full ? ON_DOMAIN : ON_BOUNDS);
  store.watch(p, width, ON_BOUNDS);
  return true;
}
