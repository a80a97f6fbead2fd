/**
 * A limit on the sum of some weights, or on the number of their values, in each component of a graph
 * in which every node has an arc. A fragment of fixed arcs stays within one component, so it bounds
 * the limit and its own weights, and an arc goes if it would join two fragments that are too much
 * together. A run costs O(n), and O(n) more for each fragment near the limit.
 */
import { END, LINEAR, ON_BOUNDS, ON_FIXED, ON_MAX, ON_MIN } from "../../kernel/constants.js";
import type { Var } from "../../kernel/constants.js";
import { FALLBACK, type Reason, type Why } from "../../kernel/reasons.js";
import type { Store } from "../../kernel/store.js";
import { Fragments, Next } from "./fragments.js";
import type { Successors } from "./successors.js";
import type { Resource } from "./tours/layout.js";
import { offerResource } from "./tours/offer.js";

export interface ComponentTotal {
  readonly kind: "sum" | "nval";
  /** A variable for each node. */
  readonly weights: Int32Array;
  /** 1 if the total is at most the limit, −1 if at least. */
  readonly sign: number;
  readonly limit: Var;
  /** Whether the graph is known to be a permutation, in which nothing can join a circuit. */
  readonly isPermutation: boolean;
}

/** All totals here are multiplied by the sign, so the limit is always an upper one. */
class ComponentLimit {
  private readonly fragments: Fragments;
  /** By top: the least total of its fragment. */
  private readonly least: Float64Array;
  /** The nodes of each fragment, in a ring. */
  private readonly ring: Int32Array;
  private readonly values = new Set<number>();
  /** The most that the open fragments, and the closed ones, could take off a total. */
  private openRelief = 0;
  private closedRelief = 0;
  /** The payload is a top. If it loses an arc, the fragment at the other end counts too. */
  private readonly heavy: Reason;
  private readonly joined: Reason;

  constructor(
    private readonly store: Store,
    private readonly successors: Successors,
    private readonly total: ComponentTotal,
  ) {
    this.fragments = new Fragments(store, successors);
    this.least = new Float64Array(successors.vars.length);
    this.ring = new Int32Array(successors.vars.length);
    this.heavy = store.reason((why, top) => this.explain(why, top, top, true));
    this.joined = store.reason((why, top) =>
      this.explain(why, top, why.value - successors.base, false),
    );
  }

  run(): boolean {
    const { store, least } = this;
    const { limit, sign } = this.total;
    const { next, topOf } = this.fragments;
    const heaviest = this.weigh();
    for (let top = 0; top < topOf.length; top++) {
      if (topOf[top] !== top) continue;
      const isOpen = next[top] === Next.Open;
      const bound = least[top] + this.relief(top, top, isOpen);
      store.because(this.heavy, top);
      if (!(sign > 0 ? store.setMin(limit, bound) : store.setMax(limit, -bound))) return false;
      if (this.total.kind === "sum" && !this.lighten(top, this.most() - bound)) return false;
      if (isOpen && least[top] + heaviest > this.most() && !this.separate(top)) return false;
    }
    return true;
  }

  asResource(): Resource {
    const { kind, weights, sign } = this.total;
    const lows = Float64Array.from(weights, (_, v) => this.low(v));
    const most = this.most();
    const { values } = this;
    return {
      excess(order, from, to) {
        let total = 0;
        if (kind === "sum") for (let at = from; at < to; at++) total += lows[order[at]];
        else {
          values.clear();
          for (let at = from; at < to; at++) values.add(lows[order[at]]);
          total = sign * values.size;
        }
        return Math.max(0, total - most);
      },
    };
  }

  private most(): number {
    const { limit, sign } = this.total;
    return sign > 0 ? this.store.max(limit) : -this.store.min(limit);
  }

  private low(v: number): number {
    const { weights, sign } = this.total;
    return sign > 0 ? this.store.min(weights[v]) : -this.store.max(weights[v]);
  }

  /** Reads the fragments and their totals, and gives the greatest, or 0. */
  private weigh(): number {
    const { fragments, least, ring } = this;
    const { topOf, next } = fragments;
    fragments.update();
    for (let v = 0; v < ring.length; v++) ring[v] = v;
    for (let v = 0; v < ring.length; v++) {
      if (topOf[v] === v) continue;
      ring[v] = ring[topOf[v]];
      ring[topOf[v]] = v;
    }
    let heaviest = (this.openRelief = this.closedRelief = 0);
    for (let top = 0; top < ring.length; top++) {
      if (topOf[top] !== top) continue;
      least[top] = this.measure(top, top);
      heaviest = Math.max(heaviest, least[top]);
      if (next[top] === Next.Open) this.openRelief += Math.min(least[top], 0);
      else this.closedRelief += Math.min(least[top], 0);
    }
    return heaviest;
  }

  /** The least total of two fragments, which may be one. */
  private measure(first: number, second: number): number {
    const { store, ring, values } = this;
    const { kind, weights, sign } = this.total;
    let total = 0;
    if (values.size > 0) values.clear();
    for (let top = first; ; top = second) {
      let v = top;
      do {
        if (kind === "sum") total += this.low(v);
        else if (store.isFixed(weights[v])) values.add(store.min(weights[v]));
        else if (sign < 0) total--;
      } while ((v = ring[v]) !== top);
      if (top === second) return total + sign * values.size;
    }
  }

  /** What other fragments could take off the total of these two, once they are one. */
  private relief(first: number, second: number, isOpen: boolean): number {
    const { isPermutation } = this.total;
    if (isPermutation && !isOpen) return 0;
    const countsClosed = isOpen && !isPermutation;
    const own = (top: number): number =>
      countsClosed || this.fragments.next[top] === Next.Open ? Math.min(this.least[top], 0) : 0;
    const all = this.openRelief + (countsClosed ? this.closedRelief : 0);
    return all - own(first) - (first === second ? 0 : own(second));
  }

  /** No weight of the fragment may rise by more than the slack. */
  private lighten(top: number, slack: number): boolean {
    const { store } = this;
    const { weights, sign } = this.total;
    let v = top;
    do {
      const high = this.low(v) + slack;
      if (!(sign > 0 ? store.setMax(weights[v], high) : store.setMin(weights[v], -high)))
        return false;
    } while ((v = this.ring[v]) !== top);
    return true;
  }

  private separate(top: number): boolean {
    const { store, least } = this;
    const { topOf, next } = this.fragments;
    const { vars, base } = this.successors;
    const x = vars[top];
    store.because(this.joined, top);
    for (let value = store.min(x); value !== END; value = store.next(x, value)) {
      const other = topOf[value - base];
      const isOpen = other !== top && next[other] === Next.Open;
      const room = this.most() - this.relief(top, other, isOpen);
      const apart = least[top] + (other === top ? 0 : least[other]);
      const isSum = this.total.kind === "sum" || other === top;
      const fits = isSum
        ? apart <= room
        : (this.total.sign > 0 && apart <= room) || this.measure(top, other) <= room;
      if (!fits && !store.remove(x, value)) return false;
    }
    return true;
  }

  /** The two fragments suffice, unless others could take something off. Then all of them count. */
  private explain(why: Why, first: number, second: number, isBound: boolean): void {
    const { store, fragments } = this;
    const { kind, weights, sign, limit } = this.total;
    const { vars } = this.successors;
    fragments.update();
    const isMonotone = kind === "sum" ? weights.every((_, v) => this.low(v) >= 0) : sign > 0;
    const { topOf, next } = fragments;
    for (let v = 0; v < vars.length; v++) {
      const x = weights[v];
      if (!isMonotone || topOf[v] === topOf[first] || topOf[v] === topOf[second]) {
        if (next[v] >= 0) why.equals(vars[v], store.min(vars[v]));
        if (kind === "nval") {
          if (store.isFixed(x)) why.equals(x, store.min(x));
        } else if (sign > 0) why.min(x);
        else why.max(x);
      } else if (kind === "sum") {
        if (sign > 0) why.atLeast(x, 0);
        else why.atMost(x, 0);
      }
    }
    if (isBound && why.variable === limit && !weights.includes(limit)) return;
    if (sign > 0) why.max(limit);
    else why.min(limit);
  }
}

export function limitComponents(store: Store, successors: Successors, total: ComponentTotal): void {
  const rule = new ComponentLimit(store, successors, total);
  const self = store.propagator(LINEAR, () => rule.run(), false, FALLBACK);
  const { kind, weights, sign, limit } = total;
  store.watchAll(self, successors.vars, ON_FIXED);
  store.watchAll(self, weights, kind === "nval" ? ON_FIXED : sign > 0 ? ON_MIN : ON_MAX);
  store.watch(self, limit, ON_BOUNDS);
  offerResource(store, successors, () => rule.asResource());
}
