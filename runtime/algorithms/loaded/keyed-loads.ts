/** A limit on the total weight of the items that share a key. */
import type { Relation } from "../../elementary/relation.js";
import { MAXINT, type Var } from "../../kernel/constants.js";
import { EQUALS, fact, type Fact } from "../../kernel/facts.js";
import type { Store } from "../../kernel/store.js";
import { postGroupSums } from "../decomposed/groups.js";
import { postPacking } from "./packing.js";
import { resourcesFor } from "./resource.js";
import { Tasks, type TaskVariables } from "./tasks.js";
import { postTimeTable } from "./time-table.js";
import { onceAll } from "./waiting.js";

/** Keys with too many values are tried again once each has at most this many. */
const FEW_KEYS = 512;

/**
 * Posts the upper limit, if any, that `relation` sets on the weight of each key that some item
 * takes and that has a capacity. It waits for fixed weights, and needs none negative and few enough
 * keys. Gives whether what it has posted by now says all of the relation.
 */
export function postBins(
  store: Store,
  keys: ArrayLike<Var>,
  weights: ArrayLike<Var>,
  relation: Relation,
  capacityOf: (key: number) => Var | undefined,
  full: boolean,
): boolean {
  if (!Number.isFinite(relation.max)) return false;
  let packed = false;
  const pack = (): void => {
    const values = Array.from(weights, (weight) => store.min(weight));
    const total = values.reduce((sum, weight) => sum + weight, 0);
    if (total >= MAXINT || values.some((weight) => weight < 0)) return;
    const unlimited = store.constant(MAXINT);
    const limitOf = (key: number): Var => capacityOf(key) ?? unlimited;
    const post = (): boolean => postPacking(store, keys, values, limitOf, relation.max, full);
    packed = post();
    // A computed key starts as a range, and gets its holes from the first propagation.
    if (!packed) onceAll(store, keys, (key) => store.size(key) <= FEW_KEYS, post);
  };
  onceAll(store, weights, (weight) => store.isFixed(weight), pack);
  return packed && relation.min === -Infinity;
}

/**
 * For each key that some item takes, the weights of those that do stand in `relation` (any
 * comparison but `!=`) to the capacity. What is no plain packing is a schedule of tasks of length 1,
 * and for a search that learns also a sum for each key.
 */
export function postKeyedLoads(
  store: Store,
  { start: keys, only }: Pick<TaskVariables, "start" | "only">,
  weights: ArrayLike<Var>,
  relation: Relation,
  capacity: Var,
  full: boolean,
): void {
  if (!only && postBins(store, keys, weights, relation, () => capacity, full)) return;
  const counts = only && ((item: number): Fact => fact(only.variables[item], EQUALS, only.value));
  store.advise(() =>
    postGroupSums(store, Int32Array.from(keys), counts, weights, relation, capacity),
  );
  const length = new Int32Array(keys.length).fill(store.constant(1));
  const tasks = new Tasks(store, { start: keys, length, only });
  for (const resource of resourcesFor(store, weights, relation, capacity)) {
    postTimeTable(store, tasks, resource);
  }
}
