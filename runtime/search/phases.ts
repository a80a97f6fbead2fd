/** A search strategy of the modeller's own: groups of variables, each with its way to decide them. */
import type { Var } from "../kernel/constants.js";
import { AT_LEAST, AT_MOST, DIFFERS, EQUALS, fact, type Fact } from "../kernel/facts.js";
import type { Store } from "../kernel/store.js";
import type { Random } from "./random.js";

/** What the orders of variables may ask about one. */
export interface Standing {
  /** The number of constraints on it. */
  degree(x: Var): number;
  /** Its part in recent conflicts. */
  weight(x: Var): number;
}

type Rank = (store: Store, x: Var, standing: Standing) => number;

/** The variable of the least rank is decided next, and of those the earliest. */
const RANKS = {
  input: undefined,
  "first-fail": (store, x) => store.size(x),
  "anti-first-fail": (store, x) => -store.size(x),
  smallest: (store, x) => store.min(x),
  largest: (store, x) => -store.max(x),
  occurrence: (_, x, { degree }) => -degree(x),
  "most-constrained": (store, x, { degree }) => store.size(x) + 1 / (2 + degree(x)),
  "max-regret": (store, x) => store.min(x) - store.next(x, store.min(x)),
  "dom/wdeg": (store, x, { degree, weight }) => store.size(x) / (1 + degree(x) + weight(x)),
} satisfies Record<string, Rank | undefined>;

/** The value at this position of the domain, from 0. */
function valueAt(store: Store, x: Var, position: number): number {
  for (let low = store.min(x), left = position; ;) {
    const high = store.runEnd(x, low);
    if (low + left <= high) return low + left;
    left -= high - low + 1;
    low = store.next(x, high);
  }
}

function half(store: Store, x: Var): number {
  return (store.min(x) + store.max(x)) >> 1;
}

function middle(store: Store, x: Var): number {
  const [below, above] = [store.previous(x, half(store, x) + 1), store.next(x, half(store, x))];
  return below + above >= store.min(x) + store.max(x) ? below : above;
}

function median(store: Store, x: Var): number {
  return valueAt(store, x, (store.size(x) - 1) >> 1);
}

function firstRun(store: Store, x: Var): number {
  const end = store.runEnd(x, store.min(x));
  return end < store.max(x) ? end : half(store, x);
}

/** The first branch. */
const BRANCHES = {
  min: (store, x) => fact(x, AT_MOST, store.min(x)),
  max: (store, x) => fact(x, AT_LEAST, store.max(x)),
  middle: (store, x) => fact(x, EQUALS, middle(store, x)),
  median: (store, x) => fact(x, EQUALS, median(store, x)),
  random: (store, x, random) => fact(x, EQUALS, valueAt(store, x, random.below(store.size(x)))),
  split: (store, x) => fact(x, AT_MOST, half(store, x)),
  "reverse-split": (store, x) => fact(x, AT_LEAST, half(store, x) + 1),
  "split-random": (store, x, random) =>
    random.below(2) ? fact(x, AT_MOST, half(store, x)) : fact(x, AT_LEAST, half(store, x) + 1),
  interval: (store, x) => fact(x, AT_MOST, firstRun(store, x)),
  "not-min": (store, x) => fact(x, AT_LEAST, store.min(x) + 1),
  "not-max": (store, x) => fact(x, AT_MOST, store.max(x) - 1),
  "not-median": (store, x) => fact(x, DIFFERS, median(store, x)),
  "not-random": (store, x, random) =>
    fact(x, DIFFERS, valueAt(store, x, random.below(store.size(x)))),
} satisfies Record<string, (store: Store, x: Var, random: Random) => Fact>;

export type PhaseOrder = keyof typeof RANKS;
export type PhaseValueOrder = keyof typeof BRANCHES;

export function phaseOrders(): PhaseOrder[] {
  return Object.keys(RANKS) as PhaseOrder[];
}

export function phaseValueOrders(): PhaseValueOrder[] {
  return Object.keys(BRANCHES) as PhaseValueOrder[];
}

export interface Phase {
  readonly variables: readonly Var[];
  readonly order: PhaseOrder;
  readonly valueOrder: PhaseValueOrder;
}

/** Gives the next decision, or nothing once the variables of all phases are fixed. */
export function followPhases(
  store: Store,
  phases: readonly Phase[],
  standing: Standing,
  random: Random,
): () => Fact | undefined {
  const variables = phases.flatMap((phase) => phase.variables);
  const owners = phases.flatMap((phase) => phase.variables.map(() => phase));
  const fixedPrefix = store.allocate(1);
  return () => {
    let first = store.get(fixedPrefix);
    while (first < variables.length && store.isFixed(variables[first])) first++;
    if (first > store.get(fixedPrefix)) store.set(fixedPrefix, first);
    if (first === variables.length) return undefined;
    const phase = owners[first];
    const rank: Rank | undefined = RANKS[phase.order];
    let best = variables[first];
    let least = Infinity;
    for (let i = first; rank && owners[i] === phase; i++) {
      const candidate = store.isFixed(variables[i])
        ? Infinity
        : rank(store, variables[i], standing);
      if (candidate >= least) continue;
      best = variables[i];
      least = candidate;
      if (least === 2 && phase.order === "first-fail") break;
    }
    return BRANCHES[phase.valueOrder](store, best, random);
  };
}
