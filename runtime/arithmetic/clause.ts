/** Logic on facts. A search that learns takes these over as nogoods that it never drops. */
import { CHEAP, ON_DOMAIN, ON_FIXED, ON_MAX, ON_MIN, type Var } from "../kernel/constants.js";
import { AT_LEAST, AT_MOST, fact, negatedValue, negation, type Fact } from "../kernel/facts.js";
import type { Store } from "../kernel/store.js";
import { giveClause, giveEquivalence } from "./rows.js";

/** For each kind of fact, the event that may make it false. */
const REFUTING = [ON_MAX, ON_MIN, ON_DOMAIN, ON_FIXED];

export function isTrue(store: Store, { variable, kind, value }: Fact): boolean {
  return store.holds(variable, kind, value);
}

export function isFalse(store: Store, { variable, kind, value }: Fact): boolean {
  return store.refutes(variable, kind, value);
}

export function makeTrue(store: Store, { variable, kind, value }: Fact): boolean {
  return store.impose(variable, kind, value);
}

/** That a 0/1 variable is 1. */
export function isOne(x: Var): Fact {
  return fact(x, AT_LEAST, 1);
}

export function isZero(x: Var): Fact {
  return fact(x, AT_MOST, 0);
}

/** The facts that may still hold, each once; undefined if one holds already. */
export function openFacts(store: Store, facts: readonly Fact[]): Fact[] | undefined {
  if (facts.some((it) => isTrue(store, it))) return undefined;
  const open = facts.filter((it) => !isFalse(store, it));
  const compare = (a: Fact, b: Fact): number =>
    a.variable - b.variable || a.kind - b.kind || a.value - b.value;
  return open.sort(compare).filter((it, i) => i === 0 || compare(it, open[i - 1]) !== 0);
}

/** At least one of the facts holds. */
export function postClause(store: Store, given: readonly Fact[]): boolean {
  const facts = openFacts(store, given);
  if (!facts) return true;
  if (facts.length < 2) return facts.length === 1 && makeTrue(store, facts[0]);
  const reason = store.reason((why, last) => {
    facts.forEach(({ variable, kind, value }, i) => {
      if (i !== last) why.add(variable, kind ^ 1, negatedValue(kind, value));
    });
  }, true);
  // Each run goes round from the fact that was open last.
  let start = 0;
  const run = (): boolean => {
    let open = -1;
    for (let step = 0, i = start; step < facts.length; step++, i = (i + 1) % facts.length) {
      if (isFalse(store, facts[i])) continue;
      if (isTrue(store, facts[i])) return store.retire();
      if (open >= 0) return true;
      open = start = i;
    }
    if (open < 0) return store.fail(reason, -1);
    store.because(reason, open);
    return makeTrue(store, facts[open]) && store.retire();
  };
  const p = store.propagator(CHEAP, run, false, reason);
  for (const { variable, kind } of facts) store.watch(p, variable, REFUTING[kind]);
  store.advise((advisor) => {
    if (!store.dismiss(p)) return;
    advisor.clause(facts);
    giveClause(store, advisor.rows, facts);
  });
  return true;
}

/** Both facts hold, or neither. */
export function postEquivalence(store: Store, left: Fact, right: Fact): void {
  const sides = [left, negation(left), right, negation(right)];
  const reason = store.reason(
    (why, i) => why.add(sides[i].variable, sides[i].kind, sides[i].value),
    true,
  );
  const run = (): boolean => {
    for (let i = 0; i < 4; i++) {
      if (!isTrue(store, sides[i])) continue;
      store.because(reason, i);
      return makeTrue(store, sides[i ^ 2]) && store.retire();
    }
    return true;
  };
  const p = store.propagator(CHEAP, run, false, reason);
  for (const { variable, kind } of [left, right])
    store.watch(p, variable, REFUTING[kind] | REFUTING[kind ^ 1]);
  store.advise((advisor) => {
    if (!store.dismiss(p)) return;
    advisor.clause([sides[0], sides[3]]);
    advisor.clause([sides[1], sides[2]]);
    giveEquivalence(store, advisor.rows, left, right);
  });
}
