/** The algorithms of the shape, as `adlc explain` names them. */
import type { Algorithm } from "../rule.js";

export const PIVOT_SUMS: Algorithm = {
  name: "bounds of the sum of each set",
  cost: "O(sets × n) per run",
  strength: "fast",
};

export const PACKING: readonly Algorithm[] = [
  { name: "load bounds and slack", cost: "O(keys × n) per run", strength: "fast" },
  { name: "subset sums and bounds on bins", cost: "O((keys + n) × n) per run", strength: "full" },
];

export const PACKING_REASON = "the items in the bin, or the bins that waste the most room";

export const TIME_TABLE: Algorithm = {
  name: "time-table sweep",
  cost: "O(n log n) per run, plus the steps of the profile that each task crosses",
  strength: "fast",
};

const ENERGY: Algorithm = {
  name: "overload check and time-table edge finding",
  cost: "O(n²) per run",
  strength: "full",
};

export const SCHEDULING: readonly Algorithm[] = [TIME_TABLE, ENERGY];

export const PAIRS: Algorithm = {
  name: "order of each two tasks",
  cost: "O(n) per change",
  strength: "fast",
};

export const EDGE_FINDING: Algorithm = {
  name: "overload check, detectable precedences, edge finding and not-first/not-last",
  cost: "O(n log n) per run",
  strength: "full",
};

export const CHANGEOVERS: Algorithm = {
  name: "overload check with the cheapest set-ups between families",
  cost: "O(n²) per run",
  strength: "full",
};

export const LEVELS: Algorithm = {
  name: "sweep of the least level",
  cost: "O(n²) per run",
  strength: "fast",
};

export const WINDOW_REASON = "the tasks within one window of time";
