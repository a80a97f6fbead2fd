import { CHEAP, FAILS, HOLDS, LINEAR, ON_DOMAIN, UNKNOWN } from "../kernel/constants.js";
import type { Status, Var } from "../kernel/constants.js";
import type { Store } from "../kernel/store.js";
import type { Bound, Constraint } from "./constraint.js";
import type { Check } from "./implementation.js";
import { Scope } from "./scope.js";
import { GroundTest } from "./scratch.js";

/** Posts and takes it back, so that a refusal comes now and not in the middle of a search. */
function rehearse(store: Store, bound: Bound): void {
  const outer = store.beginTrial();
  bound.post();
  store.endTrial(outer);
}

/** A zero divisor makes the constraint false. */
function withDivisors(check: Check, scope: Scope): Check {
  const { store, divisors } = scope;
  const defined = (): Status => {
    let status = HOLDS;
    for (const x of divisors) {
      if (store.has(x, 0)) status = Math.min(status, store.isFixed(x) ? FAILS : UNKNOWN);
    }
    return status;
  };
  return {
    status: () => Math.min(defined(), check.status()),
    enforce: () => scope.excludeZeroDivisors() && check.enforce(),
    refute: () => defined() !== HOLDS || check.refute(),
  };
}

/**
 * The constraint is false only if no hidden values make it true. So the hidden variables are never
 * pruned toward failing, and a test decides once the others are fixed.
 */
function withHiddenVariables(check: Check, test: GroundTest, store: Store): Check {
  const tuple = new Int32Array(test.variables.length);
  const status = (): Status => {
    for (let i = 0; i < tuple.length; i++) {
      if (!store.isFixed(test.variables[i])) return check.status();
      tuple[i] = store.min(test.variables[i]);
    }
    return test.holds(tuple) ? HOLDS : FAILS;
  };
  return { status, enforce: () => check.enforce(), refute: () => true };
}

/** A 0/1 variable that is 1 exactly if the constraint holds. */
export function reified(constraint: Constraint, outer: Scope): Var {
  const { store, space } = outer;
  const scope = new Scope(space, constraint.name, outer.full);
  const bound = constraint.bind(scope);
  const hides = scope.hidden.length > 0;
  if (!bound.checkSuffices) rehearse(store, bound);
  let check = bound.check();
  if (scope.divisors.length > 0) check = withDivisors(check, scope);
  const test = hides ? new GroundTest(space, constraint) : undefined;
  if (test) check = withHiddenVariables(check, test, store);

  const truth = store.variable(0, 1);
  const posted = store.allocate(1);
  const run = (): boolean => {
    if (store.min(truth) === 1 && !bound.checkSuffices && store.get(posted) === 0) {
      store.set(posted, 1);
      if (!scope.excludeZeroDivisors() || !bound.post()) return false;
      if (!hides) return store.retire();
    }
    const status = check.status();
    if (status !== UNKNOWN) return store.fix(truth, status === HOLDS ? 1 : 0) && store.retire();
    if (store.max(truth) === 0) return check.refute();
    return store.min(truth) === 0 || !bound.checkSuffices || check.enforce();
  };
  const p = store.propagator(bound.checkSuffices ? CHEAP : LINEAR, run);
  store.watch(p, truth, ON_DOMAIN);
  store.watchAll(p, [...new Set(scope.variables.concat(test?.variables ?? []))], ON_DOMAIN);
  return truth;
}
