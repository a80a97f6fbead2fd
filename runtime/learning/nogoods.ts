/** Sets of facts that cannot all hold. Each watches two that are not true, and negates the last. */
import { lowestBit } from "../kernel/bits.js";
import type { Var } from "../kernel/constants.js";
import { negatedValue } from "../kernel/facts.js";
import { Entry, Kind, Variable } from "../kernel/layout.js";
import { IntList } from "../kernel/log.js";
import type { Reason, Why } from "../kernel/reasons.js";
import type { Store } from "../kernel/store.js";
import { BUCKETS, Waiting, Watches, removeAt } from "./watches.js";

/** Learnt nogoods never take more cells than this (32 MB), except while they are reasons. */
export const MOST_NOGOOD_CELLS = 2 ** 23;
const MOST_NOGOODS = 40_000;
const FIRST_CAPACITY = 3000;
const CAPACITY_STEP = 300;

/** A nogood. Its keys and values follow, the watched ones first. */
const enum Nogood {
  End,
  /** How many levels it spanned when it was learnt; 0 for a clause of the model, which stays. */
  Glue,
  /** The conflict in which it last took part. */
  Used,
  /** Where the last search for a fact to watch ended, from `Facts`. */
  Resume,
  Facts,
}

export class Nogoods {
  readonly reason: Reason;
  /** How many are kept now. */
  count = 0;
  conflicts = 0;
  /** Nogoods looked at, as a measure of work. */
  visits = 0;
  /** The entries before this one have been seen. */
  head: number = Entry.Fields;
  private readonly arena = new IntList();
  private readonly watches: Watches;
  private capacity = FIRST_CAPACITY;
  private learntCells = 0;
  /** Where those begin that hold only for a while, or −1. */
  private temporary = -1;

  constructor(
    private readonly store: Store,
    variableCount: number,
  ) {
    this.watches = new Watches(store, variableCount);
    this.reason = store.reason((why, nogood) => this.explain(why, nogood), true);
  }

  /** Stores two or more facts, each `stride` integers long, and watches the first two. */
  add(facts: IntList, stride: number, glue: number): number {
    const { arena } = this;
    const nogood = arena.size;
    for (const field of [0, glue, this.conflicts, 4]) arena.push(field);
    for (let at = 0; at < facts.size; at += stride) {
      arena.push(facts.items[at]);
      arena.push(facts.items[at + 1]);
    }
    arena.items[nogood + Nogood.End] = arena.size - nogood;
    this.adopt(nogood);
    return nogood;
  }

  /** Negates the first fact of a nogood whose others are true. */
  fire(nogood: number): boolean {
    const { store } = this;
    const key = this.arena.items[nogood + Nogood.Facts];
    const value = this.arena.items[nogood + Nogood.Facts + 1];
    store.because(this.reason, nogood);
    return store.impose(key >> 2, (key & 3) ^ 1, negatedValue(key & 3, value));
  }

  /** Reads the log to its end. */
  propagate(): boolean {
    const { cells, log } = this.store;
    const { lists, removals } = this.watches;
    while (this.head < log.top) {
      const { entries } = log;
      const entry = this.head;
      this.head += Entry.Fields;
      const x = entries[entry + Entry.Variable];
      const index = cells[x + Variable.Index];
      if (index < 0) continue;
      const oldMin = entries[entry + Entry.OldMin];
      const oldMax = entries[entry + Entry.OldMax];
      const min = cells[x + Variable.Min];
      const max = cells[x + Variable.Max];
      if (min > oldMin && !this.visit(lists[3 * index], x, Kind.AtLeast, oldMin + 1, min))
        return false;
      if (max < oldMax && !this.visit(lists[3 * index + 1], x, Kind.AtMost, max, oldMax - 1))
        return false;
      const fixes = min === max && cells[x + Variable.LastEntry] === entry;
      if (fixes && !this.visit(lists[3 * index + 2], x, Kind.Equals, min, min)) return false;
      const buckets = removals[index];
      if (buckets !== undefined && !this.visitRemovals(buckets, x, entry)) return false;
    }
    return true;
  }

  get isFull(): boolean {
    return (
      this.temporary < 0 && (this.count > this.capacity || this.learntCells > MOST_NOGOOD_CELLS)
    );
  }

  /** Those that are added from now on last until `dropTemporary`. They must be few. */
  beginTemporary(): void {
    this.temporary = this.arena.size;
  }

  /** None of them may be a reason any longer. */
  dropTemporary(): void {
    const { arena, temporary } = this;
    const { items } = arena;
    if (temporary < 0) return;
    for (let nogood = temporary; nogood < arena.size; nogood += items[nogood + Nogood.End]) {
      for (const at of [nogood + Nogood.Facts, nogood + Nogood.Facts + 2])
        this.watches.remove(items[at], items[at + 1], nogood);
      this.count--;
    }
    this.learntCells -= arena.size - temporary;
    arena.size = temporary;
    this.temporary = -1;
  }

  /** Keeps the better half of what was learnt. The log must have been read to its end. */
  reduce(): void {
    const { items, size } = this.arena;
    const { entries, top } = this.store.log;
    const reasons: number[] = [];
    for (let at: number = Entry.Fields; at < top; at += Entry.Fields)
      if (entries[at + Entry.Reason] === this.reason) reasons.push(at);
    const moved = new Map(reasons.map((at) => [entries[at + Entry.Payload], 0]));
    const discarded = this.worse();
    this.watches.clear();
    this.count = this.learntCells = 0;
    let end = 0;
    for (let nogood = 0, length; nogood < size; nogood += length) {
      length = items[nogood + Nogood.End];
      if (moved.has(nogood)) moved.set(nogood, end);
      else if (discarded.has(nogood) || this.isVoid(nogood)) continue;
      items.copyWithin(end, nogood, nogood + length);
      this.adopt(end);
      end += length;
    }
    this.arena.size = end;
    for (const at of reasons) entries[at + Entry.Payload] = moved.get(entries[at + Entry.Payload])!;
    this.capacity = Math.min(Math.max(this.capacity, this.count) + CAPACITY_STEP, MOST_NOGOODS);
  }

  /** The learnt nogoods that do not fit in half the room: those of much glue, long unused. */
  private worse(): Set<number> {
    const { items, size } = this.arena;
    const learnt: number[] = [];
    for (let nogood = 0; nogood < size; nogood += items[nogood + Nogood.End])
      if (items[nogood + Nogood.Glue] > 0 && !this.isVoid(nogood)) learnt.push(nogood);
    const badness = (nogood: number): number =>
      (this.conflicts - items[nogood + Nogood.Used] + 100) *
      Math.min(items[nogood + Nogood.Glue], 8) ** 2;
    let cells = 0;
    return new Set(
      learnt
        .sort((a, b) => badness(a) - badness(b))
        .filter((nogood, rank) => {
          cells += items[nogood + Nogood.End];
          return 2 * rank >= this.capacity || 2 * cells > MOST_NOGOOD_CELLS;
        }),
    );
  }

  /** Whether one of its facts is outside the bounds at the root. */
  private isVoid(nogood: number): boolean {
    const { items } = this.arena;
    const { root } = this.store.log;
    for (let at = nogood + Nogood.Facts; at < nogood + items[nogood + Nogood.End]; at += 2) {
      const x = items[at] >> 2;
      const kind = items[at] & 3;
      if (kind === Kind.Differs) continue;
      if (kind !== Kind.AtMost && root[x + Variable.Max] < items[at + 1]) return true;
      if (kind !== Kind.AtLeast && root[x + Variable.Min] > items[at + 1]) return true;
    }
    return false;
  }

  private adopt(nogood: number): void {
    const { items } = this.arena;
    const first = nogood + Nogood.Facts;
    this.watches.add(items[first], items[first + 1], nogood, items[first + 2], items[first + 3]);
    this.watches.add(items[first + 2], items[first + 3], nogood, items[first], items[first + 1]);
    if (items[nogood + Nogood.Glue] === 0) return;
    this.count++;
    this.learntCells += items[nogood + Nogood.End];
  }

  private explain(why: Why, nogood: number): void {
    const { items } = this.arena;
    items[nogood + Nogood.Used] = this.conflicts;
    for (let at = nogood + Nogood.Facts + 2; at < nogood + items[nogood + Nogood.End]; at += 2)
      why.add(items[at] >> 2, items[at] & 3, items[at + 1]);
  }

  private visitRemovals(buckets: (number[] | undefined)[], x: Var, entry: number): boolean {
    const { cells, log } = this.store;
    const { entries } = log;
    const base = cells[x + Variable.Base];
    if (cells[x + Variable.Form] === 0) {
      let gone = entries[entry + Entry.OldWord] & ~cells[x + Variable.Word];
      for (; gone !== 0; gone &= gone - 1) {
        const bit = lowestBit(gone);
        if (bit >= buckets.length) break;
        if (!this.visit(buckets[bit], x, Kind.Differs, base + bit, base + bit)) return false;
      }
      return true;
    }
    const oldMin = entries[entry + Entry.OldMin];
    const oldMax = entries[entry + Entry.OldMax];
    const kind = entries[entry + Entry.Kind];
    const first = entries[entry + Entry.First];
    const second = entries[entry + Entry.Second];
    const low = kind === Kind.AtMost ? first + 1 : kind >= Kind.Range ? first : oldMin;
    let high = kind === Kind.AtLeast ? first - 1 : kind === Kind.Range ? second : oldMax;
    if (kind === Kind.Bits) high = first + 31;
    for (let value = low; value <= high && value < low + BUCKETS; value++) {
      const bucket = (value - base) & (BUCKETS - 1);
      if (bucket < buckets.length && !this.visit(buckets[bucket], x, Kind.Differs, low, high))
        return false;
    }
    return true;
  }

  /** Looks at the nogoods of a list that wait for a value from `low` to `high`. */
  private visit(
    list: number[] | undefined,
    x: Var,
    kind: number,
    low: number,
    high: number,
  ): boolean {
    if (list === undefined) return true;
    const { store } = this;
    const { items } = this.arena;
    const key = (x << 2) | kind;
    for (let at = 1; at < list[0]; at += Waiting.Fields) {
      const value = list[at + Waiting.Value];
      if (value < low || value > high) continue;
      const blocker = list[at + Waiting.BlockerKey];
      if (store.refutes(blocker >> 2, blocker & 3, list[at + Waiting.BlockerValue])) continue;
      if (kind === Kind.Differs && store.has(x, value)) continue;
      this.visits++;
      const nogood: number = list[at + Waiting.Nogood];
      const first = nogood + Nogood.Facts;
      if (items[first] === key && items[first + 1] === value) {
        items[first] = items[first + 2];
        items[first + 1] = items[first + 3];
        items[first + 2] = key;
        items[first + 3] = value;
      }
      const otherKey = (list[at + Waiting.BlockerKey] = items[first]);
      const otherValue = (list[at + Waiting.BlockerValue] = items[first + 1]);
      if (store.refutes(otherKey >> 2, otherKey & 3, otherValue)) continue;
      const free = this.findUntrue(nogood);
      if (free === 0) {
        if (!this.fire(nogood)) return false;
        continue;
      }
      items[first + 2] = items[free];
      items[first + 3] = items[free + 1];
      items[free] = key;
      items[free + 1] = value;
      removeAt(list, at);
      at -= Waiting.Fields;
      this.watches.add(items[first + 2], items[first + 3], nogood, otherKey, otherValue);
    }
    return true;
  }

  /** An unwatched fact that is not true, or 0. Going round from the last keeps long ones linear. */
  private findUntrue(nogood: number): number {
    const { store } = this;
    const { items } = this.arena;
    const first = nogood + Nogood.Facts;
    const end = nogood + items[nogood + Nogood.End];
    let at = first + items[nogood + Nogood.Resume];
    for (let left = end - first - 4; left > 0; left -= 2) {
      if (!store.holds(items[at] >> 2, items[at] & 3, items[at + 1])) {
        items[nogood + Nogood.Resume] = at - first;
        return at;
      }
      at = at + 2 === end ? first + 4 : at + 2;
    }
    return 0;
  }
}
