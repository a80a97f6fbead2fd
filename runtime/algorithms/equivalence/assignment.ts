import { lowestBit } from "../../kernel/bits.js";
import type { KeyTable } from "./key-table.js";
import { contains, erase, filled, insert, NOTHING, sized } from "./slot-sets.js";

/**
 * A maximum flow from the rows of a one-column table to slots of limited capacity, by augmenting
 * paths found a word at a time. It starts from the keys of the last run, whatever became of it.
 */
export class Assignment {
  /** The slot of each row, or −1. */
  readonly place: Int32Array;
  /** The items on each slot, fixed ones included. */
  load = NOTHING;
  /** The rows on each slot, as a list that ends with −1. */
  first = NOTHING;
  readonly next: Int32Array;
  unplaced = 0;
  private readonly previous: Int32Array;
  private readonly lastKeys: Int32Array;
  private readonly queue: Int32Array;
  private spare = NOTHING;
  /** The slots of the search under way, and those from which no spare one can be reached. */
  private seen = NOTHING;
  private reachedBy = NOTHING;

  constructor(readonly table: KeyTable) {
    const perRow = (): Int32Array => new Int32Array(table.itemCount);
    this.place = perRow();
    this.next = perRow();
    this.previous = perRow();
    this.lastKeys = perRow();
    this.queue = perRow();
  }

  /** Leaves only the fixed items on the slots. */
  clear(): void {
    const { slotCount, rowCount, fixed } = this.table;
    const load = (this.load = sized(this.load, slotCount));
    for (let slot = 0; slot < slotCount; slot++) load[slot] = fixed[0][slot];
    this.first = filled(this.first, slotCount, -1);
    this.reachedBy = sized(this.reachedBy, slotCount);
    filled(this.place, rowCount, -1);
    this.unplaced = rowCount;
  }

  /** Places as many more rows as the capacities allow, lowering no load. Gives the room left. */
  fill(capacity: Int32Array): number {
    const { table, load, place, lastKeys } = this;
    const { slotCount, rowCount, wordCount, numbering, itemOf } = table;
    const spare = (this.spare = filled(this.spare, wordCount));
    this.seen = filled(this.seen, wordCount);
    let room = 0;
    for (let slot = 0; slot < slotCount; slot++) {
      if (load[slot] >= capacity[slot]) continue;
      room += capacity[slot] - load[slot];
      insert(spare, slot);
    }
    const before = this.unplaced;
    const goal = Math.max(0, before - room);
    for (let row = 0; row < rowCount && this.unplaced > goal; row++) {
      if (place[row] >= 0) continue;
      const slot = numbering.slotOf(lastKeys[itemOf[row]]);
      if (slot >= 0 && slot < slotCount && contains(spare, slot) && table.has(row, slot)) {
        this.shift(row, slot, capacity);
      }
    }
    for (let row = 0; row < rowCount && this.unplaced > goal; row++) {
      if (place[row] < 0) this.augment(row, capacity);
    }
    return room - before + this.unplaced;
  }

  /** Places every row so that each load lies within its bounds, if that can be done. */
  solve(min: Int32Array, max: Int32Array): boolean {
    this.clear();
    for (let slot = 0; slot < this.table.slotCount; slot++) {
      if (this.load[slot] > max[slot] || min[slot] > max[slot]) return false;
    }
    if (this.fill(min) > 0) return false;
    if (this.unplaced > 0) this.fill(max);
    return this.unplaced === 0;
  }

  private augment(root: number, capacity: Int32Array): void {
    const { table, queue, seen, first, next, place } = this;
    const { start, wordAt, bitsAt } = table;
    queue[0] = root;
    for (let head = 0, tail = 1; head < tail; head++) {
      const row = queue[head];
      const target = table.firstIn(row, this.spare);
      if (target >= 0) {
        for (let at = 1; at < tail; at++) erase(seen, place[queue[at]]);
        return this.shift(row, target, capacity);
      }
      for (let entry = start[row]; entry < start[row + 1]; entry++) {
        let bits = bitsAt[entry] & ~seen[wordAt[entry]];
        for (seen[wordAt[entry]] |= bits; bits !== 0; bits &= bits - 1) {
          const slot = (wordAt[entry] << 5) + lowestBit(bits);
          this.reachedBy[slot] = row;
          for (let other = first[slot]; other >= 0; other = next[other]) queue[tail++] = other;
        }
      }
    }
  }

  /** Moves a row to a spare slot, the row that reached its old slot to there, and so on. */
  private shift(last: number, target: number, capacity: Int32Array): void {
    const { table, first, next, previous, place } = this;
    if (++this.load[target] === capacity[target]) erase(this.spare, target);
    this.unplaced--;
    for (let row = last, slot = target; ; row = this.reachedBy[slot]) {
      const old = place[row];
      if (old >= 0) {
        if (previous[row] < 0) first[old] = next[row];
        else next[previous[row]] = next[row];
        if (next[row] >= 0) previous[next[row]] = previous[row];
      }
      next[row] = first[slot];
      previous[row] = -1;
      if (first[slot] >= 0) previous[first[slot]] = row;
      first[slot] = row;
      place[row] = slot;
      this.lastKeys[table.itemOf[row]] = table.numbering.lastKey(slot);
      if (old < 0) return;
      slot = old;
    }
  }
}
