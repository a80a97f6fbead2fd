/**
 * The items have at most `limit` different keys. The items that can have no key in use need new
 * ones: at least as many as there are such items with no key in common (Bessiere and others). Two
 * such sets are found greedily, smallest domain first and earliest end first, which is the best for
 * intervals (Beldiceanu). If `full`, and so few new keys are allowed that all choices can be tried,
 * they are, which is domain consistent.
 */
import { highestBit, lowestBit } from "../../kernel/bits.js";
import type { Var } from "../../kernel/constants.js";
import type { Store } from "../../kernel/store.js";
import { Ordering } from "../loaded/ordering.js";
import { KeyTable } from "./key-table.js";
import type { Keys } from "./keys.js";
import { ABSENT } from "./numbering.js";
import { addRow, raiseAll } from "./rows.js";
import { filled, insert, NOTHING, sized } from "./slot-sets.js";

/** The choices of new keys are tried while that takes about this many steps. */
const MOST_STEPS = 2 ** 16;

export class ClassesAtMost {
  private readonly table: KeyTable;
  /** The rows that need a new key. */
  private readonly needy: Int32Array;
  private needyCount = 0;
  private readonly sizes: Int32Array;
  private readonly ends: Int32Array;
  private readonly bySize: Ordering;
  private readonly byEnd: Ordering;
  private used = NOTHING;
  /** The new slots that a solution can have. */
  private allowed = NOTHING;
  private owner = NOTHING;
  /** For each depth of the search, the rows that still need a key. */
  private lists = NOTHING;

  constructor(
    private readonly store: Store,
    keys: Keys,
    private readonly limit: Var,
    private readonly full: boolean,
  ) {
    this.table = new KeyTable(store, [keys]);
    this.needy = new Int32Array(keys.vars.length);
    this.sizes = new Int32Array(keys.vars.length);
    this.ends = new Int32Array(keys.vars.length);
    this.bySize = new Ordering(this.sizes);
    this.byEnd = new Ordering(this.ends);
  }

  filter(): boolean {
    const { store, table, limit } = this;
    if (!table.load()) return true;
    const usedCount = this.findNeedy();
    const count = this.needyCount;
    const budget = store.max(limit) - usedCount;
    if (count < budget && usedCount + count <= store.min(limit)) return true;
    const smallestFirst = this.bySize.sort(count);
    const bySize = this.packDisjoint(smallestFirst);
    if (bySize > budget || (bySize === budget && !this.keepPacked())) return false;
    const byEnd = this.packDisjoint(this.byEnd.sort(count));
    if (byEnd > budget || (byEnd === budget && !this.keepPacked())) return false;
    let least = Math.max(bySize, byEnd);
    for (; least > 0 && least <= budget && this.canTry(smallestFirst, least); least++) {
      const lists = (this.lists = sized(this.lists, count * least));
      for (let at = 0; at < count; at++) lists[at] = this.needy[smallestFirst[at]];
      filled(this.allowed, table.wordCount);
      if (!this.cover(0, count, least, least === budget)) continue;
      if (least === budget && !this.keepAllowed()) return false;
      break;
    }
    return store.setMin(limit, usedCount + least);
  }

  /** Gives the number of keys in use. */
  private findNeedy(): number {
    const { table, needy, sizes, ends } = this;
    const used = (this.used = filled(this.used, table.wordCount));
    const fixed = table.fixed[0];
    let usedCount = 0;
    insert(used, ABSENT);
    for (let slot = 1; slot < table.slotCount; slot++) {
      if (fixed[slot] === 0) continue;
      insert(used, slot);
      usedCount++;
    }
    let count = 0;
    for (let row = 0; row < table.rowCount; row++) {
      if (table.firstIn(row, used) >= 0) continue;
      const last = table.start[row + 1] - 1;
      sizes[count] = table.sizeOf(row);
      ends[count] = (table.wordAt[last] << 5) + highestBit(table.bitsAt[last]);
      needy[count++] = row;
    }
    this.needyCount = count;
    return usedCount;
  }

  /** Picks rows with no slot in common, leaves their slots in `allowed`, and gives their number. */
  private packDisjoint(order: Int32Array): number {
    const { table, needy } = this;
    const allowed = (this.allowed = filled(this.allowed, table.wordCount));
    const owner = (this.owner = filled(this.owner, table.slotCount));
    let count = 0;
    for (let at = 0; at < this.needyCount; at++) {
      const row = needy[order[at]];
      if (table.firstIn(row, allowed) >= 0) continue;
      addRow(table, row, allowed);
      raiseAll(table, row, owner, row);
      count++;
    }
    return count;
  }

  /** Each picked row has one new key, and there is no other. A row that meets only one shares it. */
  private keepPacked(): boolean {
    const { table, allowed, needy } = this;
    const { start, wordAt, bitsAt } = table;
    for (let at = 0; at < this.needyCount; at++) {
      const row = needy[at];
      const slot = table.firstIn(row, allowed);
      if (slot < 0) return false;
      const picked = this.owner[slot];
      let others = 0;
      for (let entry = start[row]; entry < start[row + 1] && others === 0; entry++) {
        others = bitsAt[entry] & allowed[wordAt[entry]] & ~table.word(picked, wordAt[entry]);
      }
      for (let entry = start[picked]; entry < start[picked + 1] && others === 0; entry++) {
        allowed[wordAt[entry]] &= ~bitsAt[entry] | table.word(row, wordAt[entry]);
      }
    }
    return this.keepAllowed();
  }

  private keepAllowed(): boolean {
    const { table, allowed, used } = this;
    for (let index = 0; index < table.wordCount; index++) allowed[index] |= used[index];
    for (let row = 0; row < table.rowCount; row++) if (!table.keep(row, allowed)) return false;
    return true;
  }

  private canTry(smallestFirst: Int32Array, keyCount: number): boolean {
    if (keyCount === 1) return true;
    const { sizes, needyCount } = this;
    const largest = sizes[smallestFirst[needyCount - 1]];
    const steps = needyCount * sizes[smallestFirst[0]] * largest ** (keyCount - 2);
    return this.full && steps <= MOST_STEPS;
  }

  /**
   * Whether `budget` keys can serve the listed rows. With `all`, every slot of such a choice is
   * allowed. The depth is at most the logarithm of `MOST_STEPS`.
   */
  private cover(from: number, to: number, budget: number, all: boolean): boolean {
    if (from === to) return true;
    const { table, lists, allowed } = this;
    const { start, wordAt, bitsAt } = table;
    let found = false;
    for (let entry = start[lists[from]]; entry < start[lists[from] + 1]; entry++) {
      const index = wordAt[entry];
      let useful = bitsAt[entry];
      if (budget === 1) {
        for (let at = from + 1; at < to && useful !== 0; at++)
          useful &= table.word(lists[at], index);
      } else {
        for (let bits = useful; bits !== 0; bits &= bits - 1) {
          const bit = 1 << lowestBit(bits);
          let end = to;
          for (let at = from + 1; at < to; at++) {
            if ((table.word(lists[at], index) & bit) === 0) lists[end++] = lists[at];
          }
          if (!this.cover(to, end, budget - 1, all)) useful ^= bit;
          else if (!all) return true;
        }
      }
      allowed[index] |= useful;
      found ||= useful !== 0;
    }
    return found;
  }
}
