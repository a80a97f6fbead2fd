/** The truth of a compiled constraint that is a function. */
import { Linear } from "../arithmetic/linear.js";
import { Terms } from "../arithmetic/terms.js";
import { enforceEqual } from "../elementary/compare.js";
import { LINEAR, MAXINT, MININT, ON_DOMAIN, type Var } from "../kernel/constants.js";
import type { Fact } from "../kernel/facts.js";
import { allLiteral, linearLiteral, truthOf } from "./literals.js";
import type { Scope } from "./scope.js";

/**
 * For a constraint that some values of its results satisfy, and only one for each, whatever the
 * other arguments are. It is posted on results of its own, so its own rules judge it.
 */
export function reifiedByResults(
  scope: Scope,
  given: readonly Var[],
  post: (results: Var[]) => boolean,
): Fact {
  const { store, space } = scope;
  const results = given.map(() => store.variable(MININT, MAXINT));
  space.require(!space.failed && post(results));
  space.hidden.push(results);
  const equalities = results.map((result, i) => {
    const x = given[i];
    space.derived.set(result, [...new Set(scope.variables)]);
    const literal = linearLiteral(
      space,
      new Linear(new Terms(store, scope.place.callee).add(1, result).add(-1, x), "="),
    );
    if (store.isFixed(x)) return literal;
    // The comparison sees bounds only.
    const truth = truthOf(space, literal);
    const p = store.propagator(
      LINEAR,
      () => store.min(truth) === 0 || enforceEqual(store, x, result, 0),
    );
    store.include(truth);
    store.watchAll(p, [truth, x, result], ON_DOMAIN);
    return literal;
  });
  return allLiteral(space, equalities);
}
