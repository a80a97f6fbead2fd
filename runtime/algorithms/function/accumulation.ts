/**
 * Something that builds up along the arcs, such as a load or a time: the level of a node's successor
 * is at least its own plus a step. Levels are pruned by bounds, and an arc goes if its step no
 * longer fits. A change costs O(n).
 */
import { END, LINEAR, ON_DOMAIN, ON_MAX, ON_MIN, type Cell } from "../../kernel/constants.js";
import { FALLBACK, type Reason, type Why } from "../../kernel/reasons.js";
import type { Store } from "../../kernel/store.js";
import type { Successors } from "./successors.js";
import type { Resource } from "./tours/layout.js";
import { offerResource } from "./tours/offer.js";

type OfArc = (v: number, w: number) => number;

/** What the arc from `v` to `w` demands of the levels, each times the sign. */
export interface Demands {
  /** How much higher that of `w` is, at least; −∞ for no limit. */
  readonly step: OfArc;
  /** The most that `v` may have; ∞ for no limit. */
  readonly ceiling: OfArc;
  /** The least that `w` may have; −∞ for no limit. */
  readonly floor: OfArc;
}

class Accumulation {
  /** For each node, the successor that allows its highest level. It goes back with that level. */
  private readonly supports: Cell;
  // The payloads are the arc's tail.
  private readonly tooLong: Reason;
  private readonly pushed: Reason;
  private readonly capped: Reason;
  private unseen: number;

  constructor(
    private readonly store: Store,
    private readonly successors: Successors,
    private readonly levels: Int32Array,
    private readonly sign: number,
    private readonly demands: Demands,
  ) {
    const { step, ceiling, floor } = demands;
    const { vars, base } = successors;
    this.supports = store.allocate(vars.length);
    this.unseen = vars.length;
    this.tooLong = store.reason((why, v) => {
      const w = why.value - base;
      if (floor(v, w) > this.high(w)) return this.atMost(why, w, floor(v, w) - 1);
      if (ceiling(v, w) < this.low(v)) return this.atLeast(why, v, ceiling(v, w) + 1);
      this.atMost(why, w, this.high(w));
      this.atLeast(why, v, this.high(w) - step(v, w) + 1);
    });
    this.pushed = store.reason((why, v) => {
      const w = store.min(vars[v]) - base;
      why.equals(vars[v], base + w);
      if (floor(v, w) < sign * why.value) this.atLeast(why, v, sign * why.value - step(v, w));
    });
    this.capped = store.reason((why, v) => {
      const isFixed = store.isFixed(vars[v]);
      if (isFixed) why.equals(vars[v], store.min(vars[v]));
      for (let w = 0; w < vars.length; w++) {
        if (ceiling(v, w) <= sign * why.value) continue;
        const most = sign * why.value + step(v, w);
        const rootHigh = sign > 0 ? why.rootHigh(levels[w]) : -why.rootLow(levels[w]);
        if (store.has(vars[v], base + w)) this.atMost(why, w, most);
        else if (!isFixed && rootHigh > most) why.differs(vars[v], base + w);
      }
    });
  }

  run(): boolean {
    const { store } = this;
    const count = this.levels.length;
    while (this.unseen > 0) {
      const v = --this.unseen;
      if (!this.onRise(v) || !this.cap(v)) return false;
    }
    for (let tag = store.nextChange(); tag >= 0; tag = store.nextChange()) {
      const v = tag % count;
      const holds =
        tag < count
          ? this.push(v) && this.cap(v)
          : tag < 2 * count
            ? this.onRise(v)
            : this.onFall(v);
      if (!holds) return false;
    }
    return true;
  }

  /** The excess of a circuit is how far its levels must pass their present limits. */
  asResource(): Resource {
    const { levels, demands } = this;
    const count = levels.length;
    /** For each arc: its step, the most that it leaves from, and the least that it leads to. */
    const arcs = new Float64Array(3 * count * count);
    const highs = levels.map((_, v) => this.high(v));
    const lows = levels.map((_, v) => this.low(v));
    for (let v = 0, at = 0; v < count; v++) {
      for (let w = 0; w < count; w++) {
        arcs[at++] = demands.step(v, w);
        arcs[at++] = Math.min(demands.ceiling(v, w), highs[v]);
        arcs[at++] = Math.max(demands.floor(v, w), lows[w]);
      }
    }
    return {
      excess(order, from, to) {
        // A level is known after an arc without a step, so the walk starts with one.
        let start = from;
        let v = order[to - 1];
        while (start < to && arcs[3 * (v * count + order[start])] > -Infinity) v = order[start++];
        let [level, excess, total] = [lows[v], 0, 0];
        for (let at = start, left = to - from; left >= 0; left--) {
          if (at === to) at = from;
          const arc = 3 * (v * count + (v = order[at++]));
          const over = Math.max(level - arcs[arc + 1], 0);
          if (left < to - from) excess += over;
          if (left > 0) total += arcs[arc];
          level = Math.max(level - over + arcs[arc], arcs[arc + 2]);
        }
        return excess + Math.max(0, total);
      },
    };
  }

  private low(v: number): number {
    return this.sign > 0 ? this.store.min(this.levels[v]) : -this.store.max(this.levels[v]);
  }

  private high(v: number): number {
    return this.sign > 0 ? this.store.max(this.levels[v]) : -this.store.min(this.levels[v]);
  }

  private atLeast(why: Why, v: number, level: number): void {
    if (this.sign > 0) why.atLeast(this.levels[v], Math.max(level, -END));
    else why.atMost(this.levels[v], Math.min(-level, END));
  }

  private atMost(why: Why, v: number, level: number): void {
    if (this.sign > 0) why.atMost(this.levels[v], Math.min(level, END));
    else why.atLeast(this.levels[v], Math.max(-level, -END));
  }

  /** The lowest level that the arc leads to. */
  private arrival(v: number, w: number): number {
    return Math.max(this.low(v) + this.demands.step(v, w), this.demands.floor(v, w));
  }

  /** The highest level from which the arc may be taken. */
  private departure(v: number, w: number): number {
    return Math.min(this.high(w) - this.demands.step(v, w), this.demands.ceiling(v, w));
  }

  private check(v: number, w: number): boolean {
    if (this.arrival(v, w) <= this.high(w) && this.low(v) <= this.demands.ceiling(v, w))
      return true;
    this.store.because(this.tooLong, v);
    return this.store.remove(this.successors.vars[v], this.successors.base + w);
  }

  private onRise(v: number): boolean {
    const { store } = this;
    const { vars, base } = this.successors;
    for (let value = store.min(vars[v]); value !== END; value = store.next(vars[v], value))
      if (!this.check(v, value - base)) return false;
    return this.push(v);
  }

  private onFall(w: number): boolean {
    const { vars, base } = this.successors;
    for (let v = 0; v < vars.length; v++) {
      if (!this.store.has(vars[v], base + w)) continue;
      if (!this.check(v, w) || (this.store.get(this.supports + v) === w && !this.cap(v)))
        return false;
    }
    return true;
  }

  private push(v: number): boolean {
    const { store, levels } = this;
    const { vars, base } = this.successors;
    if (!store.isFixed(vars[v])) return true;
    const w = store.min(vars[v]) - base;
    const least = Math.min(this.arrival(v, w), END);
    store.because(this.pushed, v);
    return this.sign > 0 ? store.setMin(levels[w], least) : store.setMax(levels[w], -least);
  }

  /** A level must leave room for the step to some successor. */
  private cap(v: number): boolean {
    const { store, levels } = this;
    const { vars, base } = this.successors;
    const x = vars[v];
    const high = this.high(v);
    let support = store.get(this.supports + v);
    if (store.has(x, base + support) && this.departure(v, support) >= high) return true;
    let most = -Infinity;
    for (let value = store.min(x); value !== END && most < high; value = store.next(x, value)) {
      const room = this.departure(v, value - base);
      if (room > most) [most, support] = [room, value - base];
    }
    store.set(this.supports + v, support);
    most = Math.max(most, -END);
    store.because(this.capped, v);
    return this.sign > 0 ? store.setMax(levels[v], most) : store.setMin(levels[v], -most);
  }
}

/**
 * Every node has an arc, and `sign` is 1 or −1.
 */
export function postAccumulation(
  store: Store,
  successors: Successors,
  levels: Int32Array,
  sign: number,
  { step = () => -Infinity, ceiling = () => Infinity, floor = () => -Infinity }: Partial<Demands>,
): boolean {
  const { vars, base } = successors;
  if (!vars.every((x, v) => step(v, v) <= 0 || store.remove(x, base + v))) return false;
  const accumulation = new Accumulation(store, successors, levels, sign, { step, ceiling, floor });
  const self = store.propagator(LINEAR, () => accumulation.run(), true, FALLBACK);
  store.watchEach(self, vars, ON_DOMAIN);
  store.watchEach(self, levels, sign > 0 ? ON_MIN : ON_MAX, vars.length);
  store.watchEach(self, levels, sign > 0 ? ON_MAX : ON_MIN, 2 * vars.length);
  offerResource(store, successors, () => accumulation.asResource());
  return true;
}
