/**
 * Domain consistency for a table of a few rows and narrow columns, as the steps of an automaton are.
 * Rows and values are both bits, so a run costs only the values and the rows that were lost.
 */
import { lowestBit } from "../../../kernel/bits.js";
import { CHEAP, ON_DOMAIN, type Cell } from "../../../kernel/constants.js";
import type { Store } from "../../../kernel/store.js";
import type { ColumnIndex, Indexed } from "./column-index.js";
import { tableReason } from "./table-reasons.js";

/** Of rows, and of the span of a column's values. */
const MOST_WORDS = 4;

/** A column by the distance of each value from the least. */
interface Bits {
  readonly bitOfRow: Uint8Array;
  /** For each bit, the words of its rows. */
  readonly rows: Int32Array;
}

const layouts = new WeakMap<ColumnIndex, Bits>();

function spanOf({ values }: ColumnIndex): number {
  return values[values.length - 1] - values[0] + 1;
}

function bitsOf(index: ColumnIndex): Bits {
  if (!layouts.has(index)) {
    const bitOfRow = Uint8Array.from(
      index.rankOfRow,
      (rank) => index.values[rank] - index.values[0],
    );
    const words = (bitOfRow.length + 31) >> 5;
    const rows = new Int32Array(words * spanOf(index));
    bitOfRow.forEach((bit, row) => (rows[bit * words + (row >> 5)] |= 1 << row));
    layouts.set(index, { bitOfRow, rows });
  }
  return layouts.get(index)!;
}

interface Part extends Bits {
  readonly x: number;
  /** The value of bit 0 of this word of the column, that bit's number, and the word as of the last run. */
  readonly from: number;
  readonly firstBit: number;
  readonly seen: Cell;
}

const lost = new Int32Array(MOST_WORDS);

class SmallTable {
  private readonly live: Cell;
  private readonly words: number;
  private readonly parts: Part[] = [];

  constructor(
    private readonly store: Store,
    columns: readonly Indexed[],
    rowCount: number,
  ) {
    this.words = (rowCount + 31) >> 5;
    this.live = store.allocate(this.words - 1, -1);
    store.allocate(1, -1 >>> -rowCount);
    for (const { x, index } of columns) {
      const { bitOfRow, rows } = bitsOf(index);
      for (let firstBit = 0; firstBit < spanOf(index); firstBit += 32) {
        const from = index.values[0] + firstBit;
        const seen = store.allocate(1, store.bits(x, from));
        this.parts.push({ bitOfRow, rows, x, from, firstBit, seen });
      }
    }
  }

  /** With no row left, some variable loses all its values, which is the failure. */
  run(): boolean {
    const { store, parts, live, words } = this;
    for (let word = 0; word < words; word++) lost[word] = 0;
    for (let i = 0; i < parts.length; i++) {
      const { x, from, firstBit, seen, rows } = parts[i];
      const now = store.bits(x, from);
      let gone = store.get(seen) ^ now;
      if (gone !== 0) store.set(seen, now);
      for (; gone !== 0; gone &= gone - 1) {
        const at = (firstBit + lowestBit(gone)) * words;
        for (let word = 0; word < words; word++) lost[word] |= rows[at + word];
      }
    }
    let any = 0;
    for (let word = 0; word < words; word++) {
      any |= lost[word] &= store.get(live + word);
      if (lost[word] !== 0) store.set(live + word, store.get(live + word) ^ lost[word]);
    }
    if (any === 0) return true;
    for (let i = 0; i < parts.length; i++) if (!this.filter(parts[i])) return false;
    return true;
  }

  private filter({ x, from, firstBit, seen, rows, bitOfRow }: Part): boolean {
    const { store, live, words } = this;
    const present = store.get(seen);
    let doubted = 0;
    for (let word = 0; word < words && present !== 0; word++) {
      for (let bits = lost[word]; bits !== 0; bits &= bits - 1) {
        const bit = bitOfRow[(word << 5) + lowestBit(bits)] - firstBit;
        if (bit >>> 5 === 0) doubted |= 1 << bit;
      }
    }
    let dropped = 0;
    for (let bits = doubted & present; bits !== 0; bits &= bits - 1) {
      const at = (firstBit + lowestBit(bits)) * words;
      let support = 0;
      for (let word = 0; word < words; word++) support |= rows[at + word] & store.get(live + word);
      if (support === 0) dropped |= bits & -bits;
    }
    if (dropped === 0) return true;
    store.set(seen, present ^ dropped);
    return store.removeBits(x, from, dropped);
  }
}

export function isSmallTable(columns: readonly Indexed[], rowCount: number): boolean {
  return (
    rowCount <= 32 * MOST_WORDS && columns.every(({ index }) => spanOf(index) <= 32 * MOST_WORDS)
  );
}

/** Each domain is exactly the values of its column. */
export function postSmallTable(store: Store, columns: readonly Indexed[], rowCount: number): void {
  const table = new SmallTable(store, columns, rowCount);
  const self = store.propagator(CHEAP, () => table.run(), true, tableReason(store, columns));
  for (const { x } of columns) store.watch(self, x, ON_DOMAIN);
}
