/**
 * Of each of two columns, so many items have a key that the other column has too. An item surely
 * has if all its keys are in use over there, and may have if one of them can be. The fixed items
 * that wait for their key are bounded by the heaviest keys that the other's open items could take.
 */
import { lowestBit } from "../../kernel/bits.js";
import { reasonByRefuting } from "../../elementary/contrary.js";
import type { Var } from "../../kernel/constants.js";
import type { Reason } from "../../kernel/reasons.js";
import type { Store } from "../../kernel/store.js";
import { CommonReasons } from "./common-reasons.js";
import { KeyTable } from "./key-table.js";
import type { Keys } from "./keys.js";
import { ABSENT } from "./numbering.js";
import { addRow, forceSlot, isWithin, removeSlots } from "./rows.js";
import { contains, erase, filled, insert, NOTHING, sized } from "./slot-sets.js";

class Side {
  /** The keys of its fixed items, and those that its items can come to share. */
  used = NOTHING;
  reach = NOTHING;
  fixed = NOTHING;
  from = 0;
  to = 0;
  /** How many items surely have a common key, and how many more keys its open items can share. */
  least = 0;
  spare = 0;

  constructor(readonly count: Var) {}

  read(table: KeyTable, side: number): void {
    const used = (this.used = filled(this.used, table.wordCount));
    const fixed = (this.fixed = table.fixed[side]);
    this.from = side === 0 ? 0 : table.secondRow;
    this.to = side === 0 ? table.secondRow : table.rowCount;
    for (let slot = 1; slot < table.slotCount; slot++) if (fixed[slot] > 0) insert(used, slot);
  }

  /** Once the count is reached, an item that is not sure to share its key shares none. */
  meet(table: KeyTable, other: Side, most: number): void {
    const { used, fixed, from, to } = this;
    const reach = (this.reach = sized(this.reach, table.wordCount));
    let least = 0;
    for (let index = 0; index < table.wordCount; index++) {
      reach[index] = used[index];
      for (let bits = used[index] & other.used[index]; bits !== 0; bits &= bits - 1) {
        least += fixed[(index << 5) + lowestBit(bits)];
      }
    }
    this.spare = most - least;
    for (let row = from; row < to; row++) {
      if (!isWithin(table, row, other.used)) continue;
      least++;
      addRow(table, row, reach);
    }
    for (let row = from; row < to && least < most; row++) addRow(table, row, reach);
    erase(reach, ABSENT);
    this.least = least;
  }
}

export class CommonCounts {
  readonly reason: Reason;
  private readonly table: KeyTable;
  private readonly first: Side;
  private readonly second: Side;
  /** The keys of fixed items that the other column does not have yet, but can. */
  private awaited = NOTHING;
  private chosen = NOTHING;
  /** For each number of fixed items, how many awaited keys have it. */
  private readonly weights: Int32Array;

  constructor(
    private readonly store: Store,
    first: Keys,
    second: Keys,
    firstCount: Var,
    secondCount: Var,
  ) {
    this.table = new KeyTable(store, [first, second]);
    this.first = new Side(firstCount);
    this.second = new Side(secondCount);
    this.weights = new Int32Array(this.table.itemCount + 1);
    let reasons: CommonReasons | undefined;
    this.reason = reasonByRefuting(store, (contrary) =>
      (reasons ??= new CommonReasons(this.table.twin(), [firstCount, secondCount])).refute(
        contrary,
      ),
    );
  }

  filter(): boolean {
    const { store, table, first, second } = this;
    if (!table.load()) return true;
    first.read(table, 0);
    second.read(table, 1);
    first.meet(table, second, store.max(first.count));
    second.meet(table, first, store.max(second.count));
    return this.bound(first, second) && this.bound(second, first);
  }

  private bound(own: Side, other: Side): boolean {
    const { store, table, weights } = this;
    const { fixed, count, least } = own;
    const awaited = (this.awaited = filled(this.awaited, table.wordCount));
    let most = 0;
    let heaviest = 0;
    let waiting = 0;
    for (let index = 0; index < table.wordCount; index++) {
      for (let bits = own.used[index] & other.reach[index]; bits !== 0; bits &= bits - 1) {
        const slot = (index << 5) + lowestBit(bits);
        if (other.fixed[slot] > 0) most += fixed[slot];
        else {
          insert(awaited, slot);
          while (heaviest < fixed[slot]) weights[++heaviest] = 0;
          weights[fixed[slot]]++;
          waiting += fixed[slot];
        }
      }
    }
    for (let row = own.from; row < own.to; row++) if (table.firstIn(row, other.reach) >= 0) most++;
    let candidates = 0;
    for (let row = other.from; row < other.to; row++)
      if (table.firstIn(row, awaited) >= 0) candidates++;
    let takers = Math.min(candidates, other.spare);
    const withAllAwaited = most + waiting;
    let lightest = 0;
    for (let weight = heaviest; weight > 0 && takers > 0; weight--) {
      const taken = Math.min(takers, weights[weight]);
      most += taken * weight;
      takers -= taken;
      if (takers === 0 && candidates <= other.spare) lightest = weight;
    }
    if (!store.setRange(count, least, most)) return false;
    if (store.min(count) > 0 && !store.setMin(other.count, 1)) return false;
    if (store.max(count) === 0 && !store.setMax(other.count, 0)) return false;
    const room = store.max(count) - least;
    const slack = most - store.min(count);
    return (
      (room >= Math.max(1, heaviest) || this.avoid(own, other, room)) &&
      (slack > 0 || this.keepWhereMet(own, other.reach, other.reach)) &&
      (slack >= lightest ||
        this.keepWhereMet(other, awaited, this.heavier(own, lightest - slack - 1))) &&
      (withAllAwaited - store.min(count) >= heaviest ||
        this.supply(own, other, withAllAwaited - store.min(count)))
    );
  }

  /** The awaited keys that have more than `weight` fixed items. */
  private heavier({ fixed }: Side, weight: number): Int32Array {
    const chosen = (this.chosen = filled(this.chosen, this.table.wordCount));
    for (let slot = 1; slot < this.table.slotCount; slot++) {
      if (fixed[slot] > weight && contains(this.awaited, slot)) insert(chosen, slot);
    }
    return chosen;
  }

  /** Only `room` more items may come to have a common key. */
  private avoid(own: Side, other: Side, room: number): boolean {
    const { table } = this;
    for (let row = own.from; row < own.to && room === 0; row++) {
      if (!isWithin(table, row, other.used) && !removeSlots(table, row, other.used)) return false;
    }
    const tooHeavy = this.heavier(own, room);
    for (let row = other.from; row < other.to; row++) {
      if (!removeSlots(table, row, tooHeavy)) return false;
    }
    return true;
  }

  private keepWhereMet({ from, to }: Side, met: Int32Array, kept: Int32Array): boolean {
    const { table } = this;
    for (let row = from; row < to; row++) {
      if (table.firstIn(row, met) >= 0 && !table.keep(row, kept)) return false;
    }
    return true;
  }

  /** An awaited key that weighs more than can be spared goes to the only item that can have it. */
  private supply(own: Side, { from, to }: Side, spare: number): boolean {
    const { table } = this;
    const needed = this.heavier(own, spare);
    for (let slot = 1; slot < table.slotCount; slot++) {
      if (!contains(needed, slot)) continue;
      let takers = 0;
      for (let row = from; row < to && takers < 2; row++) if (table.has(row, slot)) takers++;
      if (takers === 1 && !forceSlot(table, slot, from, to)) return false;
    }
    return true;
  }
}
