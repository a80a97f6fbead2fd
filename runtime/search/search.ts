import { FAILS, UNKNOWN, type Var } from "../kernel/constants.js";
import type { Store } from "../kernel/store.js";
import { grown } from "../kernel/trail.js";

export const ORDERS = ["input", "first-fail", "dom/wdeg"] as const;
export type Order = (typeof ORDERS)[number];

export const VALUE_ORDERS = ["min", "max", "split", "random"] as const;
export type ValueOrder = (typeof VALUE_ORDERS)[number];

export interface Plan {
  /**
   * Each is fixed before the next: the variables on which solutions differ, the user's others, and
   * then groups of hidden variables, which are independent of one another by then.
   */
  readonly stages: readonly (readonly Var[])[];
  readonly order?: Order;
  readonly valueOrder?: ValueOrder;
  readonly restarts?: boolean;
  readonly seed?: number;
  readonly nodeLimit?: number;
}

export const enum Step {
  Solution,
  Exhausted,
  /** The budget is spent. */
  Paused,
  NodeLimit,
}

/** The fields of an open choice. */
const enum Choice {
  Variable,
  Value,
  IsSplit,
  First,
  Stage,
  Fields,
}

const FIRST_HIDDEN_STAGE = 2;
const FAILURES_BEFORE_RESTART = 100;
/** dom/wdeg compares this many variables at most, which keeps a deep search linear. */
const WINDOW = 512;

/** Depth-first search with branch and bound, on an explicit stack. It can pause anywhere. */
export class Search {
  nodes = 0;
  failures = 0;
  restarts = 0;
  /** The nodes and propagator runs left before a pause. */
  budget = 0;
  private readonly variables: Int32Array;
  private readonly stageEnds: Int32Array;
  private readonly order: Order;
  private readonly valueOrder: ValueOrder | undefined;
  private readonly nodeLimit: number;
  /** How often each propagator has failed. */
  private readonly weights: Float64Array;
  private randomState: number;
  private restartAt: number;
  private choices: Int32Array = new Int32Array(64 * Choice.Fields);
  private top = 0;
  private stage = 0;
  /** All variables before this position are fixed. */
  private first = 0;
  private atSolution = false;
  /** The variable whose branch failed last, which dom/wdeg tries again first. */
  private culprit: Var = 0;
  private objective: Var = 0;
  private maximises = false;
  private bound = 0;

  constructor(
    private readonly store: Store,
    plan: Plan,
  ) {
    let end = 0;
    this.stageEnds = Int32Array.from(plan.stages, (stage) => (end += stage.length));
    this.variables = new Int32Array(end);
    plan.stages.forEach((stage, i) => this.variables.set(stage, this.stageEnds[i] - stage.length));
    this.order = plan.order ?? "input";
    this.valueOrder = plan.valueOrder;
    this.nodeLimit = plan.nodeLimit ?? Infinity;
    this.weights = new Float64Array(this.order === "dom/wdeg" ? store.propagatorCount() : 0);
    this.randomState = (plan.seed ?? 0) | 0;
    this.restartAt = plan.restarts ? FAILURES_BEFORE_RESTART : Infinity;
  }

  /** From now on each solution must be better than the last. */
  optimise(objective: Var, maximises: boolean): void {
    this.objective = objective;
    this.maximises = maximises;
    this.bound = maximises ? this.store.min(objective) : this.store.max(objective);
  }

  start(): void {
    this.top = this.stage = this.first = 0;
    this.atSolution = false;
    this.nodes++;
  }

  /** Whether there is a solution below the current choice point, which the caller must undo. */
  succeeds(): boolean {
    const { depth } = this.store;
    this.start();
    let step = Step.Paused;
    while (step === Step.Paused) {
      this.budget = 1 << 20;
      step = this.step();
    }
    while (this.store.depth > depth) this.store.pop();
    return step === Step.Solution;
  }

  step(): Step {
    const { store } = this;
    if (this.atSolution && !this.leaveSolution()) return Step.Exhausted;
    for (;;) {
      if (this.nodes > this.nodeLimit) {
        this.nodes--;
        return Step.NodeLimit;
      }
      if (this.budget <= 0) return Step.Paused;
      const before = store.propagations;
      const status = store.propagateFor(this.budget);
      this.budget -= (store.propagations - before + 1) | 0;
      if (status === FAILS) {
        if (!this.recover()) return Step.Exhausted;
      } else if (status !== UNKNOWN) {
        const x = this.select();
        if (x === 0) break;
        this.branch(x);
      }
    }
    this.atSolution = true;
    return Step.Solution;
  }

  /** The next variable to branch on, or 0. */
  private select(): Var {
    const { store, variables, stageEnds } = this;
    let first = this.first;
    while (first < variables.length && store.isFixed(variables[first])) first++;
    if (first === variables.length) return 0;
    this.first = first;
    while (first >= stageEnds[this.stage]) this.stage++;
    if (this.order === "input" || this.stage >= FIRST_HIDDEN_STAGE) return variables[first];
    const end = stageEnds[this.stage];
    return this.order === "first-fail" ? this.smallestDomain(end) : this.mostConstrained(end);
  }

  private smallestDomain(end: number): Var {
    const { store, variables } = this;
    let best = variables[this.first];
    let least = store.size(best);
    for (let i = this.first + 1; i < end && least > 2; i++) {
      const size = store.size(variables[i]);
      // One test skips both the fixed and the larger.
      if ((size - 2) >>> 0 >= least - 2) continue;
      best = variables[i];
      least = size;
    }
    return best;
  }

  /** Moves the fixed variables that it meets before `first`, where later nodes skip them. */
  private mostConstrained(end: number): Var {
    const { store, variables, weights, culprit } = this;
    if (this.stage === 0 && culprit !== 0 && !store.isFixed(culprit)) return culprit;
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

  private branch(x: Var): void {
    const { store } = this;
    const isSplit = this.valueOrder === "split" || this.stage >= FIRST_HIDDEN_STAGE;
    const value = isSplit ? (store.min(x) + store.max(x)) >> 1 : this.chooseValue(x);
    if (this.top === this.choices.length) this.choices = grown(this.choices, 0);
    const { choices, top } = this;
    choices[top + Choice.Variable] = x;
    choices[top + Choice.Value] = value;
    choices[top + Choice.IsSplit] = isSplit ? 1 : 0;
    choices[top + Choice.First] = this.first;
    choices[top + Choice.Stage] = this.stage;
    this.top = top + Choice.Fields;
    this.nodes++;
    store.push();
    if (isSplit) store.setMax(x, value);
    else store.fix(x, value);
  }

  private chooseValue(x: Var): number {
    const { store, valueOrder } = this;
    if (valueOrder === undefined) {
      return this.maximises && x === this.objective ? store.max(x) : store.min(x);
    }
    if (valueOrder !== "random") return valueOrder === "max" ? store.max(x) : store.min(x);
    return store.next(x, store.min(x) + this.random(store.max(x) - store.min(x) + 1) - 1);
  }

  private leaveSolution(): boolean {
    const { store, objective } = this;
    this.atSolution = false;
    // A restart would find the same solutions again.
    if (objective === 0) this.restartAt = Infinity;
    else this.bound = store.min(objective) + (this.maximises ? 1 : -1);
    // Other completions would only repeat this solution, though the user's may improve on it.
    this.stage = this.stageEnds.length;
    return this.backtrack(objective === 0 ? 1 : FIRST_HIDDEN_STAGE);
  }

  private recover(): boolean {
    this.failures++;
    if (this.order === "dom/wdeg" && this.top > 0) {
      const { store, choices } = this;
      const failed = store.runningIndex();
      if (failed < this.weights.length) this.weights[failed]++;
      const last = this.top - Choice.Fields;
      if (this.culprit === 0 && choices[last + Choice.Stage] === 0) this.culprit = choices[last];
      if (this.failures >= this.restartAt) return this.restart();
    }
    return this.backtrack(FIRST_HIDDEN_STAGE);
  }

  /** Takes the other branch of the last choice, skipping finished stages from `settled` on. */
  private backtrack(settled: number): boolean {
    const { store, choices } = this;
    while (this.top > 0) {
      const top = (this.top -= Choice.Fields);
      store.pop();
      const stage = choices[top + Choice.Stage];
      if (stage >= settled && stage < this.stage) continue;
      this.stage = stage;
      this.first = choices[top + Choice.First];
      const x = choices[top + Choice.Variable];
      const value = choices[top + Choice.Value];
      if (choices[top + Choice.IsSplit] === 1) store.setMin(x, value + 1);
      else store.remove(x, value);
      if (!this.imposeBound()) continue;
      this.nodes++;
      return true;
    }
    return false;
  }

  private imposeBound(): boolean {
    const { store, objective, bound } = this;
    if (objective === 0) return true;
    return this.maximises ? store.setMin(objective, bound) : store.setMax(objective, bound);
  }

  /** The runs grow geometrically, so one of them is complete. */
  private restart(): boolean {
    const { store, variables, weights } = this;
    for (; this.top > 0; this.top -= Choice.Fields) store.pop();
    this.restarts++;
    this.restartAt = 1.5 * this.failures + FAILURES_BEFORE_RESTART;
    const chosen = variables.subarray(0, this.stageEnds[0]);
    for (let i = 1; i < chosen.length; i++) {
      const other = this.random(i + 1);
      [chosen[i], chosen[other]] = [chosen[other], chosen[i]];
    }
    if (chosen.length > WINDOW) {
      chosen.sort((x, y) => store.weightedDegree(y, weights) - store.weightedDegree(x, weights));
    }
    this.start();
    return this.imposeBound();
  }

  /** An integer from 0 to `count` − 1. */
  private random(count: number): number {
    let bits = (this.randomState = (this.randomState + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return Math.floor(((bits >>> 0) / 2 ** 32) * count);
  }
}
