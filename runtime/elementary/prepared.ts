import type { Store } from "../kernel/store.js";

/** A shorter list is prepared faster than it is found. */
const FEWEST_SHARED = 16;
/** Posts during a search may bring new lists without end. */
const MOST_KEPT = 256;

interface Entry<Result> {
  readonly numbers: Float64Array;
  readonly result: Result;
}

function hashOf(numbers: ArrayLike<number>): number {
  let hash = numbers.length;
  for (let i = 0; i < numbers.length; i++) hash = Math.imul(hash ^ numbers[i], 0x9e3779b1) + 1;
  return hash >> 2;
}

function areEqual(a: Float64Array, b: ArrayLike<number>): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

/**
 * Wraps `prepare` so that the posts of one store share its result for equal lists of constants.
 * Nobody may change that result.
 */
export function preparedOnce<List extends ArrayLike<number>, Result>(
  prepare: (numbers: List) => Result,
): (store: Store, numbers: List) => Result {
  const shelves = new WeakMap<Store, Map<number, Entry<Result>>>();
  return (store, numbers) => {
    if (numbers.length < FEWEST_SHARED) return prepare(numbers);
    const shelf = shelves.get(store) ?? new Map<number, Entry<Result>>();
    shelves.set(store, shelf);
    const hash = hashOf(numbers);
    let entry = shelf.get(hash);
    if (!entry || !areEqual(entry.numbers, numbers)) {
      entry = { numbers: new Float64Array(numbers), result: prepare(numbers) };
    }
    // A map keeps the order of insertion, so its first key is the one longest unused.
    shelf.delete(hash);
    shelf.set(hash, entry);
    if (shelf.size > MOST_KEPT) shelf.delete(shelf.keys().next().value!);
    return entry.result;
  };
}
