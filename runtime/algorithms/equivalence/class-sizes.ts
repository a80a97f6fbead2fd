/** Limits on how many items the fullest and the emptiest of the keys in use have. */
import { reasonByRefuting, type Contrary } from "../../elementary/contrary.js";
import type { Var } from "../../kernel/constants.js";
import type { Reason } from "../../kernel/reasons.js";
import type { Store } from "../../kernel/store.js";
import { Cut, FlowCut } from "./flow-cut.js";
import { KeyTable } from "./key-table.js";
import type { Keys } from "./keys.js";
import { LoadFlow } from "./load-flow.js";
import { mayHaveSizes, reasonByLoads } from "./load-ranges.js";
import { ABSENT } from "./numbering.js";
import { countPossible, forceSlot, removeSlots } from "./rows.js";
import { filled, insert, NOTHING } from "./slot-sets.js";

/** The bounds of a `LoadFlow`, enforced by the flow or, if not `full`, by counting. */
export class LoadBounds {
  readonly table: KeyTable;
  readonly flow: LoadFlow;
  possible = NOTHING;
  private closed = NOTHING;

  constructor(
    store: Store,
    keys: Keys,
    readonly full: boolean,
  ) {
    this.table = new KeyTable(store, [keys]);
    this.flow = new LoadFlow(this.table);
  }

  load(): boolean {
    if (!this.table.load()) return false;
    this.possible = countPossible(this.table, this.possible);
    this.flow.allow(this.table.itemCount);
    return true;
  }

  enforce(): boolean {
    const { table, possible } = this;
    const { min, max } = this.flow;
    const fixed = table.fixed[0];
    const closed = (this.closed = filled(this.closed, table.wordCount));
    let isClosing = false;
    let isBinding = false;
    for (let slot = 1; slot < table.slotCount; slot++) {
      if (fixed[slot] > max[slot] || possible[slot] < min[slot]) return false;
      if (fixed[slot] >= min[slot] && possible[slot] <= max[slot]) continue;
      isBinding = true;
      if (this.full) continue;
      if (possible[slot] === min[slot] && !forceSlot(table, slot)) return false;
      if (fixed[slot] < max[slot]) continue;
      insert(closed, slot);
      isClosing = true;
    }
    for (let row = 0; isClosing && row < table.rowCount; row++) {
      if (!removeSlots(table, row, closed)) return false;
    }
    return !this.full || !isBinding || this.flow.filter();
  }
}

/** No key has more than `limit` items. Domain consistent if `full`. */
export class LargestAtMost {
  readonly reason: Reason;
  private cuts?: FlowCut;
  private readonly loads: LoadBounds;

  constructor(
    private readonly store: Store,
    keys: Keys,
    private readonly limit: Var,
    full: boolean,
  ) {
    this.loads = new LoadBounds(store, keys, full);
    this.reason = reasonByRefuting(store, (contrary) => this.refute(contrary));
  }

  private refute(contrary: Contrary): boolean {
    const cuts = (this.cuts ??= new FlowCut(this.loads.table.twin()));
    const most = contrary.max(this.limit);
    if (most >= 0) {
      if (!cuts.table.load(contrary)) return false;
      cuts.flow.allow(most);
      if (cuts.refute(contrary) === Cut.None) return false;
    }
    contrary.atMost(this.limit, most);
    return true;
  }

  filter(): boolean {
    const { store, loads, limit } = this;
    const { table, flow } = loads;
    if (!loads.load()) return true;
    let least = Math.max(0, store.min(limit));
    for (let slot = 1; slot < table.slotCount; slot++)
      least = Math.max(least, table.fixed[0][slot]);
    if (loads.full) {
      for (flow.assignment.clear(); least < store.max(limit); least++) {
        flow.allow(least);
        flow.assignment.fill(flow.max);
        if (flow.assignment.unplaced === 0) break;
      }
    }
    if (!store.setMin(limit, least)) return false;
    flow.allow(store.max(limit));
    return loads.enforce();
  }
}

/** The emptiest key in use has exactly `size` items, or none is in use and `size` is 0. */
export class SmallestSize {
  readonly reason: Reason;
  private readonly loads: LoadBounds;

  constructor(
    private readonly store: Store,
    keys: Keys,
    private readonly size: Var,
    full: boolean,
  ) {
    this.loads = new LoadBounds(store, keys, full);
    const { length } = keys.vars;
    this.reason = reasonByLoads(
      store,
      this.loads.table,
      size,
      (ranges) => !mayHaveSizes(ranges, length, [ranges.min, ranges.max], [0, length]),
    );
  }

  filter(): boolean {
    const { store, loads, size } = this;
    if (!loads.load()) return true;
    const { table, possible } = loads;
    const fixed = table.fixed[0];
    const mayBeEmpty = possible[ABSENT] === table.itemCount;
    let usedCount = 0;
    let least = table.itemCount;
    let most = table.itemCount;
    let mostOfAny = 0;
    for (let slot = 1; slot < table.slotCount; slot++) {
      if (possible[slot] === 0) continue;
      least = Math.min(least, Math.max(1, fixed[slot]));
      mostOfAny = Math.max(mostOfAny, possible[slot]);
      if (fixed[slot] === 0) continue;
      usedCount++;
      most = Math.min(most, possible[slot]);
    }
    const share = ((table.itemCount - fixed[ABSENT]) / Math.max(1, usedCount)) | 0;
    if (!store.setRange(size, mayBeEmpty ? 0 : least, Math.min(most, mostOfAny, share)))
      return false;
    this.fillEach(store.min(size));
    if (store.max(size) === 0) loads.flow.allow(0);
    else if (!mayBeEmpty) this.keepOneSmall(store.max(size));
    return loads.enforce();
  }

  /** A key in use gets `least` items, and one that cannot gets none. */
  private fillEach(least: number): void {
    const { table, possible, flow } = this.loads;
    const fixed = table.fixed[0];
    let spare = table.rowCount;
    for (let slot = 1; slot < table.slotCount; slot++) {
      if (fixed[slot] === 0) continue;
      flow.min[slot] = least;
      spare -= Math.max(0, least - fixed[slot]);
    }
    for (let slot = 1; slot < table.slotCount; slot++) {
      if (fixed[slot] === 0 && Math.min(possible[slot], spare) < least) flow.max[slot] = 0;
    }
  }

  /** If only one slot can still have a key with at most `most` items, it must. */
  private keepOneSmall(most: number): void {
    const { table, possible, flow } = this.loads;
    const fixed = table.fixed[0];
    let only = 0;
    for (let slot = 1; slot < table.slotCount; slot++) {
      if (possible[slot] === 0 || flow.max[slot] === 0 || fixed[slot] > most) continue;
      if (only > 0) return;
      only = slot;
    }
    if (only === 0) return;
    flow.min[only] = Math.max(1, flow.min[only]);
    if (table.numbering.width(only) === 1) flow.max[only] = most;
  }
}
