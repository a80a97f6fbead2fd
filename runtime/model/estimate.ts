/** Parts of a sum that are held at limits, beyond which their values make no difference. */
import { leastProduct, postProduct } from "../arithmetic/product.js";
import { Terms, type Interval } from "../arithmetic/terms.js";
import { clamp } from "../arithmetic/wide.js";
import type { Scope, Space } from "../constraint/scope.js";
import type { Var } from "../kernel/constants.js";

/** An expression whose operations have no variables yet, since it is not known how wide they must be. */
export interface Estimate {
  readonly range: Interval;
  /**
   * Makes them, once. The sum is exact between the two limits. At or beyond one, it only tells that
   * the expression is too.
   */
  readonly within: (low: number, high: number) => Terms;
}

export function productOf(space: Space, x: Var, y: Var, limits: Interval): Var {
  const { store } = space;
  return space.derive(`product ${limits}`, x < y ? [x, y] : [y, x], () => {
    const [min, max] = [leastProduct(store, x, y, 1), -leastProduct(store, x, y, -1)];
    const z = store.variable(clamp(min, limits), clamp(max, limits));
    postProduct(store, x, y, z, limits);
    return z;
  });
}

/** A variable whose multiples are too large for a sum, unless it is held at the limits. */
export function clampable(x: Var, scope: Scope): Estimate {
  const { store, space, place } = scope;
  const range: Interval = [store.min(x), store.max(x)];
  const within = (...limits: Interval): Terms => {
    const held = productOf(space, x, store.constant(1), limits);
    return new Terms(store, place.callee).add(1, scope.read(held));
  };
  return { range, within };
}
