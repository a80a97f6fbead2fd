import type { DomainReader } from "../../elementary/contrary.js";
import { bitRange, lowestBit } from "../../kernel/bits.js";
import { END } from "../../kernel/constants.js";
import type { Store } from "../../kernel/store.js";
import { grown } from "../../kernel/trail.js";
import type { Keys } from "./keys.js";
import { ABSENT, Numbering, rangeOfKeys } from "./numbering.js";
import { filled, NOTHING } from "./slot-sets.js";

/** A table that would take more words than this is not built. */
const MOST_ENTRIES = 2 ** 23;

/** As the store's, but `absent` is a run of its own. */
function runEnd(store: DomainReader, x: number, low: number, absent: number): number {
  if (low === absent) return low;
  const high = store.runEnd(x, low);
  return low < absent && absent <= high ? absent - 1 : high;
}

/**
 * A snapshot of the keys of one or two columns. Fixed items are counted by slot. Each other item
 * has a row: the set of its slots, as entries that hold the words which are not 0.
 */
export class KeyTable {
  readonly numbering: Numbering;
  readonly itemCount: number;
  slotCount = 0;
  wordCount = 0;
  rowCount = 0;
  /** The rows before this one are of the first column. */
  secondRow = 0;
  /** For each column, how many items are fixed to each slot. */
  readonly fixed: Int32Array[];
  readonly itemOf: Int32Array;
  /** The entries of a row run from its start to that of the next. */
  readonly start: Int32Array;
  wordAt: Int32Array = new Int32Array(16);
  bitsAt: Int32Array = new Int32Array(16);
  private entryCount = 0;

  /** Each of the `pinned` keys always has a slot of its own. */
  constructor(
    private readonly store: Store,
    readonly columns: readonly Keys[],
    private readonly pinned: Int32Array = NOTHING,
    private readonly range = rangeOfKeys(store, columns),
  ) {
    this.itemCount = columns.reduce((count, { vars }) => count + vars.length, 0);
    for (const key of pinned) range.include(key, key);
    this.numbering = new Numbering(range, this.itemCount);
    this.fixed = columns.map(() => NOTHING);
    this.itemOf = new Int32Array(this.itemCount);
    this.start = new Int32Array(this.itemCount + 1);
  }

  /** Another table of the same keys. A reason has its own, for it may be asked for during a run. */
  twin(): KeyTable {
    return new KeyTable(this.store, this.columns, this.pinned, this.range);
  }

  /** Reads the domains. False if they are too large for a table, which they are not once fixed. */
  load(store: DomainReader = this.store): boolean {
    const { numbering, columns, itemOf, start } = this;
    if (!numbering.isDense) this.cutSlots(store);
    this.slotCount = numbering.slotCount;
    this.wordCount = (this.slotCount + 31) >> 5;
    let rows = (this.entryCount = 0);
    for (let side = 0; side < columns.length; side++) {
      const { vars, offsets, absent } = columns[side];
      const fixed = (this.fixed[side] = filled(this.fixed[side], this.slotCount));
      const isOneWord = numbering.isDense && this.wordCount === 1 && absent === END;
      for (let item = 0; item < vars.length; item++) {
        const x = vars[item];
        if (store.isFixed(x)) {
          const value = store.min(x);
          fixed[value === absent ? ABSENT : numbering.slotOf(value + offsets[item])]++;
          continue;
        }
        if (isOneWord) this.addEntry(0, store.bits(x, numbering.base - offsets[item]));
        else if (numbering.isDense)
          this.readWords(store, x, numbering.base - offsets[item], absent);
        else this.readRuns(store, x, offsets[item], absent, start[rows]);
        if (this.entryCount > MOST_ENTRIES) return false;
        itemOf[rows] = item;
        start[++rows] = this.entryCount;
      }
      if (side === 0) this.secondRow = rows;
    }
    this.rowCount = rows;
    return true;
  }

  word(row: number, index: number): number {
    const { wordAt } = this;
    const first = this.start[row];
    let entry = Math.min(first + index - wordAt[first], this.start[row + 1] - 1);
    while (entry >= first && wordAt[entry] > index) entry--;
    return entry >= first && wordAt[entry] === index ? this.bitsAt[entry] : 0;
  }

  has(row: number, slot: number): boolean {
    return ((this.word(row, slot >> 5) >>> slot) & 1) !== 0;
  }

  /** The first slot of the row that is in the set, or −1. */
  firstIn(row: number, set: Int32Array): number {
    const { wordAt, bitsAt } = this;
    for (let entry = this.start[row], end = this.start[row + 1]; entry < end; entry++) {
      const bits = bitsAt[entry] & set[wordAt[entry]];
      if (bits !== 0) return (wordAt[entry] << 5) + lowestBit(bits);
    }
    return -1;
  }

  /** Removes from the row's variable the slots of this entry that are in the mask. */
  removeBits(row: number, entry: number, mask: number): boolean {
    let bits = mask & this.bitsAt[entry];
    if (bits === 0) return true;
    const { store, numbering } = this;
    const { vars, offsets, absent } = this.columns[row < this.secondRow ? 0 : 1];
    const x = vars[this.itemOf[row]];
    const offset = offsets[this.itemOf[row]];
    const first = this.wordAt[entry] << 5;
    if (first === ABSENT && (bits & 1) !== 0) {
      if (!store.remove(x, absent)) return false;
      bits ^= 1;
    }
    if (numbering.isDense) return store.removeBits(x, numbering.base + first - offset, bits);
    for (; bits !== 0; bits &= bits - 1) {
      const slot = first + lowestBit(bits);
      const low = numbering.lastKey(slot - 1) + 1 - offset;
      if (!store.removeRange(x, low, numbering.lastKey(slot) - offset)) return false;
    }
    return true;
  }

  /** Removes from the row's variable the slots that are not in the set. */
  keep(row: number, set: Int32Array): boolean {
    for (let entry = this.start[row], end = this.start[row + 1]; entry < end; entry++) {
      const mask = this.bitsAt[entry] & ~set[this.wordAt[entry]];
      if (mask !== 0 && !this.removeBits(row, entry, mask)) return false;
    }
    return true;
  }

  /** The size of the domain of a row's variable. */
  sizeOf(row: number): number {
    return this.store.size(this.columns[row < this.secondRow ? 0 : 1].vars[this.itemOf[row]]);
  }

  private addEntry(index: number, bits: number): void {
    if (this.entryCount === this.wordAt.length) {
      this.wordAt = grown(this.wordAt, 0);
      this.bitsAt = grown(this.bitsAt, 0);
    }
    this.wordAt[this.entryCount] = index;
    this.bitsAt[this.entryCount++] = bits;
  }

  /** `base` is the value of the variable that slot 0 would stand for. */
  private readWords(store: DomainReader, x: number, base: number, absent: number): void {
    const optional = absent !== END && store.has(x, absent);
    const last = Math.min(this.slotCount - 1, store.max(x) - base) >> 5;
    for (let index = optional ? 0 : (store.min(x) - base) >> 5; index <= last; index++) {
      const from = base + (index << 5);
      let bits = store.bits(x, from);
      if (optional && absent >= from && absent < from + 32) bits &= ~(1 << (absent - from));
      if (optional && index === 0) bits |= 1;
      if (bits !== 0) this.addEntry(index, bits);
    }
  }

  private readRuns(
    store: DomainReader,
    x: number,
    offset: number,
    absent: number,
    firstEntry: number,
  ): void {
    const { numbering } = this;
    if (store.has(x, absent)) this.addEntry(0, 1);
    for (let low = store.min(x), high; low !== END; low = store.next(x, high)) {
      high = runEnd(store, x, low, absent);
      if (low === absent) continue;
      const last = numbering.slotOf(high + offset);
      for (let slot = numbering.slotOf(low + offset); slot <= last; slot = (slot | 31) + 1) {
        const bits = bitRange(slot & 31, Math.min(slot | 31, last) & 31);
        const entry = this.entryCount - 1;
        if (entry >= firstEntry && this.wordAt[entry] === slot >> 5) this.bitsAt[entry] |= bits;
        else this.addEntry(slot >> 5, bits);
      }
    }
  }

  private cutSlots(store: DomainReader): void {
    const { numbering, pinned } = this;
    for (let i = 0; i < pinned.length; i++) numbering.cut(pinned[i], pinned[i]);
    for (const { vars, offsets, absent } of this.columns) {
      for (let item = 0; item < vars.length; item++) {
        const x = vars[item];
        for (let low = store.min(x), high; low !== END; low = store.next(x, high)) {
          high = runEnd(store, x, low, absent);
          if (low !== absent) numbering.cut(low + offsets[item], high + offsets[item]);
        }
      }
    }
    numbering.finishCuts();
  }
}
