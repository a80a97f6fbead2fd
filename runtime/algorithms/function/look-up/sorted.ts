/** Ascending arrays of values. */
import type { Var } from "../../../kernel/constants.js";
import type { Store } from "../../../kernel/store.js";

export function sortedDistinct(values: Int32Array): Int32Array {
  const sorted = values.slice().sort();
  let count = 0;
  for (let i = 0; i < sorted.length; i++) {
    if (i === 0 || sorted[i] !== sorted[count - 1]) sorted[count++] = sorted[i];
  }
  return sorted.slice(0, count);
}

/** The first position that holds `value` or more. One step if the values are consecutive. */
export function rankOf(sorted: ArrayLike<number>, value: number): number {
  const guess = value - sorted[0];
  if (guess >= 0 && guess < sorted.length && sorted[guess] === value) {
    if (guess === 0 || sorted[guess - 1] < value) return guess;
  }
  let low = 0;
  for (let high = sorted.length; low < high;) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Removes all but these values, of which there is at least one. */
export function keepSorted(store: Store, x: Var, sorted: Int32Array): boolean {
  if (!store.setRange(x, sorted[0], sorted[sorted.length - 1])) return false;
  for (let i = 1; i < sorted.length; i++) {
    if (!store.removeRange(x, sorted[i - 1] + 1, sorted[i] - 1)) return false;
  }
  return true;
}
