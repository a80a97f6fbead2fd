/** Reasons for the counts of items that have a key in common with the other column. */
import type { Contrary } from "../../elementary/contrary.js";
import type { Var } from "../../kernel/constants.js";
import type { KeyTable } from "./key-table.js";
import { ABSENT } from "./numbering.js";
import { findItems, slotOfFixed, stateKeysInUse, stateSlots } from "./premises.js";
import { addRow, countPossible } from "./rows.js";
import { erase, filled, insert, NOTHING } from "./slot-sets.js";

export class CommonReasons {
  private readonly found: Int32Array;
  private possible = NOTHING;
  private set = NOTHING;

  constructor(
    private readonly table: KeyTable,
    private readonly counts: readonly Var[],
  ) {
    this.found = new Int32Array(table.itemCount);
  }

  refute(contrary: Contrary): boolean {
    if (!this.table.load(contrary)) return false;
    return this.counts.some((own, side) => {
      const other = this.counts[1 - side];
      if (contrary.min(own) <= 0 || contrary.max(other) > 0) {
        return this.refuteBound(contrary, side, true) || this.refuteBound(contrary, side, false);
      }
      contrary.atLeast(own, 1);
      contrary.atMost(other, 0);
      return true;
    });
  }

  /**
   * Too many items have only keys that the other column uses or, unless `shares`, only keys that it
   * cannot have.
   */
  private refuteBound(contrary: Contrary, side: number, shares: boolean): boolean {
    const { table, found } = this;
    const count = this.counts[side];
    const { vars } = table.columns[side];
    const theirs = shares
      ? table.fixed[1 - side]
      : (this.possible = countPossible(table, this.possible, 1 - side));
    const set = (this.set = filled(this.set, table.wordCount));
    if (!shares) insert(set, ABSENT);
    for (let slot = 1; slot < table.slotCount; slot++) {
      if (theirs[slot] > 0 === shares) insert(set, slot);
    }
    const needed = 1 + (shares ? contrary.max(count) : vars.length - contrary.min(count));
    if (findItems(contrary, table, set, true, found, side) < needed) return false;
    if (shares) contrary.atMost(count, contrary.max(count));
    else contrary.atLeast(count, contrary.min(count));
    // Only the keys that the chosen items have left matter.
    filled(set, table.wordCount);
    const firstRow = side === 0 ? 0 : table.secondRow;
    for (let at = 0; at < needed; at++) {
      if (contrary.isFixed(vars[found[at]]))
        insert(set, slotOfFixed(contrary, table, found[at], side));
      else addRow(table, table.itemOf.indexOf(found[at], firstRow), set);
    }
    for (let at = 0; at < needed; at++) stateSlots(contrary, table, found[at], set, true, side);
    erase(set, ABSENT);
    if (shares) stateKeysInUse(contrary, table, set, Infinity, 1 - side);
    else
      for (const item of table.columns[1 - side].vars.keys())
        stateSlots(contrary, table, item, set, false, 1 - side);
    return true;
  }
}
