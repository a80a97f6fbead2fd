import {
  postRedundant,
  reasonByRefuting,
  type Contrary,
  type DomainReader,
} from "../../elementary/contrary.js";
import { ON_BOUNDS, ON_DOMAIN } from "../../kernel/constants.js";
import type { Reason } from "../../kernel/reasons.js";
import type { Store } from "../../kernel/store.js";
import { Cut, FlowCut } from "./flow-cut.js";
import { KeyTable } from "./key-table.js";
import type { Keys } from "./keys.js";
import { LoadFlow } from "./load-flow.js";
import { contains } from "./slot-sets.js";

/** Each count gets its exact bounds while open items times listed keys are at most this many. */
const MOST_BOUNDED = 2048;

/**
 * Régin's flow for the counts of listed keys: domain consistent on the items, given the bounds of
 * the counts. With `boundsCounts`, two more flows for each count give its bounds (Quimper and others).
 */
export class CardinalityFlow {
  readonly reason: Reason;
  private cuts?: FlowCut;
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
    this.reason = reasonByRefuting(store, (contrary) => this.refute(contrary));
  }

  post(): void {
    const { store } = this;
    const self = postRedundant(store, this);
    store.watchAll(self, this.table.columns[0].vars, ON_DOMAIN);
    store.watchAll(self, this.counts, ON_BOUNDS);
  }

  filter(): boolean {
    const { store, table, flow, listed, counts } = this;
    if (!this.load(store, table, flow)) return true;
    if (!flow.filter()) return false;
    if (!this.boundsCounts || table.rowCount * listed.length > MOST_BOUNDED) return true;
    for (let k = 0; k < listed.length; k++) {
      if (!store.isFixed(counts[k]) && !this.boundCount(k)) return false;
    }
    return true;
  }

  private load(domains: DomainReader, table: KeyTable, flow: LoadFlow): boolean {
    const { listed, counts } = this;
    if (!table.load(domains)) return false;
    flow.allow(table.itemCount);
    for (let k = 0; k < listed.length; k++) {
      const slot = table.numbering.slotOf(listed[k]);
      flow.min[slot] = domains.min(counts[k]);
      flow.max[slot] = domains.max(counts[k]);
    }
    return true;
  }

  private refute(contrary: Contrary): boolean {
    const { listed, counts } = this;
    const cuts = (this.cuts ??= new FlowCut(this.table.twin()));
    const { table, flow } = cuts;
    const kind = this.load(contrary, table, flow) ? cuts.refute(contrary) : Cut.None;
    for (let k = 0; kind !== Cut.None && k < listed.length; k++) {
      const slot = table.numbering.slotOf(listed[k]);
      if (!contains(cuts.cut, slot)) continue;
      if (kind === Cut.Overfull) contrary.atMost(counts[k], flow.max[slot]);
      else contrary.atLeast(counts[k], flow.min[slot]);
    }
    return kind !== Cut.None;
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
