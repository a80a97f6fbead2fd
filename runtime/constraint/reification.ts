/** The truth of a constraint that has a `Check`. */
import { isOne } from "../arithmetic/clause.js";
import type { Check } from "../contract.js";
import { FAILS, HOLDS, LINEAR, ON_DOMAIN, UNKNOWN } from "../kernel/constants.js";
import type { Status } from "../kernel/constants.js";
import type { Fact } from "../kernel/facts.js";
import type { Store } from "../kernel/store.js";
import type { Bindable, Scope } from "./scope.js";
import { GroundTest } from "./scratch.js";

/** Posts and takes it back, so that a refusal comes now and not in the middle of a search. */
function rehearse(store: Store, post: () => boolean): void {
  const outer = store.beginTrial();
  post();
  store.endTrial(outer);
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

/** A fact that is true exactly if the constraint, laid out in `scope`, holds. */
export function reified(
  constraint: Bindable,
  scope: Scope,
  post: () => boolean,
  makeCheck: () => Check,
): Fact {
  const { store, space } = scope;
  const hides = scope.hidden.length > 0;
  rehearse(store, post);
  let check = makeCheck();
  const test = hides ? new GroundTest(space, constraint) : undefined;
  if (test) check = withHiddenVariables(check, test, store);
  // Nothing but the constraint may narrow these, or it would seem false where it is not.
  for (const x of scope.hidden) store.conceal(x);
  for (const x of test?.variables ?? []) scope.read(x);

  const truth = store.variable(0, 1);
  const posted = store.allocate(1);
  const run = (): boolean => {
    if (store.min(truth) === 1 && store.get(posted) === 0) {
      store.set(posted, 1);
      if (!store.unexplained(post)) return false;
      if (!hides) return store.retire();
    }
    const status = check.status();
    if (status !== UNKNOWN) return store.fix(truth, status === HOLDS ? 1 : 0) && store.retire();
    return store.max(truth) === 1 || check.refute();
  };
  const p = store.propagator(LINEAR, run);
  const variables = [...new Set(scope.variables)];
  store.watch(p, truth, ON_DOMAIN);
  store.watchAll(p, variables, ON_DOMAIN);
  space.derived.set(truth, variables);
  return isOne(truth);
}
