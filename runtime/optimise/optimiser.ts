import { AT_LEAST, AT_MOST, fact, negation, type Fact } from "../kernel/facts.js";
import { Variable } from "../kernel/layout.js";
import { Outcome, type Learner, type Work } from "../search/learner.js";
import { Step, bestCase, type Objective, type Plan } from "../search/plan.js";
import { Restarts, satisfy } from "../search/satisfy.js";

/** That the objective is `value`, or better by at least `margin`. */
export function noWorse({ variable, sign }: Objective, value: number, margin = 0): Fact {
  return fact(variable, sign > 0 ? AT_MOST : AT_LEAST, value - sign * margin);
}

export function* optimise(learner: Learner, plan: Plan, bounds: number[]): Work {
  const { store, brancher } = learner;
  const objectives = plan.objectives!;
  const restarts = new Restarts(learner, plan.restarts);
  for (const { variable, sign } of objectives)
    brancher.preferences.set(variable, () => bestCase(store, { variable, sign }));
  let outcome = yield* satisfy(learner, plan);
  if (outcome !== Outcome.Solved) return;
  let best: number[] = [];
  let margin = 1;
  for (let level = 0; level < objectives.length;) {
    const objective = objectives[level];
    if (outcome === Outcome.Solved) {
      best = objectives.map(({ variable }) => store.min(variable));
      for (const x of learner.briefing.turns.keys())
        brancher.targets[store.cells[x + Variable.Index]] = store.min(x);
      yield Step.Solution;
      learner.require(noWorse(objective, best[level]));
    }
    const room = objective.sign * (best[level] - bestCase(store, objective));
    margin = Math.max(1, Math.min(margin, (room + 1) >> 1));
    const goal = noWorse(objective, best[level], margin);
    const { failures } = learner.counts;
    outcome = yield* learner.confine(goal);
    if (outcome === Outcome.Settled) outcome = yield* restarts.search(() => margin === 1);
    if (outcome === Outcome.Solved)
      margin = learner.counts.failures - failures < 10 ? 2 * margin : 1;
    else if (outcome === Outcome.Undecided) margin = 1;
    else if (margin > 1) learner.require(negation(goal));
    else {
      bounds[level] = best[level];
      learner.require(noWorse(objective, best[level++]));
    }
  }
}
