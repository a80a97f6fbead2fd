/** Posting an algorithm as soon as the domains suit it. Each gives whether that is at once. */
import { CHEAP, ON_DOMAIN, type Var } from "../../kernel/constants.js";
import type { Store } from "../../kernel/store.js";

export function onceAll(
  store: Store,
  variables: ArrayLike<Var>,
  suits: (x: Var) => boolean,
  post: () => void,
): boolean {
  const unsuited = Int32Array.from(variables).filter((x) => !suits(x));
  if (unsuited.length === 0) {
    post();
    return true;
  }
  const p = store.propagator(CHEAP, () => {
    if (!unsuited.every(suits)) return true;
    post();
    return store.retire();
  });
  store.watchAll(p, unsuited, ON_DOMAIN);
  return false;
}

export function onceNonNegative(
  store: Store,
  variables: ArrayLike<Var>,
  post: () => void,
): boolean {
  return onceAll(store, variables, (x) => store.min(x) >= 0, post);
}
