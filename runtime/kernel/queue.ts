import { COSTLY, FAILS, HOLDS, UNKNOWN } from "./constants.js";
import type { Priority, Propagator, Status } from "./constants.js";
import { Cause, Change, Header, State, Task, Watch } from "./layout.js";
import { Log } from "./log.js";
import type { Observer } from "./observer.js";
import type { Reason } from "./reasons.js";
import { Trail } from "./trail.js";

/** After this many runs, and some for each propagator, a propagation may be creeping. */
const LONG_PROPAGATION = 4096;
/** A run that asks for this many changes, beyond one for each cell, is feeding itself. */
const LONG_RUN = 1024;
/** The most terms that an observer may handle at once, beyond some for each cell. */
const MOST_CREDIT = 2 ** 18;

/** Propagators, and the queue that runs them to a fixpoint. */
export class Queue extends Trail {
  /** The propagator that is running, or that failed last. */
  running: Propagator = 0;
  propagations = 0;
  /** Whether changes are logged: during a search that learns, outside trials. */
  learning = false;
  readonly log = new Log();
  /** The constraint that is being posted or run, or 0. */
  group = 0;
  /** Set while a long propagation is being watched. */
  observer: Observer | undefined = undefined;
  /** Makes one that may handle about this many terms. */
  makeObserver: ((credit: number) => Observer) | undefined = undefined;
  /** How often the propagation that is under way has gone on after an observation. */
  observations = 0;
  /** The runs between two observations; 0 unless a propagation is under way. */
  private period = 0;
  /** The runs until an observation begins or ends. */
  private patience = 0;
  private changesLeft = 0;
  private runs: (() => boolean)[] = [];
  /** A bit for each priority that has a propagator waiting. */
  private waiting = 0;
  /** The events that wake propagators: all of them, or none during a trial. */
  protected audible = -1;

  constructor() {
    super();
    for (let priority = 0; priority <= COSTLY; priority++)
      this.cells[Header.Tails + priority] = Header.Heads + priority;
  }

  /**
   * Adds a propagator and schedules its first run; `run` gives false on failure. One added during
   * a search lasts until backtracking.
   *
   * A propagator is woken by its own changes, unless it is `idempotent`. That claim is dropped
   * if it watches one variable twice.
   *
   * `reason` is the cause of its changes, until a run names another with `because`. Without one it
   * takes the fallback whatever its algorithms say, since they cannot see under what condition it
   * calls them.
   */
  propagator(
    priority: Priority,
    run: () => boolean,
    idempotent = false,
    reason: Reason = Cause.None,
  ): Propagator {
    const p = this.allocate(Task.Fields);
    const index = this.add(Header.PropagatorCount, 1) - 1;
    const cells = this.cells;
    this.runs[index] = run;
    cells[p + Task.RunIndex] = index;
    cells[p + Task.Priority] = priority;
    cells[p + Task.FirstChange] = Change.None;
    cells[p + Task.Idempotent] = idempotent ? 1 : 0;
    cells[p + Task.Group] = this.group;
    cells[p + Task.Reason] = reason;
    cells[p + Task.Birth] = this.log.birth();
    if (this.audible !== 0) this.schedule(p);
    return p;
  }

  /** A propagator with a reason, in the order of arguments that suits a long `run`. */
  explained(priority: Priority, reason: Reason, run: () => boolean): Propagator {
    return this.propagator(priority, run, false, reason);
  }

  /**
   * The tag of a watch of the running propagator that has fired since it last asked, or −1.
   * A run that keeps waking itself is given −1 early and is run again, so that it can be paused.
   */
  nextChange(): number {
    const cells = this.cells;
    const watch = cells[this.running + Task.FirstChange];
    if (watch === Change.None) return -1;
    if (--this.changesLeft < 0) {
      cells[this.running + Task.State] |= State.Scheduled;
      return -1;
    }
    cells[this.running + Task.FirstChange] = cells[watch + Watch.NextChange];
    cells[watch + Watch.NextChange] = 0;
    return cells[watch + Watch.Tag];
  }

  /** Puts the running propagator, now entailed, to sleep until backtracking. Gives true. */
  retire(): boolean {
    this.set(this.running + Task.Retired, 1);
    return true;
  }

  /** Retires an idle propagator whose work another takes over. False if it had retired already. */
  dismiss(p: Propagator): boolean {
    if (this.cells[p + Task.Retired] !== 0) return false;
    this.set(p + Task.Retired, 1);
    return true;
  }

  schedule(p: Propagator): void {
    const cells = this.cells;
    if (cells[p + Task.Retired] !== 0) return;
    const state = cells[p + Task.State];
    cells[p + Task.State] = State.Busy | State.Scheduled;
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
    const before = this.propagations;
    this.period ||= this.patience = LONG_PROPAGATION + 8 * this.propagatorCount();
    const status = this.runQueue(Math.min(budget, this.patience));
    this.group = 0;
    if (status !== UNKNOWN) this.endPropagation();
    else if ((this.patience -= this.propagations - before) <= 0) return this.observe();
    return status;
  }

  /** Begins or ends an observation. It goes by counts, so pauses do not change what it finds. */
  private observe(): Status {
    const { observer, period } = this;
    const credit = Math.min(8 * period, MOST_CREDIT + 32 * this.top);
    this.observer = observer ? undefined : this.makeObserver?.(credit);
    this.patience = observer
      ? (this.period = Math.min(period + (period >> 2), 2 ** 28))
      : period >> 2;
    if (observer) this.observations++;
    if (!observer || observer.conclude()) return UNKNOWN;
    this.clearQueue();
    return FAILS;
  }

  private endPropagation(): void {
    this.period = this.observations = 0;
    this.observer = undefined;
  }

  private runQueue(budget: number): Status {
    const { runs } = this;
    for (let left = budget; this.waiting !== 0; left--) {
      if (left === 0) return UNKNOWN;
      let cells = this.cells;
      const bit = this.waiting & -this.waiting;
      const priority = 31 - Math.clz32(bit);
      const p = cells[Header.Heads + priority];
      const next = cells[p + Task.NextQueued];
      cells[Header.Heads + priority] = next;
      if (next === 0) {
        this.waiting ^= bit;
        cells[Header.Tails + priority] = Header.Heads + priority;
      }
      cells[p + Task.State] = State.Busy;
      this.running = p;
      this.group = cells[p + Task.Group];
      this.propagations++;
      this.changesLeft = this.top + LONG_RUN;
      if (this.learning) this.log.enter(p, cells[p + Task.Reason]);
      if (!runs[cells[p + Task.RunIndex]]()) {
        this.rest(p);
        this.clearQueue();
        return FAILS;
      }
      cells = this.cells;
      const state = cells[p + Task.State];
      if (state === State.Busy && cells[p + Task.FirstChange] === Change.None)
        cells[p + Task.State] = 0;
      else if (cells[p + Task.Retired] !== 0) this.rest(p);
      else if (cells[p + Task.Idempotent] !== 0 && state < State.Scheduled) this.rest(p);
      else {
        this.enqueue(p);
        if (this.changesLeft >= 0) continue;
        this.propagations += LONG_RUN;
        return UNKNOWN;
      }
    }
    return HOLDS;
  }

  propagatorCount(): number {
    return this.cells[Header.PropagatorCount];
  }

  /** Runs the propagator at this position out of turn. It must use no tags, and never retire. */
  runAt(index: number): boolean {
    return this.unexplained(this.runs[index]);
  }

  /** Runs code whose reasons do not know why it runs, such as a post: its changes take the fallback. */
  unexplained(run: () => boolean): boolean {
    const { log } = this;
    const { trusted, reason, payload } = log;
    log.trusted = false;
    const succeeded = run();
    log.trusted = trusted;
    log.reason = reason;
    log.payload = payload;
    return succeeded;
  }

  /** The position of `running` among all propagators. */
  runningIndex(): number {
    return this.cells[this.running + Task.RunIndex];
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
    this.learning = false;
    this.mark();
    return outer;
  }

  get inTrial(): boolean {
    return this.audible === 0;
  }

  endTrial(outer: number): void {
    this.undo();
    this.audible = outer;
    this.learning = outer !== 0 && this.log.reader !== 0;
  }

  protected enqueue(p: Propagator): void {
    const cells = this.cells;
    const priority = cells[p + Task.Priority];
    cells[p + Task.NextQueued] = 0;
    cells[cells[Header.Tails + priority] + Task.NextQueued] = p;
    cells[Header.Tails + priority] = p;
    this.waiting |= 1 << priority;
  }

  /** Makes a propagator idle and forgets what it was yet to be told. */
  private rest(p: Propagator): void {
    const cells = this.cells;
    for (let watch = cells[p + Task.FirstChange]; watch !== Change.None;) {
      const next = cells[watch + Watch.NextChange];
      cells[watch + Watch.NextChange] = 0;
      watch = next;
    }
    cells[p + Task.FirstChange] = Change.None;
    cells[p + Task.State] = 0;
  }

  private clearQueue(): void {
    const cells = this.cells;
    this.endPropagation();
    for (; this.waiting !== 0; this.waiting &= this.waiting - 1) {
      const priority = 31 - Math.clz32(this.waiting & -this.waiting);
      const head = Header.Heads + priority;
      for (let p = cells[head]; p !== 0; p = cells[p + Task.NextQueued]) this.rest(p);
      cells[Header.Tails + priority] = head;
    }
  }
}
