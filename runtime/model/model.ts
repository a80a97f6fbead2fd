import { STRENGTHS } from "../constraint/constraint.js";
import type { Constraint, Strength } from "../constraint/constraint.js";
import { Place, isList } from "../constraint/place.js";
import { findConflict, type Conflict } from "./conflict.js";
import type { IntInput } from "./expression.js";
import { readCondition, type Condition, type IntVar } from "./int-var.js";
import { readTimeLimit, type AsyncSearchOptions, type SearchOptions } from "./options.js";
import { noStatistics } from "./results.js";
import type { CountResult, OptimumResult, SolveResult, Statistics } from "./results.js";
import { Run, type Goal } from "./run.js";
import { SetVar } from "./set-var.js";
import type { Solution } from "./solution.js";
import { State } from "./state.js";

export interface PostOptions {
  /** How much to prune; the solutions are the same. The default is `"full"`. */
  readonly strength?: Strength;
  /** What a conflict calls this constraint. */
  readonly name?: string;
}

export interface SetVarOptions {
  /** Values that the set must hold. */
  readonly required?: readonly number[];
  readonly name?: string;
}

type Conditions = Condition | readonly Conditions[];

function readConditions(value: unknown, place: Place): Constraint[] {
  if (!isList(value)) return [readCondition(value, place)];
  return place.each(value, (each) => readConditions(each, place)).flat();
}

type Domain = [min: number, max: number, listed: Int32Array | undefined];

function readDomain(callee: string, [first, second, third]: unknown[]): [Domain, string?] {
  const readName = (name: unknown): string | undefined =>
    name === undefined || typeof name === "string"
      ? name
      : new Place(callee, "name").expected("a string", name);
  if (isList(first)) {
    const place = new Place(callee, "values");
    const values = place.integerSet(first);
    if (values.length === 0) place.fail("a domain needs at least one value");
    return [[values[0], values[values.length - 1], values], readName(second)];
  }
  const min = new Place(callee, "min").integer(first);
  const max = new Place(callee, "max").integer(second);
  if (min > max) new Place(callee).fail(`the domain ${min}..${max} is empty`);
  return [[min, max, undefined], readName(third)];
}

function optimum(run: Run, objective: unknown): OptimumResult<number | number[]> {
  const result = run.optimumResult();
  return isList(objective) ? result : { ...result, bound: result.bound[0] };
}

/** Variables, the constraints on them, and the searches for their solutions. */
export class Model {
  readonly #state = new State();
  #latest: Run | undefined;

  /** Of the search that is running, or that ran last. */
  get statistics(): Statistics {
    return this.#latest?.statistics ?? noStatistics();
  }

  intVar(min: number, max: number, name?: string): IntVar;
  intVar(values: readonly number[], name?: string): IntVar;
  intVar(...domainAndName: unknown[]): IntVar {
    const [[min, max, listed], name] = readDomain("intVar", domainAndName);
    return this.#state.addVariable(min, max, listed, name);
  }

  /** `count` variables over one domain, named `name[0]`, `name[1]` and so on. */
  intVars(count: number, min: number, max: number, name?: string): IntVar[];
  intVars(count: number, values: readonly number[], name?: string): IntVar[];
  intVars(count: number, ...domainAndName: unknown[]): IntVar[] {
    return this.#variables("intVars", count, domainAndName);
  }

  /** A variable over 0 (false) and 1 (true). */
  boolVar(name?: string): IntVar {
    return this.intVar(0, 1, name);
  }

  /** `count` variables over 0 and 1, named like those of `intVars`. */
  boolVars(count: number, name?: string): IntVar[] {
    return this.#variables("boolVars", count, [0, 1, name]);
  }

  /** A variable over the subsets of `possible`. */
  setVar(possible: readonly number[], options: SetVarOptions | string = {}): SetVar {
    const state = this.#state;
    state.requireIdle("make a variable");
    const { required = [], name = `_set${state.variables.length + 1}` }: SetVarOptions =
      typeof options === "string"
        ? { name: options }
        : new Place("setVar", "options").options(options, "{ required, name }");
    const universe = new Place("setVar", "possible").integerSet(possible);
    const place = new Place("setVar", "required");
    const sure = new Set(place.integerSet(required));
    const allowed = new Set(universe);
    for (const value of sure) if (!allowed.has(value)) place.fail(`${value} is not possible`);
    const members = Array.from(universe, (value) =>
      state.addVariable(sure.has(value) ? 1 : 0, 1, undefined, `(${value} in ${name})`),
    );
    const set = new SetVar(name, universe, members);
    state.addSet(set);
    return set;
  }

  /**
   * Adds a constraint, or each of an array. An unsatisfiable one does not throw; if it throws,
   * nothing has changed.
   */
  post(conditions: Conditions, options: PostOptions = {}): void {
    const constraints = readConditions(conditions, new Place("post"));
    new Place("post", "options").options(options, "{ strength, name }");
    const strength = new Place("post", "strength").oneOf(options.strength ?? "full", STRENGTHS);
    this.#state.post(
      constraints.map((constraint) => ({ constraint, strength, name: options.name })),
    );
  }

  /** Prunes to a fixpoint, or until a limit. False once the model is known to have no solution. */
  propagate(limits: Pick<AsyncSearchOptions, "timeLimit" | "signal"> = {}): boolean {
    const deadline = performance.now() + readTimeLimit("propagate", limits);
    return this.#state.propagate(() => limits.signal?.aborted || performance.now() >= deadline);
  }

  /** The solutions, found as they are asked for. The iterator's return value is the status. */
  *solutions(search: SearchOptions = {}): Generator<Solution, SolveResult["status"], undefined> {
    const run = this.#start("solutions", search);
    try {
      while (run.next()) yield run.solution!;
      return run.status;
    } finally {
      run.close();
    }
  }

  solve(search: SearchOptions = {}): SolveResult {
    return this.#start("solve", search).finish().solveResult();
  }

  minimize(objective: IntInput, search?: SearchOptions): OptimumResult;
  /** Levels: the best first objective, among those solutions the best second, and so on. */
  minimize(levels: readonly IntInput[], search?: SearchOptions): OptimumResult<number[]>;
  minimize(objective: unknown, search: SearchOptions = {}): OptimumResult<unknown> {
    return optimum(this.#start("minimize", search, objective).finish(), objective);
  }

  maximize(objective: IntInput, search?: SearchOptions): OptimumResult;
  /** Levels: the best first objective, among those solutions the best second, and so on. */
  maximize(levels: readonly IntInput[], search?: SearchOptions): OptimumResult<number[]>;
  maximize(objective: unknown, search: SearchOptions = {}): OptimumResult<unknown> {
    return optimum(this.#start("maximize", search, objective).finish(), objective);
  }

  count(search: SearchOptions = {}): CountResult {
    return this.#start("count", search).finish().countResult();
  }

  async solveAsync(search: AsyncSearchOptions = {}): Promise<SolveResult> {
    return (await this.#start("solve", search).finishAsync()).solveResult();
  }

  minimizeAsync(objective: IntInput, search?: AsyncSearchOptions): Promise<OptimumResult>;
  minimizeAsync(
    levels: readonly IntInput[],
    search?: AsyncSearchOptions,
  ): Promise<OptimumResult<number[]>>;
  async minimizeAsync(
    objective: unknown,
    search: AsyncSearchOptions = {},
  ): Promise<OptimumResult<unknown>> {
    return optimum(await this.#start("minimize", search, objective).finishAsync(), objective);
  }

  maximizeAsync(objective: IntInput, search?: AsyncSearchOptions): Promise<OptimumResult>;
  maximizeAsync(
    levels: readonly IntInput[],
    search?: AsyncSearchOptions,
  ): Promise<OptimumResult<number[]>>;
  async maximizeAsync(
    objective: unknown,
    search: AsyncSearchOptions = {},
  ): Promise<OptimumResult<unknown>> {
    return optimum(await this.#start("maximize", search, objective).finishAsync(), objective);
  }

  async countAsync(search: AsyncSearchOptions = {}): Promise<CountResult> {
    return (await this.#start("count", search).finishAsync()).countResult();
  }

  /** A minimal set of posted constraints that conflict, or undefined if there is a solution. */
  conflict(options: Pick<SearchOptions, "timeLimit"> = {}): Conflict | undefined {
    return findConflict(this.#state.posted, readTimeLimit("conflict", options));
  }

  #variables(callee: string, count: number, domainAndName: unknown[]): IntVar[] {
    const place = new Place(callee, "count");
    if (place.integer(count) < 0) place.expected("0 or more", count);
    const [[min, max, listed], name] = readDomain(callee, domainAndName);
    return Array.from({ length: count }, (_, i) =>
      this.#state.addVariable(min, max, listed, name && `${name}[${i}]`),
    );
  }

  #start(goal: Goal, search: AsyncSearchOptions, objective?: unknown): Run {
    return (this.#latest = new Run(this.#state, goal, search, objective));
  }
}
