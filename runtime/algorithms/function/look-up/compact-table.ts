/**
 * Domain consistency for "the variables form one of these rows of constants". This is Compact-Table
 * (Demeulenaere and others) with sparse masks, so that memory is linear in the table.
 */
import { bitCount, lowestBit } from "../../../kernel/bits.js";
import { CHEAP, ON_DOMAIN, type Cell } from "../../../kernel/constants.js";
import type { Store } from "../../../kernel/store.js";
import type { Indexed } from "./column-index.js";
import { Column } from "./column.js";
import { tableReason } from "./table-reasons.js";

class CompactTable {
  /** A bit for each row whose values are all left. */
  private readonly live: Cell;
  private readonly liveCount: Cell;
  /** The words that have changed in this run, each with the rows that it lost. */
  private readonly touched: Int32Array;
  private readonly lost: Int32Array;
  private touchedCount = 0;
  private lostCount = 0;
  private readonly kept: Int32Array;

  constructor(
    private readonly store: Store,
    private readonly columns: readonly Column[],
    rowCount: number,
  ) {
    const wordCount = (rowCount + 31) >> 5;
    this.live = store.allocate(wordCount - 1, -1);
    store.allocate(1, -1 >>> -rowCount);
    this.liveCount = store.allocate(1, rowCount);
    this.touched = new Int32Array(wordCount);
    this.lost = new Int32Array(wordCount);
    this.kept = new Int32Array(wordCount);
  }

  /** With one open variable at most, each of its values has a row. */
  get isEntailed(): boolean {
    let open = 0;
    for (const column of this.columns) if (column.count > 1) open++;
    return open < 2;
  }

  run(): boolean {
    const { store, columns, touched, lost } = this;
    while (this.touchedCount > 0) lost[touched[--this.touchedCount]] = 0;
    this.lostCount = 0;
    let changed = 0;
    let last = -1;
    for (let i = 0; i < columns.length; i++) {
      const dropped = columns[i].follow();
      if (dropped === 0) continue;
      if (dropped > columns[i].count) this.keepRowsOf(columns[i]);
      else this.loseRowsOf(columns[i], dropped);
      changed++;
      last = i;
    }
    if (this.lostCount === 0) return true;
    const liveCount = store.add(this.liveCount, -this.lostCount);
    if (liveCount === 0) return false;
    for (let i = 0; i < columns.length; i++) {
      if (columns[i].count > 1 && (changed > 1 || i !== last)) this.filter(columns[i], liveCount);
    }
    return true;
  }

  private lose(word: number, mask: number): void {
    const live = this.store.get(this.live + word);
    const rows = live & mask;
    if (rows === 0) return;
    this.store.set(this.live + word, live ^ rows);
    if (this.lost[word] === 0) this.touched[this.touchedCount++] = word;
    this.lost[word] |= rows;
    this.lostCount += bitCount(rows);
  }

  private loseRowsOf({ ranks, count, index }: Column, dropped: number): void {
    const { start, words, masks } = index;
    for (let i = count; i < count + dropped; i++) {
      for (let at = start[ranks[i]]; at < start[ranks[i] + 1]; at++)
        this.lose(words[at], masks[at]);
    }
  }

  private keepRowsOf({ ranks, count, index }: Column): void {
    const { start, words, masks } = index;
    const { kept } = this;
    for (let i = 0; i < count; i++) {
      for (let at = start[ranks[i]]; at < start[ranks[i] + 1]; at++) kept[words[at]] |= masks[at];
    }
    for (let word = 0; word < kept.length; word++) {
      this.lose(word, ~kept[word]);
      kept[word] = 0;
    }
  }

  /** Goes through the lost rows, the live rows or the values, whichever are fewest. */
  private filter(column: Column, liveCount: number): void {
    const { store, live, touched, lost, lostCount } = this;
    const { ranks } = column;
    const { rankOfRow } = column.index;
    if (lostCount < column.count && lostCount <= liveCount) {
      for (let i = 0; i < this.touchedCount; i++) {
        for (let rows = lost[touched[i]]; rows !== 0; rows &= rows - 1) {
          const rank = rankOfRow[(touched[i] << 5) + lowestBit(rows)];
          if (column.has(rank) && !column.isSupported(rank, live)) column.drop(rank);
        }
      }
    } else if (liveCount < column.count) {
      column.count = 0;
      for (let word = 0; word < lost.length; word++) {
        for (let rows = store.get(live + word); rows !== 0; rows &= rows - 1) {
          column.keep(rankOfRow[(word << 5) + lowestBit(rows)]);
        }
      }
    } else {
      for (let i = column.count - 1; i >= 0; i--) {
        if (!column.isSupported(ranks[i], live)) column.drop(ranks[i]);
      }
    }
    column.prune();
  }
}

export function postCompactTable(
  store: Store,
  indexed: readonly Indexed[],
  rowCount: number,
): boolean {
  const columns = indexed.map(({ x, index }) => new Column(store, x, index));
  const table = new CompactTable(store, columns, rowCount);
  const reason = tableReason(store, columns);
  const run = (): boolean =>
    table.run() ? !table.isEntailed || store.retire() : store.fail(reason);
  const self = store.propagator(CHEAP, run, true, reason);
  for (const { x } of columns) store.watch(self, x, ON_DOMAIN);
  return table.run();
}
