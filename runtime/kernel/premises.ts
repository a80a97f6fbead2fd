import { bitRange, lowestBit } from "./bits.js";
import type { Var } from "./constants.js";
import type { Domains } from "./domains.js";
import { keyOf } from "./facts.js";
import { inHole } from "./holes.js";
import { Cause, Entry, Group, Kind, Member, Task, Variable } from "./layout.js";
import { locate } from "./locate.js";
import type { IntList } from "./log.js";
import type { Why } from "./reasons.js";

/** A removal of more values than this is never spelt out: the fallback stands in for it. */
export const MOST_LISTED_VALUES = 256;

/**
 * Collects the premises of one change as keys and values. It leaves out what holds at the root, and
 * spells a fact as a bound where it can, so that the same fact always looks the same.
 */
export class Premises implements Why {
  variable: Var = 0;
  kind: number = Kind.Failure;
  value = 0;
  /** The entry of the change. Only earlier ones are read. */
  private before = 0;
  private group = 0;
  /** Whether the fallback is among the premises. */
  fellBack = false;
  /** Removals too wide to list, whose own fallbacks take their place. */
  private readonly wideRemovals = new Set<number>();
  private expanding = false;

  constructor(
    private readonly store: Domains,
    readonly facts: IntList,
  ) {}

  begin(before: number, group: number): this {
    this.before = before;
    this.group = group;
    this.fellBack = false;
    if (this.wideRemovals.size > 0) this.wideRemovals.clear();
    return this;
  }

  add(x: Var, kind: number, value: number): void {
    if (kind === Kind.AtLeast) this.atLeast(x, value);
    else if (kind === Kind.AtMost) this.atMost(x, value);
    else if (kind === Kind.Equals) this.equals(x, value);
    else this.differs(x, value);
  }

  atLeast(x: Var, value: number): void {
    if (this.admits(x) && value > this.rootLow(x)) this.push(x, Kind.AtLeast, value);
  }

  atMost(x: Var, value: number): void {
    if (this.admits(x) && value < this.rootHigh(x)) this.push(x, Kind.AtMost, value);
  }

  equals(x: Var, value: number): void {
    if (!this.admits(x)) return;
    if (value === this.rootLow(x)) this.atMost(x, value);
    else this.push(x, value === this.rootHigh(x) ? Kind.AtLeast : Kind.Equals, value);
  }

  differs(x: Var, value: number): void {
    if (!this.admits(x) || !this.rootMayHave(x, value)) return;
    if (value === this.rootLow(x)) this.push(x, Kind.AtLeast, value + 1);
    else if (value === this.rootHigh(x)) this.push(x, Kind.AtMost, value - 1);
    else this.push(x, Kind.Differs, value);
  }

  loss(x: Var, value: number): void {
    if (value > this.store.min(x) && value < this.store.max(x)) return this.differs(x, value);
    const entry = locate(this.store, x, Kind.Differs, value);
    const kind = entry === 0 ? Kind.Differs : this.store.log.entries[entry + Entry.Kind];
    if (kind === Kind.AtLeast) this.atLeast(x, value + 1);
    else if (kind === Kind.AtMost) this.atMost(x, value - 1);
    else this.differs(x, value);
  }

  outside(x: Var, low: number, high: number): void {
    if (low > high || !this.admits(x)) return;
    if (low === high) this.differs(x, low);
    else if (high < this.low(x)) {
      if (high >= this.rootLow(x)) this.atLeast(x, high + 1);
    } else if (low > this.high(x)) this.atMost(x, low - 1);
    else this.holes(x, low, high);
  }

  min(x: Var): void {
    this.atLeast(x, this.low(x));
  }

  max(x: Var): void {
    this.atMost(x, this.high(x));
  }

  bounds(x: Var): void {
    this.min(x);
    this.max(x);
  }

  domain(x: Var): void {
    if (!this.admits(x) || this.store.cells[x + Variable.LastEntry] === 0) return;
    const low = this.low(x);
    const high = this.high(x);
    if (low === high) return this.equals(x, low);
    this.atLeast(x, low);
    this.atMost(x, high);
    this.holes(x, low, high);
  }

  fallback(): void {
    if (this.fellBack) return;
    this.fellBack = true;
    this.groupBefore(this.group, this.before);
  }

  /** All that was known of a constraint's variables before an entry. */
  groupBefore(group: number, entry: number): void {
    const { cells } = this.store;
    const { before } = this;
    this.before = entry;
    if (group === 0) this.decisions();
    let member = group === 0 ? 0 : cells[group + Group.LastMember];
    for (; member !== 0; member = cells[member + Member.Previous]) {
      const x = cells[member + Member.Variable];
      // What is known of a concealed variable follows from the others.
      if (cells[x + Variable.Index] >= 0) this.domain(x);
    }
    this.before = before;
  }

  low(x: Var): number {
    return this.past(x, Variable.Min, Entry.OldMin);
  }

  high(x: Var): number {
    return this.past(x, Variable.Max, Entry.OldMax);
  }

  has(x: Var, value: number): boolean {
    const { store } = this;
    if (store.has(x, value)) return true;
    if (store.cells[x + Variable.LastEntry] < this.before) return false;
    return this.rootMayHave(x, value) && locate(store, x, Kind.Differs, value) >= this.before;
  }

  age(x: Var, kind: number, value: number): number {
    return locate(this.store, x, kind, value);
  }

  rootLow(x: Var): number {
    const { root } = this.store.log;
    return x < root.length ? root[x + Variable.Min] : -Infinity;
  }

  rootHigh(x: Var): number {
    const { root } = this.store.log;
    return x < root.length ? root[x + Variable.Max] : Infinity;
  }

  /** The values from `low` to `high` that were removed from within the bounds. */
  holes(x: Var, low: number, high: number): void {
    const { cells, log } = this.store;
    if (cells[x + Variable.Form] === 0) {
      const base = cells[x + Variable.Base];
      const gone = log.root[x + Variable.Word] & ~this.past(x, Variable.Word, Entry.OldWord);
      return this.bitsWithin(x, base, gone, low, high);
    }
    const { entries } = log;
    for (let at = cells[x + Variable.LastEntry]; at !== 0; at = entries[at + Entry.Previous]) {
      if (at >= this.before) continue;
      const kind = entries[at + Entry.Kind];
      const first = entries[at + Entry.First];
      const second = entries[at + Entry.Second];
      if (kind === Kind.Bits) this.bitsWithin(x, first, second, low, high);
      if (kind !== Kind.Range) continue;
      const from = Math.max(first, low);
      const to = Math.min(second, high);
      if (to - from >= MOST_LISTED_VALUES) this.replaceByFallback(at);
      else for (let value = from; value <= to; value++) this.differs(x, value);
    }
  }

  private bitsWithin(x: Var, from: number, mask: number, low: number, high: number): void {
    if (low > high || high < from || low > from + 31) return;
    let rest = mask & bitRange(Math.max(low - from, 0), Math.min(high - from, 31));
    for (; rest !== 0; rest &= rest - 1) this.differs(x, from + lowestBit(rest));
  }

  private replaceByFallback(entry: number): void {
    const { cells, log } = this.store;
    this.wideRemovals.add(entry);
    if (this.expanding) return;
    this.expanding = true;
    // The loop also visits what it adds, so a long chain of them needs no deep recursion.
    for (const at of this.wideRemovals)
      this.groupBefore(cells[log.entries[at + Entry.Propagator] + Task.Group], at);
    this.wideRemovals.clear();
    this.expanding = false;
  }

  /** A propagator outside any constraint may have read anything. */
  private decisions(): void {
    const { entries } = this.store.log;
    for (let at: number = Entry.Fields; at < this.before; at += Entry.Fields) {
      if (entries[at + Entry.Reason] !== Cause.None) continue;
      const kind = entries[at + Entry.Kind];
      const x = entries[at + Entry.Variable];
      this.add(x, kind === Kind.Range ? Kind.Differs : kind, entries[at + Entry.First]);
    }
  }

  private past(x: Var, field: Variable, old: Entry): number {
    const { cells, log } = this.store;
    let value = cells[x + field];
    let at = cells[x + Variable.LastEntry];
    for (; at >= this.before; at = log.entries[at + Entry.Previous]) value = log.entries[at + old];
    return value;
  }

  /** True of a variable that was made since. */
  private rootMayHave(x: Var, value: number): boolean {
    const { root } = this.store.log;
    if (x >= root.length) return true;
    if (value < root[x + Variable.Min] || value > root[x + Variable.Max]) return false;
    const form = root[x + Variable.Form];
    const bit = value - root[x + Variable.Base];
    if (form < 0) return !inHole(this.store.log.rootHoles[~form], value);
    return ((root[form === 0 ? x + Variable.Word : form + (bit >> 5)] >>> bit) & 1) !== 0;
  }

  private admits(x: Var): boolean {
    if (this.store.cells[x + Variable.Index] >= 0) return true;
    this.fallback();
    return false;
  }

  private push(x: Var, kind: number, value: number): void {
    this.facts.push(keyOf(x, kind));
    this.facts.push(value);
  }
}
