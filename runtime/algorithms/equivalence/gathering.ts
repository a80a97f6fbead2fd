/** Limits that ask items to come together on few keys, judged by what each key could gather. */
import { reasonByRefuting, type Contrary } from "../../elementary/contrary.js";
import type { Var } from "../../kernel/constants.js";
import type { Reason } from "../../kernel/reasons.js";
import { DIFFERS, EQUALS } from "../../kernel/facts.js";
import type { Store } from "../../kernel/store.js";
import { KeyTable } from "./key-table.js";
import type { Keys } from "./keys.js";
import { reasonByLoads, type LoadRanges } from "./load-ranges.js";
import { ABSENT } from "./numbering.js";
import { countPossible, leastOf, removeAbove } from "./rows.js";
import { filled, insert, NOTHING } from "./slot-sets.js";

/**
 * An upper bound on the pairs. Within a key's range, its pairs lie below the chord; the open items go
 * to the steepest chords.
 */
function mostPairs({ slotCount, low: [low], high: [high] }: LoadRanges, itemCount: number): number {
  let open = itemCount - low[ABSENT];
  let twice = 0;
  for (let slot = 1; slot < slotCount; slot++) {
    open -= low[slot];
    twice += low[slot] * (low[slot] - 1);
  }
  const allOpen = open;
  const room = (slot: number): number => Math.min(high[slot] - low[slot], allOpen);
  for (let above = Infinity; open > 0 && above > 0;) {
    let steepest = 0;
    let places = 0;
    for (let slot = 1; slot < slotCount; slot++) {
      const slope = 2 * low[slot] + room(slot) - 1;
      if (slope >= above || slope < steepest || room(slot) === 0) continue;
      places = room(slot) + (slope === steepest ? places : 0);
      steepest = slope;
    }
    twice += steepest * Math.min(open, places);
    open -= places;
    above = steepest;
  }
  return Math.floor(twice / 2);
}

/** At least `limit` pairs of items share a key. An open item owns half of each pair with another. */
export class PairsAtLeast {
  readonly reason: Reason;
  private readonly table: KeyTable;
  private losses = NOTHING;

  constructor(
    private readonly store: Store,
    keys: Keys,
    private readonly limit: Var,
  ) {
    this.table = new KeyTable(store, [keys]);
    this.reason = reasonByLoads(
      store,
      this.table,
      limit,
      (ranges) => mostPairs(ranges, keys.vars.length) < ranges.min,
    );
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
  readonly reason: Reason;
  private readonly table: KeyTable;
  private possible = NOTHING;
  private candidates = NOTHING;

  constructor(
    private readonly store: Store,
    keys: Keys,
    private readonly limit: Var,
  ) {
    this.table = new KeyTable(store, [keys]);
    this.reason = reasonByLoads(store, this.table, limit, ({ slotCount, high: [high], min }) => {
      for (let slot = 1; slot < slotCount; slot++) if (high[slot] >= min) return false;
      return min > 0;
    });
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
  readonly reason: Reason;

  constructor(
    private readonly store: Store,
    private readonly keys: Keys,
    private readonly count: Var,
  ) {
    this.reason = reasonByRefuting(store, (contrary) => this.refute(contrary));
  }

  private refute(contrary: Contrary): boolean {
    const { count } = this;
    const { vars, absent } = this.keys;
    const [least, most] = [contrary.min(count), contrary.max(count)];
    for (const x of vars) contrary.offer(x, DIFFERS, absent);
    if (contrary.stateOldest(most + 1)) {
      contrary.atMost(count, most);
      return true;
    }
    for (const x of vars) contrary.offer(x, EQUALS, absent);
    if (!contrary.stateOldest(vars.length - least + 1)) return false;
    contrary.atLeast(count, least);
    return true;
  }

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
