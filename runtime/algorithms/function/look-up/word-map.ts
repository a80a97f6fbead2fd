/** `y = f(x)` for a table of constants, where `x` spans at most 32 values. */
import { bitCount, highestBit, lowestBit } from "../../../kernel/bits.js";
import { ON_DOMAIN, URGENT, type Cell, type Var } from "../../../kernel/constants.js";
import type { Store } from "../../../kernel/store.js";
import type { ColumnIndex, Indexed } from "./column-index.js";
import { tableReason } from "./table-reasons.js";

/** Bit `i` of a set of rows is `x = base + i`; bit `i` of a set of ranks is `y = values[i]`. */
class WordMap {
  private readonly base: number;
  private readonly values: Int32Array;
  private readonly rankOfRow = new Int32Array(32);
  private readonly rowsOfRank = new Int32Array(32);
  /** The rows, then the ranks, that were left after the last run. */
  private readonly left: Cell;

  constructor(
    private readonly store: Store,
    private readonly x: Var,
    private readonly y: Var,
    keys: ColumnIndex,
    entries: ColumnIndex,
  ) {
    const values = (this.values = entries.values);
    this.base = store.min(x);
    entries.rankOfRow.forEach((rank, row) => {
      const bit = keys.values[keys.rankOfRow[row]] - this.base;
      this.rankOfRow[bit] = rank;
      this.rowsOfRank[rank] |= 1 << bit;
    });
    this.left = store.allocate(1, store.bits(x, this.base));
    store.allocate(1, -1 >>> (32 - values.length));
  }

  run(): boolean {
    const { store, x, y, base, values, rankOfRow, rowsOfRank, left } = this;
    let rows = store.bits(x, base);
    if ((rows & (rows - 1)) === 0) {
      return store.fix(y, values[rankOfRow[lowestBit(rows)]]) && store.retire();
    }
    let ranks = store.get(left + 1);
    let lost = bitCount(ranks) - store.size(y);
    const lostRows = store.get(left) & ~rows;
    if (lost > 0) {
      // Most often a bound has moved, and most often the upper one.
      const max = store.max(y);
      for (let rank = highestBit(ranks); values[rank] > max; rank = highestBit(ranks), lost--) {
        rows &= ~rowsOfRank[rank];
        ranks ^= 1 << rank;
      }
      for (let rest = ranks; lost > 0; rest &= rest - 1) {
        const rank = lowestBit(rest);
        if (store.has(y, values[rank])) continue;
        rows &= ~rowsOfRank[rank];
        ranks ^= 1 << rank;
        lost--;
      }
      if (!store.keepBits(x, base, rows)) return false;
    }
    let unsupported = 0;
    for (let rest = lostRows; rest !== 0; rest &= rest - 1) {
      const rank = rankOfRow[lowestBit(rest)];
      if ((rowsOfRank[rank] & rows) === 0) unsupported |= ranks & (1 << rank);
    }
    for (let rest = unsupported; rest !== 0; rest &= rest - 1) {
      store.remove(y, values[lowestBit(rest)]);
    }
    ranks ^= unsupported;
    if ((ranks & (ranks - 1)) === 0) return store.retire();
    store.set(left, rows);
    store.set(left + 1, ranks);
    return true;
  }
}

/** Each domain is exactly the values of its column, and no value of `from` has two rows. */
export function postWordMap(store: Store, from: Indexed, to: Indexed): void {
  const map = new WordMap(store, from.x, to.x, from.index, to.index);
  const self = store.propagator(URGENT, () => map.run(), true, tableReason(store, [from, to]));
  store.watch(self, from.x, ON_DOMAIN);
  store.watch(self, to.x, ON_DOMAIN);
}
