/** Comparisons between variables and between intervals. */
import { END, FAILS, HOLDS, UNKNOWN, type Status, type Var } from "../kernel/constants.js";
import type { Store } from "../kernel/store.js";

/** A condition on one variable is decided value by value up to this size of its domain. */
export const MOST_VALUES_TRIED = 65536;

/** A condition on two variables is enforced pair by pair up to this product of their sizes. */
export const MOST_PAIRS_TRIED = 2 ** 20;

/** Likewise for its status, which is asked for far more often. */
export const MOST_PAIRS_JUDGED = 4096;

/** Whether a number within `min..max` is at most 0. */
export function nonPositiveStatus(min: number, max: number): Status {
  return max <= 0 ? HOLDS : min > 0 ? FAILS : UNKNOWN;
}

/** Whether a number within `min..max` is 0. */
export function zeroStatus(min: number, max: number): Status {
  return min > 0 || max < 0 ? FAILS : min === max ? HOLDS : UNKNOWN;
}

export function valueStatus(store: Store, x: Var, value: number): Status {
  return !store.has(x, value) ? FAILS : store.isFixed(x) ? HOLDS : UNKNOWN;
}

export function iffStatus(a: Status, b: Status): Status {
  return a === UNKNOWN || b === UNKNOWN ? UNKNOWN : a === b ? HOLDS : FAILS;
}

/** Whether `x = y + offset`. */
export function equalStatus(store: Store, x: Var, y: Var, offset: number): Status {
  if (x === y) return offset === 0 ? HOLDS : FAILS;
  if (store.isFixed(y)) return valueStatus(store, x, store.min(y) + offset);
  for (let value = store.min(x); value !== END;) {
    const other = store.next(y, value - offset - 1);
    if (other === END) break;
    if (other + offset === value) return UNKNOWN;
    value = store.next(x, other + offset - 1);
  }
  return FAILS;
}

/** Keeps the values of `x` that are a value of `y` plus the offset. */
export function keepShared(store: Store, x: Var, y: Var, offset: number): boolean {
  const min = store.min(y);
  const max = store.max(y);
  if (max - min < 32) return store.keepBits(x, min + offset, store.bits(y, min));
  if (!store.setRange(x, min + offset, max + offset)) return false;
  let value = store.next(y, store.min(x) - offset - 1);
  if (!store.setMin(x, value + offset)) return false;
  while (value !== END && value + offset < store.max(x)) {
    const last = store.runEnd(y, value);
    value = store.next(y, last);
    if (value !== END && !store.removeRange(x, last + offset + 1, value + offset - 1)) return false;
  }
  return true;
}

/** Makes `x = y + offset` domain consistent. */
export function enforceEqual(store: Store, x: Var, y: Var, offset: number): boolean {
  if (x === y) return offset === 0;
  store.observer?.note([1, -1], [x, y], offset, offset);
  return keepShared(store, x, y, offset) && keepShared(store, y, x, -offset);
}

/** Tells an observer, if there is one, that `a·x + b·y + c·z + d·w` must lie within `low..high`. */
export function noteSum(
  store: Store,
  low: number,
  high: number,
  a: number,
  x: Var,
  b: number,
  y: Var,
  c = 0,
  z = x,
  d = 0,
  w = x,
): true {
  store.observer?.note([a, b, c, d], [x, y, z, w], low, high);
  return true;
}

/** Makes `x ≠ y + offset` domain consistent. */
export function refuteEqual(store: Store, x: Var, y: Var, offset: number): boolean {
  if (x === y) return offset !== 0;
  if (store.isFixed(y)) return store.remove(x, store.min(y) + offset);
  return !store.isFixed(x) || store.remove(y, store.min(x) - offset);
}

/** Whether `x` lies within `low..high`. */
export function intervalStatus(store: Store, x: Var, low: number, high: number): Status {
  if (store.min(x) >= low && store.max(x) <= high) return HOLDS;
  return low > store.max(x) || store.next(x, low - 1) > high ? FAILS : UNKNOWN;
}

/** The value after this one, where the least follows the greatest. */
export function nextAround(store: Store, x: Var, value: number): number {
  return value < store.max(x) ? store.next(x, value) : store.min(x);
}
