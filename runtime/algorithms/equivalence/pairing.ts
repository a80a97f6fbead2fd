/**
 * At least `limit` items of the first column can each be paired with an item of the second that
 * has the same key. Every open item is put on a key, and items are moved along augmenting paths
 * from keys with a surplus of the first column to keys that lack some. At a tight limit an item
 * keeps the keys that lose no pair, which is domain consistent (Beldiceanu, Katriel and Thiel).
 */
import { reasonByRefuting } from "../../elementary/contrary.js";
import type { Var } from "../../kernel/constants.js";
import type { Reason } from "../../kernel/reasons.js";
import type { Store } from "../../kernel/store.js";
import { KeyTable } from "./key-table.js";
import type { Keys } from "./keys.js";
import { reasonByLoads } from "./load-ranges.js";
import { PairingFlow } from "./pairing-flow.js";
import { countPossible, forceSlot, removeSlots } from "./rows.js";
import { filled, insert, NOTHING } from "./slot-sets.js";

export class PairedAtLeast {
  readonly reason: Reason;
  private readonly table: KeyTable;
  private readonly flow: PairingFlow;
  private possible = NOTHING;
  private wanted = NOTHING;

  constructor(
    private readonly store: Store,
    first: Keys,
    second: Keys,
    private readonly limit: Var,
    private readonly full: boolean,
  ) {
    this.table = new KeyTable(store, [first, second]);
    this.flow = new PairingFlow(this.table);
    let twin: PairingFlow | undefined;
    this.reason = reasonByRefuting(store, (contrary) => {
      twin ??= new PairingFlow(this.table.twin());
      if (!twin.refute(contrary, contrary.min(limit))) return false;
      contrary.atLeast(limit, contrary.min(limit));
      return true;
    });
  }

  filter(): boolean {
    const { store, limit } = this;
    if (!this.table.load()) return true;
    if (!this.full) return this.count(0) && this.count(1);
    const most = this.flow.maximise();
    return store.setMax(limit, most) && (most > store.min(limit) || this.flow.prune());
  }

  /** The cheap rule: an item of this column is paired only if the other can have its key to spare. */
  private count(side: number): boolean {
    const { store, table, limit } = this;
    const { slotCount, secondRow, rowCount } = table;
    const fixed = table.fixed[side];
    const offered = (this.possible = countPossible(table, this.possible, 1 - side));
    const wanted = (this.wanted = filled(this.wanted, table.wordCount));
    const from = side === 0 ? 0 : secondRow;
    const to = side === 0 ? secondRow : rowCount;
    let most = 0;
    for (let slot = 1; slot < slotCount; slot++) {
      most += Math.min(fixed[slot], offered[slot]);
      if (offered[slot] > fixed[slot]) insert(wanted, slot);
    }
    for (let row = from; row < to; row++) if (table.firstIn(row, wanted) >= 0) most++;
    if (!store.setMax(limit, most)) return false;
    if (most > store.min(limit)) return true;
    for (let row = from; row < to; row++) {
      if (table.firstIn(row, wanted) >= 0 && !table.keep(row, wanted)) return false;
    }
    for (let slot = 1; slot < slotCount; slot++) {
      if (offered[slot] > fixed[slot] || offered[slot] === table.fixed[1 - side][slot]) continue;
      if (!forceSlot(table, slot, side === 0 ? to : 0, side === 0 ? rowCount : from)) return false;
    }
    return true;
  }
}

/** At most `limit` such pairs can be made. At the limit, no item may join an unpaired one. */
export class PairedAtMost {
  readonly reason: Reason;
  private readonly table: KeyTable;
  private surplus = NOTHING;
  private lacking = NOTHING;

  constructor(
    private readonly store: Store,
    first: Keys,
    second: Keys,
    private readonly limit: Var,
  ) {
    this.table = new KeyTable(store, [first, second]);
    this.reason = reasonByLoads(store, this.table, limit, ({ slotCount, low, max }) => {
      let pairs = 0;
      for (let slot = 1; slot < slotCount; slot++) pairs += Math.min(low[0][slot], low[1][slot]);
      return pairs > max;
    });
  }

  filter(): boolean {
    const { store, table, limit } = this;
    if (!table.load()) return true;
    const surplus = (this.surplus = filled(this.surplus, table.wordCount));
    const lacking = (this.lacking = filled(this.lacking, table.wordCount));
    let pairs = 0;
    for (let slot = 1; slot < table.slotCount; slot++) {
      const excess = table.fixed[0][slot] - table.fixed[1][slot];
      pairs += Math.min(table.fixed[0][slot], table.fixed[1][slot]);
      if (excess !== 0) insert(excess > 0 ? surplus : lacking, slot);
    }
    if (!store.setMin(limit, pairs)) return false;
    for (let row = 0; row < table.rowCount && pairs === store.max(limit); row++) {
      if (!removeSlots(table, row, row < table.secondRow ? lacking : surplus)) return false;
    }
    return true;
  }
}
