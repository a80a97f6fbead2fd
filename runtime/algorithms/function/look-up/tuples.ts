/**
 * Domain consistency for "the variables form one of these rows of constants". This is Compact-Table
 * (Demeulenaere and others) with sparse masks, so that memory is linear in the table.
 */
import { bitCount, lowestBit } from "../../../kernel/bits.js";
import { CHEAP, ON_DOMAIN, type Cell, type Var } from "../../../kernel/constants.js";
import type { Store } from "../../../kernel/store.js";
import { Column } from "./column.js";
import { keepSorted, sortedDistinct } from "./sorted.js";
import { postWordMap } from "./word-map.js";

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
    let open = 0;
    for (let i = 0; i < columns.length; i++) {
      if (columns[i].count > 1 && (changed > 1 || i !== last)) this.filter(columns[i], liveCount);
      if (columns[i].count > 1) open++;
    }
    return open > 1 || store.retire();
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

  private loseRowsOf({ ranks, count, start, words, masks }: Column, dropped: number): void {
    for (let i = count; i < count + dropped; i++) {
      for (let at = start[ranks[i]]; at < start[ranks[i] + 1]; at++)
        this.lose(words[at], masks[at]);
    }
  }

  private keepRowsOf({ ranks, count, start, words, masks }: Column): void {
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
    const { rankOfRow, ranks } = column;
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

/** Where each row starts that the domains allow, with equal entries for a repeated variable. */
function possibleRows(store: Store, variables: readonly Var[], cells: readonly number[]): number[] {
  const arity = variables.length;
  const first = variables.map((x) => variables.indexOf(x));
  const rows: number[] = [];
  for (let row = 0; row < cells.length; row += arity) {
    let i = 0;
    while (i < arity && store.has(variables[i], cells[row + i])) {
      if (cells[row + i] !== cells[row + first[i]]) break;
      i++;
    }
    if (i === arity) rows.push(row);
  }
  return rows;
}

/** `cells` holds the rows one after another. There is at least one variable. */
export function postTuples(
  store: Store,
  variables: readonly Var[],
  cells: readonly number[],
): boolean {
  const rows = possibleRows(store, variables, cells);
  if (rows.length === 0) return false;
  const open: { x: Var; values: Int32Array; entries: Int32Array }[] = [];
  variables.forEach((x, i) => {
    if (variables.indexOf(x) < i) return;
    const entries = new Int32Array(rows.length);
    for (let row = 0; row < rows.length; row++) entries[row] = cells[rows[row] + i];
    const values = sortedDistinct(entries);
    keepSorted(store, x, values);
    if (values.length > 1) open.push({ x, values, entries });
  });
  if (open.length < 2) return true;
  const key = open.findIndex(
    ({ x, values }) => values.length === rows.length && store.max(x) - store.min(x) < 32,
  );
  if (open.length === 2 && key >= 0) {
    const [from, to] = [open[key], open[1 - key]];
    postWordMap(store, from.x, to.x, to.values, from.entries, to.entries);
    return true;
  }
  const columns = open.map(({ x, values, entries }) => new Column(store, x, values, entries));
  const table = new CompactTable(store, columns, rows.length);
  const self = store.propagator(CHEAP, () => table.run(), true);
  for (const { x } of open) store.watch(self, x, ON_DOMAIN);
  return true;
}
