/** The default optimisation: complete search, neighbourhoods and bounds take turns on one store. */
import { END, type Var } from "../kernel/constants.js";
import type { Store } from "../kernel/store.js";
import { Outcome, type Learner, type Work } from "../search/learner.js";
import { bestCase, type Plan } from "../search/plan.js";
import { Cores } from "./cores.js";
import { firstSolution } from "./first-solution.js";
import { Incumbent } from "./incumbent.js";
import { plainNeighbourhoods } from "./neighbourhoods.js";
import type { Penalties } from "./penalties.js";
import { Ascent, Descent } from "./proof.js";
import { Repair, termsFirst, type Script } from "./repair.js";
import { Rota, type Arm } from "./rota.js";
import { Schedule } from "./schedule.js";
import { Structure } from "./structure.js";

/** Where a value has a cost, it tries the cheapest first. */
function followObjective({ store, briefing, brancher }: Learner, plan: Plan): void {
  briefing.costs()?.costs.forEach((costs, x) => {
    if (brancher.preferences.has(x)) return;
    brancher.preferences.set(x, () => cheapest(store, x, costs));
  });
  for (const objective of plan.objectives!)
    brancher.preferences.set(objective.variable, () => bestCase(store, objective));
}

function cheapest(store: Store, x: Var, costs: ReadonlyMap<number, number>): number {
  const unit = costs.get(END) ?? 0;
  const costOf = (value: number): number => unit * value + (costs.get(value) ?? 0);
  let best = unit < 0 ? store.max(x) : store.min(x);
  if (costs.size === Number(costs.has(END)) || store.size(x) > 4096) return best;
  for (let value = store.min(x); value !== END; value = store.next(x, value))
    if (costOf(value) < costOf(best)) best = value;
  return best;
}

function* helpers(
  learner: Learner,
  plan: Plan,
  incumbent: Incumbent,
  schedule: Schedule,
  penalties: Penalties,
): Work<Arm[]> {
  const { briefing } = learner;
  const weights = new Map(penalties.weights);
  const structure = new Structure(learner, plan, schedule);
  yield* structure.findUnits(incumbent, new Set(weights.keys()));
  const neighbourhoods = [
    ...briefing.neighbourhoods,
    ...plainNeighbourhoods(learner, structure, schedule, weights),
  ];
  const rebuild = (): Script | undefined => {
    if (schedule.times.size > 1)
      return learner.random.below(2) === 0 ? schedule.dispatch(true) : undefined;
    return weights.size > 1 ? termsFirst(learner, weights) : undefined;
  };
  const repairs = new Rota(
    neighbourhoods.flatMap((it) =>
      [undefined, rebuild].map((how) => new Repair(learner, incumbent, it, how)),
    ),
    () => learner.work,
  );
  const arms: Arm[] = [new Ascent(learner, incumbent)];
  if (neighbourhoods.length > 0) arms.push({ most: 10, least: 0.7, turn: () => repairs.turn() });
  if (penalties.spares.length > 0) arms.push(new Cores(learner, incumbent, penalties));
  return arms;
}

export function* optimise(
  learner: Learner,
  plan: Plan,
  bounds: number[],
  penalties: Penalties,
): Work {
  const incumbent = new Incumbent(learner, plan.objectives!, bounds);
  const schedule = new Schedule(learner, plan);
  // An order that the user gave is followed, with nothing in between.
  const isFree = plan.restarts === true;
  followObjective(learner, plan);
  if ((yield* learner.settle()) !== Outcome.Settled) return;
  incumbent.noteBounds();
  if ((yield* firstSolution(learner, plan, schedule)) !== Outcome.Solved) return;
  yield* incumbent.consider();
  if (!(yield* incumbent.settle())) return;
  const arms: Arm[] = [new Descent(learner, incumbent, plan.restarts, isFree)];
  if (isFree) arms.push(...(yield* helpers(learner, plan, incumbent, schedule, penalties)));
  const rota = new Rota(arms, () => learner.work);
  while (yield* incumbent.settle()) yield* rota.turn();
}
