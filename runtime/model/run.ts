import type { Constraint } from "../constraint/constraint.js";
import { Blame } from "../constraint/core.js";
import { Place, isList } from "../constraint/place.js";
import { Scope } from "../constraint/scope.js";
import { areContradictory, simplify } from "../constraint/simplify.js";
import { LimitError, StateError } from "../errors.js";
import { FAILS, UNKNOWN } from "../kernel/constants.js";
import type { Store } from "../kernel/store.js";
import { LearningSearch } from "../optimise/learning-search.js";
import { DepthFirst } from "../search/depth-first.js";
import type { Work } from "../search/learner.js";
import { Step, type Plan, type Search } from "../search/plan.js";
import { suspectOf } from "./conflict.js";
import { readOperand, type IntInput } from "./expression.js";
import { asGiven } from "./int-var.js";
import { bindObjective, unscaled, type Digit } from "./objective.js";
import { readAssumptions, readPlan, type AsyncSearchOptions } from "./options.js";
import { noStatistics } from "./results.js";
import type {
  CountResult,
  OptimumResult,
  Progress,
  SearchStatus,
  SolveResult,
  Statistics,
} from "./results.js";
import { Solution } from "./solution.js";
import type { State } from "./state.js";

export type Goal = "solve" | "solutions" | "count" | "minimize" | "maximize";

const LONGEST_SLICE = 8192;
const PROGRESS_MS = 100;
/** How long an asynchronous search keeps the event loop waiting. */
const TURN_MS = 12;

function readObjectives(goal: Goal, objective: unknown): IntInput[] {
  if (goal !== "minimize" && goal !== "maximize") return [];
  const place = new Place(goal, "objective");
  if (!isList(objective)) return [readOperand(objective, place)];
  if (objective.length === 0) place.fail("expected at least one level");
  return place.each(objective, (level) => readOperand(level, place));
}

/** One search of a model, from start to close: its limits, its clock and its results. */
export class Run {
  status: SearchStatus = "complete";
  solution: Solution | undefined;
  private readonly store: Store;
  private readonly plan: Plan;
  private readonly levels: readonly IntInput[];
  private readonly assumptions: readonly Constraint[];
  private readonly work: Work = this.proceed();
  private search: Search | undefined;
  /** Takes back the assumptions, the objectives and the search. */
  private undo: (() => void) | undefined;
  private objectives: readonly Digit[] = [];
  /** The value of each objective in the best solution. */
  private best: number[] | undefined;
  private blame: Blame | undefined;
  private exhausted = false;
  private readonly started = performance.now();
  private readonly earlierPropagations: number;
  private final: Statistics | undefined;
  private displaced = false;
  private solutions = 0;
  /** Propagator runs and nodes between looks at the clock, adjusted to take about a millisecond. */
  private slice = 16;
  private now = this.started;
  private reported = this.started;

  constructor(
    private readonly state: State,
    private readonly goal: Goal,
    private readonly options: AsyncSearchOptions,
    objective?: unknown,
  ) {
    this.plan = readPlan(state, goal, options);
    this.assumptions = readAssumptions(goal, options);
    this.levels = readObjectives(goal, objective);
    state.run?.displace();
    state.requireIdle("start another search");
    if (options.nodeLimit !== undefined && this.learns()) {
      // Propagators remember earlier searches, and with a node limit a result must repeat.
      state.rebuild();
      this.plan = readPlan(state, goal, options);
    }
    state.run = this;
    this.store = state.space.store;
    this.earlierPropagations = this.store.propagations;
  }

  get statistics(): Statistics {
    return (
      this.final ?? {
        ...noStatistics(),
        ...this.search?.counts,
        solutions: this.solutions,
        propagations: this.store.propagations - this.earlierPropagations,
        milliseconds: performance.now() - this.started,
      }
    );
  }

  /** An iterator that was dropped half way must not lock the model for ever. */
  displace(): void {
    if (this.goal !== "solutions") return;
    this.displaced = true;
    this.close();
  }

  /** Goes on to the next solution; false if the search has ended. */
  next(): boolean {
    if (this.displaced) throw new StateError("this search was ended by the start of another");
    const before = this.solutions;
    while (!this.final && this.solutions === before) this.advance();
    return this.solutions > before;
  }

  finish(): this {
    while (!this.final) this.advance();
    return this;
  }

  async finishAsync(): Promise<this> {
    while (!this.final) {
      await new Promise((resume) => setTimeout(resume));
      const turnEnd = (this.now = performance.now()) + TURN_MS;
      while (!this.final && this.now < turnEnd) this.advance();
    }
    return this;
  }

  solveResult(): SolveResult {
    return { status: this.status, solution: this.solution, ...this.core() };
  }

  optimumResult(): OptimumResult<number[]> {
    for (const { level, limit } of this.objectives) {
      if (Math.abs(this.best?.[level] ?? 0) >= limit)
        throw new LimitError(`${this.goal}: the best ${this.levels[level]} found is beyond ±2^48`);
    }
    return { ...this.solveResult(), bound: this.bounds() };
  }

  countResult(): CountResult {
    return { status: this.status, count: this.solutions, ...this.core() };
  }

  close(status: SearchStatus = "complete"): void {
    if (this.final) return;
    // A limit that only cuts the work on a core short leaves the answer final.
    this.status = this.exhausted ? "complete" : status;
    this.final = this.statistics;
    this.search?.close?.();
    this.undo?.();
    this.state.run = undefined;
  }

  private core(): Pick<SolveResult, "core"> {
    if (!this.blame) return {};
    const blamed = new Set(this.blame.suspects.map(({ constraint }) => constraint));
    return {
      core: this.assumptions.filter((constraint) => blamed.delete(constraint)).map(asGiven),
    };
  }

  private bounds(): number[] {
    const { search, best, objectives } = this;
    const worst = this.goal === "minimize" ? Infinity : -Infinity;
    if (this.exhausted) return best ?? this.levels.map(() => worst);
    return search ? unscaled(objectives, search.bounds) : this.levels.map(() => -worst);
  }

  private progress(): Progress {
    const { best, statistics } = this;
    if (this.levels.length === 0) return statistics;
    const bounds = this.bounds();
    if (!best) return { ...statistics, bound: bounds[0] };
    let level = 0;
    while (level < best.length - 1 && best[level] === bounds[level]) level++;
    const [objective, bound] = [best[level], bounds[level]];
    const gap = Math.abs(objective - bound) / (Math.max(Math.abs(objective), Math.abs(bound)) || 1);
    return { ...statistics, objective, bound, gap };
  }

  private advance(): void {
    const { options } = this;
    try {
      if (options.signal?.aborted) return this.close("aborted");
      if (this.solutions >= (options.solutionLimit ?? Infinity))
        return this.close("solution-limit");
      const { done, value: step } = this.work.next();
      if (step === Step.Solution) this.record();
      else if (step === Step.Paused) this.readClock();
      else this.close(done ? "complete" : "node-limit");
    } catch (error) {
      this.final ??= this.statistics;
      this.state.rebuild();
      throw error;
    }
  }

  private *proceed(): Work {
    const { store, state, assumptions } = this;
    const { space } = state;
    // What is pruned here is kept: it follows from the model alone.
    for (let status = UNKNOWN; status === UNKNOWN && !space.failed;) {
      status = store.propagateFor(this.slice);
      space.require(status !== FAILS);
      if (status === UNKNOWN) yield Step.Paused;
    }
    const search = (this.search = space.failed ? undefined : this.startSearch());
    for (let step; search && (step = search.step()) !== Step.Exhausted;) yield step;
    this.exhausted = true;
    if (this.solutions > 0 || this.options.assume === undefined) return;
    const suspects = assumptions.map((constraint) => ({ constraint, full: true }));
    this.blame = new Blame(state.posted.map(suspectOf), suspects);
    yield* this.blame.shrink();
  }

  private learns(): boolean {
    const { goal, options, plan } = this;
    const lists = goal === "solutions" || goal === "count";
    return !!plan.phases || (options.learning ?? (options.order === undefined && !lists));
  }

  private startSearch(): Search | undefined {
    const { store, goal, options } = this;
    const { space } = this.state;
    this.undo = space.suppose();
    for (const constraint of this.assumptions) space.post(constraint, true);
    const scope = new Scope(space, goal, true);
    scope.place.path.push("objective");
    const sign = goal === "maximize" ? -1 : 1;
    const objectives = (this.objectives = this.levels.flatMap((it, i) =>
      bindObjective(it, i, sign, scope),
    ));
    if (options.order === undefined && !space.failed) simplify(space, objectives);
    if (space.failed || !scope.excludeZeroDivisors() || areContradictory(space)) return undefined;
    const { scopes, derived, hidden } = space;
    const plan = {
      ...this.plan,
      stages: this.plan.stages.concat(hidden),
      objectives,
      scopes,
      derived,
    };
    const search = this.learns()
      ? new LearningSearch(store, plan, options.inspect)
      : new DepthFirst(store, plan);
    search.budget = this.slice;
    return search;
  }

  private record(): void {
    const { goal, options, store } = this;
    this.solutions++;
    if (goal === "count" && !options.onSolution) return;
    this.solution = new Solution(this.state);
    this.best = unscaled(
      this.objectives,
      this.objectives.map((it) => store.min(it.variable)),
    );
    options.onSolution?.(this.solution);
    if (goal === "solve") this.close();
  }

  private readClock(): void {
    const { options } = this;
    const now = performance.now();
    this.slice =
      now - this.now < 1 ? Math.min(2 * this.slice, LONGEST_SLICE) : (this.slice >> 2) + 1;
    if (this.search) this.search.budget = this.slice;
    this.now = now;
    if (now - this.started >= (options.timeLimit ?? Infinity)) return this.close("time-limit");
    if (now - this.reported < PROGRESS_MS) return;
    this.reported = now;
    options.onProgress?.(this.progress());
  }
}
