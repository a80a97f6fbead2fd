/** What a search reports. */
import type { Condition } from "./int-var.js";
import type { Solution } from "./solution.js";

/** `"complete"` if the search ran to its end, so that its answer is final; else what stopped it. */
export type SearchStatus = "complete" | "time-limit" | "node-limit" | "solution-limit" | "aborted";

interface Result {
  readonly status: SearchStatus;
  /**
   * If the assumptions leave no solution, some that are to blame: empty if the model has none
   * without them. No one of them can be left out, unless a limit cut that work short.
   */
  readonly core?: readonly Condition[];
}

export interface SolveResult extends Result {
  /** The solution, or the best so far. With the status `"complete"`, none means that none exists. */
  readonly solution: Solution | undefined;
}

export interface OptimumResult<Bound = number> extends SolveResult {
  /**
   * No solution is better. It equals the objective once the status is `"complete"`, and is
   * infinite if there is no solution.
   */
  readonly bound: Bound;
}

export interface CountResult extends Result {
  readonly count: number;
}

export interface Statistics {
  /** The root, and each branch taken. */
  readonly nodes: number;
  readonly failures: number;
  readonly solutions: number;
  readonly restarts: number;
  /** How many were learnt, whether or not they are still kept. */
  readonly nogoods: number;
  readonly propagations: number;
  readonly milliseconds: number;
}

/** An optimisation adds these. With levels, they are of the first level that is not yet proved. */
export interface Progress extends Statistics {
  /** Of the best solution, once there is one. */
  readonly objective?: number;
  readonly bound?: number;
  /** The distance between the two, as a share of the larger. */
  readonly gap?: number;
}

export function noStatistics(): Statistics {
  return {
    nodes: 0,
    failures: 0,
    solutions: 0,
    restarts: 0,
    nogoods: 0,
    propagations: 0,
    milliseconds: 0,
  };
}

/** One line for a terminal: `3.2 s: best 120, bound 100, gap 16.7%`. */
export function describeProgress({ milliseconds, nodes, objective, bound, gap }: Progress): string {
  const parts = [objective === undefined ? `${nodes} nodes` : `best ${objective}`];
  if (Number.isFinite(bound)) parts.push(`bound ${bound}`);
  if (gap !== undefined) parts.push(`gap ${(100 * gap).toFixed(1)}%`);
  return `${(milliseconds / 1000).toFixed(1)} s: ${parts.join(", ")}`;
}
