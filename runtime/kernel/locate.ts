import type { Var } from "./constants.js";
import type { Domains } from "./domains.js";
import { Entry, Kind, Variable } from "./layout.js";

/** The earliest entry after which a true fact held, or 0 if it holds at the root. */
export function locate(store: Domains, x: Var, kind: number, value: number): number {
  const { cells } = store;
  const { entries } = store.log;
  let at = cells[x + Variable.LastEntry];
  if (kind === Kind.AtLeast) {
    while (at !== 0 && entries[at + Entry.OldMin] >= value) at = entries[at + Entry.Previous];
  } else if (kind === Kind.AtMost) {
    while (at !== 0 && entries[at + Entry.OldMax] <= value) at = entries[at + Entry.Previous];
  } else if (kind === Kind.Differs) {
    let earliest = 0;
    for (; at !== 0; at = entries[at + Entry.Previous])
      if (excludes(entries, at, value)) earliest = at;
    return earliest;
  }
  return at;
}

function excludes(entries: Int32Array, at: number, value: number): boolean {
  const kind = entries[at + Entry.Kind];
  const first = entries[at + Entry.First];
  const second = entries[at + Entry.Second];
  if (kind === Kind.AtLeast) return value < first;
  if (kind === Kind.AtMost) return value > first;
  if (kind === Kind.Equals) return value !== first;
  if (kind === Kind.Range) return value >= first && value <= second;
  return value >= first && value < first + 32 && ((second >>> (value - first)) & 1) !== 0;
}
