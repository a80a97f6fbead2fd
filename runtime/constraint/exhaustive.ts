/**
 * The paper's generate-and-test propagator: a value stays if some tuple that has it satisfies the
 * constraint. It is domain consistent, at the cost of one test per tuple.
 */
import { COSTLY, END, ON_DOMAIN, type Var } from "../kernel/constants.js";
import type { Store } from "../kernel/store.js";
import type { Constraint } from "./constraint.js";
import type { Space } from "./scope.js";
import { GroundTest } from "./scratch.js";

/** An exhaustive propagator waits while the product of its domain sizes is above this. */
export const EXHAUSTIVE_LIMIT = 100_000;

function advance(store: Store, variables: readonly Var[], tuple: Int32Array): boolean {
  for (let i = variables.length - 1; i >= 0; i--) {
    tuple[i] = store.next(variables[i], tuple[i]);
    if (tuple[i] !== END) return true;
    tuple[i] = store.min(variables[i]);
  }
  return false;
}

export function postExhaustive(space: Space, constraint: Constraint): void {
  const { store } = space;
  const test = new GroundTest(space, constraint);
  const { variables } = test;
  const prune = (): boolean => {
    if (variables.reduce((tuples, x) => tuples * store.size(x), 1) > EXHAUSTIVE_LIMIT) return true;
    const tuple = Int32Array.from(variables, (x) => store.min(x));
    const unsupported = variables.map((x) => new Set(store.values(x)));
    let satisfiable = false;
    do {
      if (satisfiable && !unsupported.some((values, i) => values.has(tuple[i]))) continue;
      if (!test.holds(tuple)) continue;
      satisfiable = true;
      unsupported.forEach((values, i) => values.delete(tuple[i]));
    } while (advance(store, variables, tuple));
    return (
      satisfiable &&
      variables.every((x, i) => [...unsupported[i]].every((value) => store.remove(x, value)))
    );
  };
  store.openGroup();
  for (const x of variables) store.include(x);
  store.watchAll(store.propagator(COSTLY, prune, true), variables, ON_DOMAIN);
  store.group = 0;
  space.scopes.push(variables);
}
