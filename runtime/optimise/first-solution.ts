import { Outcome, type Learner, type Work } from "../search/learner.js";
import type { Plan } from "../search/plan.js";
import { satisfy } from "../search/satisfy.js";
import type { Schedule } from "./schedule.js";

/** Tasks are first dispatched from left to right, unless the user has said how to search. */
export function* firstSolution(learner: Learner, plan: Plan, schedule: Schedule): Work<Outcome> {
  const { brancher } = learner;
  const { scripted } = brancher;
  if (schedule.times.size > 1 && plan.restarts && !plan.hint && !plan.valueOrder) {
    brancher.scripted = schedule.dispatch();
    const outcome = yield* learner.search(100 + 4 * schedule.times.size);
    brancher.scripted = scripted;
    if (outcome !== Outcome.Undecided) return outcome;
    learner.leave();
  }
  return yield* satisfy(learner, plan);
}
