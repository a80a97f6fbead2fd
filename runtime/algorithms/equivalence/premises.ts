/** Premises on the keys of items, in terms of the slots of a table that was loaded under a supposition. */
import type { Contrary } from "../../elementary/contrary.js";
import { END } from "../../kernel/constants.js";
import type { KeyTable } from "./key-table.js";
import type { Keys } from "./keys.js";
import { ABSENT } from "./numbering.js";
import { isWithin } from "./rows.js";
import { contains, erase } from "./slot-sets.js";

/** The slot of a fixed item. */
export function slotOfFixed(contrary: Contrary, table: KeyTable, item: number, side = 0): number {
  const { vars, offsets, absent } = table.columns[side];
  const value = contrary.min(vars[item]);
  return value === absent ? ABSENT : table.numbering.slotOf(value + offsets[item]);
}

/** States that an item has no key from `low` to `high`. */
export function stateLacks(
  why: Pick<Contrary, "outside">,
  { vars, offsets, absent }: Keys,
  item: number,
  low: number,
  high: number,
): void {
  const from = low - offsets[item];
  const to = high - offsets[item];
  if (absent === END || absent < from || absent > to) return why.outside(vars[item], from, to);
  why.outside(vars[item], from, absent - 1);
  why.outside(vars[item], absent + 1, to);
}

/** States that an item has only slots of the set or, unless `isInside`, only keys outside them. */
export function stateSlots(
  contrary: Contrary,
  table: KeyTable,
  item: number,
  set: Int32Array,
  isInside: boolean,
  side = 0,
): void {
  const { slotCount, numbering } = table;
  const keys = table.columns[side];
  const x = keys.vars[item];
  if (isInside && contrary.isFixed(x) && x !== contrary.x)
    return contrary.equals(x, contrary.min(x));
  if (keys.absent !== END && contains(set, ABSENT) !== isInside) contrary.differs(x, keys.absent);
  let from = isInside ? -Infinity : numbering.lastKey(0) + 1;
  for (let slot = 1; slot < slotCount; slot++) {
    if (contains(set, slot) !== isInside) continue;
    const to = numbering.lastKey(slot - 1);
    if (from <= to) stateLacks(contrary, keys, item, from, to);
    from = numbering.lastKey(slot) + 1;
  }
  stateLacks(contrary, keys, item, from, isInside ? Infinity : numbering.lastKey(slotCount - 1));
}

/**
 * Finds the items of a column that have only slots of the set or, unless `isInside`, none of them.
 * Writes them to `found`, the one in doubt first, and gives their number.
 */
export function findItems(
  contrary: Contrary,
  table: KeyTable,
  set: Int32Array,
  isInside: boolean,
  found: Int32Array,
  side = 0,
): number {
  const { vars } = table.columns[side];
  let count = 0;
  for (let item = 0, row = side === 0 ? 0 : table.secondRow; item < vars.length; item++) {
    let fits: boolean;
    if (contrary.isFixed(vars[item])) {
      fits = contains(set, slotOfFixed(contrary, table, item, side)) === isInside;
    } else fits = isInside ? isWithin(table, row++, set) : table.firstIn(row++, set) < 0;
    if (!fits) continue;
    const at = vars[item] === contrary.x ? 0 : count;
    found[count++] = found[at];
    found[at] = item;
  }
  return count;
}

/** States that up to `most` slots of the set each have a fixed item, and empties the set of those. */
export function stateKeysInUse(
  contrary: Contrary,
  table: KeyTable,
  set: Int32Array,
  most = Infinity,
  side = 0,
): void {
  const { vars } = table.columns[side];
  // The item in doubt goes first: it is there for nothing.
  for (let at = -1, left = most; at < vars.length && left > 0; at++) {
    const item = at < 0 ? vars.indexOf(contrary.x) : at;
    if (item < 0 || !contrary.isFixed(vars[item])) continue;
    const slot = slotOfFixed(contrary, table, item, side);
    if (slot === ABSENT || !contains(set, slot)) continue;
    contrary.equals(vars[item], contrary.min(vars[item]));
    erase(set, slot);
    left--;
  }
}
