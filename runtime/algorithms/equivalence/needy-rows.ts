import type { Contrary } from "../../elementary/contrary.js";
import { highestBit } from "../../kernel/bits.js";
import type { Var } from "../../kernel/constants.js";
import { Ordering } from "../loaded/ordering.js";
import type { KeyTable } from "./key-table.js";
import { ABSENT } from "./numbering.js";
import { stateKeysInUse } from "./premises.js";
import { addRow, raiseAll } from "./rows.js";
import { filled, insert, NOTHING } from "./slot-sets.js";

/** The rows that can have no key in use, and sets of them with no key in common. */
export class NeedyRows {
  /** The rows that need a new key. */
  readonly needy: Int32Array;
  needyCount = 0;
  readonly sizes: Int32Array;
  readonly ends: Int32Array;
  readonly bySize: Ordering;
  readonly byEnd: Ordering;
  used = NOTHING;
  /** The new slots that a solution can have. */
  allowed = NOTHING;
  owner = NOTHING;

  constructor(private readonly table: KeyTable) {
    this.needy = new Int32Array(table.itemCount);
    this.sizes = new Int32Array(table.itemCount);
    this.ends = new Int32Array(table.itemCount);
    this.bySize = new Ordering(this.sizes);
    this.byEnd = new Ordering(this.ends);
  }

  /** Gives the number of keys in use. */
  findNeedy(): number {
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
  packDisjoint(order: Int32Array): number {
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

  /**
   * An item for each key in use, and the domains of the rows that need a new one: of those with no
   * key in common, if they are too many. The other items never matter, as they can take a key in use.
   */
  refute(contrary: Contrary, limit: Var): boolean {
    const { table, needy } = this;
    if (!table.load(contrary)) return false;
    const { vars } = table.columns[0];
    const most = contrary.max(limit);
    const budget = most - this.findNeedy();
    const isPacked =
      this.packDisjoint(this.bySize.sort(this.needyCount)) > budget ||
      this.packDisjoint(this.byEnd.sort(this.needyCount)) > budget;
    for (let at = 0, left = budget + 1; at < this.needyCount && (left > 0 || !isPacked); at++) {
      const row = needy[at];
      const slot = table.firstIn(row, this.allowed);
      if (isPacked && (slot < 0 || this.owner[slot] !== row)) continue;
      contrary.domain(vars[table.itemOf[row]]);
      left--;
    }
    stateKeysInUse(contrary, table, this.used, most + 1);
    contrary.atMost(limit, most);
    return true;
  }
}
