import { Place } from "../constraint/place.js";
import type { Var } from "../kernel/constants.js";
import { IntVar } from "../model/int-var.js";
import { SetVar } from "../model/set-var.js";
import type { Solution } from "../model/solution.js";
import type { State } from "../model/state.js";
import type { Statistics } from "./run.js";
import { ORDERS, VALUE_ORDERS, type Order, type Plan, type ValueOrder } from "./plan.js";

export interface SearchOptions {
  /** Branched on first, and solutions are distinct on them. By default, all variables. */
  readonly vars?: readonly (IntVar | SetVar | number)[];
  /** The default is `"dom/wdeg"`. */
  readonly order?: Order;
  /** The default is `"min"`. */
  readonly valueOrder?: ValueOrder;
  /** Whether `"dom/wdeg"` restarts, as it does by default. */
  readonly restarts?: boolean;
  /** For ties after a restart, and for random values. */
  readonly seed?: number;
  /** In milliseconds. */
  readonly timeLimit?: number;
  readonly nodeLimit?: number;
  readonly solutionLimit?: number;
  /** Called with each solution; when optimising, each is better than the last. */
  readonly onSolution?: (solution: Solution) => void;
  /** Called about ten times a second. */
  readonly onProgress?: (statistics: Statistics) => void;
}

export interface AsyncSearchOptions extends SearchOptions {
  /** Stops the search, which then gives the best that it has found. */
  readonly signal?: { readonly aborted: boolean };
}

function readStages(state: State, callee: string, vars: unknown): Var[][] {
  const all = state.variables.map((x) => x.offset);
  if (vars === undefined) return [all, []];
  const place = new Place(callee, "vars");
  const chosen = new Set<Var>();
  place.each(vars, (x) => {
    if (x instanceof IntVar) chosen.add(state.resolve(x, place));
    else if (x instanceof SetVar) for (const m of x.members) chosen.add(state.resolve(m, place));
    else place.integer(x, "a variable");
  });
  return [[...chosen], all.filter((x) => !chosen.has(x))];
}

export function readLimit(callee: string, name: string, limit: unknown = Infinity): number {
  if (typeof limit === "number" && limit >= 0) return limit;
  return new Place(callee, name).expected("a number, 0 or more", limit);
}

export function readPlan(state: State, callee: string, options: SearchOptions): Plan {
  new Place(callee).options(options, "search options");
  for (const name of ["timeLimit", "nodeLimit", "solutionLimit"] as const) {
    readLimit(callee, name, options[name]);
  }
  const { order = "dom/wdeg", valueOrder, seed = 0, restarts = true } = options;
  return {
    stages: readStages(state, callee, options.vars).concat(state.space.hidden),
    order: new Place(callee, "order").oneOf(order, ORDERS),
    valueOrder: valueOrder && new Place(callee, "valueOrder").oneOf(valueOrder, VALUE_ORDERS),
    seed: new Place(callee, "seed").exact(seed),
    restarts: restarts && order === "dom/wdeg",
    nodeLimit: options.nodeLimit,
  };
}
