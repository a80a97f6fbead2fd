import type { Var } from "../kernel/constants.js";
import type { Store } from "../kernel/store.js";
import { Stage, type Order, type Plan } from "./plan.js";

/** dom/wdeg compares this many variables at most, which keeps a deep search linear. */
const WINDOW = 512;

/** The part of a search that picks the variable to branch on. */
export class Selector {
  /** The nodes and propagator runs left before a pause. */
  budget = 0;
  protected readonly order: Order;
  protected readonly stageEnds: Int32Array;
  /** How often each propagator has failed. */
  protected readonly weights: Float64Array;
  protected stage = 0;
  /** All variables before this position are fixed. */
  protected first = 0;
  /** The smallest domain at the last choice; 2 once that choice is undone. */
  protected least = 2;
  /** The variable whose branch failed last, which dom/wdeg tries again first. */
  protected culprit: Var = 0;
  private readonly variables: Int32Array;
  private randomState: number;

  constructor(
    protected readonly store: Store,
    plan: Plan,
  ) {
    let end = 0;
    this.stageEnds = Int32Array.from(plan.stages, (stage) => (end += stage.length));
    this.variables = new Int32Array(end);
    plan.stages.forEach((stage, i) => this.variables.set(stage, this.stageEnds[i] - stage.length));
    this.order = plan.order ?? "input";
    this.weights = new Float64Array(this.order === "dom/wdeg" ? store.propagatorCount() : 0);
    this.randomState = (plan.seed ?? 0) | 0;
  }

  /** The next variable to branch on, or 0. */
  protected select(): Var {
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
    this.budget -= (i - this.first) >> 4;
    return best;
  }

  /** Shuffles the first stage, for ties, and brings its heaviest variables into the window. */
  protected reorder(): void {
    const { store, variables, weights } = this;
    const chosen = variables.subarray(0, this.stageEnds[0]);
    for (let i = 1; i < chosen.length; i++) {
      const other = this.random(i + 1);
      [chosen[i], chosen[other]] = [chosen[other], chosen[i]];
    }
    if (chosen.length > WINDOW) {
      chosen.sort((x, y) => store.weightedDegree(y, weights) - store.weightedDegree(x, weights));
    }
  }

  /** An integer from 0 to `count` − 1. */
  protected random(count: number): number {
    let bits = (this.randomState = (this.randomState + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return Math.floor(((bits >>> 0) / 2 ** 32) * count);
  }
}
