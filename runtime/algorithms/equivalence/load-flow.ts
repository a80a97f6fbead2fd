import { Assignment } from "./assignment.js";
import { Exchanges } from "./exchanges.js";
import type { KeyTable } from "./key-table.js";
import { ABSENT } from "./numbering.js";
import { filled, NOTHING, sized } from "./slot-sets.js";

/** Domain consistency for bounds on how many items each slot has (Régin's flow). */
export class LoadFlow {
  min = NOTHING;
  max = NOTHING;
  readonly assignment: Assignment;
  private readonly exchanges: Exchanges;

  constructor(private readonly table: KeyTable) {
    this.assignment = new Assignment(table);
    this.exchanges = new Exchanges(this.assignment);
  }

  /** Sets the bounds so that each key has at most `most` items. */
  allow(most: number): void {
    const { slotCount, itemCount, numbering } = this.table;
    this.min = filled(this.min, slotCount);
    const max = (this.max = sized(this.max, slotCount));
    max[ABSENT] = itemCount;
    for (let slot = 1; slot < slotCount; slot++) {
      max[slot] = Math.min(itemCount, most * numbering.width(slot));
    }
  }

  filter(): boolean {
    if (!this.assignment.solve(this.min, this.max)) return false;
    this.exchanges.find(this.min, this.max);
    return this.exchanges.prune();
  }
}
