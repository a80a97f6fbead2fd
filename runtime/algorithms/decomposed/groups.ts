/** Sets of items with an equal key. */
import { Linear } from "../../arithmetic/linear.js";
import { postLinear } from "../../arithmetic/post.js";
import { Terms } from "../../arithmetic/terms.js";
import type { Relation } from "../../elementary/relation.js";
import { URGENT, type Var } from "../../kernel/constants.js";
import type { Fact } from "../../kernel/facts.js";
import type { Store } from "../../kernel/store.js";
import { Gates } from "./gates.js";
import { Selection } from "./selection.js";

/** The values that the variables can take, in order, or none if the gates have no room for them. */
export function valuesOf(gates: Gates, xs: Int32Array): number[] {
  const { store } = gates;
  if (!gates.spendOnValues([...xs])) return [];
  return [...new Set([...xs].flatMap((x) => store.values(x)))].sort((a, b) => a - b);
}

/**
 * Variables among whose values is every key that an item takes: constants or, if those would be
 * many more and `byValue` allows it, the keys themselves.
 */
export function groupKeys(gates: Gates, keys: Int32Array, byValue = false): Var[] {
  const { store } = gates;
  store.advise((advisor) => advisor.bins(keys));
  if (!byValue && keys.some((key) => store.size(key) > Math.max(64, 2 * keys.length))) {
    return gates.spend(keys.length ** 2) ? [...new Set(keys)] : [];
  }
  return valuesOf(gates, keys).map((value) => store.constant(value));
}

/**
 * For each key that some item takes, the weights of those that do stand in `relation` (any comparison
 * but `!=`) to the capacity. `counts` tells which items are there. It stops where it gets too large.
 */
export function postGroupSums(
  store: Store,
  keys: Int32Array,
  counts: ((item: number) => Fact) | undefined,
  weights: ArrayLike<Var>,
  relation: Relation,
  capacity: Var,
): void {
  const gates = new Gates(store);
  for (const key of groupKeys(gates, keys)) {
    const members = new Selection(gates);
    keys.forEach((own, item) => {
      const hasKey = gates.equal(own, key);
      members.add(counts ? gates.all([hasKey, counts(item)]) : hasKey, weights[item]);
    });
    const load = members.sum();
    if (!gates.fits) return;
    for (const sign of [1, -1]) {
      const most = sign > 0 ? relation.max : -relation.min;
      if (most === Infinity) continue;
      // An empty group has a load of 0, and is excused by just as much as that may need.
      const excuse = Math.max(0, (sign > 0 ? -store.min(capacity) : store.max(capacity)) - most);
      const terms = new Terms(store, "a load").add(sign, load).add(-sign, capacity);
      if (excuse > 0) terms.add(excuse, gates.truth(members.any()));
      const holds = postLinear(new Linear(terms.addConstant(-most - excuse), "<="), true);
      if (!holds) store.propagator(URGENT, () => false);
    }
  }
}
