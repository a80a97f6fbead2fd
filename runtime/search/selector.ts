import type { Var } from "../kernel/constants.js";
import type { Store } from "../kernel/store.js";
import { Stage, type Order, type Plan } from "./plan.js";
import type { Random } from "./random.js";

/** dom/wdeg compares this many variables at most, which keeps a deep search linear. */
const WINDOW = 512;

/** Picks the variable on which a depth-first search branches. */
export class Selector {
  /** The effort of the last choice, in propagator runs. */
  effort = 0;
  readonly order: Order;
  readonly stageEnds: Int32Array;
  /** How often each propagator has failed. */
  readonly weights: Float64Array;
  stage = 0;
  /** All variables before this position are fixed. */
  first = 0;
  /** The smallest domain at the last choice; 2 once that choice is undone. */
  least = 2;
  /** The variable whose branch failed last, which dom/wdeg tries again first. */
  culprit: Var = 0;
  private readonly variables: Int32Array;

  constructor(
    private readonly store: Store,
    plan: Plan,
  ) {
    let end = 0;
    this.stageEnds = Int32Array.from(plan.stages, (stage) => (end += stage.length));
    this.variables = new Int32Array(end);
    plan.stages.forEach((stage, i) => this.variables.set(stage, this.stageEnds[i] - stage.length));
    this.order = plan.order ?? "input";
    this.weights = new Float64Array(this.order === "dom/wdeg" ? store.propagatorCount() : 0);
  }

  /** The next variable to branch on, or 0. */
  select(): Var {
    const { store, variables, stageEnds } = this;
    let first = this.first;
    while (first < variables.length && store.isFixed(variables[first])) first++;
    if (first === variables.length) return 0;
    this.first = first;
    for (; first >= stageEnds[this.stage]; this.stage++) this.least = 2;
    if (this.order === "input" || this.stage >= Stage.FirstHidden) return variables[first];
    const end = stageEnds[this.stage];
    return this.order === "first-fail" ? this.smallestDomain(end) : this.mostConstrained(end);
  }

  private smallestDomain(end: number): Var {
    const { store, variables } = this;
    let best = variables[this.first];
    let least = store.size(best);
    // Knowing how small a domain can be ends a long scan early, which keeps a deep search linear.
    const floor =
      end - this.first > WINDOW && this.least > 2 ? store.leastChangedSize(this.least) : 2;
    for (let i = this.first + 1; i < end && least > floor; i++) {
      const size = store.size(variables[i]);
      // One test skips both the fixed and the larger.
      if ((size - 2) >>> 0 >= least - 2) continue;
      best = variables[i];
      least = size;
    }
    this.least = least;
    return best;
  }

  /** Moves the fixed variables that it meets before `first`, where later nodes skip them. */
  private mostConstrained(end: number): Var {
    const { store, variables, weights, culprit } = this;
    if (this.stage === Stage.Chosen && culprit !== 0 && !store.isFixed(culprit)) return culprit;
    this.culprit = 0;
    let best = 0;
    let least = Infinity;
    let i = this.first;
    for (; i < end && i < this.first + WINDOW; i++) {
      const x = variables[i];
      if (store.isFixed(x)) {
        variables[i] = variables[this.first];
        variables[this.first++] = x;
        continue;
      }
      const score = store.size(x) / store.weightedDegree(x, weights);
      if (score >= least) continue;
      best = x;
      least = score;
    }
    this.effort = (i - this.first) >> 4;
    return best;
  }

  /** Shuffles the first stage, for ties, and brings its heaviest variables into the window. */
  reorder(random: Random): void {
    const { store, variables, weights } = this;
    const chosen = random.shuffle(variables.subarray(0, this.stageEnds[0]));
    if (chosen.length > WINDOW) {
      chosen.sort((x, y) => store.weightedDegree(y, weights) - store.weightedDegree(x, weights));
    }
  }
}
