import { FAILS, UNKNOWN } from "../kernel/constants.js";
import { Variable } from "../kernel/layout.js";
import type { Store } from "../kernel/store.js";
import { Briefing } from "../search/briefing.js";
import { Learner, type Work } from "../search/learner.js";
import { inGivenOrder, script } from "../search/ordered.js";
import { Stage, Step, bestCase, type Counts, type Plan, type Search } from "../search/plan.js";
import { enumerate } from "../search/satisfy.js";
import { optimise } from "./optimiser.js";
import { findPenalties } from "./penalties.js";

/** What to do with a learner. */
export type Strategy = (learner: Learner, plan: Plan) => Work;

/** A search that learns. All that it learns ends with it. */
export class LearningSearch implements Search {
  budget = 0;
  readonly counts: Counts = { nodes: 1, failures: 0, restarts: 0, nogoods: 0 };
  readonly bounds: number[];
  private learner: Learner | undefined;
  private readonly work: Work;

  constructor(
    private readonly store: Store,
    private readonly plan: Plan,
    /** For the checking mode: sees the learner before it starts. */
    private readonly inspect?: (learner: Learner) => void,
    /** Where there is no objective. */
    strategy: Strategy = enumerate,
  ) {
    this.bounds = (plan.objectives ?? []).map((objective) => bestCase(store, objective));
    this.work = this.run(strategy);
  }

  step(): Step {
    if (this.learner) this.learner.budget = this.budget;
    const { done, value } = this.work.next();
    if (this.learner) this.budget = this.learner.budget;
    return done ? Step.Exhausted : value;
  }

  close(): void {
    this.learner?.close();
  }

  private *run(strategy: Strategy): Work {
    const { store, plan } = this;
    while ((plan.nodeLimit ?? 1) < 1) yield Step.NodeLimit;
    for (let status; (status = store.propagateFor(this.budget)) !== FAILS; yield Step.Paused) {
      if (status === UNKNOWN) continue;
      const briefing = new Briefing(store, plan);
      const objective = plan.objectives?.[0];
      const penalties = objective && findPenalties(store, briefing, objective);
      const learner = (this.learner = new Learner(store, plan, briefing, this.counts));
      learner.budget = this.budget;
      this.guide(learner);
      script(learner, plan);
      this.inspect?.(learner);
      return yield* penalties
        ? optimise(learner, plan, this.bounds, penalties)
        : strategy(learner, plan);
    }
  }

  private guide({ brancher, activity }: Learner): void {
    const { store, plan } = this;
    if (plan.order === "input" || plan.order === "first-fail")
      brancher.ordered = inGivenOrder(store, plan);
    else if (plan.stages[Stage.Others].length > 0) {
      const chosen = new Set(plan.stages[Stage.Chosen]);
      activity.reset((x) => Number(chosen.has(x)));
    }
    plan.hint?.forEach((value, x) => (brancher.targets[store.cells[x + Variable.Index]] = value));
  }
}
