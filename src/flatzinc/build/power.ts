import { CHEAP, ON_BOUNDS, type Var } from "../../../runtime/kernel/constants.js";
import type { Store } from "../../../runtime/kernel/store.js";

/** Exact within the range of variables, which `**` need not be, and beyond it otherwise. */
function power(base: number, exponent: number): number {
  if (Math.abs(base) === 1) return exponent % 2 === 0 ? 1 : base;
  return exponent < 0 ? 0 : Math.round(base ** Math.min(exponent, 32));
}

/** Keeps `z = x^y`, where a negative `y` gives `1 div x^−y`. */
export function postPower(store: Store, x: Var, y: Var, z: Var): void {
  const run = (): boolean => {
    const reach = Math.max(-store.min(z), store.max(z), 1);
    if (store.min(y) > 0) {
      const root = Math.ceil(reach ** (1 / store.min(y)));
      if (!store.setRange(x, -root, root)) return false;
    }
    if ((store.min(x) > 1 || store.max(x) < -1) && !store.setMax(y, 30)) return false;
    if (store.min(x) > 0 && store.min(y) >= 0) {
      const [low, high] = [power(store.min(x), store.min(y)), power(store.max(x), store.max(y))];
      if (!store.setRange(z, low, high)) return false;
    }
    if (!store.isFixed(x) || !store.isFixed(y)) return true;
    const value = power(store.min(x), store.min(y));
    return (store.min(x) !== 0 || store.min(y) >= 0) && store.setRange(z, value, value);
  };
  store.watchAll(store.propagator(CHEAP, run), [x, y, z], ON_BOUNDS);
}
