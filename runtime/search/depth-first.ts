import { END, FAILS, UNKNOWN, type Var } from "../kernel/constants.js";
import { Kind } from "../kernel/layout.js";
import type { Store } from "../kernel/store.js";
import { grown } from "../kernel/trail.js";
import { Stage, Step, bestCase, orderedValue } from "./plan.js";
import type { Counts, Objective, Plan, Search } from "./plan.js";
import { Random } from "./random.js";
import { Selector } from "./selector.js";

/** The fields of an open choice. */
const enum Choice {
  Variable,
  Value,
  /** What the first branch says of the variable. */
  Kind,
  First,
  Stage,
  Fields,
}

const FAILURES_BEFORE_RESTART = 100;
/** After this many improvements between two restarts, the search asks for doubling ones. */
const SMALL_STEPS = 8;

/** Depth-first search with branch and bound, on an explicit stack. It can pause anywhere. */
export class DepthFirst implements Search {
  budget = 0;
  readonly counts: Counts = { nodes: 0, failures: 0, restarts: 0, nogoods: 0 };
  readonly bounds: number[];
  private readonly selector: Selector;
  private readonly random: Random;
  private readonly objectives: readonly Objective[];
  private readonly nodeLimit: number;
  private restartAt: number;
  private choices: Int32Array = new Int32Array(64 * Choice.Fields);
  private top = 0;
  private atSolution = false;
  /** The objective that is being improved, and the value of each in the last solution. */
  private level = 0;
  private best: number[] | undefined;
  private objective: Var = 0;
  private maximises = false;
  private bound = 0;
  private improvements = 0;
  /** Whether the next choice is to ask for a large improvement. */
  private leaps = false;

  constructor(
    private readonly store: Store,
    private readonly plan: Plan,
  ) {
    this.selector = new Selector(store, plan);
    this.random = new Random(plan.seed ?? 0);
    this.objectives = plan.objectives ?? [];
    this.bounds = this.objectives.map((objective) => bestCase(store, objective));
    this.nodeLimit = plan.nodeLimit ?? Infinity;
    this.restartAt = plan.restarts ? FAILURES_BEFORE_RESTART : Infinity;
    if (this.objectives.length > 0) this.aimAt(this.objectives[0]);
    this.start();
  }

  private aimAt({ variable, sign }: Objective): void {
    this.objective = variable;
    this.maximises = sign < 0;
    this.bound = this.maximises ? -END : END;
    // What the search prunes at its top must not outlast its level.
    if (this.objectives.length > 1) this.store.push();
  }

  /** Keeps the value that has been proved best, and turns to the next objective. */
  private nextLevel(): boolean {
    const { store, best, objectives } = this;
    if (!best || this.level + 1 >= objectives.length) return false;
    store.pop();
    this.bounds[this.level] = best[this.level];
    this.aimAt(objectives[++this.level]);
    this.bound = best[this.level] + (this.maximises ? 1 : -1);
    this.start();
    const kept = objectives
      .slice(0, this.level)
      .every(({ variable }, i) => store.fix(variable, best[i]));
    return (kept && this.imposeBound()) || this.nextLevel();
  }

  private start(): void {
    this.top = this.selector.stage = this.selector.first = 0;
    this.selector.least = 2;
    this.atSolution = false;
    this.counts.nodes++;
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
    if (this.atSolution && !this.leaveSolution() && !this.nextLevel()) return Step.Exhausted;
    for (;;) {
      if (this.counts.nodes > this.nodeLimit) {
        this.counts.nodes--;
        return Step.NodeLimit;
      }
      if (this.budget <= 0) return Step.Paused;
      const before = store.propagations;
      const status = store.propagateFor(this.budget);
      this.budget -= (store.propagations - before + 1) | 0;
      if (status === FAILS) {
        if (!this.recover() && !this.nextLevel()) return Step.Exhausted;
      } else if (status !== UNKNOWN) {
        if (this.objective !== 0 && this.top === 0) this.noteBound();
        if (this.leaps && this.leap()) continue;
        const x = this.selector.select();
        if (x === 0) break;
        this.budget -= this.selector.effort;
        this.branchOn(x);
      }
    }
    this.atSolution = true;
    return Step.Solution;
  }

  private branch(x: Var, kind: Kind, value: number): void {
    const { store } = this;
    if (this.top === this.choices.length) this.choices = grown(this.choices, 0);
    const { choices, top } = this;
    choices[top + Choice.Variable] = x;
    choices[top + Choice.Value] = value;
    choices[top + Choice.Kind] = kind;
    choices[top + Choice.First] = this.selector.first;
    choices[top + Choice.Stage] = this.selector.stage;
    this.top = top + Choice.Fields;
    this.counts.nodes++;
    store.push();
    store.impose(x, kind, value);
  }

  private branchOn(x: Var): void {
    const { store, random } = this;
    const { hint, valueOrder } = this.plan;
    const hinted = hint?.get(x);
    if (hinted !== undefined && store.has(x, hinted)) return this.branch(x, Kind.Equals, hinted);
    if (valueOrder === "split" || this.selector.stage >= Stage.FirstHidden)
      return this.branch(x, Kind.AtMost, orderedValue(store, x, "split", random));
    const value =
      typeof valueOrder === "string" ? orderedValue(store, x, valueOrder, random) : valueOrder?.(x);
    const isRising = this.maximises && x === this.objective;
    this.branch(x, Kind.Equals, value ?? (isRising ? store.max(x) : store.min(x)));
  }

  private leaveSolution(): boolean {
    const { store, objective } = this;
    this.atSolution = false;
    // A restart would find the same solutions again.
    if (objective === 0) this.restartAt = Infinity;
    else {
      this.best = this.objectives.map(({ variable }) => store.min(variable));
      this.bound = store.min(objective) + (this.maximises ? 1 : -1);
    }
    if (this.restartAt < Infinity && ++this.improvements > SMALL_STEPS) {
      this.leaps = true;
      return this.backToRoot();
    }
    // Other completions would only repeat this solution, though the user's may improve on it.
    this.selector.stage = this.selector.stageEnds.length;
    return this.backtrack(objective === 0 ? Stage.Others : Stage.FirstHidden);
  }

  /** With no choice open, the domains hold every solution that is better than the last. */
  private noteBound(): void {
    const { level, best, objectives } = this;
    const { sign } = objectives[level];
    const open = sign * bestCase(this.store, objectives[level]);
    this.bounds[level] = sign * (best ? Math.min(open, sign * best[level]) : open) + 0;
  }

  /** Over a wide range, improving by one at a time would take as many solutions. */
  private leap(): boolean {
    const { store, objective } = this;
    this.leaps = false;
    const min = store.min(objective);
    const max = store.max(objective);
    const stride = Math.min(2 ** (this.improvements - SMALL_STEPS), (max - min + 1) >> 1) | 0;
    if (stride === 0) return false;
    if (this.maximises) this.branch(objective, Kind.AtLeast, min + stride);
    else this.branch(objective, Kind.AtMost, max - stride);
    return true;
  }

  private recover(): boolean {
    this.counts.failures++;
    if (this.selector.order === "dom/wdeg" && this.top > 0) {
      const { store, choices } = this;
      const failed = store.runningIndex();
      if (failed < this.selector.weights.length) this.selector.weights[failed]++;
      const last = this.top - Choice.Fields;
      const isLeap = last === 0 && choices[last] === this.objective;
      if (this.selector.culprit === 0 && choices[last + Choice.Stage] === Stage.Chosen && !isLeap)
        this.selector.culprit = choices[last];
      if (this.counts.failures >= this.restartAt) return this.restart();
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
      if (stage >= settled && stage < this.selector.stage) continue;
      this.selector.stage = stage;
      this.selector.first = choices[top + Choice.First];
      const x = choices[top + Choice.Variable];
      const value = choices[top + Choice.Value];
      const kind: Kind = choices[top + Choice.Kind];
      if (kind === Kind.Equals) store.remove(x, value);
      else if (kind === Kind.AtMost) store.setMin(x, value + 1);
      else store.setMax(x, value - 1);
      this.selector.least = 2;
      if (!this.imposeBound()) continue;
      this.counts.nodes++;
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
    this.selector.reorder(this.random);
    this.counts.restarts++;
    this.improvements = 0;
    this.restartAt = 1.5 * this.counts.failures + FAILURES_BEFORE_RESTART;
    return this.backToRoot();
  }

  private backToRoot(): boolean {
    for (; this.top > 0; this.top -= Choice.Fields) this.store.pop();
    this.start();
    return this.imposeBound();
  }
}
