/** Two or three variables with coefficients of ±1, which most models are made of. */
import { CHEAP, END, ON_BOUNDS, ON_DOMAIN, ON_FIXED, ON_MAX, ON_MIN } from "../kernel/constants.js";
import { URGENT, type Var } from "../kernel/constants.js";
import type { Reason, Why } from "../kernel/reasons.js";
import type { Store } from "../kernel/store.js";

/** Up to this width, domains are compared a word at a time, and beyond it hole by hole. */
const WIDEST_BY_WORDS = 512;

/** x ≤ y + c */
export function postAtMost(store: Store, x: Var, y: Var, c: number, reason: Reason): void {
  const run = (): boolean => {
    store.observer?.note([1, -1], [x, y], -Infinity, c);
    return (
      store.setMax(x, store.max(y) + c) &&
      store.setMin(y, store.min(x) - c) &&
      (store.max(x) > store.min(y) + c || store.retire())
    );
  };
  const p = store.propagator(CHEAP, run, true, reason);
  store.watch(p, x, ON_MIN);
  store.watch(p, y, ON_MAX);
  if (Math.abs(c) < END)
    store.advise((advisor) => store.dismiss(p) && advisor.precedence(x, -c, y));
}

/** x ≠ y + c */
export function postDifferent(store: Store, x: Var, y: Var, c: number, reason: Reason): void {
  const run = (): boolean => {
    if (store.isFixed(x)) return store.retire() && store.remove(y, store.min(x) - c);
    return !store.isFixed(y) || (store.retire() && store.remove(x, store.min(y) + c));
  };
  store.watchAll(store.propagator(URGENT, run, false, reason), [x, y], ON_FIXED);
}

/** Removes from `x` the holes of `y`, moved by `c`. */
function copyHoles(store: Store, x: Var, y: Var, c: number): boolean {
  for (let end = store.runEnd(y, store.min(y)); end < store.max(y);) {
    const start = store.next(y, end);
    if (!store.removeRange(x, end + 1 + c, start - 1 + c)) return false;
    end = store.runEnd(y, start);
  }
  return true;
}

/** x = y + c: domain consistent if `full`, else bounds consistent. */
export function postOffset(store: Store, x: Var, y: Var, c: number, full: boolean): void {
  const bounds = (): boolean => {
    store.observer?.note([1, -1], [x, y], c, c);
    while (store.min(x) !== store.min(y) + c || store.max(x) !== store.max(y) + c) {
      if (!store.setRange(x, store.min(y) + c, store.max(y) + c)) return false;
      if (!store.setRange(y, store.min(x) - c, store.max(x) - c)) return false;
    }
    return true;
  };
  const domains = (): boolean => {
    // A bound is a better reason than the values below it.
    if (store.learning && !bounds()) return false;
    const min = store.min(y);
    if (store.max(y) - min < 32) {
      const shared = store.bits(y, min) & store.bits(x, min + c);
      return store.keepBits(y, min, shared) && store.keepBits(x, min + c, shared);
    }
    if (!bounds()) return false;
    const width = store.max(y) - store.min(y) + 1;
    if (store.size(x) === width && store.size(y) === width) return true;
    if (width > WIDEST_BY_WORDS) return copyHoles(store, x, y, c) && copyHoles(store, y, x, -c);
    // The bounds are shared values, so neither domain can become empty.
    for (let from = store.min(y); from < store.max(y); from += 32) {
      const differing = store.bits(y, from) ^ store.bits(x, from + c);
      if (differing === 0) continue;
      store.removeBits(y, from, differing);
      store.removeBits(x, from + c, differing);
    }
    return true;
  };
  const explain = (why: Why): void => {
    if (why.variable === x) why.add(y, why.kind, why.value - c);
    else why.add(x, why.kind, why.value + c);
  };
  const p = store.propagator(URGENT, full ? domains : bounds, true, store.reason(explain, true));
  store.watchAll(p, [x, y], full ? ON_DOMAIN : ON_BOUNDS);
}

/** x + y = z + c, by bounds. */
export function postAddition(
  store: Store,
  x: Var,
  y: Var,
  z: Var,
  c: number,
  reason: Reason,
): void {
  const run = (): boolean => {
    store.observer?.note([1, 1, -1], [x, y, z], c, c);
    for (;;) {
      const xMin = store.min(x);
      const xMax = store.max(x);
      const yMin = store.min(y);
      const yMax = store.max(y);
      const zMin = store.min(z);
      const zMax = store.max(z);
      const rise = zMax + c - xMin - yMin;
      const fall = xMax + yMax - zMin - c;
      const slack = Math.min(rise, fall);
      if (slack < 0) return store.fail(reason);
      if (zMax - zMin > slack) {
        if (!store.setRange(z, zMax - rise, zMin + fall)) return false;
      } else if (xMax - xMin > slack) {
        if (!store.setRange(x, xMax - fall, xMin + rise)) return false;
      } else if (yMax - yMin > slack) {
        if (!store.setRange(y, yMax - fall, yMin + rise)) return false;
      } else return true;
    }
  };
  store.watchAll(store.propagator(CHEAP, run, true, reason), [x, y, z], ON_BOUNDS);
}
