/**
 * The items have at most `limit` different keys. The items that can have no key in use need new
 * ones: at least as many as there are such items with no key in common (Bessiere and others). Two
 * such sets are found greedily, smallest domain first and earliest end first, which is the best for
 * intervals (Beldiceanu). If `full`, and so few new keys are allowed that all choices can be tried,
 * they are, which is domain consistent.
 */
import { lowestBit } from "../../kernel/bits.js";
import { reasonByRefuting } from "../../elementary/contrary.js";
import type { Var } from "../../kernel/constants.js";
import type { Reason } from "../../kernel/reasons.js";
import type { Store } from "../../kernel/store.js";
import { KeyTable } from "./key-table.js";
import type { Keys } from "./keys.js";
import { NeedyRows } from "./needy-rows.js";
import { filled, NOTHING, sized } from "./slot-sets.js";

/** The choices of new keys are tried while that takes about this many steps. */
const MOST_STEPS = 2 ** 16;

export class ClassesAtMost {
  readonly reason: Reason;
  private readonly table: KeyTable;
  private readonly rows: NeedyRows;
  /** For each depth of the search, the rows that still need a key. */
  private lists = NOTHING;

  constructor(
    private readonly store: Store,
    keys: Keys,
    private readonly limit: Var,
    private readonly full: boolean,
  ) {
    this.table = new KeyTable(store, [keys]);
    this.rows = new NeedyRows(this.table);
    let twin: NeedyRows | undefined;
    this.reason = reasonByRefuting(store, (contrary) =>
      (twin ??= new NeedyRows(this.table.twin())).refute(contrary, limit),
    );
  }

  filter(): boolean {
    const { store, table, limit } = this;
    if (!table.load()) return true;
    const usedCount = this.rows.findNeedy();
    const count = this.rows.needyCount;
    const budget = store.max(limit) - usedCount;
    if (count < budget && usedCount + count <= store.min(limit)) return true;
    const smallestFirst = this.rows.bySize.sort(count);
    const bySize = this.rows.packDisjoint(smallestFirst);
    if (bySize > budget || (bySize === budget && !this.keepPacked())) return false;
    const byEnd = this.rows.packDisjoint(this.rows.byEnd.sort(count));
    if (byEnd > budget || (byEnd === budget && !this.keepPacked())) return false;
    let least = Math.max(bySize, byEnd);
    for (; least > 0 && least <= budget && this.canTry(smallestFirst, least); least++) {
      const lists = (this.lists = sized(this.lists, count * least));
      for (let at = 0; at < count; at++) lists[at] = this.rows.needy[smallestFirst[at]];
      filled(this.rows.allowed, table.wordCount);
      if (!this.cover(0, count, least, least === budget)) continue;
      if (least === budget && !this.keepAllowed()) return false;
      break;
    }
    return store.setMin(limit, usedCount + least);
  }

  /** Each picked row has one new key, and there is no other. A row that meets only one shares it. */
  private keepPacked(): boolean {
    const { table } = this;
    const { allowed, needy } = this.rows;
    const { start, wordAt, bitsAt } = table;
    for (let at = 0; at < this.rows.needyCount; at++) {
      const row = needy[at];
      const slot = table.firstIn(row, allowed);
      if (slot < 0) return false;
      const picked = this.rows.owner[slot];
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
    const { table } = this;
    const { allowed, used } = this.rows;
    for (let index = 0; index < table.wordCount; index++) allowed[index] |= used[index];
    for (let row = 0; row < table.rowCount; row++) if (!table.keep(row, allowed)) return false;
    return true;
  }

  private canTry(smallestFirst: Int32Array, keyCount: number): boolean {
    if (keyCount === 1) return true;
    const { sizes, needyCount } = this.rows;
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
    const { table, lists } = this;
    const { allowed } = this.rows;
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
