/** The simplex's units of work in one of the search's. */
export const UNITS = 150;
/** The most work between two looks at the clock. */
export const SLICE = 4e6;
const SHARE = 0.08;
/** How many average solves a failure pays for. */
const REWARD = 8;

/**
 * How much work the relaxation may do: a small share of the search's own, and
 * more for each node that it cuts off. Out of credit, it sleeps until the search has restarted.
 */
export class Allowance {
  credit = 0;
  /** That of a solve below the root. */
  meanCost = 0;
  private isAwake = false;

  constructor(private balance: number) {}

  /** `stake` is the least credit with which to wake up, which it does only at the top of the tree. */
  allows(searchWork: number, isTop: boolean, stake = Math.min(20 * this.meanCost, SLICE)): boolean {
    this.credit = this.balance + SHARE * UNITS * searchWork;
    return (this.isAwake = isTop ? this.credit > stake : this.isAwake && this.credit > 0);
  }

  charge(cost: number, isRoot: boolean, hasFailed: boolean): void {
    if (!isRoot) this.meanCost += (cost - this.meanCost) / 16;
    this.balance += (hasFailed ? REWARD * this.meanCost : 0) - cost;
  }
}
