/** From a fact to the entry of the log that made it true, and from there to its premises. */
import { END, type Var } from "../kernel/constants.js";
import { Cause, Entry, Given, Kind, Task, Variable } from "../kernel/layout.js";
import { locate } from "../kernel/locate.js";
import { IntList } from "../kernel/log.js";
import { MOST_LISTED_VALUES, Premises } from "../kernel/premises.js";
import type { Reason } from "../kernel/reasons.js";
import type { Store } from "../kernel/store.js";

/**
 * Explains one entry at a time: `begin`, `reduce` for each fact that it made true, `explain`. What
 * follows from facts alone, such as a bound that skips holes, is settled here, so a propagator is
 * asked only for what it asserted, and for no more of it than is needed.
 */
export class Explainer {
  readonly premises: Premises;
  /** What the entry's cause must explain: facts of one kind, with these values. */
  readonly needed = new IntList();
  neededKind: number = Kind.Failure;
  /** For the checking mode: told of each reason, whose premises start at `from`. */
  onReason: ((entry: number, from: number) => void) | undefined = undefined;
  private entry = 0;
  private variable: Var = 0;
  private tooMany = false;

  constructor(
    private readonly store: Store,
    readonly facts = new IntList(),
  ) {
    this.premises = new Premises(store, facts);
  }

  begin(entry: number): void {
    const { cells, log } = this.store;
    const propagator = log.entries[entry + Entry.Propagator];
    this.entry = entry;
    this.variable = log.entries[entry + Entry.Variable];
    this.needed.size = 0;
    this.tooMany = false;
    this.premises.begin(entry, propagator === 0 ? 0 : cells[propagator + Task.Group]);
  }

  /** Whether the entry can be explained while later changes stand. */
  isTimeless(entry: number, kind: number): boolean {
    const { cells, log } = this.store;
    const { entries } = log;
    const reason = entries[entry + Entry.Reason];
    const isWide = cells[entries[entry + Entry.Variable] + Variable.Form] !== 0;
    if (entries[entry + Entry.Kind] >= Kind.Range && kind !== Kind.Differs && isWide) return false;
    if (entries[entry + Entry.Given] !== 0) return false;
    if (reason < Cause.FirstRegistered) return reason === Cause.Stated;
    return log.timeless[reason - Cause.FirstRegistered];
  }

  /** Splits a fact into what was known before the entry, and what the entry must explain. */
  reduce(kind: number, value: number): void {
    const { entries } = this.store.log;
    const asserted = entries[this.entry + Entry.Kind];
    if (asserted === Kind.Equals) this.need(asserted, entries[this.entry + Entry.First]);
    else if (kind !== Kind.Differs) {
      if (kind !== Kind.AtMost) this.reduceMin(asserted, value);
      if (kind !== Kind.AtLeast) this.reduceMax(asserted, value);
    } else if (asserted === Kind.AtLeast) this.need(asserted, value + 1);
    else if (asserted === Kind.AtMost) this.need(asserted, value - 1);
    else this.need(kind, value);
  }

  /** For a change that failed: what it contradicts, and the least of it that does so. */
  reduceFailure(): void {
    const { premises, variable: x, store } = this;
    const { entries } = store.log;
    const asserted = entries[this.entry + Entry.Kind];
    const value = entries[this.entry + Entry.First];
    if (asserted === Kind.Failure) this.need(asserted, 0);
    else if (asserted === Kind.AtLeast) {
      const max = this.earliestBound(Kind.AtMost, value - 1);
      premises.atMost(x, max);
      this.need(asserted, max + 1);
    } else if (asserted === Kind.AtMost) {
      const min = this.earliestBound(Kind.AtLeast, value + 1);
      premises.atLeast(x, min);
      this.need(asserted, min - 1);
    } else if (asserted === Kind.Equals) {
      premises.differs(x, value);
      this.need(asserted, value);
      this.tooMany = Math.abs(value) === END;
    } else {
      premises.domain(x);
      this.needRemovals(store.min(x), store.max(x));
    }
  }

  /** Whether the entry must explain just one fact. */
  get needsOne(): boolean {
    return this.needed.size === 1 && !this.tooMany;
  }

  /** Asks the entry's cause for the premises of what is needed. */
  explain(): void {
    const { premises, needed, entry, facts } = this;
    if (this.tooMany) return premises.fallback();
    premises.variable = this.variable;
    premises.kind = this.neededKind;
    for (let i = 0; i < needed.size; i++) {
      const from = facts.size;
      // The checking mode wants each reason whole, and the fallback is listed only once.
      if (this.onReason !== undefined) this.restart();
      premises.value = needed.items[i];
      this.askCause();
      this.onReason?.(entry, from);
    }
  }

  private restart(): void {
    const { cells, log } = this.store;
    this.premises.begin(this.entry, cells[log.entries[this.entry + Entry.Propagator] + Task.Group]);
  }

  private askCause(): void {
    const { entry } = this;
    const { cells, log } = this.store;
    const { entries, notes } = log;
    const propagator = entries[entry + Entry.Propagator];
    let birth = this.ask(entries[entry + Entry.Reason], entries[entry + Entry.Payload]);
    for (let at = entries[entry + Entry.Given]; at !== 0; at = notes.items[at + Given.Outer]) {
      const born = this.ask(notes.items[at + Given.Reason], notes.items[at + Given.Payload]);
      birth = Math.max(birth, born);
    }
    // What was made during the search inherits all that its constraint knew then.
    birth = Math.max(birth, cells[propagator + Task.Birth]);
    if (birth !== 0) this.premises.groupBefore(cells[propagator + Task.Group], birth);
  }

  /** Gives the reason's birth. */
  private ask(reason: Reason, payload: number): number {
    const { log } = this.store;
    if (reason >= Cause.FirstRegistered) {
      log.explainers[reason - Cause.FirstRegistered](this.premises, payload);
      return log.births[reason - Cause.FirstRegistered];
    }
    if (reason !== Cause.Stated) this.premises.fallback();
    else {
      const { items } = log.notes;
      for (let at = payload + 1; at < items[payload]; at++) this.facts.push(items[at]);
    }
    return 0;
  }

  private reduceMin(asserted: number, value: number): void {
    const { premises, variable: x } = this;
    const { entries } = this.store.log;
    const oldMin = entries[this.entry + Entry.OldMin];
    if (oldMin >= value) return premises.atLeast(x, value);
    const from = asserted === Kind.AtLeast ? entries[this.entry + Entry.First] : oldMin;
    if (from < value) premises.holes(x, from, value - 1);
    if (asserted === Kind.AtLeast) return this.need(asserted, Math.min(from, value));
    premises.atLeast(x, oldMin);
    this.needRemovals(oldMin, value - 1);
  }

  private reduceMax(asserted: number, value: number): void {
    const { premises, variable: x } = this;
    const { entries } = this.store.log;
    const oldMax = entries[this.entry + Entry.OldMax];
    if (oldMax <= value) return premises.atMost(x, value);
    const to = asserted === Kind.AtMost ? entries[this.entry + Entry.First] : oldMax;
    if (to > value) premises.holes(x, value + 1, to);
    if (asserted === Kind.AtMost) return this.need(asserted, Math.max(to, value));
    premises.atMost(x, oldMax);
    this.needRemovals(value + 1, oldMax);
  }

  /** The values from `low`, to `high`, that the variable had before the entry. */
  private needRemovals(low: number, high: number): void {
    const { store, variable: x } = this;
    if (store.cells[x + Variable.Form] === 0) {
      const word = store.log.entries[this.entry + Entry.OldWord];
      const base = store.cells[x + Variable.Base];
      for (let value = low; value <= high; value++)
        if (((word >>> (value - base)) & 1) !== 0) this.need(Kind.Differs, value);
      return;
    }
    for (let value = store.next(x, low - 1); value <= high; value = store.next(x, value)) {
      this.need(Kind.Differs, value);
      if (this.tooMany) return;
    }
  }

  private need(kind: number, value: number): void {
    const { needed } = this;
    const { items, size } = needed;
    this.neededKind = kind;
    if (size === 0) needed.push(value);
    else if (kind === Kind.AtLeast) items[0] = Math.max(items[0], value);
    else if (kind === Kind.AtMost) items[0] = Math.min(items[0], value);
    else if (size === MOST_LISTED_VALUES) this.tooMany = true;
    else {
      for (let i = 0; i < size; i++) if (items[i] === value) return;
      needed.push(value);
    }
  }

  /** The bound that the variable had when this fact became true. */
  private earliestBound(kind: number, value: number): number {
    const { store, variable: x } = this;
    const { entries } = store.log;
    const old = kind === Kind.AtLeast ? Entry.OldMin : Entry.OldMax;
    const located = locate(store, x, kind, value);
    let bound = kind === Kind.AtLeast ? store.min(x) : store.max(x);
    for (
      let at = store.cells[x + Variable.LastEntry];
      at !== located;
      at = entries[at + Entry.Previous]
    )
      bound = entries[at + old];
    return bound;
  }
}
