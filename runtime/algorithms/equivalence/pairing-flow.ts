import type { Contrary } from "../../elementary/contrary.js";
import { lowestBit } from "../../kernel/bits.js";
import type { KeyTable } from "./key-table.js";
import { ABSENT } from "./numbering.js";
import { findItems, stateSlots } from "./premises.js";
import { contains, erase, filled, insert, NOTHING, sized } from "./slot-sets.js";

/**
 * A slot leads to another if a row of the first column can move from it to the other, or a row of
 * the second the opposite way: either carries one unit of surplus.
 */
export class PairingFlow {
  private readonly place: Int32Array;
  private readonly lastKeys: Int32Array;
  /** The rows that paths may use, and those of them that a search has yet to use. */
  private readonly rows: Int32Array;
  private rowCount = 0;
  private readonly waiting: Int32Array;
  /** The items of the first column on each slot, less those of the second. */
  private excess = NOTHING;
  private mover = NOTHING;
  private origin = NOTHING;
  private surplus = NOTHING;
  private lacking = NOTHING;
  private ahead = NOTHING;
  private behind = NOTHING;

  constructor(private readonly table: KeyTable) {
    this.place = new Int32Array(table.itemCount);
    this.lastKeys = new Int32Array(2 * table.itemCount);
    this.rows = new Int32Array(table.itemCount);
    this.waiting = new Int32Array(table.itemCount);
  }

  /** The greatest number of pairs. */
  maximise(): number {
    const { table, place, lastKeys } = this;
    const { slotCount, wordCount, secondRow, numbering, itemOf, itemCount } = table;
    const excess = (this.excess = sized(this.excess, slotCount));
    const surplus = (this.surplus = filled(this.surplus, wordCount));
    const lacking = (this.lacking = filled(this.lacking, wordCount));
    const ahead = (this.ahead = filled(this.ahead, wordCount, -1));
    this.mover = sized(this.mover, slotCount);
    this.origin = sized(this.origin, slotCount);
    this.rowCount = table.rowCount;
    erase(ahead, ABSENT);
    let pairs = secondRow;
    for (let slot = 1; slot < slotCount; slot++) {
      pairs += table.fixed[0][slot];
      excess[slot] = 0;
      this.tip(slot, table.fixed[0][slot] - table.fixed[1][slot]);
    }
    for (let row = 0; row < table.rowCount; row++) {
      const isFirst = row < secondRow;
      const last = numbering.slotOf(lastKeys[itemOf[row] + (isFirst ? 0 : itemCount)]);
      let slot = last > ABSENT && last < slotCount && table.has(row, last) ? last : -1;
      if (slot < 0) slot = table.firstIn(row, isFirst ? lacking : surplus);
      place[row] = slot < 0 ? table.firstIn(row, ahead) : slot;
      this.rows[row] = row;
      this.tip(place[row], isFirst ? 1 : -1);
    }
    while (this.augment());
    for (let slot = 1; slot < slotCount; slot++) if (excess[slot] > 0) pairs -= excess[slot];
    for (let row = 0; row < table.rowCount; row++) {
      lastKeys[itemOf[row] + (row < secondRow ? 0 : itemCount)] = numbering.lastKey(place[row]);
    }
    return pairs;
  }

  /** Removes the keys that would cost a pair. */
  prune(): boolean {
    const { table, place, rows, surplus, lacking, ahead } = this;
    const { wordCount, secondRow } = table;
    const behind = (this.behind = sized(this.behind, wordCount));
    for (let index = 0; index < wordCount; index++) surplus[index] = ahead[index];
    this.spread(lacking, false, NOTHING);
    let count = 0;
    for (let row = 0; row < table.rowCount; row++) {
      const needed = row < secondRow ? lacking : surplus;
      if (contains(row < secondRow ? surplus : lacking, place[row])) continue;
      if (!contains(needed, place[row])) rows[count++] = row;
      else if (!table.keep(row, needed)) return false;
    }
    while ((this.rowCount = count) > 0) {
      insert(filled(ahead, wordCount), place[rows[0]]);
      insert(filled(behind, wordCount), place[rows[0]]);
      this.spread(ahead, true, NOTHING);
      this.spread(behind, false, NOTHING);
      for (let index = 0; index < wordCount; index++) {
        const component = ahead[index] & behind[index];
        ahead[index] = component | lacking[index];
        behind[index] = component | surplus[index];
      }
      count = 0;
      for (let at = 0; at < this.rowCount; at++) {
        const row = rows[at];
        if (!contains(ahead, place[row])) rows[count++] = row;
        else if (!table.keep(row, row < secondRow ? ahead : behind)) return false;
      }
    }
    return true;
  }

  /**
   * Whether fewer than `least` pairs can be made. The reason is the cut at the slots that a surplus
   * reaches: the items of the first column that stay within them, and those of the second that stay out.
   */
  refute(contrary: Contrary, least: number): boolean {
    const { table, waiting: found } = this;
    if (!table.load(contrary) || this.maximise() >= least) return false;
    const { ahead } = this;
    let needed = table.itemCount - least + 1;
    for (let side = 0; side < 2; side++) {
      if (side === 0) insert(ahead, ABSENT);
      else erase(ahead, ABSENT);
      const count = findItems(contrary, table, ahead, side === 0, found, side);
      for (let at = 0; at < count && needed > 0; at++, needed--) {
        stateSlots(contrary, table, found[at], ahead, side === 0, side);
      }
    }
    return needed <= 0;
  }

  private tip(slot: number, amount: number): void {
    const excess = (this.excess[slot] += amount);
    erase(this.surplus, slot);
    erase(this.lacking, slot);
    if (excess !== 0) insert(excess > 0 ? this.surplus : this.lacking, slot);
  }

  /** When it fails, `ahead` holds every slot that a surplus can reach. */
  private augment(): boolean {
    const { table, ahead, surplus, place, mover, origin } = this;
    for (let index = 0; index < table.wordCount; index++) ahead[index] = surplus[index];
    const target = this.spread(ahead, true, this.lacking);
    if (target < 0) return false;
    let slot = target;
    for (; !contains(surplus, slot); slot = origin[slot]) {
      place[mover[slot]] = mover[slot] < table.secondRow ? slot : origin[slot];
    }
    this.tip(slot, -1);
    this.tip(target, 1);
    return true;
  }

  /** Adds the slots that the set leads to, or that lead to it, until it meets a target, or gives −1. */
  private spread(set: Int32Array, forward: boolean, targets: Int32Array): number {
    const { table, place, waiting, mover, origin } = this;
    const { start, wordAt, bitsAt, secondRow } = table;
    let list = this.rows;
    for (let count = this.rowCount, grew = true; grew; list = waiting) {
      grew = false;
      let left = 0;
      for (let at = 0; at < count; at++) {
        const row = list[at];
        const own = place[row];
        if (row < secondRow !== forward) {
          if (contains(set, own)) continue;
          const from = table.firstIn(row, set);
          if (from < 0) waiting[left++] = row;
          else {
            insert(set, own);
            mover[own] = row;
            origin[own] = from;
            grew = true;
            if (targets !== NOTHING && contains(targets, own)) return own;
          }
        } else if (!contains(set, own)) waiting[left++] = row;
        else {
          for (let entry = start[row]; entry < start[row + 1]; entry++) {
            const index = wordAt[entry];
            let bits = bitsAt[entry] & ~set[index] & (index === 0 ? ~1 : -1);
            set[index] |= bits;
            grew ||= bits !== 0;
            for (; bits !== 0 && targets !== NOTHING; bits &= bits - 1) {
              const slot = (index << 5) + lowestBit(bits);
              mover[slot] = row;
              origin[slot] = own;
              if (contains(targets, slot)) return slot;
            }
          }
        }
      }
      count = left;
    }
    return -1;
  }
}
