/** What an arc costs: a variable that follows a constant function of a successor, by its bounds. */
import { Linear, type Relation } from "../../arithmetic/linear.js";
import { postLinear } from "../../arithmetic/post.js";
import { Terms } from "../../arithmetic/terms.js";
import { CHEAP, MAXINT, ON_BOUNDS, ON_DOMAIN, type Var } from "../../kernel/constants.js";
import { AT_LEAST, DIFFERS } from "../../kernel/facts.js";
import type { Store } from "../../kernel/store.js";
import { postAssignmentCost } from "../equivalence/flow-costs.js";
import type { Successors } from "./successors.js";

/** A domain of more values is not listed. */
const MOST_VALUES = 2 ** 16;

/**
 * A new variable for `costOf(x)`. The values are sorted by
 * cost, and two cells move inward over those that are gone, so a branch costs O(d) in all.
 */
function legOf(store: Store, x: Var, costOf: (value: number) => number): Var {
  const priced = store.values(x).map((value) => [value, costOf(value) | 0]);
  priced.sort((a, b) => a[1] - b[1]);
  const values = Int32Array.from(priced, ([value]) => value);
  const costs = Int32Array.from(priced, ([, cost]) => cost);
  const last = values.length - 1;
  const leg = store.variable(costs[0], costs[last]);
  const cheapest = store.allocate(1);
  const dearest = store.allocate(1, last);

  const reason = store.reason((why, rank) => {
    if (why.kind === DIFFERS) {
      if (costs[rank] < store.min(leg)) why.atLeast(leg, costs[rank] + 1);
      else why.atMost(leg, costs[rank] - 1);
    } else if (store.isFixed(x)) why.equals(x, store.min(x));
    else if (why.kind === AT_LEAST) {
      for (let k = 0; costs[k] < why.value; k++) why.differs(x, values[k]);
    } else for (let k = last; costs[k] > why.value; k--) why.differs(x, values[k]);
  });
  const isGone = (rank: number): boolean =>
    !store.has(x, values[rank]) || costs[rank] < store.min(leg) || costs[rank] > store.max(leg);
  const drop = (rank: number): boolean => {
    store.because(reason, rank);
    return store.remove(x, values[rank]);
  };
  const run = (): boolean => {
    let low = store.get(cheapest);
    let high = store.get(dearest);
    while (isGone(low)) if (!drop(low++)) return false;
    while (isGone(high)) if (!drop(high--)) return false;
    if (low !== store.get(cheapest)) store.set(cheapest, low);
    if (high !== store.get(dearest)) store.set(dearest, high);
    return store.setRange(leg, costs[low], costs[high]);
  };
  const self = store.propagator(CHEAP, run, false, reason);
  store.watch(self, x, ON_DOMAIN);
  store.watch(self, leg, ON_BOUNDS);
  store.advise(({ rows }) => {
    rows.add(-1, leg);
    values.forEach((value, rank) => rows.add(costs[rank], x, value));
    rows.end(0);
  });
  return leg;
}

/** What the value `base + w` of the variable at `v` costs. */
type Costs = (v: number, w: number) => number;

/** Whether the domains can be listed, and a variable can hold each cost. */
export function fitLegs(store: Store, vars: Int32Array, base: number, costOf: Costs): boolean {
  return vars.every(
    (x, v) =>
      store.size(x) <= MOST_VALUES &&
      store.values(x).every((value) => Math.abs(costOf(v, value - base)) <= MAXINT),
  );
}

export function legsOf(store: Store, vars: Int32Array, base: number, costOf: Costs): Int32Array {
  return vars.map((x, v) => legOf(store, x, (value) => costOf(v, value - base)));
}

/**
 * For a permutation whose costs add up to at most `total`. A search that learns goes without it: its
 * relaxation is stronger, and a reason from the assignment can cite most of the arcs.
 */
export function boundByAssignment(
  store: Store,
  { vars, base }: Successors,
  costOf: Costs,
  total: Var,
): void {
  const filter = postAssignmentCost(store, vars, (v, value) => costOf(v, value - base), total);
  if (filter !== undefined) store.advise(() => store.dismiss(filter));
}

/** Compares with 0 a constant plus, for each part, its factor times each of its variables. */
export function postTotal(
  store: Store,
  parts: readonly (readonly [factor: number, variables: Iterable<Var>])[],
  constant: number,
  relation: Relation,
  full: boolean,
): boolean {
  const terms = new Terms(store, "sum_weight_arc").addConstant(constant);
  for (const [factor, variables] of parts) for (const x of variables) terms.add(factor, x);
  return postLinear(new Linear(terms, relation), full);
}
