import type { Var } from "../kernel/constants.js";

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

/** Positions in `Plan.stages`. */
export const enum Stage {
  Chosen,
  Others,
  FirstHidden,
}
