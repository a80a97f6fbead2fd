import { COSTLY, FAILS, HOLDS, UNKNOWN } from "./constants.js";
import type { Cell, Priority, Propagator, Status, Var } from "./constants.js";
import * as field from "./layout.js";
import { Trail } from "./trail.js";

/** Queued or running. */
const BUSY = 1;
/** A watch without a tag has fired. */
const WOKEN = 2;
const NO_CHANGE = -1;

/** Propagators, what they watch, and the queue that runs them to a fixpoint. */
export class Queue extends Trail {
  /** The propagator that is running, or that failed last. */
  running: Propagator = 0;
  propagations = 0;
  private runs: (() => boolean)[] = [];
  private runCount: Cell = this.allocate(1);
  private heads = new Int32Array(COSTLY + 1);
  private tails = new Int32Array(COSTLY + 1);
  /** A bit for each priority that has a propagator waiting. */
  private waiting = 0;
  /** The events that wake propagators: all of them, or none during a trial. */
  private audible = -1;

  /**
   * Adds a propagator and schedules its first run; `run` gives false on failure. One added during
   * a search lasts until backtracking.
   *
   * A propagator is woken by its own changes, unless it is `idempotent`. That claim is dropped
   * if it watches one variable twice.
   */
  propagator(priority: Priority, run: () => boolean, idempotent = false): Propagator {
    const p = this.allocate(field.PROPAGATOR_FIELDS);
    const index = this.add(this.runCount, 1) - 1;
    const cells = this.cells;
    this.runs[index] = run;
    cells[p + field.RUN_INDEX] = index;
    cells[p + field.PRIORITY] = priority;
    cells[p + field.FIRST_CHANGE] = NO_CHANGE;
    cells[p + field.IDEMPOTENT] = idempotent ? 1 : 0;
    if (this.audible !== 0) this.schedule(p);
    return p;
  }

  /**
   * Wakes `p` on these events of `x`, unless `x` is fixed already. Given a `tag` (0 or more),
   * `nextChange` reports it, and `p` must ask until nothing is left.
   */
  watch(p: Propagator, x: Var, events: number, tag = -1): void {
    if (this.cells[x + field.SIZE] === 1) return;
    const watch = this.allocate(field.WATCH_FIELDS);
    const cells = this.cells;
    const first = cells[x + field.FIRST_WATCH];
    // Watches are listed newest first, and those of `p` are newer than `p`.
    for (let other = first; other > p; other = cells[other + field.NEXT_WATCH]) {
      if (cells[other + field.WATCH_OWNER] !== p) continue;
      cells[p + field.IDEMPOTENT] = 0;
      break;
    }
    cells[watch + field.WATCH_EVENTS] = events;
    cells[watch + field.WATCH_OWNER] = p;
    cells[watch + field.WATCH_TAG] = tag;
    cells[watch + field.NEXT_WATCH] = first;
    this.set(x + field.FIRST_WATCH, watch);
    this.set(x + field.WATCHED_EVENTS, cells[x + field.WATCHED_EVENTS] | events);
  }

  watchAll(p: Propagator, xs: ArrayLike<Var>, events: number): void {
    for (let i = 0; i < xs.length; i++) this.watch(p, xs[i], events);
  }

  /** Watches each variable with its position, plus `firstTag`, as its tag. */
  watchEach(p: Propagator, xs: ArrayLike<Var>, events: number, firstTag = 0): void {
    for (let i = 0; i < xs.length; i++) this.watch(p, xs[i], events, firstTag + i);
  }

  /** The tag of a watch of the running propagator that has fired since it last asked, or −1. */
  nextChange(): number {
    const cells = this.cells;
    const watch = cells[this.running + field.FIRST_CHANGE];
    if (watch === NO_CHANGE) return -1;
    cells[this.running + field.FIRST_CHANGE] = cells[watch + field.NEXT_CHANGE];
    cells[watch + field.NEXT_CHANGE] = 0;
    return cells[watch + field.WATCH_TAG];
  }

  /** Puts the running propagator, now entailed, to sleep until backtracking. Gives true. */
  retire(): boolean {
    this.set(this.running + field.RETIRED, 1);
    return true;
  }

  schedule(p: Propagator): void {
    const cells = this.cells;
    if (cells[p + field.RETIRED] !== 0) return;
    const state = cells[p + field.STATE];
    cells[p + field.STATE] = BUSY | WOKEN;
    if (state === 0) this.enqueue(p);
  }

  /** Runs the queue to its fixpoint. After a failure the store is only good for `pop`. */
  propagate(): boolean {
    let status = UNKNOWN;
    while (status === UNKNOWN) status = this.propagateFor(1 << 20);
    return status === HOLDS;
  }

  /** Like `propagate`, but gives `UNKNOWN` if work is left after `budget` propagator runs. */
  propagateFor(budget: number): Status {
    const { heads, runs } = this;
    for (let left = budget; this.waiting !== 0; left--) {
      if (left === 0) return UNKNOWN;
      let cells = this.cells;
      const priority = 31 - Math.clz32(this.waiting & -this.waiting);
      const p = heads[priority];
      const next = cells[p + field.NEXT_QUEUED];
      heads[priority] = next;
      if (next === 0) this.waiting &= ~(1 << priority);
      cells[p + field.STATE] = BUSY;
      this.running = p;
      this.propagations++;
      if (!runs[cells[p + field.RUN_INDEX]]()) {
        this.rest(p);
        this.clearQueue();
        return FAILS;
      }
      cells = this.cells;
      if (cells[p + field.STATE] === BUSY && cells[p + field.FIRST_CHANGE] === NO_CHANGE) {
        cells[p + field.STATE] = 0;
      } else if ((cells[p + field.IDEMPOTENT] | cells[p + field.RETIRED]) !== 0) this.rest(p);
      else this.enqueue(p);
    }
    return HOLDS;
  }

  propagatorCount(): number {
    return this.cells[this.runCount];
  }

  /** The position of `running` among all propagators. */
  runningIndex(): number {
    return this.cells[this.running + field.RUN_INDEX];
  }

  /** Counts the live propagators that watch `x`, each with its extra weight, if it has one. */
  weightedDegree(x: Var, weights: Float64Array): number {
    const cells = this.cells;
    let degree = 1;
    let watch = cells[x + field.FIRST_WATCH];
    for (; watch !== 0; watch = cells[watch + field.NEXT_WATCH]) {
      const p = cells[watch + field.WATCH_OWNER];
      const index = cells[p + field.RUN_INDEX];
      if (cells[p + field.RETIRED] === 0) degree += index < weights.length ? 1 + weights[index] : 1;
    }
    return degree;
  }

  /** Opens a choice point. The store must be at a fixpoint. */
  push(): void {
    this.mark();
  }

  pop(): void {
    if (this.waiting !== 0) this.clearQueue();
    this.undo();
  }

  /** Lets a propagator try changes that wake nobody, until `endTrial` is given the result. */
  beginTrial(): number {
    const outer = this.audible;
    this.audible = 0;
    this.mark();
    return outer;
  }

  endTrial(outer: number): void {
    this.undo();
    this.audible = outer;
  }

  protected notify(x: Var, events: number): void {
    if ((this.cells[x + field.WATCHED_EVENTS] & events & this.audible) !== 0) this.wake(x, events);
  }

  private wake(x: Var, events: number): void {
    const cells = this.cells;
    let watch = cells[x + field.FIRST_WATCH];
    for (; watch !== 0; watch = cells[watch + field.NEXT_WATCH]) {
      if ((cells[watch + field.WATCH_EVENTS] & events) === 0) continue;
      const p = cells[watch + field.WATCH_OWNER];
      if (cells[p + field.RETIRED] !== 0) continue;
      const state = cells[p + field.STATE];
      if (cells[watch + field.WATCH_TAG] < 0) cells[p + field.STATE] = BUSY | WOKEN;
      else if (cells[watch + field.NEXT_CHANGE] === 0) {
        cells[watch + field.NEXT_CHANGE] = cells[p + field.FIRST_CHANGE];
        cells[p + field.FIRST_CHANGE] = watch;
        cells[p + field.STATE] = state | BUSY;
      }
      if (state === 0) this.enqueue(p);
    }
  }

  private enqueue(p: Propagator): void {
    const cells = this.cells;
    const priority = cells[p + field.PRIORITY];
    cells[p + field.NEXT_QUEUED] = 0;
    if ((this.waiting & (1 << priority)) === 0) {
      this.waiting |= 1 << priority;
      this.heads[priority] = p;
    } else cells[this.tails[priority] + field.NEXT_QUEUED] = p;
    this.tails[priority] = p;
  }

  /** Makes a propagator idle and forgets what it was yet to be told. */
  private rest(p: Propagator): void {
    const cells = this.cells;
    for (let watch = cells[p + field.FIRST_CHANGE]; watch !== NO_CHANGE;) {
      const next = cells[watch + field.NEXT_CHANGE];
      cells[watch + field.NEXT_CHANGE] = 0;
      watch = next;
    }
    cells[p + field.FIRST_CHANGE] = NO_CHANGE;
    cells[p + field.STATE] = 0;
  }

  private clearQueue(): void {
    for (let priority = 0; priority <= COSTLY; priority++) {
      if ((this.waiting & (1 << priority)) === 0) continue;
      for (let p = this.heads[priority]; p !== 0; p = this.cells[p + field.NEXT_QUEUED])
        this.rest(p);
    }
    this.waiting = 0;
  }
}
