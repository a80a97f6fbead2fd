import type { Work } from "../search/learner.js";

/** One way to spend effort. Its turn gives whether it got anywhere. */
export interface Arm {
  turn(): Work<boolean>;
  /** Its share of the work while it pays, and the least that it falls to. */
  readonly most: number;
  readonly least: number;
}

/** An arm's share has halved after this much work in vain, or half of what it had before if more. */
const PATIENCE = 200_000;

interface Account {
  readonly arm: Arm;
  spent: number;
  /** What it had spent when it last paid. */
  paid: number;
  /** Its work so far, each turn divided by the share that it had then. The least goes next. */
  clock: number;
}

/** Shares work among arms by how lately each has paid. It reads no clock, so a run can be repeated. */
export class Rota {
  private readonly accounts: Account[];

  constructor(
    arms: readonly Arm[],
    private readonly work: () => number,
  ) {
    this.accounts = arms.map((arm) => ({ arm, spent: 0, paid: 0, clock: 0 }));
  }

  *turn(): Work<boolean> {
    const account = this.accounts.reduce((next, other) =>
      other.clock < next.clock ? other : next,
    );
    const { arm } = account;
    const before = this.work();
    const hasPaid = yield* arm.turn();
    const cost = this.work() - before + 1;
    account.spent += cost;
    if (hasPaid) account.paid = account.spent;
    const idle = (account.spent - account.paid) / Math.max(PATIENCE, account.paid / 2);
    account.clock += cost / Math.max(arm.least, arm.most / (1 + idle));
    return hasPaid;
  }
}
