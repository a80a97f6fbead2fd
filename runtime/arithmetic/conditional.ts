/** A linear constraint that holds whenever a fact does. */
import { CHEAP, FAILS, HOLDS, ON_BOUNDS, ON_DOMAIN, UNKNOWN } from "../kernel/constants.js";
import { DIFFERS, negation, type Fact } from "../kernel/facts.js";
import type { Why } from "../kernel/reasons.js";
import { isFalse, isTrue, makeTrue } from "./clause.js";
import { LONGEST_SHORT_SUM, type Linear } from "./linear.js";
import { giveUnless } from "./rows.js";

const enum Action {
  Enforce,
  Refute,
  Holds,
  Fails,
}

/** With `exactly`, the fact also holds whenever the constraint does. */
export function postConditional(linear: Linear, condition: Fact, exactly: boolean): void {
  const { store, variables, relation } = linear;
  const opposite = negation(condition);
  const explain = (why: Why, action: Action): void => {
    if (action >= Action.Holds) return linear.explainStatus(why, action === Action.Holds);
    const { variable, kind, value } = action === Action.Enforce ? condition : opposite;
    why.add(variable, kind, value);
    linear.explain(why, action === Action.Enforce);
  };
  const reason = store.reason(explain, relation === "<=" && variables.length <= LONGEST_SHORT_SUM);
  const run = (): boolean => {
    if (!exactly && isFalse(store, condition)) return store.retire();
    const status = linear.status();
    if (status === HOLDS && !exactly) return store.retire();
    if (status !== UNKNOWN) {
      store.because(reason, status === FAILS ? Action.Fails : Action.Holds);
      return makeTrue(store, status === FAILS ? opposite : condition) && store.retire();
    }
    if (isTrue(store, condition)) return linear.enforce();
    store.because(reason, Action.Refute);
    return !isFalse(store, condition) || linear.refute();
  };
  const p = store.propagator(CHEAP, run, false, reason);
  store.watch(p, condition.variable, ON_DOMAIN);
  store.watchAll(p, variables, relation === "<=" ? ON_BOUNDS : ON_DOMAIN);

  const difference = linear.asDifference();
  // Rows for the order of two tasks say next to nothing.
  if (!difference) {
    store.advise(({ rows }) => {
      const isEqual = relation === "=" || (relation === "!=" && exactly);
      const unless = [relation === "!=" ? condition : opposite];
      if (isEqual || relation === "<=") giveUnless(store, rows, unless, linear);
      if (isEqual) giveUnless(store, rows, unless, linear, -1);
      else if (exactly) giveUnless(store, rows, [condition], linear, -1, -1);
    });
  }
  const when = condition.variable;
  if (!difference || store.min(when) !== 0 || store.max(when) !== 1) return;
  if (isTrue(store, condition) || isFalse(store, condition)) return;
  store.advise((advisor) => {
    if (!store.dismiss(p)) return;
    const [x, gap, y] = difference;
    const value = valueThatMeets(condition);
    advisor.precedence(x, gap, y, when, value);
    if (exactly) advisor.precedence(y, 1 - gap, x, when, 1 - value);
  });
}

/** For an undecided fact on a 0/1 variable. */
function valueThatMeets({ kind, value }: Fact): number {
  return kind === DIFFERS ? 1 - value : value;
}
