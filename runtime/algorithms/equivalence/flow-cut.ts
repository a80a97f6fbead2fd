/**
 * Reasons for bounds on loads (Downing, Feydy and Stuckey). Where no flow exists there is a cut:
 * slots that must take more items than their bounds allow, or that too few items can enter.
 */
import type { Contrary } from "../../elementary/contrary.js";
import type { KeyTable } from "./key-table.js";
import { LoadFlow } from "./load-flow.js";
import { findItems, stateSlots } from "./premises.js";
import { addRow, isWithin } from "./rows.js";
import { contains, filled, insert, NOTHING, sized } from "./slot-sets.js";

export const enum Cut {
  None,
  Overfull,
  Starved,
}

export class FlowCut {
  readonly flow: LoadFlow;
  cut = NOTHING;
  private found = NOTHING;

  constructor(readonly table: KeyTable) {
    this.flow = new LoadFlow(table);
  }

  /** Takes the bounds from `flow`, and states the items' part. The caller states the bounds of `cut`. */
  refute(contrary: Contrary): Cut {
    const { table } = this;
    const { min, max } = this.flow;
    const cut = (this.cut = filled(this.cut, table.wordCount));
    const kind = this.findOverfull() ? Cut.Overfull : this.findStarved() ? Cut.Starved : Cut.None;
    if (kind === Cut.None) return kind;
    const isInside = kind === Cut.Overfull;
    let bound = 0;
    for (let slot = 0; slot < table.slotCount; slot++) {
      if (contains(cut, slot)) bound += isInside ? max[slot] : min[slot];
    }
    const found = (this.found = sized(this.found, table.itemCount));
    findItems(contrary, table, cut, isInside, found);
    const needed = 1 + (isInside ? bound : table.itemCount - bound);
    for (let at = 0; at < needed; at++) stateSlots(contrary, table, found[at], cut, isInside);
    return kind;
  }

  /** The slots that a row without a place leads to are all full. */
  private findOverfull(): boolean {
    const { table, cut } = this;
    const { assignment, max } = this.flow;
    for (let slot = 0; slot < table.slotCount; slot++) {
      if (table.fixed[0][slot] <= max[slot]) continue;
      insert(cut, slot);
      return true;
    }
    assignment.clear();
    assignment.fill(max);
    if (assignment.unplaced === 0) return false;
    const { place } = assignment;
    addRow(table, place.indexOf(-1), cut);
    for (let grew = true; grew;) {
      grew = false;
      for (let row = 0; row < table.rowCount; row++) {
        if (place[row] < 0 || !contains(cut, place[row]) || isWithin(table, row, cut)) continue;
        addRow(table, row, cut);
        grew = true;
      }
    }
    return true;
  }

  /** The slots that lead to one with too few items have none to spare. */
  private findStarved(): boolean {
    const { table, cut } = this;
    const { assignment, min } = this.flow;
    assignment.clear();
    if (assignment.fill(min) === 0) return false;
    const { place, load } = assignment;
    insert(
      cut,
      load.findIndex((count, slot) => count < min[slot]),
    );
    for (let grew = true; grew;) {
      grew = false;
      for (let row = 0; row < table.rowCount; row++) {
        if (place[row] < 0 || contains(cut, place[row]) || table.firstIn(row, cut) < 0) continue;
        insert(cut, place[row]);
        grew = true;
      }
    }
    return true;
  }
}
