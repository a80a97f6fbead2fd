/** Chooses the propagator for a linear constraint. */
import { CHEAP, LINEAR, ON_BOUNDS, ON_FIXED, ON_MAX, ON_MIN } from "../kernel/constants.js";
import type { Reason } from "../kernel/reasons.js";
import { LONGEST_SHORT_SUM, type Linear } from "./linear.js";
import { postLongSum } from "./long-sum.js";
import { postAddition, postAtMost, postDifferent, postOffset } from "./unit.js";

function reasonOf(linear: Linear): Reason {
  const isShort = linear.variables.length <= LONGEST_SHORT_SUM;
  return linear.store.reason((why) => linear.explain(why, true), isShort);
}

function postUnit(linear: Linear, full: boolean): boolean {
  const { store, variables, coefficients, relation, rhs } = linear;
  if (variables.length > 3 || (rhs | 0) !== rhs) return false;
  const plus = variables.filter((_, i) => coefficients[i] === 1);
  const minus = variables.filter((_, i) => coefficients[i] === -1);
  if (plus.length * minus.length !== variables.length - 1) return false;
  if (variables.length === 3) {
    if (relation !== "=") return false;
    if (plus.length === 2)
      postAddition(store, plus[0], plus[1], minus[0], rhs | 0, reasonOf(linear));
    else postAddition(store, minus[0], minus[1], plus[0], -rhs | 0, reasonOf(linear));
  } else if (relation === "=") postOffset(store, plus[0], minus[0], rhs | 0, full);
  else
    (relation === "<=" ? postAtMost : postDifferent)(
      store,
      plus[0],
      minus[0],
      rhs | 0,
      reasonOf(linear),
    );
  return true;
}

/** Sleeps until one variable is left. */
function postDisequality(linear: Linear): void {
  const { store, variables } = linear;
  const fixedPrefix = store.allocate(1);
  const run = (): boolean => {
    let first = store.get(fixedPrefix);
    while (first < variables.length && store.isFixed(variables[first])) first++;
    store.set(fixedPrefix, first);
    for (let i = first + 1; i < variables.length; i++)
      if (!store.isFixed(variables[i])) return true;
    return linear.enforce() && store.retire();
  };
  store.watchAll(store.propagator(CHEAP, run, false, reasonOf(linear)), variables, ON_FIXED);
}

function postShortSum(linear: Linear): void {
  const { store, variables, coefficients } = linear;
  const priority = variables.length > 3 ? LINEAR : CHEAP;
  if (linear.relation === "=") {
    const p = store.propagator(priority, () => linear.enforce(), false, reasonOf(linear));
    return store.watchAll(p, variables, ON_BOUNDS);
  }
  const run = (): boolean => linear.enforce() && (linear.fall > 0 || store.retire());
  const p = store.propagator(priority, run, true, reasonOf(linear));
  variables.forEach((x, i) => store.watch(p, x, coefficients[i] > 0 ? ON_MIN : ON_MAX));
}

export function postLinear(linear: Linear, full: boolean): boolean {
  const { variables, relation } = linear;
  if (variables.length <= 1) return linear.enforce();
  if (relation !== "!=") {
    linear.store.advise(({ rows }) => {
      variables.forEach((x, i) => rows.add(linear.coefficients[i], x));
      rows.end(relation === "=" ? linear.rhs : -Infinity, linear.rhs);
    });
  }
  if (postUnit(linear, full)) return true;
  if (relation === "!=") postDisequality(linear);
  else if (variables.length > LONGEST_SHORT_SUM) postLongSum(linear, reasonOf(linear));
  else postShortSum(linear);
  return true;
}
