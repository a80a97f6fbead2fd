/** What a constraint tells a search that learns about its own structure. */
import type { Var } from "./constants.js";
import type { Fact } from "./facts.js";

/** Runs as such a search starts. The variables and propagators that it makes end with the search. */
export type Advice = (advisor: Advisor) => void;

export interface Advisor {
  readonly rows: Rows;
  /** The objective in terms of what each value costs, by the rows so far. Undefined without one. */
  costs(): Costs | undefined;
  /**
   * Makes `x` a decision, which first tries the value of `prefer` until a solution says otherwise.
   * A neighbourhood keeps it unless it frees one of the variables that it is `about`.
   */
  decide(x: Var, prefer?: () => number, about?: readonly Var[]): void;
  /** `x` follows from other decisions, so it is fixed after them, unless that leads to conflicts. */
  defer(x: Var): void;
  /** Whether this many more decisions fit. If not, a constraint should offer none. */
  hasRoom(decisions: number): boolean;
  /** At least one of the facts holds. */
  clause(facts: readonly Fact[]): void;
  /** `x + gap ≤ y`, always or whenever the 0/1 variable `when` is `value`. */
  precedence(x: Var, gap: number, y: Var, when?: Var, value?: number): void;

  /** A row in which neighbours depend on each other. */
  sequence(xs: ArrayLike<Var>): void;
  /** Items, of which those with equal values depend on each other. */
  bins(xs: ArrayLike<Var>): void;
  /** The starts of tasks, of which those close in time depend on each other, and their other columns. */
  tasks(starts: ArrayLike<Var>, traits?: readonly ArrayLike<Var>[]): void;
  neighbourhood(neighbourhood: Neighbourhood): void;
  seeker(seeker: Seeker): void;
}

/**
 * A local search, which takes turns with a search that has found no solution yet. It starts at the
 * root, yields the work that it has done, and ends with values to try, if it finds any.
 */
export type Seeker = (
  random: (count: number) => number,
) => Iterator<number, ReadonlyMap<Var, number> | undefined>;

/** A variable to make as small as can be, or with the sign −1, as large. */
export interface Objective {
  readonly variable: Var;
  readonly sign: number;
}

/** In every solution, `sign · variable` is at least the constant plus the costs. */
export interface Costs extends Objective {
  /** For each variable, what each of its values costs, and under `END`, each unit of it. */
  readonly costs: Map<Var, Map<number, number>>;
  readonly constant: number;
}

/** What the relaxation's solution gives to `x`, or to the fact `x = value`. */
export type Relaxed = (x: Var, value?: number) => number;

/**
 * The rows of the linear relaxation. Terms are added one by one, and `end` makes a row of them. All
 * numbers are integers, and a row must hold in every solution. Fixed variables, missing values and
 * repeats need no care, nor does it need saying that a variable takes one of its values.
 */
export interface Rows {
  /** How many more terms fit. A constraint whose rows would take a good part of it gives none. */
  readonly room: number;
  /** Adds `coefficient · x`, or with a value, `coefficient` if `x` takes that value. */
  add(coefficient: number, x: Var, value?: number): this;
  /** The terms added since the last row lie between these, of which one may be infinite. */
  end(low: number, high?: number): void;
  /** Something between 0 and 1 that only the rows know, such as a flow. It stands for a variable. */
  extra(): Var;
  /** Forgets the rows with a fact on such a variable, for a constraint that knows better ones. */
  drop(test: (x: Var) => boolean): void;
  /**
   * `separate` is shown solutions of the relaxation, and may add rows that they break. Those must
   * hold at the root, and are dropped if they have a term that no earlier row had.
   */
  cuts(separate: (relaxed: Relaxed) => void): void;
}

/** What a neighbourhood sees of the solution to improve, and says of the next. */
export interface Surroundings {
  /** The share of its variables to free, between 0 and 1. It adapts. */
  readonly share: number;
  value(x: Var): number;
  /** An integer from 0 to `count` − 1. */
  random(count: number): number;
  /** Keeps a fact during this attempt. What no fact holds is searched. */
  keep(x: Var, kind: number, value: number): void;
  /** Counts the neighbourhood's own steps, in units of about one propagator run. */
  spend(work: number): void;
}

/** Chooses what to keep of a solution. The facts may also spell out a new one, to be checked. */
export type Neighbourhood = (around: Surroundings) => void;
