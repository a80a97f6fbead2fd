/** Two permutations of the same nodes, each the inverse of the other. They may be the same one. */
import { keepShared } from "../../elementary/compare.js";
import { lowestBit } from "../../kernel/bits.js";
import { CHEAP, END, ON_DOMAIN, type Cell, type Var } from "../../kernel/constants.js";
import { FALLBACK, type Reason } from "../../kernel/reasons.js";
import type { Store } from "../../kernel/store.js";
import type { Successors } from "./successors.js";

/** Both sides as one list. The value `bases[i] + k` of `vars[i]` pairs it with `vars[across[i] + k]`. */
class Sides {
  readonly vars: Int32Array;
  readonly bases: Int32Array;
  readonly across: Int32Array;
  readonly count: number;
  /** What became of a value of the payload's variable became of its pair first. */
  readonly paired: Reason;

  constructor(
    private readonly store: Store,
    forward: Successors,
    backward: Successors,
  ) {
    this.paired = store.reason((why, i) =>
      why.add(this.vars[this.partnerOf(i, why.value)], why.kind, this.nameOf(i)),
    );
    const count = (this.count = forward.vars.length);
    const second = forward === backward ? 0 : count;
    this.vars = new Int32Array(second + count);
    this.vars.set(forward.vars);
    this.vars.set(backward.vars, second);
    this.bases = this.vars.map((_, i) => (i < count ? forward.base : backward.base));
    this.across = this.vars.map((_, i) => (i < count ? second : 0));
  }

  /** The value by which the other side names `vars[i]`. */
  nameOf(i: number): number {
    return this.bases[this.across[i]] + (i < this.count ? i : i - this.count);
  }

  partnerOf(i: number, value: number): number {
    return this.across[i] + value - this.bases[i];
  }

  /** Tells the other side that `vars[i]` has lost the values `from + k` for the bits `k` of `lost`. */
  lose(i: number, from: number, lost: number): boolean {
    for (let rest = lost; rest !== 0; rest &= rest - 1) {
      const j = this.partnerOf(i, from + lowestBit(rest));
      this.store.because(this.paired, j);
      if (!this.store.remove(this.vars[j], this.nameOf(i))) return false;
    }
    return true;
  }

  /** Fixes the partner of `vars[i]`, if it has only one left. */
  settle(i: number): boolean {
    if (!this.store.isFixed(this.vars[i])) return true;
    const j = this.partnerOf(i, this.store.min(this.vars[i]));
    this.store.because(this.paired, j);
    return this.store.fix(this.vars[j], this.nameOf(i));
  }
}

/** Up to 32 nodes: finds the fixpoint on a copy of the words, then changes each variable once. */
function wordChannel(store: Store, sides: Sides): () => boolean {
  const { vars, bases, across, count } = sides;
  const words: Cell = store.allocate(vars.length, -1 >>> (32 - count));
  const stack = new Int32Array(vars.length);
  const changed = new Int32Array(vars.length);
  const stamps = new Int32Array(vars.length);
  let stamp = 0;
  let isFirst = true;
  // A reason may cite only earlier changes, so a search that learns gets them one by one.
  const stepwise = (): boolean => {
    let unseen = isFirst ? vars.length : 0;
    isFirst = false;
    for (let i; (i = unseen > 0 ? --unseen : store.nextChange()) >= 0;) {
      const left = store.bits(vars[i], bases[i]);
      const lost = store.get(words + i) & ~left;
      store.set(words + i, left);
      if (!sides.settle(i) || !sides.lose(i, bases[i], lost)) return false;
    }
    return true;
  };
  return () => {
    if (store.learning) return stepwise();
    stamp = (stamp + 1) & 0xfffffff;
    if (stamp === 0) stamps.fill(-1);
    let changedCount = 0;
    let top = 0;
    let unseen = isFirst ? vars.length : 0;
    isFirst = false;
    for (;;) {
      let i: number;
      let allowed: number;
      if (top > 0) {
        // A node with one partner left takes that partner from all others.
        const single = stack[--top];
        i = across[single] + lowestBit(store.get(words + single));
        allowed = 1 << (single < count ? single : single - count);
      } else {
        i = unseen > 0 ? --unseen : store.nextChange();
        if (i < 0) break;
        allowed = store.bits(vars[i], bases[i]);
      }
      const word = store.get(words + i);
      const left = word & allowed;
      if (left === word) continue;
      if (left === 0) return false;
      store.set(words + i, left);
      if ((left & (left - 1)) === 0) stack[top++] = i;
      if (stamps[i] !== stamp) stamps[(changed[changedCount++] = i)] = stamp;
      const others = ~(1 << (i < count ? i : i - count));
      for (let lost = word ^ left; lost !== 0; lost &= lost - 1) {
        const j = across[i] + lowestBit(lost);
        if (j === i) continue;
        const rest = store.get(words + j) & others;
        if (rest === 0) return false;
        store.set(words + j, rest);
        if ((rest & (rest - 1)) === 0) stack[top++] = j;
        if (stamps[j] !== stamp) stamps[(changed[changedCount++] = j)] = stamp;
      }
    }
    for (let at = 0; at < changedCount; at++) {
      const i = changed[at];
      if (!store.keepBits(vars[i], bases[i], store.get(words + i))) return false;
    }
    return true;
  };
}

function copyOf(store: Store, x: Var): Var {
  if (store.size(x) < 32) return store.variableOf(store.values(x));
  const copy = store.variable(store.min(x), store.max(x));
  keepShared(store, copy, x, 0);
  return copy;
}

/** Removes the pairs that only one side allows. */
function agree(store: Store, sides: Sides): boolean {
  const { vars, bases, across, count } = sides;
  const isFull = (i: number): boolean =>
    vars.subarray(across[i], across[i] + count).every((x) => store.size(x) === count);
  const isTrivial = [isFull(0), isFull(vars.length - 1)];
  return vars.every((x, i) => {
    const name = sides.nameOf(i);
    if (store.isFixed(x)) return sides.settle(i);
    if (isTrivial[i < count ? 0 : 1]) return true;
    store.because(sides.paired, i);
    for (let value = store.min(x); value !== END; value = store.next(x, value)) {
      if (!store.has(vars[across[i] + value - bases[i]], name) && !store.remove(x, value))
        return false;
    }
    return true;
  });
}

/** Any number of nodes: a copy of each domain tells which values it has lost since the last run. */
function wideChannel(store: Store, sides: Sides): () => boolean {
  const { vars } = sides;
  const copies = vars.map((x) => copyOf(store, x));
  const copied = store.reason((why, i) => why.differs(vars[i], why.value));
  let isFirst = true;
  return () => {
    if (isFirst && !agree(store, sides)) return false;
    isFirst = false;
    for (let i = store.nextChange(); i >= 0; i = store.nextChange()) {
      const x = vars[i];
      const copy = copies[i];
      for (let from = store.min(copy); from !== END; from = store.next(copy, from + 31)) {
        const lost = store.bits(copy, from) & ~store.bits(x, from);
        if (lost === 0) continue;
        store.because(copied, i);
        store.removeBits(copy, from, lost);
        if (!sides.lose(i, from, lost)) return false;
      }
      if (!sides.settle(i)) return false;
    }
    return true;
  };
}

/** Keeps `w` in the domain of `v` on one side exactly while `v` is in that of `w` on the other. */
export function postInverse(store: Store, forward: Successors, backward: Successors): void {
  if (forward.vars.length === 0) return;
  const sides = new Sides(store, forward, backward);
  const run = sides.count <= 32 ? wordChannel(store, sides) : wideChannel(store, sides);
  store.watchEach(store.propagator(CHEAP, run, true, FALLBACK), sides.vars, ON_DOMAIN);
}
