/** The truth of a compiled constraint. */
import { isOne, isZero, postClause } from "../arithmetic/clause.js";
import { countOf } from "../checks/count.js";
import { followCount } from "../checks/count-truth.js";
import { shaveLast, Shaver } from "../checks/shave.js";
import type { Check } from "../contract.js";
import { proofOf } from "../elementary/proof/proof.js";
import { FAILS, HOLDS, LINEAR, ON_DOMAIN, UNKNOWN } from "../kernel/constants.js";
import type { Status, Var } from "../kernel/constants.js";
import type { Fact } from "../kernel/facts.js";
import { FALLBACK } from "../kernel/reasons.js";
import type { Store } from "../kernel/store.js";
import type { Applied, Bindable, Scope } from "./scope.js";
import { GroundTest } from "./scratch.js";
import { postWhen } from "./switch.js";

/** Tells in O(1) a call, along a branch, whether all the variables are fixed. */
function groundness(store: Store, variables: readonly Var[]): () => boolean {
  const fixed = store.allocate(1);
  return () => {
    let count = store.get(fixed);
    while (count < variables.length && store.isFixed(variables[count])) count++;
    if (count > store.get(fixed)) store.set(fixed, count);
    return count === variables.length;
  };
}

/**
 * The constraint is false only if no hidden values make it true. So the hidden variables are never
 * pruned toward failing, and a test decides once the others are fixed.
 */
function followHiding(constraint: Bindable, scope: Scope, check: Check, truth: Var): void {
  const { store, space } = scope;
  const test = new GroundTest(space, constraint);
  // Nothing but the constraint may narrow these, or it would seem false where it is not.
  for (const x of scope.hidden) store.conceal(x);
  for (const x of test.variables) scope.read(x);
  const isGround = groundness(store, test.variables);
  const tuple = new Int32Array(test.variables.length);
  const status = (): Status => {
    if (!isGround()) return check.status();
    test.variables.forEach((x, i) => (tuple[i] = store.min(x)));
    return test.holds(tuple) ? HOLDS : FAILS;
  };
  const p = store.propagator(LINEAR, () => decide(store, truth, status()));
  store.watchAll(p, [...new Set(scope.variables)], ON_DOMAIN);
}

function decide(store: Store, truth: Var, status: Status): boolean {
  return status === UNKNOWN || (store.fix(truth, status === HOLDS ? 1 : 0) && store.retire());
}

/** Asks the check anew at each change. With a negation posted, only at the last. */
function followByAsking(
  scope: Scope,
  check: Check,
  truth: Var,
  isPosted: () => boolean,
  negates: boolean,
): void {
  const { store } = scope;
  const variables = [...new Set(scope.variables)];
  const isGround = groundness(store, variables);
  const shaver = new Shaver(store, () => check.status());
  const why = proofOf(store);
  const contradicts = (): boolean => {
    const value = why.low(truth);
    return why.equals(truth, value) && (check.because?.(value === 1 ? FAILS : HOLDS) ?? false);
  };
  const p = store.explained(LINEAR, check.because ? why.trialReason(contradicts) : FALLBACK, () => {
    if (isPosted()) return store.retire();
    if (negates && store.max(truth) === 0 && !isGround()) return true;
    const status = check.status();
    if (status !== UNKNOWN || store.max(truth) === 1) return decide(store, truth, status);
    return check.refute() && shaveLast(store, shaver, variables, HOLDS);
  });
  store.watchAll(p, [truth, ...variables], ON_DOMAIN);
}

/** A conjunction has a truth for each part, so that each is followed in its own way. */
function follow(
  scope: Scope,
  check: Check,
  truth: Var,
  isPosted: () => boolean,
  negates = false,
): void {
  const { store } = scope;
  const count = countOf(check);
  if (count) return followCount(count, truth, isPosted);
  if (negates || !check.parts) return followByAsking(scope, check, truth, isPosted, negates);
  const parts = check.parts.map((part) => {
    const own = store.variable(0, 1);
    follow(scope, part, own, () => store.min(own) === 1 && isPosted());
    postClause(store, [isZero(truth), isOne(own)]);
    return own;
  });
  scope.space.require(postClause(store, [isOne(truth), ...parts.map(isZero)]));
}

/** A fact that is true exactly if the constraint, laid out in `scope`, holds. */
export function reified(scope: Scope, { constraint, post, check, negation }: Applied): Fact {
  const { store, space } = scope;
  const hides = scope.hidden.length > 0;
  const truth = store.variable(0, 1);
  postWhen(store, truth, 1, post);
  if (hides) followHiding(constraint, scope, check(), truth);
  else {
    if (negation) postWhen(store, truth, 0, negation);
    follow(scope, check(), truth, () => store.min(truth) === 1, negation !== undefined);
  }
  space.derived.set(truth, [...new Set(scope.variables)]);
  return isOne(truth);
}
