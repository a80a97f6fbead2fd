/** What flags, windows and runs say as linear rows. */
import type { Rows } from "../../kernel/advice.js";
import type { Var } from "../../kernel/constants.js";
import type { Store } from "../../kernel/store.js";
import { MOST_VALUES } from "../sequence/swaps/puzzle.js";
import type { RunClass } from "./value-classes.js";
import type { WindowLimit } from "./window-sums.js";

/** A constraint gives rows only if they take at most this share of the room that is left. */
const SHARE = 1 / 8;

/** Each flag is 1 exactly if the variable beside it has a value that `meets` the condition. */
export function offerFlags(
  store: Store,
  flags: Int32Array,
  variables: Int32Array,
  meets: (item: number, value: number) => boolean,
): void {
  store.advise(({ rows }) => {
    variables.forEach((x, item) => {
      if (store.size(x) > MOST_VALUES || store.isFixed(flags[item])) return;
      for (const value of store.values(x)) if (meets(item, value)) rows.add(1, x, value);
      rows.add(-1, flags[item]).end(0);
    });
  });
}

export function giveWindows(
  store: Store,
  rows: Rows,
  terms: Int32Array,
  length: number,
  [low, high]: readonly [WindowLimit, WindowLimit],
): void {
  if (terms.length * length > SHARE * rows.room) return;
  for (let start = 0; start + length <= terms.length; start++) {
    for (let i = start; i < start + length; i++) rows.add(1, terms[i]);
    rows.end(store.min(low.variable) + low.offset, store.max(high.variable) + high.offset);
  }
}

/** Every run of the class is within its limits. */
export function giveRuns(
  store: Store,
  rows: Rows,
  variables: Int32Array,
  { ranges, shortest, longest }: RunClass,
  circular: boolean,
): void {
  const n = variables.length;
  const terms = n * ((longest < n ? longest : 0) + 3 * shortest);
  if (terms > SHARE * rows.room || variables.some((x) => store.size(x) > MOST_VALUES)) return;
  const members = Array.from(variables, (x: Var) =>
    store.values(x).filter((value) => ranges.some(([low, high]) => low <= value && value <= high)),
  );
  const add = (coefficient: number, position: number): void => {
    const i = circular ? (position + n) % n : position;
    for (const value of members[i] ?? []) rows.add(coefficient, variables[i], value);
  };
  for (let start = 0; start < n; start++) {
    if (longest < n && (circular || start + longest < n)) {
      for (let i = start; i <= start + longest; i++) add(1, i);
      rows.end(-Infinity, longest);
    }
    for (let i = start + 1; i < start + Math.min(shortest, n); i++) {
      add(1, start);
      add(-1, start - 1);
      add(-1, i);
      rows.end(-Infinity, 0);
    }
  }
}
