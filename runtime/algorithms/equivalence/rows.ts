/** Questions about the rows of a `KeyTable`, and changes to their variables. */
import { lowestBit } from "../../kernel/bits.js";
import { END } from "../../kernel/constants.js";
import type { KeyTable } from "./key-table.js";
import { sized } from "./slot-sets.js";

export function isWithin(table: KeyTable, row: number, set: Int32Array): boolean {
  const { start, wordAt, bitsAt } = table;
  for (let entry = start[row]; entry < start[row + 1]; entry++) {
    if ((bitsAt[entry] & ~set[wordAt[entry]]) !== 0) return false;
  }
  return true;
}

export function addRow(table: KeyTable, row: number, set: Int32Array): void {
  const { start, wordAt, bitsAt } = table;
  for (let entry = start[row]; entry < start[row + 1]; entry++) set[wordAt[entry]] |= bitsAt[entry];
}

export function removeSlots(table: KeyTable, row: number, set: Int32Array): boolean {
  const { start, wordAt, bitsAt } = table;
  for (let entry = start[row]; entry < start[row + 1]; entry++) {
    const mask = bitsAt[entry] & set[wordAt[entry]];
    if (mask !== 0 && !table.removeBits(row, entry, mask)) return false;
  }
  return true;
}

/** Gives the slot to each of these rows that can have it. */
export function forceSlot(table: KeyTable, slot: number, from = 0, to = table.rowCount): boolean {
  const { start, wordAt } = table;
  for (let row = from; row < to; row++) {
    if (!table.has(row, slot)) continue;
    for (let entry = start[row]; entry < start[row + 1]; entry++) {
      const mask = wordAt[entry] === slot >> 5 ? ~(1 << slot) : -1;
      if (!table.removeBits(row, entry, mask)) return false;
    }
  }
  return true;
}

/** For each slot, how many items of a column have it or can have it. */
export function countPossible(table: KeyTable, scratch: Int32Array, side = 0): Int32Array {
  const { start, wordAt, bitsAt, slotCount, secondRow } = table;
  const fixed = table.fixed[side];
  const counts = sized(scratch, slotCount);
  for (let slot = 0; slot < slotCount; slot++) counts[slot] = fixed[slot];
  const end = start[side === 0 ? secondRow : table.rowCount];
  for (let entry = side === 0 ? 0 : start[secondRow]; entry < end; entry++) {
    const first = wordAt[entry] << 5;
    for (let bits = bitsAt[entry]; bits !== 0; bits &= bits - 1) counts[first + lowestBit(bits)]++;
  }
  return counts;
}

/** The least of the numbers that the row's slots have. */
export function leastOf(table: KeyTable, row: number, numbers: Int32Array): number {
  const { start, wordAt, bitsAt } = table;
  let least = 2 ** 31 - 1;
  for (let entry = start[row]; entry < start[row + 1]; entry++) {
    const first = wordAt[entry] << 5;
    for (let bits = bitsAt[entry]; bits !== 0; bits &= bits - 1) {
      least = Math.min(least, numbers[first + lowestBit(bits)]);
    }
  }
  return least;
}

/** Removes the row's slots whose number is above `most`, but for those whose group is `spared`. */
export function removeAbove(
  table: KeyTable,
  row: number,
  numbers: Int32Array,
  most: number,
  groups = numbers,
  spared: number = END,
): boolean {
  const { start, wordAt, bitsAt } = table;
  for (let entry = start[row]; entry < start[row + 1]; entry++) {
    const first = wordAt[entry] << 5;
    let mask = 0;
    for (let bits = bitsAt[entry]; bits !== 0; bits &= bits - 1) {
      const slot = first + lowestBit(bits);
      if (numbers[slot] > most && groups[slot] !== spared) mask |= bits & -bits;
    }
    if (mask !== 0 && !table.removeBits(row, entry, mask)) return false;
  }
  return true;
}

/** Raises the number of each of the row's slots to at least `least`. */
export function raiseAll(table: KeyTable, row: number, numbers: Int32Array, least: number): void {
  const { start, wordAt, bitsAt } = table;
  for (let entry = start[row]; entry < start[row + 1]; entry++) {
    const first = wordAt[entry] << 5;
    for (let bits = bitsAt[entry]; bits !== 0; bits &= bits - 1) {
      if (numbers[first + lowestBit(bits)] < least) numbers[first + lowestBit(bits)] = least;
    }
  }
}
