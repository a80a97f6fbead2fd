/**
 * Reasons for the rules that count. Each key's load lies between its fixed items and its possible
 * ones. If a test finds those ranges impossible, each is widened for as long as it still does, and
 * what is left is stated.
 */
import { reasonByRefuting, type Contrary } from "../../elementary/contrary.js";
import { END, type Var } from "../../kernel/constants.js";
import { DIFFERS, EQUALS } from "../../kernel/facts.js";
import type { Reason } from "../../kernel/reasons.js";
import type { Store } from "../../kernel/store.js";
import type { KeyTable } from "./key-table.js";
import { ABSENT } from "./numbering.js";
import { stateLacks } from "./premises.js";
import { countPossible } from "./rows.js";
import { NOTHING, sized } from "./slot-sets.js";

/** Widening tests all slots for each slot, so it is left out beyond this many. */
const MOST_SLOTS = 256;

/** For each column and slot, the bounds of the load; and the bounds of the rule's variable. */
export interface LoadRanges {
  readonly slotCount: number;
  readonly low: readonly Int32Array[];
  readonly high: readonly Int32Array[];
  readonly min: number;
  readonly max: number;
}

class Widening implements LoadRanges {
  readonly low = [NOTHING, NOTHING];
  readonly high = [NOTHING, NOTHING];
  slotCount = 0;
  min = 0;
  max = 0;

  constructor(
    private readonly table: KeyTable,
    private readonly limit: Var,
    private readonly isImpossible: (ranges: LoadRanges) => boolean,
  ) {}

  refute(contrary: Contrary): boolean {
    const { table, limit, low, high } = this;
    const { columns, numbering } = table;
    // Of a slot with several keys, only that it is empty can be said.
    const isRange = (slot: number): boolean =>
      slot !== ABSENT && numbering.lastKey(slot) > numbering.lastKey(slot - 1) + 1;
    if (!table.load(contrary) || table.slotCount > MOST_SLOTS) return false;
    const slotCount = (this.slotCount = table.slotCount);
    for (let side = 0; side < columns.length; side++) {
      low[side] = sized(low[side], slotCount);
      low[side].set(table.fixed[side].subarray(0, slotCount));
      high[side] = countPossible(table, high[side], side);
      for (let slot = 1; slot < slotCount; slot++)
        if (high[side][slot] > 0 && isRange(slot)) return false;
    }
    const min = (this.min = contrary.min(limit));
    const max = (this.max = contrary.max(limit));
    if (!this.isImpossible(this)) return false;
    this.min = -END;
    if (!this.isImpossible(this)) contrary.atLeast(limit, (this.min = min));
    this.max = END;
    if (!this.isImpossible(this)) contrary.atMost(limit, (this.max = max));
    columns.forEach(({ vars, absent }, side) => {
      for (let slot = absent === END ? 1 : 0; slot < slotCount; slot++) {
        if (!isRange(slot)) this.widen(high[side], slot, vars.length);
      }
    });
    columns.forEach((_, side) => {
      for (let slot = 0; slot < slotCount; slot++) this.widen(low[side], slot, 0);
      this.state(contrary, side, isRange);
    });
    return true;
  }

  /** Moves a bound as far toward `goal` as leaves the ranges impossible. */
  private widen(bounds: Int32Array, slot: number, goal: number): void {
    let kept = bounds[slot];
    bounds[slot] = goal;
    if (kept === goal || this.isImpossible(this)) return;
    for (let lost = goal; Math.abs(kept - lost) > 1;) {
      bounds[slot] = (kept + lost) >> 1;
      if (this.isImpossible(this)) kept = bounds[slot];
      else lost = bounds[slot];
    }
    bounds[slot] = kept;
  }

  private state(contrary: Contrary, side: number, isRange: (slot: number) => boolean): void {
    const { columns, numbering } = this.table;
    const { vars, offsets, absent } = columns[side];
    const offer = (slot: number, kind: number, count: number): void => {
      for (let item = 0; count > 0 && item < vars.length; item++) {
        const value = slot === ABSENT ? absent : numbering.lastKey(slot) - offsets[item];
        contrary.offer(vars[item], kind, slot !== ABSENT && value === absent ? END : value);
      }
      if (!contrary.stateOldest(count)) contrary.why.fallback();
    };
    const lacks = (low: number, high: number): void =>
      vars.forEach((_, item) => stateLacks(contrary, columns[side], item, low, high));
    for (let slot = 0; slot < this.slotCount; slot++) {
      if (isRange(slot)) {
        lacks(numbering.lastKey(slot - 1) + 1, numbering.lastKey(slot));
        continue;
      }
      offer(slot, EQUALS, this.low[side][slot]);
      offer(slot, DIFFERS, vars.length - this.high[side][slot]);
    }
    lacks(-Infinity, numbering.lastKey(0));
    lacks(numbering.lastKey(this.slotCount - 1) + 1, Infinity);
  }
}

/** `isImpossible` must be right of any ranges. Slot 0 has the items without a key. */
export function reasonByLoads(
  store: Store,
  table: KeyTable,
  limit: Var,
  isImpossible: (ranges: LoadRanges) => boolean,
): Reason {
  let widening: Widening | undefined;
  return reasonByRefuting(store, (contrary) =>
    (widening ??= new Widening(table.twin(), limit, isImpossible)).refute(contrary),
  );
}

/**
 * Whether the keys in use can have loads whose least lies within `floors` and whose spread within
 * `spreads`. It may say yes wrongly.
 */
export function mayHaveSizes(
  { slotCount, low: [low], high: [high] }: LoadRanges,
  itemCount: number,
  [leastFloor, mostFloor]: readonly number[],
  [leastSpread, mostSpread]: readonly number[],
): boolean {
  const fewest = itemCount - high[ABSENT];
  const most = itemCount - low[ABSENT];
  let mostFixed = 0;
  for (let slot = 1; slot < slotCount; slot++) mostFixed = Math.max(mostFixed, low[slot]);
  const allowsNone = leastFloor <= 0 && mostFloor >= 0 && leastSpread <= 0 && mostSpread >= 0;
  if (allowsNone && fewest === 0 && mostFixed === 0) return true;
  const first = Math.max(1, leastFloor, mostFixed - mostSpread);
  for (let floor = first; floor <= Math.min(mostFloor, most) && mostSpread >= 0; floor++) {
    const ceiling = floor + mostSpread;
    const peak = floor + Math.max(0, leastSpread);
    let need = 0;
    let room = 0;
    let newKeys = 0;
    // What it takes beyond `need` to have a key at the floor, and one at the peak.
    let forFloor = Infinity;
    let forPeak = Infinity;
    for (let slot = 1; slot < slotCount; slot++) {
      const own = low[slot] > 0 ? Math.max(floor, low[slot]) : 0;
      if (high[slot] < floor) {
        if (own > 0) return false;
        continue;
      }
      need += own;
      if (own > 0) room += Math.min(ceiling, high[slot]);
      else newKeys++;
      if (own <= floor) forFloor = Math.min(forFloor, floor - own);
      if (high[slot] >= peak) forPeak = Math.min(forPeak, Math.max(0, peak - own));
    }
    if (need > most) return false;
    const extra = peak > floor ? forFloor + forPeak : forFloor;
    const mostNew = Math.min(newKeys, Math.floor((most - need) / floor));
    if (need + extra <= most && room + mostNew * ceiling >= fewest) return true;
  }
  return false;
}
