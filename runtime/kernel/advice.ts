/** What a constraint tells a search that learns about its own structure. */
import type { Var } from "./constants.js";
import type { Fact } from "./facts.js";

/** Runs as such a search starts. The variables and propagators that it makes end with the search. */
export type Advice = (advisor: Advisor) => void;

export interface Advisor {
  /** Makes `x` a decision. Until a solution says otherwise, it tries the value of `prefer` first. */
  decide(x: Var, prefer?: () => number): void;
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
  /** The starts of tasks, of which those close in time depend on each other. */
  tasks(starts: ArrayLike<Var>): void;
  neighbourhood(neighbourhood: Neighbourhood): void;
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
