import { FAILS, UNKNOWN, type Var } from "../kernel/constants.js";
import type { Store } from "../kernel/store.js";
import { grown } from "../kernel/trail.js";
import { Stage, type Plan, type ValueOrder } from "./plan.js";
import { Selector } from "./selector.js";

export const enum Step {
  Solution,
  Exhausted,
  /** The budget is spent. */
  Paused,
  NodeLimit,
}

/** What the first branch of a choice says of its variable. */
const enum Branch {
  Equal,
  AtMost,
  AtLeast,
}

/** The fields of an open choice. */
const enum Choice {
  Variable,
  Value,
  Branch,
  First,
  Stage,
  Fields,
}

const FAILURES_BEFORE_RESTART = 100;
/** After this many improvements between two restarts, the search asks for doubling ones. */
const SMALL_STEPS = 8;

/** Depth-first search with branch and bound, on an explicit stack. It can pause anywhere. */
export class Search extends Selector {
  nodes = 0;
  failures = 0;
  restarts = 0;
  private readonly valueOrder: ValueOrder | undefined;
  private readonly nodeLimit: number;
  private restartAt: number;
  private choices: Int32Array = new Int32Array(64 * Choice.Fields);
  private top = 0;
  private atSolution = false;
  private objective: Var = 0;
  private maximises = false;
  private bound = 0;
  private improvements = 0;
  /** Whether the next choice is to ask for a large improvement. */
  private leaps = false;

  constructor(store: Store, plan: Plan) {
    super(store, plan);
    this.valueOrder = plan.valueOrder;
    this.nodeLimit = plan.nodeLimit ?? Infinity;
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
    this.least = 2;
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
        if (this.leaps && this.leap()) continue;
        const x = this.select();
        if (x === 0) break;
        if (this.valueOrder === "split" || this.stage >= Stage.FirstHidden)
          this.branch(x, Branch.AtMost, (store.min(x) + store.max(x)) >> 1);
        else this.branch(x, Branch.Equal, this.chooseValue(x));
      }
    }
    this.atSolution = true;
    return Step.Solution;
  }

  private branch(x: Var, branch: Branch, value: number): void {
    const { store } = this;
    if (this.top === this.choices.length) this.choices = grown(this.choices, 0);
    const { choices, top } = this;
    choices[top + Choice.Variable] = x;
    choices[top + Choice.Value] = value;
    choices[top + Choice.Branch] = branch;
    choices[top + Choice.First] = this.first;
    choices[top + Choice.Stage] = this.stage;
    this.top = top + Choice.Fields;
    this.nodes++;
    store.push();
    if (branch === Branch.Equal) store.fix(x, value);
    else if (branch === Branch.AtMost) store.setMax(x, value);
    else store.setMin(x, value);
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
    if (this.restartAt < Infinity && ++this.improvements > SMALL_STEPS) {
      this.leaps = true;
      return this.backToRoot();
    }
    // Other completions would only repeat this solution, though the user's may improve on it.
    this.stage = this.stageEnds.length;
    return this.backtrack(objective === 0 ? Stage.Others : Stage.FirstHidden);
  }

  /** Over a wide range, improving by one at a time would take as many solutions. */
  private leap(): boolean {
    const { store, objective } = this;
    this.leaps = false;
    const min = store.min(objective);
    const max = store.max(objective);
    const stride = Math.min(2 ** (this.improvements - SMALL_STEPS), (max - min + 1) >> 1) | 0;
    if (stride === 0) return false;
    if (this.maximises) this.branch(objective, Branch.AtLeast, min + stride);
    else this.branch(objective, Branch.AtMost, max - stride);
    return true;
  }

  private recover(): boolean {
    this.failures++;
    if (this.order === "dom/wdeg" && this.top > 0) {
      const { store, choices } = this;
      const failed = store.runningIndex();
      if (failed < this.weights.length) this.weights[failed]++;
      const last = this.top - Choice.Fields;
      const isLeap = last === 0 && choices[last] === this.objective;
      if (this.culprit === 0 && choices[last + Choice.Stage] === Stage.Chosen && !isLeap)
        this.culprit = choices[last];
      if (this.failures >= this.restartAt) return this.restart();
    }
    return this.backtrack(Stage.FirstHidden);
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
      const branch: Branch = choices[top + Choice.Branch];
      if (branch === Branch.Equal) store.remove(x, value);
      else if (branch === Branch.AtMost) store.setMin(x, value + 1);
      else store.setMax(x, value - 1);
      this.least = 2;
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
    this.reorder();
    this.restarts++;
    this.improvements = 0;
    this.restartAt = 1.5 * this.failures + FAILURES_BEFORE_RESTART;
    return this.backToRoot();
  }

  private backToRoot(): boolean {
    for (; this.top > 0; this.top -= Choice.Fields) this.store.pop();
    this.start();
    return this.imposeBound();
  }
}
