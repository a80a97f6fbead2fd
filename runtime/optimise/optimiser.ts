import { AT_LEAST, AT_MOST, fact, type Fact } from "../kernel/facts.js";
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
  for (let level = 0; level < objectives.length; ) {
    const objective = objectives[level];
    let margin = 1;
    if (outcome === Outcome.Solved) {
      best = objectives.map(({ variable }) => store.min(variable));
      for (const x of learner.briefing.turns.keys()) brancher.targets[store.cells[x + Variable.Index]] = store.min(x);
      yield Step.Solution;
      learner.require(noWorse(objective, best[level]));
    }
    outcome = yield* learner.confine(noWorse(objective, best[level], margin));
    if (outcome === Outcome.Settled) outcome = yield* restarts.search(() => true);
    if (outcome === Outcome.Solved) continue;
    bounds[level] = best[level];
    learner.require(noWorse(objective, best[level++]));
    margin = 1;
  }
}
