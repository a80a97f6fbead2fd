import { END, type Var } from "../kernel/constants.js";
import { AT_LEAST, AT_MOST, fact, type Fact } from "../kernel/facts.js";
import { Variable } from "../kernel/layout.js";
import type { Learner, Work } from "../search/learner.js";
import { Step, bestCase, type Objective } from "../search/plan.js";

/** What a better bound is worth, beside a solution that is better by as much. */
export const BOUND_WORTH = 0.05;

/** The best solution so far, or one as good. The search heads for its values. */
export class Incumbent {
  /** Its value of each objective. */
  best: number[] = [];
  /** The first objective that is not yet proved to be at its best. */
  level = 0;
  improvements = 0;

  constructor(
    private readonly learner: Learner,
    readonly objectives: readonly Objective[],
    private readonly bounds: number[],
  ) {}

  get objective(): Objective {
    return this.objectives[this.level];
  }

  /** How far the open objective lies from its bound. */
  get gap(): number {
    return this.objective.sign * (this.best[this.level] - this.bounds[this.level]);
  }

  value(x: Var): number {
    const { store, brancher } = this.learner;
    const value = brancher.targets[store.cells[x + Variable.Index]];
    // What is never decided has no target, and is mostly a constant.
    return value === END ? store.min(x) : value;
  }

  /** That an objective is better than now by at least `margin`. */
  better(margin: number, level = this.level): Fact {
    const { variable, sign } = this.objectives[level];
    return fact(variable, sign > 0 ? AT_MOST : AT_LEAST, this.best[level] - sign * margin);
  }

  /** Takes the solution in the store unless it is worse, and reports it if it is better. */
  *consider(): Work<boolean> {
    const { store, brancher, briefing } = this.learner;
    const { objectives, best } = this;
    const values = objectives.map(({ variable }) => store.min(variable));
    const differing = values.findIndex((value, i) => value !== best[i]);
    if (differing >= 0 && objectives[differing].sign * (values[differing] - best[differing]) > 0)
      return false;
    for (const x of briefing.turns.keys())
      brancher.targets[store.cells[x + Variable.Index]] = store.min(x);
    if (differing < 0) return false;
    this.best = values;
    this.improvements++;
    yield Step.Solution;
    return true;
  }

  /**
   * Goes back to the root, where from now on no worse solution counts. One as good still does, so
   * that neighbourhoods can drift. Gives false once every objective is proved.
   */
  *settle(): Work<boolean> {
    const { learner, objectives } = this;
    for (; this.level < objectives.length; this.level++) {
      learner.require(this.better(0));
      yield* learner.settle();
      this.noteBounds();
      if (this.gap > 0) return true;
    }
    return false;
  }

  /** The learner must be at its root. */
  noteBounds(): void {
    this.objectives.forEach((it, i) => (this.bounds[i] = bestCase(this.learner.store, it)));
  }
}
