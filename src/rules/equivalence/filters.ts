/** The run-time filters that tie a measure to the keys. With n items, a domain has d keys of k. */
import type { Algorithm } from "../rule.js";

/**
 * Of one collection: the keys in use, the pairs with one key, the items that have a key, and the
 * items on the fullest key, on the emptiest, and their difference. Of two: the items of each whose
 * key the other has, and the most pairs of one item from each that can be made.
 */
export type MeasureName =
  | "classes"
  | "pairs"
  | "present"
  | "largest"
  | "smallest"
  | "spread"
  | "sources"
  | "sinks"
  | "paired";

/** Whether the measure is at most its variable, or at least. */
export type Side = "most" | "least";

export interface Filter {
  /** Its class, which takes the store, the keys, a variable for each measure and perhaps `full`. */
  readonly type: string;
  readonly measures: readonly MeasureName[];
  /** Without it, the variable equals the measure. */
  readonly side?: Side;
  /** It takes `full`. */
  readonly isGraded?: boolean;
  /** At "full", one run makes it domain consistent. */
  readonly isExact?: boolean;
  readonly because: string;
  readonly algorithms: readonly Algorithm[];
}

function fast(name: string, cost = "O(n·d + k) per run"): Algorithm {
  return { name, cost, strength: "fast" };
}

function full(name: string, cost = "O(n·d) per run and per augmenting path"): Algorithm {
  return { name, cost, strength: "full" };
}

const LOADS = "the loads that leave no room";

const LOAD_FLOW = full("flow within the bounds on each key's load");

export const FILTERS: readonly Filter[] = [
  {
    type: "ClassesAtMost",
    because: "the keys in use and the items that need a new one",
    measures: ["classes"],
    side: "most",
    isGraded: true,
    algorithms: [
      fast("sets of items with no key in common", "O(n·d + n log n + k) per run"),
      full("try every choice of the last few new keys", "at most 65,536 steps per choice of count"),
    ],
  },
  {
    type: "ClassesAtLeast",
    because: "the items confined to too few keys",
    measures: ["classes"],
    side: "least",
    isGraded: true,
    isExact: true,
    algorithms: [
      fast("count the items that can add a key"),
      full("maximum matching of items to keys, and its strong components"),
    ],
  },
  {
    type: "PairsAtMost",
    because: "the items confined to crowded keys",
    measures: ["pairs"],
    side: "most",
    isGraded: true,
    isExact: true,
    algorithms: [
      fast("count the pairs that each item must make with fixed ones"),
      full("min-cost flow, and the cost of each exchange"),
    ],
  },
  {
    type: "PairsAtLeast",
    because: LOADS,
    measures: ["pairs"],
    side: "least",
    algorithms: [fast("count the pairs that each item can make")],
  },
  {
    type: "PresentCount",
    because: "the items that have a key or have none",
    measures: ["present"],
    algorithms: [fast("count the items that have a key", "O(n) per run")],
  },
  {
    type: "LargestAtMost",
    because: "the cut of the flow",
    measures: ["largest"],
    side: "most",
    isGraded: true,
    isExact: true,
    algorithms: [fast("close each full key"), LOAD_FLOW],
  },
  {
    type: "LargestAtLeast",
    because: LOADS,
    measures: ["largest"],
    side: "least",
    isExact: true,
    algorithms: [fast("find the keys that can gather enough items")],
  },
  {
    type: "SmallestSize",
    because: LOADS,
    measures: ["smallest"],
    isGraded: true,
    algorithms: [fast("fill each key in use, and close those that cannot be filled"), LOAD_FLOW],
  },
  {
    type: "SizeSpread",
    because: LOADS,
    measures: ["spread"],
    isGraded: true,
    algorithms: [fast("try each least load by counting"), LOAD_FLOW],
  },
  {
    type: "CommonCounts",
    because: "the items that must share a key, or cannot",
    measures: ["sources", "sinks"],
    algorithms: [fast("count the items whose key the other collection has, or can have")],
  },
  {
    type: "PairedAtLeast",
    because: "the cut of the flow",
    measures: ["paired"],
    side: "least",
    isGraded: true,
    isExact: true,
    algorithms: [
      fast("compare the occurrences of each key in the two collections"),
      full("flow from one collection through the keys to the other", "O(n·d) per step of a path"),
    ],
  },
  {
    type: "PairedAtMost",
    because: LOADS,
    measures: ["paired"],
    side: "most",
    algorithms: [fast("count the pairs among the fixed items")],
  },
];
