/** The model as neighbourhoods see it: which variables make a solution, and how they hang together. */
import type { Surroundings } from "../kernel/advice.js";
import type { Var } from "../kernel/constants.js";
import { AT_MOST, EQUALS } from "../kernel/facts.js";
import type { Learner, Work } from "../search/learner.js";
import { Stage, type Plan } from "../search/plan.js";
import type { Incumbent } from "./incumbent.js";
import type { Schedule } from "./schedule.js";

/** If this share of the variables with one domain had to be decided, so may the rest have to. */
const DECIDED_SHARE = 0.3;

export class Structure {
  /** What a neighbourhood frees or keeps. The other variables follow from these. */
  units: Var[] = [];
  isUnit = new Set<Var>();
  /** For each of the user's variables, the constraints that it is in, as lists of such variables. */
  readonly scopesOf = new Map<Var, Var[][]>();

  constructor(
    private readonly learner: Learner,
    private readonly plan: Plan,
    private readonly schedule: Schedule,
  ) {
    for (const x of [...plan.stages[Stage.Chosen], ...plan.stages[Stage.Others]])
      if (!learner.store.isFixed(x)) this.scopesOf.set(x, []);
    for (const scope of plan.scopes ?? []) {
      const leaves = this.leavesOf(scope);
      if (leaves.length > 1) for (const x of leaves) this.scopesOf.get(x)!.push(leaves);
    }
  }

  /** The user's variables among these and behind their expressions, in order. */
  leavesOf(xs: readonly Var[]): Var[] {
    const seen = new Set(xs);
    for (const x of seen) for (const operand of this.plan.derived?.get(x) ?? []) seen.add(operand);
    return [...seen].filter((x) => this.scopesOf.has(x));
  }

  /**
   * Replays the solution to see which variables propagation leaves to decide. Counts, states and
   * costs are never among them, and keeping those would leave a neighbourhood nothing to change.
   */
  *findUnits(incumbent: Incumbent, costs: ReadonlySet<Var>): Work {
    const { learner, schedule, plan } = this;
    const { store, briefing } = learner;
    const offered = [
      plan.phases?.flatMap(({ variables }) => variables) ?? [],
      ...briefing.sequences,
      ...briefing.binnings,
    ];
    const all = this.leavesOf([...this.leavesOf(offered.flat()), ...this.scopesOf.keys()]).filter(
      (x) => !incumbent.objectives.some(({ variable }) => variable === x),
    );
    const order = [...all.filter((x) => !costs.has(x)), ...all.filter((x) => costs.has(x))];
    const kinds = order.map((x) => `${store.min(x)} ${store.max(x)} ${costs.has(x)}`);
    const balance = new Map<string, number>();
    const decided = new Set<Var>();
    const isWide = (x: Var): boolean => store.max(x) - store.min(x) > 1;
    const slack = new Set(order.filter((x) => costs.has(x) && isWide(x) && !schedule.times.has(x)));
    for (const [i, x] of order.entries()) {
      const isOpen = !store.isFixed(x) && store.has(x, incumbent.value(x));
      // A cost that only has a lower limit is open, but no choice.
      if (isOpen && !(slack.has(x) && 2 * slack.size <= order.length)) decided.add(x);
      balance.set(kinds[i], (balance.get(kinds[i]) ?? 0) + Number(decided.has(x)) - DECIDED_SHARE);
      if (!isOpen) continue;
      learner.decide(x, EQUALS, incumbent.value(x));
      yield* learner.settle();
    }
    learner.leave();
    this.units = order.filter(
      (x, i) => decided.has(x) || balance.get(kinds[i])! > 0 || schedule.times.has(x),
    );
    this.units = this.units.filter((x) => !schedule.taskOf.has(x));
    this.isUnit = new Set(this.units);
  }

  /** Keeps the solution outside `free`. Of tasks it keeps the order, so that they can still move. */
  keepAllBut(free: ReadonlySet<Var>, around: Surroundings): void {
    const { times, ordered, orders, taskOf } = this.schedule;
    const keep = (x: Var, kind = EQUALS): void => around.keep(x, kind, around.value(x));
    let earliest = Infinity;
    for (const x of free) if (times.has(x)) earliest = Math.min(earliest, around.value(x));
    for (const x of this.units) {
      if (free.has(x) || ordered.has(x)) continue;
      keep(x, times.has(x) && around.value(x) >= earliest ? AT_MOST : EQUALS);
    }
    for (const [x, task] of taskOf) if (!free.has(task)) keep(x);
    for (const [x, about] of orders) if (!about.some((time) => free.has(time))) keep(x);
  }
}
