import { lowestBit } from "../../kernel/bits.js";
import type { Store } from "../../kernel/store.js";
import type { Keys } from "./keys.js";

/** Régin's matching for distinct keys that all lie within one word, with each set as a number. */
export class WordMatching {
  private readonly vars: Int32Array;
  /** For each variable, its value for bit 0. */
  private readonly bases: Int32Array;
  private readonly domains: Int32Array;
  /** The bit that each variable was last matched to. */
  private readonly matched: Int32Array;
  private readonly unmatched: Int32Array;
  private readonly owner = new Int32Array(32);
  private readonly reachedBy = new Int32Array(32);
  private readonly queue = new Int32Array(33);

  constructor(
    private readonly store: Store,
    { vars, offsets }: Keys,
    leastKey: number,
  ) {
    const isOpen = (_: number, item: number): boolean => !store.isFixed(vars[item]);
    this.vars = vars.filter(isOpen);
    this.bases = offsets.filter(isOpen).map((offset) => leastKey - offset);
    this.domains = new Int32Array(this.vars.length);
    this.matched = new Int32Array(this.vars.length);
    this.unmatched = new Int32Array(this.vars.length);
  }

  filter(): boolean {
    const { store, vars, bases, domains, matched, unmatched, owner } = this;
    let taken = 0;
    let openCount = 0;
    let unmatchedCount = 0;
    let leastSize = 32;
    for (let i = 0; i < vars.length; i++) {
      const size = store.size(vars[i]);
      if (size === 1) continue;
      openCount++;
      if (size < leastSize) leastSize = size;
      const bit = (domains[i] = store.bits(vars[i], bases[i])) & ~taken & (1 << matched[i]);
      if (bit === 0) unmatched[unmatchedCount++] = i;
      else owner[matched[i]] = i;
      taken |= bit;
    }
    // Only fewer variables than all can use up their values to the loss of another.
    if (leastSize >= openCount) return true;
    while (unmatchedCount > 0) {
      const bit = this.augment(unmatched[--unmatchedCount], taken);
      if (bit === 0) return false;
      taken |= bit;
    }
    return this.prune(taken);
  }

  /** Matches one more variable, and gives the bit that is newly taken, or 0. */
  private augment(root: number, taken: number): number {
    const { domains, matched, owner, reachedBy, queue } = this;
    let seen = 0;
    queue[0] = root;
    for (let head = 0, tail = 1; head < tail; head++) {
      let i = queue[head];
      const free = domains[i] & ~taken;
      if (free !== 0) {
        for (let value = lowestBit(free); ; i = reachedBy[value]) {
          const old = matched[i];
          matched[i] = value;
          owner[value] = i;
          if (i === root) return free & -free;
          value = old;
        }
      }
      for (let bits = domains[i] & ~seen; bits !== 0; bits &= bits - 1) {
        reachedBy[lowestBit(bits)] = i;
        queue[tail++] = owner[lowestBit(bits)];
      }
      seen |= domains[i];
    }
    return 0;
  }

  /** A matched value leads to the other values of its variable. */
  private prune(taken: number): boolean {
    const { domains, owner } = this;
    const loose = this.leadingTo(~taken, taken);
    let rest = ~loose;
    if (rest !== 0 && !this.keep(taken & loose, loose)) return false;
    while (rest !== 0) {
      const root = rest & -rest;
      let reached = root;
      for (let done = 0; done !== reached && reached !== rest;) {
        const value = lowestBit(reached & ~done);
        done |= 1 << value;
        reached |= domains[owner[value]] & rest;
      }
      const component = this.leadingTo(root, reached ^ root);
      if (component !== taken && !this.keep(component, component)) return false;
      rest ^= component;
    }
    return true;
  }

  /** The targets, and those of the candidates that lead to one. */
  private leadingTo(targets: number, candidates: number): number {
    const { domains, owner } = this;
    let found = targets;
    for (let before = 0; found !== before;) {
      before = found;
      for (let bits = candidates & ~found; bits !== 0; bits &= bits - 1) {
        if ((domains[owner[lowestBit(bits)]] & found) !== 0) found |= bits & -bits;
      }
    }
    return found;
  }

  /** Keeps the variables that are matched to these values within `allowed`. */
  private keep(values: number, allowed: number): boolean {
    const { store, vars, bases, domains, owner } = this;
    for (let bits = values; bits !== 0; bits &= bits - 1) {
      const i = owner[lowestBit(bits)];
      const lost = domains[i] & ~allowed;
      if (lost !== 0 && !store.removeBits(vars[i], bases[i], lost)) return false;
    }
    return true;
  }
}
