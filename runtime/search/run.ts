import { Place } from "../constraint/place.js";
import { Scope } from "../constraint/scope.js";
import { StateError } from "../errors.js";
import { FAILS, UNKNOWN } from "../kernel/constants.js";
import type { Store } from "../kernel/store.js";
import { readOperand, type IntInput } from "../model/expression.js";
import { Solution } from "../model/solution.js";
import type { State } from "../model/state.js";
import { readPlan, type AsyncSearchOptions } from "./options.js";
import { Search, Step } from "./search.js";

export type Goal = "solve" | "solutions" | "count" | "minimize" | "maximize";

/** `"complete"` if the search ran to its end, so that its answer is final; else what stopped it. */
export type SearchStatus = "complete" | "time-limit" | "node-limit" | "solution-limit" | "aborted";

export interface SolveResult {
  readonly status: SearchStatus;
  /** The solution, or the best so far. With the status `"complete"`, none means that none exists. */
  readonly solution: Solution | undefined;
}

export interface CountResult {
  readonly status: SearchStatus;
  readonly count: number;
}

export interface Statistics {
  /** The root, and each branch taken. */
  readonly nodes: number;
  readonly failures: number;
  readonly solutions: number;
  readonly restarts: number;
  readonly propagations: number;
  readonly milliseconds: number;
}

export function noStatistics(): Statistics {
  return { nodes: 0, failures: 0, solutions: 0, restarts: 0, propagations: 0, milliseconds: 0 };
}

const LONGEST_SLICE = 8192;
const PROGRESS_MS = 100;
/** How long an asynchronous search keeps the event loop waiting. */
const TURN_MS = 12;

/** One search of a model, from start to close: its limits, its clock and its results. */
export class Run {
  status: SearchStatus = "complete";
  solution: Solution | undefined;
  private readonly store: Store;
  private readonly search: Search;
  private readonly started = performance.now();
  private readonly earlierPropagations: number;
  private final: Statistics | undefined;
  private displaced = false;
  private atRoot = true;
  private solutions = 0;
  /** Propagator runs and nodes between looks at the clock, adjusted to take about a millisecond. */
  private slice = 16;
  private now = this.started;
  private reported = this.started;

  constructor(
    private readonly state: State,
    private readonly goal: Goal,
    private readonly options: AsyncSearchOptions,
    private readonly objective?: IntInput,
  ) {
    const plan = readPlan(state, goal, options);
    if (this.optimises()) readOperand(objective, new Place(goal, "objective"));
    // An iterator that was dropped half way must not lock the model for ever.
    if (state.run?.goal === "solutions") {
      state.run.displaced = true;
      state.run.close();
    }
    state.requireIdle("start another search");
    state.run = this;
    this.store = state.space.store;
    this.search = new Search(this.store, plan);
    this.search.budget = this.slice;
    this.earlierPropagations = this.store.propagations;
  }

  get statistics(): Statistics {
    const { nodes, failures, restarts } = this.search;
    return (
      this.final ?? {
        nodes,
        failures,
        solutions: this.solutions,
        restarts,
        propagations: this.store.propagations - this.earlierPropagations,
        milliseconds: performance.now() - this.started,
      }
    );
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
    return { status: this.status, solution: this.solution };
  }

  countResult(): CountResult {
    return { status: this.status, count: this.solutions };
  }

  close(status: SearchStatus = "complete"): void {
    if (this.final) return;
    this.status = status;
    this.final = this.statistics;
    while (this.store.depth > 0) this.store.pop();
    this.state.run = undefined;
  }

  private optimises(): boolean {
    return this.goal === "minimize" || this.goal === "maximize";
  }

  private advance(): void {
    const { options } = this;
    try {
      if (options.signal?.aborted) return this.close("aborted");
      if (this.solutions >= (options.solutionLimit ?? Infinity))
        return this.close("solution-limit");
      const step = this.atRoot ? this.settleRoot() : this.search.step();
      if (step === Step.Solution) this.record();
      else if (step === Step.Paused) this.readClock();
      else this.close(step === Step.Exhausted ? "complete" : "node-limit");
    } catch (error) {
      this.final ??= this.statistics;
      this.state.rebuild();
      throw error;
    }
  }

  /** What is pruned here is kept: it follows from the model alone. */
  private settleRoot(): Step {
    const { store, search, goal } = this;
    const { space } = this.state;
    const status = space.failed ? FAILS : store.propagateFor(this.slice);
    if (status === UNKNOWN) return Step.Paused;
    space.require(status !== FAILS);
    if (space.failed) return Step.Exhausted;
    this.atRoot = false;
    store.push();
    if (this.optimises()) {
      const scope = new Scope(space, goal, true);
      scope.place.path.push("objective");
      search.optimise(scope.variable(this.objective!), goal === "maximize");
      if (!scope.excludeZeroDivisors()) return Step.Exhausted;
    }
    search.start();
    return search.step();
  }

  private record(): void {
    const { goal, options } = this;
    this.solutions++;
    if (goal === "count" && !options.onSolution) return;
    this.solution = new Solution(this.state);
    options.onSolution?.(this.solution);
    if (goal === "solve") this.close();
  }

  private readClock(): void {
    const { options } = this;
    const now = performance.now();
    this.slice =
      now - this.now < 1 ? Math.min(2 * this.slice, LONGEST_SLICE) : (this.slice >> 2) + 1;
    this.search.budget = this.slice;
    this.now = now;
    if (now - this.started >= (options.timeLimit ?? Infinity)) return this.close("time-limit");
    if (now - this.reported < PROGRESS_MS) return;
    this.reported = now;
    options.onProgress?.(this.statistics);
  }
}
