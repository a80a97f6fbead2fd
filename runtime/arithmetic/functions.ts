/**
 * Propagators that keep `z` equal to a function of the other variables, by bounds. Each is exact once
 * those are fixed. Where a divisor is zero, so is `z`; the constraint around it is then false.
 */
import { CHEAP, END, MAXINT, ON_BOUNDS, ON_DOMAIN, type Var } from "../kernel/constants.js";
import { AT_LEAST, DIFFERS } from "../kernel/facts.js";
import type { Inequality } from "../kernel/observer.js";
import type { Reason, Why } from "../kernel/reasons.js";
import type { Store } from "../kernel/store.js";
import { WIDE } from "./creep.js";

/** A remainder is checked value by value on a domain of up to this size. */
const FEW_VALUES = 256;

export function magnitude(store: Store, x: Var): number {
  return Math.max(-store.min(x), store.max(x));
}

/** Tells the observer that `sign · z` is the greatest of the `xs`, each times `sign` or its own. */
export function noteExtremum(
  store: Store,
  z: Var,
  xs: ArrayLike<Var>,
  sign: number,
  signs: readonly number[] = [],
): void {
  const { observer } = store;
  if (store.size(z) < WIDE) return;
  const reached = Array.from(xs, (x, i): Inequality => [[sign, -(signs[i] ?? sign)], [z, x], 0]);
  for (const [factors, pair] of reached) observer?.note(factors, pair, 0, Infinity);
  observer?.noteAny(reached);
}

export function postAbsolute(store: Store, x: Var, z: Var): void {
  const run = (): boolean => {
    if (store.observer) noteExtremum(store, z, [x, x], 1, [1, -1]);
    const least = Math.min(store.next(x, -1), -store.previous(x, 1));
    return (
      store.setRange(z, least, magnitude(store, x)) &&
      store.setRange(x, -store.max(z), store.max(z)) &&
      store.removeRange(x, 1 - store.min(z), store.min(z) - 1)
    );
  };
  const explain = (why: Why): void => {
    const { kind, value } = why;
    if (x === z) why.domain(x);
    else if (kind === DIFFERS) why.atLeast(z, Math.abs(value) + 1);
    else if (why.variable === x) why.atMost(z, kind === AT_LEAST ? -value : value);
    else if (kind === AT_LEAST) why.outside(x, 1 - value, value - 1);
    else {
      why.atLeast(x, -value);
      why.atMost(x, value);
    }
  };
  store.watchAll(
    store.propagator(CHEAP, run, false, store.reason(explain, true)),
    [x, z],
    ON_DOMAIN,
  );
  store.advise(({ rows }) => {
    for (const sign of [1, -1]) rows.add(1, z).add(sign, x).end(0, Infinity);
  });
}

/** Why `z` has a bound, or with `ofOperand`, why one of `xs` has. */
function explainMaximum(why: Why, xs: readonly Var[], z: Var, ofOperand: boolean): void {
  const { variable, kind, value } = why;
  if (kind !== AT_LEAST) {
    if (ofOperand) why.atMost(z, value);
    else for (const x of xs) why.atMost(x, value);
  } else if (ofOperand) {
    let least = value;
    for (const x of xs) if (x !== variable) least = Math.max(least, why.high(x) + 1);
    why.atLeast(z, least);
    for (const x of xs) if (x !== variable) why.atMost(x, least - 1);
  } else {
    why.atLeast(
      xs.find((x) => why.low(x) >= value)!,
      value,
    );
  }
}

export function postMaximum(store: Store, xs: readonly Var[], z: Var): void {
  const reason = store.reason(
    (why, ofOperand) => explainMaximum(why, xs, z, ofOperand === 1),
    true,
  );
  const run = (): boolean => {
    if (store.observer) noteExtremum(store, z, xs, 1);
    let low = -END;
    let high = -END;
    let candidates = 0;
    let candidate = 0;
    store.because(reason, 1);
    for (const x of xs) {
      if (!store.setMax(x, store.max(z))) return false;
      low = Math.max(low, store.min(x));
      high = Math.max(high, store.max(x));
      if (store.max(x) < store.min(z)) continue;
      candidates++;
      candidate = x;
    }
    store.because(reason, 0);
    if (!store.setRange(z, low, high)) return false;
    store.because(reason, 1);
    return candidates > 1 || store.setMin(candidate, store.min(z));
  };
  store.watchAll(store.propagator(CHEAP, run, false, reason), [...xs, z], ON_BOUNDS);
  store.advise(({ rows }) => {
    for (const x of xs) rows.add(1, z).add(-1, x).end(0, Infinity);
    // It lies no further above the greatest minimum than the operands together do above theirs.
    const floor = xs.reduce((low, x) => Math.max(low, store.min(x)), -END);
    for (const x of xs) rows.add(1, x);
    rows.add(-1, z).end(
      xs.reduce((least, x) => least + store.min(x), -floor),
      Infinity,
    );
  });
}

/** For `x / y` and its remainder `z`: the divisor's domain, and what is known of the others. */
function divisionReason(store: Store, x: Var, y: Var, z: Var, byBounds: boolean): Reason {
  return store.reason((why) => {
    why.domain(y);
    if (!byBounds || x === z) {
      why.domain(x);
      why.domain(z);
    } else why.bounds(why.variable === z ? x : z);
  }, true);
}

function quotient(dividend: number, divisor: number): number {
  return (dividend / divisor) | 0;
}

/** The least value of `sign · (x / y)`, which lies at a corner of a part where `y` keeps its sign. */
function leastQuotient(store: Store, x: Var, y: Var, sign: number): number {
  let least = store.has(y, 0) ? 0 : END;
  for (let corner = 0; corner < 4; corner++) {
    const bound = corner & 1 ? store.max(y) : store.min(y);
    const divisor = corner < 2 ? bound : corner & 1 ? store.next(y, 0) : store.previous(y, 0);
    if (divisor === 0 || Math.abs(divisor) === END) continue;
    const atMin = quotient(sign * store.min(x), divisor);
    least = Math.min(least, atMin, quotient(sign * store.max(x), divisor));
  }
  return least;
}

export function postQuotient(store: Store, x: Var, y: Var, z: Var): void {
  const run = (): boolean => {
    const least = leastQuotient(store, x, y, 1);
    if (!store.setRange(z, least, -leastQuotient(store, x, y, -1))) return false;
    const divisor = store.min(y);
    if (divisor > 0 && store.min(x) >= 0) store.observer?.note([1, -divisor], [x, z], 0, Infinity);
    if (!store.isFixed(y) || divisor === 0) return true;
    const size = Math.abs(divisor);
    store.observer?.note(
      [1, -divisor],
      [x, z],
      store.min(x) < 0 ? 1 - size : 0,
      store.max(x) > 0 ? size - 1 : 0,
    );
    const low = divisor > 0 ? store.min(z) : -store.max(z);
    const high = divisor > 0 ? store.max(z) : -store.min(z);
    const min = low > 0 ? low * size : (low - 1) * size + 1;
    return store.setRange(x, min, high < 0 ? high * size : (high + 1) * size - 1);
  };
  store.watchAll(
    store.propagator(CHEAP, run, false, divisionReason(store, x, y, z, true)),
    [x, y, z],
    ON_DOMAIN,
  );
}

function modulo(dividend: number, divisor: number): number {
  return (((dividend % divisor) + divisor) % divisor) | 0;
}

/** The remainder takes the sign of `y` if `floored`, else that of `x`. */
export function postRemainder(store: Store, x: Var, y: Var, z: Var, floored: boolean): void {
  const signed = floored ? y : x;
  /** The quotient, which only an observer is told of. */
  const times = store.variable(-MAXINT, MAXINT);
  const run = (): boolean => {
    const reach = Math.max(magnitude(store, y) - 1, 0);
    const lowest = store.min(signed) < 0 ? -reach : 0;
    if (!store.setRange(z, lowest, store.max(signed) > 0 ? reach : 0)) return false;
    if (store.min(z) > 0 && !store.setMin(signed, 1)) return false;
    if (store.max(z) < 0 && !store.setMax(signed, -1)) return false;
    const divisor = store.min(y);
    if (divisor > 0) store.observer?.note([1, -1], [y, z], 1, Infinity);
    if (divisor > 0 && store.min(x) >= 0 && store.size(z) >= WIDE) {
      store.observer?.note([1, -1], [x, z], 0, Infinity);
      if (!store.setMax(z, store.max(x))) return false;
    }
    if (!store.isFixed(y) || divisor === 0) return true;
    if (store.size(x) > FEW_VALUES) {
      store.observer?.note([1, -divisor, -1], [x, times, z], 0, 0);
      if (!store.isFixed(z)) return true;
      const up = modulo(store.min(z) - store.min(x), Math.abs(divisor));
      const down = modulo(store.max(x) - store.min(z), Math.abs(divisor));
      return store.setRange(x, store.min(x) + up, store.max(x) - down);
    }
    let low = END;
    let high = -END;
    for (let value = store.min(x); value !== END; value = store.next(x, value)) {
      const remainder = floored ? modulo(value, divisor) : (value % divisor) | 0;
      if (store.has(z, remainder)) {
        low = Math.min(low, remainder);
        high = Math.max(high, remainder);
      } else if (!store.remove(x, value)) return false;
    }
    return store.setRange(z, low, high);
  };
  store.watchAll(
    store.propagator(CHEAP, run, false, divisionReason(store, x, y, z, false)),
    [x, y, z],
    ON_DOMAIN,
  );
}
