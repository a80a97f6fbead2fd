/** A compiled constraint that is posted only once a 0/1 variable says so. */
import { isOne } from "../arithmetic/clause.js";
import { ON_FIXED, URGENT, type Var } from "../kernel/constants.js";
import type { Store } from "../kernel/store.js";
import type { Reifier } from "./scope.js";

/** Posts once `truth` has this value. A trial now keeps a refusal from coming in mid-search. */
export function postWhen(store: Store, truth: Var, value: number, post: () => boolean): void {
  const outer = store.beginTrial();
  post();
  store.endTrial(outer);
  const run = (): boolean =>
    !store.isFixed(truth) ||
    (store.retire() && (store.min(truth) !== value || store.unexplained(post)));
  store.watch(store.propagator(URGENT, run), truth, ON_FIXED);
}

/** A fact that implies the constraint, and says nothing when false. That is all an assumption needs. */
export const behindSwitch: Reifier = ({ store, space, hidden }, { post }) => {
  const on = store.variable(0, 1);
  postWhen(store, on, 1, post);
  if (hidden.length > 0) space.hidden.push(hidden);
  return isOne(on);
};
