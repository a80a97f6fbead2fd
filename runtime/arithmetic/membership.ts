import type { SetDomain } from "../elementary/set-domain.js";
import { CHEAP, HOLDS, ON_DOMAIN, UNKNOWN, type Var } from "../kernel/constants.js";
import { DIFFERS } from "../kernel/facts.js";
import type { Why } from "../kernel/reasons.js";
import type { Store } from "../kernel/store.js";

/** The 0/1 variable `truth` is 1 exactly if `x` is in the set. */
export function postMembership(store: Store, x: Var, set: SetDomain, truth: Var): void {
  const { values, members } = set;
  const explain = (why: Why, judged: number): void => {
    if (judged === 0) why.domain(truth);
    const removed = judged === 0 && why.kind === DIFFERS;
    if (!removed) why.domain(x);
    values.forEach((value, i) => {
      if (removed ? value === why.value : judged === 1 && store.has(x, value))
        why.domain(members[i]);
    });
  };
  const reason = store.reason(explain);
  const run = (): boolean => {
    const status = set.status(x);
    if (status !== UNKNOWN) {
      store.because(reason, 1);
      return store.fix(truth, status === HOLDS ? 1 : 0) && store.retire();
    }
    if (!store.isFixed(truth)) return true;
    return store.min(truth) === 1 ? set.enforce(x) : set.refute(x);
  };
  const p = store.propagator(CHEAP, run, false, reason);
  set.watch(p);
  store.watchAll(p, [x, truth], ON_DOMAIN);
}
