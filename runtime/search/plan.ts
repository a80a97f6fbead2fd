/** What a search is asked to do, and how its caller drives it. */
import type { Objective } from "../kernel/advice.js";
import type { Var } from "../kernel/constants.js";
import type { Store } from "../kernel/store.js";
import type { Phase } from "./phases.js";
import type { Random } from "./random.js";

export const ORDERS = ["input", "first-fail", "dom/wdeg"] as const;
export type Order = (typeof ORDERS)[number];

export const VALUE_ORDERS = ["min", "max", "split", "random"] as const;
export type ValueOrder = (typeof VALUE_ORDERS)[number];

export type { Objective };

export interface Plan {
  /**
   * Each is fixed before the next: the variables on which solutions differ, the user's others, and
   * then groups of hidden variables, which are independent of one another by then.
   */
  readonly stages: readonly (readonly Var[])[];
  /** Levels: a later one only decides between solutions that tie on the earlier ones. */
  readonly objectives?: readonly Objective[];
  readonly order?: Order;
  /** A function gives undefined where it has no opinion. */
  readonly valueOrder?: ValueOrder | ((x: Var) => number | undefined);
  /** For a search that learns: decided before the other variables. */
  readonly phases?: readonly Phase[];
  /** Whether the phases only take turns with the solver's own choices. */
  readonly free?: boolean;
  /** Values to try first. */
  readonly hint?: ReadonlyMap<Var, number>;
  readonly restarts?: boolean;
  readonly seed?: number;
  readonly nodeLimit?: number;
  /** The variables of each constraint. */
  readonly scopes?: readonly (readonly Var[])[];
  /** The variable of each expression, which may be branched on, and its operands. */
  readonly derived?: ReadonlyMap<Var, readonly Var[]>;
}

/** Positions in `Plan.stages`. */
export const enum Stage {
  Chosen,
  Others,
  FirstHidden,
}

export const enum Step {
  /** The store holds it. When optimising, it is better than the last. */
  Solution,
  Exhausted,
  /** The budget is spent. */
  Paused,
  NodeLimit,
}

export interface Counts {
  nodes: number;
  failures: number;
  restarts: number;
  nogoods: number;
}

/** It starts below a choice point that its caller opened, and that the caller undoes. */
export interface Search {
  /** The nodes and propagator runs left before a pause. */
  budget: number;
  readonly counts: Readonly<Counts>;
  /** For each objective, a value of its variable that no solution beats. */
  readonly bounds: readonly number[];
  step(): Step;
  close?(): void;
}

/** The best value that the objective can still take. */
export function bestCase(store: Store, { variable, sign }: Objective): number {
  return sign > 0 ? store.min(variable) : store.max(variable);
}

/** The value that a value order tries first; "split" keeps the values up to it. */
export function orderedValue(store: Store, x: Var, order: ValueOrder, random: Random): number {
  const min = store.min(x);
  const max = store.max(x);
  if (order === "random") return store.next(x, min + random.below(max - min + 1) - 1);
  return order === "min" ? min : order === "max" ? max : (min + max) >> 1;
}
