import { CHEAP, ON_BOUNDS, ON_FIXED } from "../kernel/constants.js";
import type { Linear } from "./linear.js";

export function postLinear(linear: Linear, _full: boolean): boolean {
  const { store, variables, relation } = linear;
  if (variables.length <= 1) return linear.enforce();
  const p = store.propagator(CHEAP, () => linear.enforce(), relation !== "=");
  store.watchAll(p, variables, relation === "!=" ? ON_FIXED : ON_BOUNDS);
  return true;
}
