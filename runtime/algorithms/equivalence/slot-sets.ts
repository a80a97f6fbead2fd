/** Sets of slots, 32 to a word, and the scratch arrays that hold them. */

export function contains(set: Int32Array, slot: number): boolean {
  return ((set[slot >> 5] >>> slot) & 1) !== 0;
}

export function insert(set: Int32Array, slot: number): void {
  set[slot >> 5] |= 1 << slot;
}

export function erase(set: Int32Array, slot: number): void {
  set[slot >> 5] &= ~(1 << slot);
}

/** The array itself if it is long enough, or else a new one. Its content is not kept. */
export function sized(array: Int32Array, length: number): Int32Array {
  return array.length >= length ? array : new Int32Array(2 * length);
}

/** As `sized`, with `value` in the first `length` places. */
export function filled(array: Int32Array, length: number, value = 0): Int32Array {
  const result = sized(array, length);
  // For the few words that are usual, a loop is several times faster than `fill`.
  for (let i = 0; i < length; i++) result[i] = value;
  return result;
}

export const NOTHING: Int32Array = /* @__PURE__ */ new Int32Array(0);
