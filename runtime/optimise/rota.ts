import type { Work } from "../search/learner.js";

/** One way to spend effort. Its turn gives what it has gained, in units of the objective. */
export interface Arm {
  turn(): Work<number>;
  /** Its share of the work while it pays best, and the least that it falls to. */
  readonly most: number;
  readonly least: number;
}

/** A gain counts half after the rota has worked this long, or a fifth of its life if that is more. */
const MEMORY = 400_000;

interface Account {
  readonly arm: Arm;
  /** Its gains and its work, both fading. */
  gain: number;
  cost: number;
  /** Falls from 1 while it does not pay. */
  hope: number;
  /** Its work so far, each turn divided by the share that it had then. The least goes next. */
  clock: number;
}

/** Shares work among arms by how each has paid lately. It reads no clock, so a run can be repeated. */
export class Rota {
  private readonly accounts: Account[];
  private spent = 0;

  constructor(
    arms: readonly Arm[],
    private readonly work: () => number,
  ) {
    this.accounts = arms.map((arm) => ({ arm, gain: 0, cost: 1, hope: 1, clock: 0 }));
  }

  *turn(): Work<number> {
    const { accounts } = this;
    const account = accounts.reduce((next, other) => (other.clock < next.clock ? other : next));
    const { arm } = account;
    const before = this.work();
    const gain = yield* arm.turn();
    const cost = this.work() - before + 1;
    this.spent += cost;
    const fading = 1 / (1 + cost / Math.max(MEMORY, this.spent / 5));
    for (const other of accounts) {
      other.gain *= fading;
      other.cost *= fading;
      other.hope *= fading;
    }
    account.gain += gain;
    account.cost += cost;
    if (gain > 0) account.hope = 1;
    const bestRate = Math.max(...accounts.map((it) => it.gain / it.cost));
    const merit = bestRate > 0 ? (account.hope ** 2 * account.gain) / account.cost / bestRate : 0;
    account.clock += cost / (arm.least + (arm.most - arm.least) * merit);
    return gain;
  }
}
