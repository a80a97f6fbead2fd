import type { Constraint } from "../constraint/constraint.js";
import { Place, isList } from "../constraint/place.js";
import type { Var } from "../kernel/constants.js";
import type { Learner } from "../search/learner.js";
import { phaseOrders, phaseValueOrders } from "../search/phases.js";
import type { PhaseOrder, PhaseValueOrder } from "../search/phases.js";
import { ORDERS, VALUE_ORDERS, type Order, type Plan, type ValueOrder } from "../search/plan.js";
import { IntVar, readCondition, type Condition } from "./int-var.js";
import type { Progress } from "./results.js";
import { SetVar } from "./set-var.js";
import { Solution } from "./solution.js";
import type { State } from "./state.js";

/** Variables to decide together. The defaults are `"input"` and `"min"`. */
export interface SearchPhase {
  readonly vars: readonly IntVar[];
  readonly order?: PhaseOrder;
  readonly valueOrder?: PhaseValueOrder;
}

export interface SearchOptions {
  /** Branched on first, and solutions are distinct on them. By default, all variables. */
  readonly vars?: readonly (IntVar | SetVar | number)[];
  /** Asks for plain depth-first search. Without it, the solver chooses. */
  readonly order?: Order;
  /** A function gives the value to try first, from the domain at that node. */
  readonly valueOrder?: ValueOrder | ((x: IntVar) => number);
  /** Whether to learn from failures. By default `solve`, `minimize` and `maximize` do, given no `order`. */
  readonly learning?: boolean;
  /** A strategy: each phase is fixed before the next, and the rest follow. Such a search learns. */
  readonly phases?: readonly SearchPhase[];
  /** Makes `phases` mere advice, which takes turns with the solver's own choices. */
  readonly free?: boolean;
  /** Values to try first. They need not be a solution. */
  readonly hint?: Solution | readonly (readonly [IntVar, number])[];
  /** Constraints for this search only. If they leave no solution, the result has a `core`. */
  readonly assume?: readonly Condition[];
  /** Whether the search may restart, as all but `"input"` and `"first-fail"` do by default. */
  readonly restarts?: boolean;
  /** For all that is random. */
  readonly seed?: number;
  /** In milliseconds. */
  readonly timeLimit?: number;
  readonly nodeLimit?: number;
  readonly solutionLimit?: number;
  /** Called with each solution; when optimising, each is better than the last. */
  readonly onSolution?: (solution: Solution) => void;
  /** Called about ten times a second. */
  readonly onProgress?: (progress: Progress) => void;
  /** @internal For the checking mode: sees the learner before it starts. */
  readonly inspect?: (learner: Learner) => void;
}

export interface AsyncSearchOptions extends SearchOptions {
  /** Stops the search, which then gives the best that it has found. */
  readonly signal?: { readonly aborted: boolean };
}

const NAMES = [
  "timeLimit",
  "nodeLimit",
  "solutionLimit",
  "vars",
  "order",
  "valueOrder",
  "learning",
  "phases",
  "free",
  "hint",
  "assume",
  "restarts",
  "seed",
  "onSolution",
  "onProgress",
  "signal",
] as const;

/** Does not compile while an option is missing from the list. */
type Listed =
  Exclude<keyof AsyncSearchOptions, "inspect"> extends (typeof NAMES)[number] ? string : never;

/** The names of the options, and the others that have been warned of. */
const known = new Set<Listed>([...NAMES, "inspect"]);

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

function readPhases(state: State, callee: string, phases: unknown): Plan["phases"] {
  if (phases === undefined) return undefined;
  const place = new Place(callee, "phases");
  return place.each(phases, (phase) => {
    const given = place.options(phase as SearchPhase, "{ vars, order, valueOrder }");
    return {
      variables: place.each(given.vars, (x) =>
        x instanceof IntVar ? state.resolve(x, place) : place.expected("a variable", x),
      ),
      order: place.oneOf(given.order ?? "input", phaseOrders()),
      valueOrder: place.oneOf(given.valueOrder ?? "min", phaseValueOrders()),
    };
  });
}

function readHint(state: State, callee: string, hint: unknown): Plan["hint"] {
  if (hint === undefined) return undefined;
  const place: Place = new Place(callee, "hint");
  const pairs = place.each(
    hint instanceof Solution ? hint.entries() : hint,
    (pair): [Var, number] => {
      if (!isList(pair) || pair.length !== 2) place.expected("a pair [variable, value]", pair);
      if (!(pair[0] instanceof IntVar)) place.expected("a variable", pair[0]);
      return [state.resolve(pair[0], place), place.integer(pair[1])];
    },
  );
  return new Map(pairs);
}

function readValueOrder(state: State, callee: string, valueOrder: unknown): Plan["valueOrder"] {
  const place = new Place(callee, "valueOrder");
  if (typeof valueOrder !== "function")
    return valueOrder ? place.oneOf(valueOrder, VALUE_ORDERS) : undefined;
  const byOffset = new Map(state.variables.map((x) => [x.offset, x]));
  return (offset) => {
    const x = byOffset.get(offset);
    if (!x) return undefined;
    const value = valueOrder(x);
    return x.has(value) ? value : place.expected(`a value that ${x} still has`, value);
  };
}

function readLimit(callee: string, name: string, limit: unknown = Infinity): number {
  if (typeof limit === "number" && limit >= 0) return limit;
  return new Place(callee, name).expected("a number, 0 or more", limit);
}

/** Checks the options, whose names it only warns of: a program may pass fields of its own. */
export function readTimeLimit(
  callee: string,
  options: SearchOptions,
  what = "{ timeLimit }",
): number {
  for (const name in new Place(callee).options(options, what)) {
    if (known.has(name)) continue;
    known.add(name);
    // The pairs of letters that they share; the space makes the first letter one more.
    const lower = ` ${name}`.toLowerCase();
    const likeness = (option: string): number =>
      [...option].filter((_, i) => lower.includes(` ${option}`.slice(i, i + 2).toLowerCase()))
        .length /
      (option.length + name.length);
    const nearest = NAMES.reduce((a, b) => (likeness(b) > likeness(a) ? b : a));
    console.warn(`${callee}: the unknown option ${name} is ignored; the nearest is ${nearest}`);
  }
  return readLimit(callee, "timeLimit", options.timeLimit);
}

export function readAssumptions(callee: string, { assume = [] }: SearchOptions): Constraint[] {
  const place = new Place(callee, "assume");
  return place.each(assume, (condition) => readCondition(condition, place));
}

/** The stages lack the hidden variables, to which assumptions may add. */
export function readPlan(state: State, callee: string, options: SearchOptions): Plan {
  readTimeLimit(callee, options, "search options");
  readLimit(callee, "nodeLimit", options.nodeLimit);
  readLimit(callee, "solutionLimit", options.solutionLimit);
  const { order = "dom/wdeg", seed = 0, restarts = true, learning = false } = options;
  new Place(callee, "learning").oneOf(learning, [true, false]);
  return {
    stages: readStages(state, callee, options.vars),
    order: new Place(callee, "order").oneOf(order, ORDERS),
    valueOrder: readValueOrder(state, callee, options.valueOrder),
    phases: readPhases(state, callee, options.phases),
    free: options.free,
    hint: readHint(state, callee, options.hint),
    seed: new Place(callee, "seed").exact(seed),
    restarts: restarts && order === "dom/wdeg",
    nodeLimit: options.nodeLimit,
  };
}
