/**
 * Each listed key is had by as many items as its count says. For each one, the items that have it
 * and those that can are counted as the domains change, in time that follows the values lost. The
 * counts also add up to the number of items that have a listed key.
 */
import { Linear } from "../../arithmetic/linear.js";
import { postLinear } from "../../arithmetic/post.js";
import { Terms } from "../../arithmetic/terms.js";
import { bitCount, lowestBit } from "../../kernel/bits.js";
import {
  CHEAP,
  END,
  LINEAR,
  ON_BOUNDS,
  ON_DOMAIN,
  ON_FIXED,
  type Cell,
  type Var,
} from "../../kernel/constants.js";
import { FALLBACK, type Reason, type Why } from "../../kernel/reasons.js";
import type { Store } from "../../kernel/store.js";
import { adviseCounts } from "./advice.js";
import { explainCount, stateListed, Step } from "./count-reasons.js";
import type { Keys } from "./keys.js";
import { Windows } from "./windows.js";

/** The cells of an item. Its words follow, one for each window that it met at first. */
const enum Item {
  /** The windows from the first to the last in which it has a listed key. */
  First,
  Last,
  Listed,
  State,
  Words,
}

const enum State {
  Undecided,
  /** It has only listed keys left. */
  Inside,
  /** It has none, or it is fixed. */
  Done,
}

export class Occurrences {
  /** How many items have a listed key. */
  private readonly total: Var;
  private readonly windows: Windows;
  private readonly records: Int32Array;
  /** For each item, the cell that its word for window 0 would have. */
  private readonly words: Int32Array;
  /** For each listed key and then for all together, the items that have it, and those that can. */
  private readonly sure: Cell;
  private readonly possible: Cell;
  private readonly dirty: Int32Array;
  private readonly isDirty: Uint8Array;
  private dirtyCount: number;
  private readonly countReason: Reason;
  private readonly totalReason: Reason;

  /** No key is listed twice. */
  constructor(
    private readonly store: Store,
    private readonly keys: Keys,
    private readonly listed: Int32Array,
    private readonly counts: Int32Array,
  ) {
    const itemCount = keys.vars.length;
    this.total = store.variable(0, itemCount);
    this.windows = new Windows(listed);
    this.records = new Int32Array(itemCount);
    this.words = new Int32Array(itemCount);
    this.sure = store.allocate(listed.length + 1);
    this.possible = store.allocate(listed.length + 1);
    this.dirty = listed.map((_, k) => k);
    this.isDirty = new Uint8Array(listed.length).fill(1);
    this.dirtyCount = listed.length;
    this.countReason = store.reason(
      (why, payload) =>
        explainCount(why, keys, listed[payload >> 2], counts[payload >> 2], payload & 3),
      true,
    );
    this.totalReason = store.reason((why, step) => this.explainTotal(why, step));
    store.set(this.possible + listed.length, itemCount);
    for (let item = 0; item < itemCount; item++) this.enter(item);
  }

  post(): boolean {
    const { store, counts, total } = this;
    const { vars } = this.keys;
    const self = store.propagator(LINEAR, () => this.settle(), false, FALLBACK);
    // Counting the fixed items finds most failures, at a fraction of the cost.
    const fixed = store.propagator(
      CHEAP,
      () => {
        for (let item = store.nextChange(); item >= 0; item = store.nextChange()) {
          if (!this.countFixed(item)) return false;
        }
        store.schedule(self);
        return true;
      },
      false,
      FALLBACK,
    );
    store.watchEach(fixed, vars, ON_FIXED);
    const wereFixed = [...vars.keys()].filter((item) => store.isFixed(vars[item]));
    store.watchEach(self, vars, ON_DOMAIN);
    store.watchEach(self, counts, ON_BOUNDS, this.records.length);
    store.watch(self, total, ON_BOUNDS);
    if (!wereFixed.every((item) => this.countFixed(item))) return false;
    if (!counts.every((count) => store.setMin(count, 0))) return false;
    adviseCounts(store, this.keys, this.listed, counts);
    const terms = new Terms(store, "occurrences").add(-1, total);
    for (const count of counts) terms.add(1, count);
    return postLinear(new Linear(terms, "="), false);
  }

  /** Takes note of the keys that an item has lost. */
  private review(item: number): void {
    const { store, possible } = this;
    const { starts, positions } = this.windows;
    const record = this.records[item];
    if (store.get(record + Item.State) === State.Done) return;
    const x = this.keys.vars[item];
    const offset = this.keys.offsets[item];
    const words = this.words[item];
    let first = store.get(record + Item.First);
    let last = store.get(record + Item.Last);
    let lost = 0;
    for (let window = first; window <= last; window++) {
      const old = store.get(words + window);
      let gone = old === 0 ? 0 : old & ~store.bits(x, starts[window] - offset);
      if (gone !== 0) store.set(words + window, old ^ gone);
      for (; gone !== 0; gone &= gone - 1) {
        const k = positions[(window << 5) + lowestBit(gone)];
        store.add(possible + k, -1);
        this.touch(k);
        lost++;
      }
    }
    if (lost > 0) store.add(record + Item.Listed, -lost);
    while (first < last && store.get(words + first) === 0) first++;
    while (first < last && store.get(words + last) === 0) last--;
    if (first !== store.get(record + Item.First)) store.set(record + Item.First, first);
    if (last !== store.get(record + Item.Last)) store.set(record + Item.Last, last);
    this.classify(item);
  }

  /** Takes note that the count of a listed key, or what bounds it, has changed. */
  private touch(k: number): void {
    if (this.isDirty[k] === 1) return;
    this.isDirty[k] = 1;
    this.dirty[this.dirtyCount++] = k;
  }

  private readChanges(): void {
    const itemCount = this.records.length;
    for (let tag = this.store.nextChange(); tag >= 0; tag = this.store.nextChange()) {
      if (tag < itemCount) this.review(tag);
      else this.touch(tag - itemCount);
    }
  }

  private countFixed(item: number): boolean {
    const { store, keys } = this;
    const value = store.min(keys.vars[item]);
    const k = value === keys.absent ? -1 : this.windows.positionOf(value + keys.offsets[item]);
    if (k < 0) return true;
    this.touch(k);
    store.because(this.countReason, 4 * k + Step.Rises);
    return store.setMin(this.counts[k], store.add(this.sure + k, 1));
  }

  /** A count may itself be an item, so nothing is decided until the counters are exact again. */
  private settle(): boolean {
    const { store, counts, dirty } = this;
    this.readChanges();
    let isStale = false;
    for (let at = 0; at < this.dirtyCount; at++) {
      const possible = store.get(this.possible + dirty[at]);
      if (possible >= store.max(counts[dirty[at]])) continue;
      store.because(this.countReason, 4 * dirty[at] + Step.Falls);
      if (!store.setMax(counts[dirty[at]], possible)) return this.forgetTouched();
      isStale = true;
    }
    return isStale || this.decide();
  }

  /** Decides the items of each touched count that has reached a bound. */
  private decide(): boolean {
    const { store, counts, total } = this;
    while (this.dirtyCount > 0) {
      const k = this.dirty[--this.dirtyCount];
      this.isDirty[k] = 0;
      const sure = store.get(this.sure + k);
      const possible = store.get(this.possible + k);
      if (sure === possible) continue;
      const isFull = store.max(counts[k]) === sure;
      if (!isFull && store.min(counts[k]) < possible) continue;
      store.because(this.countReason, 4 * k + (isFull ? Step.Closes : Step.Fills));
      if (!this.decideKey(this.listed[k], possible - sure, !isFull)) return this.forgetTouched();
    }
    const sure = store.get(this.sure + counts.length);
    const possible = store.get(this.possible + counts.length);
    store.because(this.totalReason, Step.Rises);
    if (!store.setMin(total, sure)) return false;
    store.because(this.totalReason, Step.Falls);
    if (!store.setMax(total, possible)) return false;
    if (sure === possible || (store.max(total) > sure && store.min(total) < possible)) return true;
    const isListed = store.max(total) > sure;
    store.because(this.totalReason, isListed ? Step.Fills : Step.Closes);
    for (let item = 0; item < this.records.length; item++) {
      const isOpen = store.get(this.records[item] + Item.State) === State.Undecided;
      if (isOpen && !this.decideItem(item, isListed)) return false;
    }
    return true;
  }

  /** The items that have only listed keys, or that have none. */
  private explainTotal(why: Why, step: Step): void {
    const { store, records, total } = this;
    const isListed = step < Step.Falls;
    if (step === Step.Closes) why.max(total);
    if (step === Step.Fills) why.min(total);
    records.forEach((record, item) => {
      if (store.get(record + Item.State) === State.Undecided) return;
      if (store.get(record + Item.Listed) > 0 !== isListed) return;
      stateListed(why, this.keys, item, this.windows.runs, isListed);
    });
  }

  private forgetTouched(): false {
    while (this.dirtyCount > 0) this.isDirty[this.dirty[--this.dirtyCount]] = 0;
    return false;
  }

  private enter(item: number): void {
    const { store, windows } = this;
    const { vars, offsets, absent } = this.keys;
    const first = Math.max(0, windows.countUpTo(store.min(vars[item]) + offsets[item]) - 1);
    const end = windows.countUpTo(store.max(vars[item]) + offsets[item]);
    const record = (this.records[item] = store.allocate(Item.Words + Math.max(0, end - first)));
    const words = (this.words[item] = record + Item.Words - first);
    // These cells are new, so nothing needs their old values.
    const { cells } = store;
    cells[record + Item.First] = first;
    cells[record + Item.Last] = end - 1;
    for (let window = first; window < end; window++) {
      const from = windows.starts[window] - offsets[item];
      let bits = store.bits(vars[item], from) & windows.masks[window];
      if (absent >= from && absent < from + 32) bits &= ~(1 << (absent - from));
      cells[words + window] = bits;
      cells[record + Item.Listed] += bitCount(bits);
      for (; bits !== 0; bits &= bits - 1) {
        cells[this.possible + windows.positions[(window << 5) + lowestBit(bits)]]++;
      }
    }
    this.review(item);
  }

  private classify(item: number): void {
    const { store } = this;
    const record = this.records[item];
    const listed = store.get(record + Item.Listed);
    if (listed === 0) {
      store.add(this.possible + this.counts.length, -1);
      return store.set(record + Item.State, State.Done);
    }
    if (listed !== store.size(this.keys.vars[item])) return;
    if (store.get(record + Item.State) === State.Undecided) {
      store.add(this.sure + this.counts.length, 1);
      store.set(record + Item.State, State.Inside);
    }
    if (listed === 1) store.set(record + Item.State, State.Done);
  }

  /** Gives a key to the open items that can have it, or takes it from them. */
  private decideKey(key: number, openCount: number, isTaken: boolean): boolean {
    const { store } = this;
    const { vars, offsets, absent } = this.keys;
    for (let item = 0, left = openCount; item < vars.length && left > 0; item++) {
      const x = vars[item];
      const value = key - offsets[item];
      if (store.isFixed(x) || value === absent || !store.has(x, value)) continue;
      if (!(isTaken ? store.fix(x, value) : store.remove(x, value))) return false;
      left--;
    }
    return true;
  }

  /** Leaves an item only its listed keys, or only its others. */
  private decideItem(item: number, isListed: boolean): boolean {
    const { store } = this;
    const x = this.keys.vars[item];
    const last = store.get(this.records[item] + Item.Last);
    let next = store.min(x);
    for (let window = store.get(this.records[item] + Item.First); window <= last; window++) {
      const from = this.windows.starts[window] - this.keys.offsets[item];
      const bits = store.get(this.words[item] + window);
      if (isListed && !store.removeRange(x, next, from - 1)) return false;
      if (!store.removeBits(x, from, isListed ? ~bits : bits)) return false;
      next = from + 32;
    }
    // As a bound, this would also rest on the listed keys that the item has lost above it.
    return !isListed || store.removeRange(x, next, END);
  }
}
