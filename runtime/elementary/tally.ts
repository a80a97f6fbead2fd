/** Parameters that are a sum over independent arcs, kept up to date one arc at a time. */
import type { Measure } from "../algorithms/general/measure.js";
import { FAILS, HOLDS, UNKNOWN, type Cell, type Status } from "../kernel/constants.js";
import type { Store } from "../kernel/store.js";

/** How many arcs hold, counted anew each time. */
export class ArcCount implements Measure {
  min = 0;
  max = 0;
  /** What `narrow` found that every undecided arc must be, or `UNKNOWN`. */
  demand: Status = UNKNOWN;
  /** All arcs that were added since the last reset. */
  total = 0;
  protected sure = 0;
  protected possible = 0;

  reset(): void {
    this.total = this.sure = this.possible = 0;
  }

  add(status: Status): void {
    this.total++;
    if (status === HOLDS) this.sure++;
    if (status !== FAILS) this.possible++;
  }

  update(): void {
    this.min = this.sure;
    this.max = this.possible;
    this.demand = UNKNOWN;
  }

  narrow(min: number, max: number): boolean {
    if (min > this.max || max < this.min || min > max) return false;
    if (min > this.min) this.min = min;
    if (max < this.max) this.max = max;
    if (this.sure === this.possible) return true;
    if (this.max === this.sure) this.demand = FAILS;
    else if (this.min === this.possible) this.demand = HOLDS;
    return true;
  }
}

/** How many arcs hold, with a backtrackable status for each. */
export class Tally extends ArcCount {
  private readonly statuses: Cell;
  private readonly holding: Cell;
  private readonly notFailing: Cell;

  constructor(
    private readonly store: Store,
    arcCount: number,
  ) {
    super();
    this.statuses = store.allocate(arcCount, UNKNOWN);
    this.holding = store.allocate(1);
    this.notFailing = store.allocate(1, arcCount);
  }

  isOpen(arc: number): boolean {
    return this.store.get(this.statuses + arc) === UNKNOWN;
  }

  decide(arc: number, status: Status): void {
    if (status === UNKNOWN) return;
    this.store.set(this.statuses + arc, status);
    if (status === HOLDS) this.store.add(this.holding, 1);
    else this.store.add(this.notFailing, -1);
  }

  override update(): void {
    this.sure = this.store.get(this.holding);
    this.possible = this.store.get(this.notFailing);
    super.update();
  }
}

/** The sum of what each arc contributes. */
export class WeightedTally implements Measure {
  min = 0;
  max = 0;
  /** Two wide cells for each arc, and two for the totals. */
  private readonly shares: Cell;
  private readonly totals: Cell;
  private widest = 0;

  constructor(
    private readonly store: Store,
    arcCount: number,
  ) {
    this.shares = store.allocate(4 * arcCount);
    this.totals = store.allocate(4);
  }

  /** Whether the bounds left by `narrow` may cut into some arc's share. */
  get isTight(): boolean {
    const { store, totals } = this;
    const slack = Math.min(this.max - store.getWide(totals), store.getWide(totals + 2) - this.min);
    return slack < this.widest;
  }

  /** An arc with this status and a weight within `min..max` contributes that weight, or 0. */
  weigh(arc: number, status: Status, min: number, max: number): void {
    const low = status === HOLDS ? min : status === FAILS ? 0 : Math.min(min, 0);
    const high = status === HOLDS ? max : status === FAILS ? 0 : Math.max(max, 0);
    if (high - low > this.widest) this.widest = high - low;
    this.move(this.shares + 4 * arc, this.totals, low);
    this.move(this.shares + 4 * arc + 2, this.totals + 2, high);
  }

  update(): void {
    this.min = this.store.getWide(this.totals);
    this.max = this.store.getWide(this.totals + 2);
  }

  narrow(min: number, max: number): boolean {
    this.min = Math.max(this.min, min);
    this.max = Math.min(this.max, max);
    return this.min <= this.max;
  }

  /** The least that this arc must contribute. */
  shareMin(arc: number): number {
    const { store } = this;
    return this.min - store.getWide(this.totals + 2) + store.getWide(this.shares + 4 * arc + 2);
  }

  shareMax(arc: number): number {
    const { store } = this;
    return this.max - store.getWide(this.totals) + store.getWide(this.shares + 4 * arc);
  }

  private move(share: Cell, total: Cell, value: number): void {
    const { store } = this;
    const change = value - store.getWide(share);
    if (change === 0) return;
    store.setWide(share, value);
    store.setWide(total, store.getWide(total) + change);
  }
}
