import { FAILS, HOLDS, ON_BOUNDS, ON_DOMAIN, UNKNOWN } from "../../kernel/constants.js";
import type { Propagator, Var } from "../../kernel/constants.js";
import { EQUALS } from "../../kernel/facts.js";
import { FALLBACK, type Reason } from "../../kernel/reasons.js";
import type { Store } from "../../kernel/store.js";

/**
 * Tasks that run from `start` until just before `end`, or for `length`. Where both are given,
 * another propagator must keep `start + length = end`.
 */
export interface TaskVariables {
  readonly start: ArrayLike<Var>;
  readonly length?: ArrayLike<Var>;
  readonly end?: ArrayLike<Var>;
  /** Only the tasks whose variable takes this value count. */
  readonly only?: { readonly variables: ArrayLike<Var>; readonly value: number };
}

/** What `startFrom` or `endBy` changed. Their payload is this, plus four times the task. */
export const enum Pruned {
  EarliestStart,
  LatestStart,
  LatestEnd,
  Longest,
}

export function taskOf(payload: number): number {
  return payload >> 2;
}

export function allFixed(store: Store, variables: ArrayLike<Var>): boolean {
  for (let i = 0; i < variables.length; i++) if (!store.isFixed(variables[i])) return false;
  return true;
}

/** Reads and prunes the times of tasks, however they are given. */
export class Tasks {
  readonly count: number;
  /** Every task counts, and has a fixed length. */
  readonly rigid: boolean;
  // As of the last `read`.
  readonly earliestStart: Int32Array;
  readonly latestStart: Int32Array;
  readonly earliestEnd: Int32Array;
  readonly latestEnd: Int32Array;
  readonly shortest: Int32Array;
  readonly presence: Uint8Array;
  /** The reason for what `startFrom` and `endBy` do next. */
  cause: Reason = FALLBACK;
  /** A task that a reason takes to count, since its conclusion is that it does not. */
  supposed = -1;
  readonly start: Int32Array;
  readonly length?: Int32Array;
  readonly end?: Int32Array;
  readonly selector?: Int32Array;
  readonly selected: number;

  constructor(
    private readonly store: Store,
    { start, length, end, only }: TaskVariables,
  ) {
    const count = (this.count = start.length);
    const fixedLengths = length !== undefined && allFixed(store, length);
    this.rigid = fixedLengths && only === undefined;
    this.start = Int32Array.from(start);
    this.length = length && Int32Array.from(length);
    this.end = end && !fixedLengths ? Int32Array.from(end) : undefined;
    this.selector = only && Int32Array.from(only.variables);
    this.selected = only?.value ?? 0;
    this.earliestStart = new Int32Array(count);
    this.latestStart = new Int32Array(count);
    this.earliestEnd = new Int32Array(count);
    this.latestEnd = new Int32Array(count);
    this.shortest = new Int32Array(count);
    this.presence = new Uint8Array(count).fill(HOLDS);
  }

  /** Watches the times of each task with its position as the tag. */
  watchEach(p: Propagator): void {
    for (const times of [this.start, this.length, this.end]) {
      if (times) this.store.watchEach(p, times, ON_BOUNDS);
    }
  }

  watch(p: Propagator): void {
    const { store } = this;
    for (const times of [this.start, this.length, this.end]) {
      if (times) store.watchAll(p, times, ON_BOUNDS);
    }
    if (this.selector) store.watchAll(p, this.selector, ON_DOMAIN);
  }

  read(): void {
    for (let i = 0; i < this.count; i++) this.readTask(i);
  }

  readTask(i: number): void {
    const { store, start, length, end, selector } = this;
    const earliest = (this.earliestStart[i] = store.min(start[i]));
    const latest = (this.latestStart[i] = store.max(start[i]));
    if (end) {
      const gap = store.min(end[i]) - latest;
      this.shortest[i] = length ? Math.max(gap, store.min(length[i])) : gap;
      this.earliestEnd[i] = store.min(end[i]);
      this.latestEnd[i] = store.max(end[i]);
    } else if (length) {
      this.shortest[i] = store.min(length[i]);
      this.earliestEnd[i] = earliest + store.min(length[i]);
      this.latestEnd[i] = latest + store.max(length[i]);
    }
    if (!selector) return;
    const ifPossible = store.isFixed(selector[i]) ? HOLDS : UNKNOWN;
    this.presence[i] = store.has(selector[i], this.selected) ? ifPossible : FAILS;
  }

  /** Whether a rigid task's compulsory part has grown since the last `read`. */
  hasGrown(i: number): boolean {
    const earliest = this.store.min(this.start[i]);
    const latest = this.store.max(this.start[i]);
    const moved = earliest !== this.earliestStart[i] || latest !== this.latestStart[i];
    return moved && latest < earliest + this.shortest[i];
  }

  /** Whether it counts and runs at both moments, by the domains as they are now. */
  surelyRuns(i: number, first: number, last: number): boolean {
    const { store, start, selector } = this;
    if (store.max(start[i]) > first) return false;
    if (selector && !store.holds(selector[i], EQUALS, this.selected)) return false;
    return this.endsNoSooner(i) > last;
  }

  /** Its earliest end, by the domains as they are now. */
  endsNoSooner(i: number): number {
    const { store, start, length, end } = this;
    return end ? store.min(end[i]) : store.min(start[i]) + store.min(length![i]);
  }

  startFrom(i: number, time: number): boolean {
    this.store.because(this.cause, 4 * i + Pruned.EarliestStart);
    return this.store.setMin(this.start[i], time);
  }

  endBy(i: number, time: number): boolean {
    const { store, length, end, cause } = this;
    store.because(cause, 4 * i + Pruned.LatestStart);
    if (!store.setMax(this.start[i], time - this.shortest[i])) return false;
    store.because(cause, 4 * i + Pruned.LatestEnd);
    if (end && !store.setMax(end[i], time)) return false;
    store.because(cause, 4 * i + Pruned.Longest);
    return !length || store.setMax(length[i], time - this.earliestStart[i]);
  }

  /** The task ends by `from`, or starts at `to` or later. */
  skip(i: number, from: number, to: number): boolean {
    return this.store.removeRange(this.start[i], from - this.shortest[i] + 1, to - 1);
  }

  /** The task takes no time. */
  empty(i: number): boolean {
    const { store, length, end } = this;
    if (length) return store.setMax(length[i], 0);
    return (
      !end ||
      (store.setMax(end[i], this.latestStart[i]) &&
        store.setMin(this.start[i], this.earliestEnd[i]))
    );
  }

  exclude(i: number): boolean {
    return this.selector !== undefined && this.store.remove(this.selector[i], this.selected);
  }

  /** The task, which counts, does not run from `from` up to `to`. */
  avoid(i: number, from: number, to: number): boolean {
    const { store, length, end } = this;
    const shortest = this.shortest[i];
    const start = this.start[i];
    if (shortest > 0 && !this.skip(i, from, to)) return false;
    if (this.rigid) return true;
    if (shortest > 0) {
      if (end && !store.removeRange(end[i], from + 1, to + shortest - 1)) return false;
      if (this.earliestEnd[i] > from && !store.setMin(start, to)) return false;
      return store.max(start) >= to || this.endBy(i, from);
    }
    // It may also be empty.
    if (this.latestStart[i] >= to) return true;
    if (length) return store.setMax(length[i], Math.max(0, from - this.earliestStart[i]));
    return !end || store.setMax(end[i], Math.max(from, this.latestStart[i]));
  }

  /** The task counts, and runs all the time from `from` up to `to`. */
  cover(i: number, from: number, to: number): boolean {
    const { store, length, end, selector } = this;
    const start = this.start[i];
    if (selector && !store.fix(selector[i], this.selected)) return false;
    if (!store.setMax(start, from) || (end && !store.setMin(end[i], to))) return false;
    if (!length) return true;
    return (
      store.setMin(start, to - store.max(length[i])) &&
      store.setMin(length[i], to - store.max(start))
    );
  }
}
