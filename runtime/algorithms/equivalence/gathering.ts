/** Limits that ask items to come together on few keys, judged by what each key could gather. */
import type { Var } from "../../kernel/constants.js";
import type { Store } from "../../kernel/store.js";
import { KeyTable } from "./key-table.js";
import type { Keys } from "./keys.js";
import { ABSENT } from "./numbering.js";
import { countPossible, leastOf, removeAbove } from "./rows.js";
import { filled, insert, NOTHING } from "./slot-sets.js";

/** At least `limit` pairs of items share a key. An open item owns half of each pair with another. */
export class PairsAtLeast {
  private readonly table: KeyTable;
  private losses = NOTHING;

  constructor(
    private readonly store: Store,
    keys: Keys,
    private readonly limit: Var,
  ) {
    this.table = new KeyTable(store, [keys]);
  }

  filter(): boolean {
    const { store, table, limit } = this;
    if (!table.load()) return true;
    const fixed = table.fixed[0];
    // Twice the pairs that an open item would own on each slot, negated.
    const losses = (this.losses = countPossible(table, this.losses));
    let twice = (losses[ABSENT] = 0);
    for (let slot = 1; slot < table.slotCount; slot++) {
      twice += fixed[slot] * fixed[slot] - fixed[slot];
      losses[slot] = 1 - fixed[slot] - losses[slot];
    }
    for (let row = 0; row < table.rowCount; row++) twice -= leastOf(table, row, losses);
    if (!store.setMax(limit, Math.floor(twice / 2))) return false;
    const slack = twice - 2 * store.min(limit);
    for (let row = 0; row < table.rowCount && slack < 2 * table.itemCount; row++) {
      if (!removeAbove(table, row, losses, leastOf(table, row, losses) + slack)) return false;
    }
    return true;
  }
}

/** Some key has at least `limit` items. Domain consistent. */
export class LargestAtLeast {
  private readonly table: KeyTable;
  private possible = NOTHING;
  private candidates = NOTHING;

  constructor(
    private readonly store: Store,
    keys: Keys,
    private readonly limit: Var,
  ) {
    this.table = new KeyTable(store, [keys]);
  }

  filter(): boolean {
    const { store, table, limit } = this;
    if (!table.load()) return true;
    const possible = (this.possible = countPossible(table, this.possible));
    let most = 0;
    for (let slot = 1; slot < table.slotCount; slot++) most = Math.max(most, possible[slot]);
    if (!store.setMax(limit, most)) return false;
    if (most > store.min(limit) || most === 0) return true;
    const candidates = (this.candidates = filled(this.candidates, table.wordCount));
    for (let slot = 1; slot < table.slotCount; slot++) {
      if (possible[slot] === most) insert(candidates, slot);
    }
    for (let row = 0; row < table.rowCount; row++) {
      if (this.isNeededByAll(row) && !table.keep(row, candidates)) return false;
    }
    return true;
  }

  private isNeededByAll(row: number): boolean {
    const { table, candidates } = this;
    for (let index = 0; index < table.wordCount; index++) {
      if ((candidates[index] & ~table.word(row, index)) !== 0) return false;
    }
    return true;
  }
}

/** Exactly `count` items have a key. Domain consistent. */
export class PresentCount {
  constructor(
    private readonly store: Store,
    private readonly keys: Keys,
    private readonly count: Var,
  ) {}

  filter(): boolean {
    const { store, count } = this;
    const { vars, absent } = this.keys;
    let sure = 0;
    let possible = 0;
    for (let i = 0; i < vars.length; i++) {
      if (!store.has(vars[i], absent)) sure++;
      else if (!store.isFixed(vars[i])) possible++;
    }
    possible += sure;
    if (!store.setRange(count, sure, possible)) return false;
    const isFull = store.max(count) === sure;
    if (!isFull && store.min(count) < possible) return true;
    for (let i = 0; i < vars.length; i++) {
      if (store.isFixed(vars[i]) || !store.has(vars[i], absent)) continue;
      if (!(isFull ? store.fix(vars[i], absent) : store.remove(vars[i], absent))) return false;
    }
    return true;
  }
}
