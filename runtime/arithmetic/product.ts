import { CHEAP, ON_BOUNDS, type Var } from "../kernel/constants.js";
import { AT_LEAST, DIFFERS } from "../kernel/facts.js";
import type { Why } from "../kernel/reasons.js";
import type { Store } from "../kernel/store.js";
import type { Interval } from "./terms.js";
import { UNLIMITED, clamp } from "./wide.js";

/** The least value of `x · y`, or of its negation if `sign` is −1. */
export function leastProduct(store: Store, x: Var, y: Var, sign: number): number {
  const low = sign * store.min(x);
  const high = sign * store.max(x);
  const least = Math.min(
    Math.min(low * store.min(y), low * store.max(y)),
    Math.min(high * store.min(y), high * store.max(y)),
  );
  return x === y && sign > 0 ? Math.max(least, 0) : least;
}

/** Narrows `x` to `z / y`. */
function narrowFactor(store: Store, x: Var, y: Var, z: Var, limits: Interval): boolean {
  const low = store.min(z) > limits[0] ? store.min(z) : -Infinity;
  const high = store.max(z) < limits[1] ? store.max(z) : Infinity;
  const near = store.min(y);
  const far = store.max(y);
  if (store.observer && (near === far || store.min(x) >= 0)) {
    const most = (factor: number): number => Math.max(factor * store.min(x), factor * store.max(x));
    if (most(near) <= limits[1]) store.observer.note([1, -near], [z, x], 0, Infinity);
    if (most(-far) <= -limits[0]) store.observer.note([1, -far], [z, x], -Infinity, 0);
  }
  if (near <= 0 && far >= 0) {
    if (low <= 0 && high >= 0) return true;
    const reach = Math.max(-low, high);
    return store.remove(y, 0) && store.setRange(x, -reach, reach);
  }
  return store.setRange(
    x,
    Math.ceil(Math.min(low / near, low / far, high / near, high / far)),
    Math.floor(Math.max(low / near, low / far, high / near, high / far)),
  );
}

function explainProduct(why: Why, x: Var, y: Var, z: Var, limits: Interval): void {
  const { variable, value } = why;
  const isPlain = x !== y && x !== z && y !== z && why.kind !== DIFFERS;
  if (!isPlain || why.rootLow(x) < 0 || why.rootLow(y) < 0) {
    for (const other of [x, y, z]) if (!isPlain || other !== variable) why.bounds(other);
    return;
  }
  const rises = why.kind === AT_LEAST;
  const [along, other] = variable === z ? [x, y] : [z, variable === x ? y : x];
  const usesMin = rises === (variable === z);
  const factor = usesMin ? why.low(other) : why.high(other);
  if (usesMin) why.min(other);
  else why.max(other);
  // Given that factor, the weakest bound that still leads to the value.
  const needed =
    variable === z ? value / factor : rises ? (value - 1) * factor + 1 : (value + 1) * factor - 1;
  if (factor === 0 || needed <= limits[0] || needed >= limits[1]) why.bounds(along);
  else if (rises) why.atLeast(along, Math.min(Math.ceil(needed), why.low(along)));
  else why.atMost(along, Math.max(Math.floor(needed), why.high(along)));
}

/** Keeps `z = x · y`, by bounds. A product beyond a limit leaves `z` at that limit. */
export function postProduct(store: Store, x: Var, y: Var, z: Var, limits = UNLIMITED): void {
  const run = (): boolean =>
    store.setRange(
      z,
      clamp(leastProduct(store, x, y, 1), limits),
      clamp(-leastProduct(store, x, y, -1), limits),
    ) &&
    narrowFactor(store, x, y, z, limits) &&
    narrowFactor(store, y, x, z, limits);
  const reason = store.reason((why) => explainProduct(why, x, y, z, limits), true);
  store.watchAll(store.propagator(CHEAP, run, false, reason), [x, y, z], ON_BOUNDS);
  if (limits !== UNLIMITED) return;
  // (x − a)(y − b) has a known sign at each corner (a, b) of the bounds (McCormick).
  store.advise(({ rows }) => {
    for (let corner = 0; corner < 4; corner++) {
      const a = corner & 1 ? store.max(x) : store.min(x);
      const b = corner & 2 ? store.max(y) : store.min(y);
      const sign = corner % 3 === 0 ? 1 : -1;
      rows
        .add(sign, z)
        .add(-sign * b, x)
        .add(-sign * a, y)
        .end(-sign * a * b, Infinity);
    }
  });
}
