import type { Store } from "../../kernel/store.js";
import { KeyTable } from "./key-table.js";
import type { Keys } from "./keys.js";
import { LoadFlow } from "./load-flow.js";

/** Each count gets its exact bounds while open items times listed keys are at most this many. */
const MOST_BOUNDED = 2048;

/**
 * Régin's flow for the counts of listed keys: domain consistent on the items, given the bounds of
 * the counts. With `boundsCounts`, two more flows for each count give its bounds (Quimper and others).
 */
export class CardinalityFlow {
  private readonly table: KeyTable;
  private readonly flow: LoadFlow;

  constructor(
    private readonly store: Store,
    keys: Keys,
    private readonly listed: Int32Array,
    private readonly counts: Int32Array,
    private readonly boundsCounts: boolean,
  ) {
    this.table = new KeyTable(store, [keys], listed);
    this.flow = new LoadFlow(this.table);
  }

  filter(): boolean {
    const { store, table, flow, listed, counts } = this;
    if (!table.load()) return true;
    flow.allow(table.itemCount);
    for (let k = 0; k < listed.length; k++) {
      const slot = table.numbering.slotOf(listed[k]);
      flow.min[slot] = store.min(counts[k]);
      flow.max[slot] = store.max(counts[k]);
    }
    if (!flow.filter()) return false;
    if (!this.boundsCounts || table.rowCount * listed.length > MOST_BOUNDED) return true;
    for (let k = 0; k < listed.length; k++) {
      if (!store.isFixed(counts[k]) && !this.boundCount(k)) return false;
    }
    return true;
  }

  private boundCount(k: number): boolean {
    const { assignment, min, max } = this.flow;
    const slot = this.table.numbering.slotOf(this.listed[k]);
    const low = min[slot];
    const high = max[slot];
    assignment.clear();
    assignment.fill(min);
    min[slot] = high;
    assignment.fill(min);
    const most = assignment.load[slot];
    min[slot] = max[slot] = low;
    assignment.clear();
    assignment.fill(max);
    max[slot] = high;
    const least = Math.max(low, this.table.fixed[0][slot]) + assignment.unplaced;
    return this.store.setRange(this.counts[k], least, most);
  }
}
