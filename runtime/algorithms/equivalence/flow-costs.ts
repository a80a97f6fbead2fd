/**
 * A bound on the total cost of the items' values, when each value has a bounded load: a min-cost
 * flow. A value goes if it would take the total past its limit (Régin; Sellmann). The reason is the
 * flow's dual: the prices of the values, and for each item the cheaper values that it has lost.
 */
import { postRedundant, reasonByRefuting } from "../../elementary/contrary.js";
import type { Contrary, DomainReader } from "../../elementary/contrary.js";
import { MAXINT, ON_BOUNDS, ON_DOMAIN, ON_MAX, ON_MIN, type Var } from "../../kernel/constants.js";
import type { Propagator } from "../../kernel/constants.js";
import type { Reason } from "../../kernel/reasons.js";
import type { Store } from "../../kernel/store.js";
import { Transport } from "./transport.js";

/** With more pairs of an item and a value, the filter is left out. */
const MOST_COSTS = 2 ** 18;
/** With up to this many values left, each move is priced with all that it displaces, which is exact. */
const MOST_TRACED = 24;

export type CostOf = (item: number, value: number) => number;

/** Key `k` is the `k`-th listed value. The items have no others. */
class FlowCosts {
  readonly reason: Reason;
  private readonly transport: Transport;
  private readonly lengths: Float64Array;
  private readonly nodes: Int32Array;

  constructor(
    private readonly store: Store,
    private readonly xs: Int32Array,
    private readonly listed: Int32Array,
    private readonly counts: Int32Array,
    private readonly costs: Float64Array,
    private readonly total: Var,
    private readonly sign: number,
    dearest: number,
  ) {
    const keyCount = listed.length;
    this.transport = new Transport(xs.length, keyCount, dearest);
    this.lengths = new Float64Array((Math.min(keyCount, MOST_TRACED) + 1) ** 2);
    this.nodes = new Int32Array(keyCount);
    let twin: Transport | undefined;
    this.reason = reasonByRefuting(store, (contrary) =>
      this.refute(contrary, (twin ??= new Transport(xs.length, keyCount, dearest))),
    );
  }

  filter(): boolean {
    const { store, xs, listed, total, sign, transport, lengths, nodes } = this;
    const least = this.solve(store, transport);
    // Loads that cannot fit are found by the rule that bounds them, with a better reason.
    if (least === Infinity) return true;
    if (!(sign > 0 ? store.setMin(total, least) : store.setMax(total, -least))) return false;
    const slack = this.limit(store) - least;
    const size = transport.numberNodes(nodes, MOST_TRACED);
    if (size > 0) transport.findPaths(lengths, nodes, size);
    for (let item = 0; item < xs.length; item++) {
      const own = transport.place[item];
      for (let key = 0; key < listed.length; key++) {
        const rise = transport.reducedCost(item, key);
        if (key === own || rise === Infinity) continue;
        const isDear = rise + (size > 0 ? lengths[nodes[key] * size + nodes[own]] : 0) > slack;
        if (isDear && !store.remove(xs[item], listed[key])) return false;
      }
    }
    return true;
  }

  private limit(domains: DomainReader): number {
    return this.sign > 0 ? domains.max(this.total) : -domains.min(this.total);
  }

  private solve(domains: DomainReader, transport: Transport): number {
    const { xs, listed, counts, costs } = this;
    for (let item = 0, at = 0; item < xs.length; item++) {
      for (let key = 0; key < listed.length; key++, at++) {
        transport.costs[at] = domains.has(xs[item], listed[key]) ? costs[at] : Infinity;
      }
    }
    for (let key = 0; key < listed.length; key++) {
      transport.min[key] = Math.max(0, domains.min(counts[key]));
      transport.max[key] = Math.min(xs.length, domains.max(counts[key]));
      if (transport.min[key] > transport.max[key]) return Infinity;
    }
    return transport.solve();
  }

  private refute(contrary: Contrary, transport: Transport): boolean {
    const { xs, listed, counts, costs, total } = this;
    const { price, place, keyCount } = transport;
    price.set(this.transport.price);
    place.set(this.transport.place);
    let spare = this.solve(contrary, transport) - this.limit(contrary) - 1;
    if (spare < 0 || spare === Infinity) return false;
    for (let key = 0; key < listed.length; key++) {
      if (price[key] > 0 && transport.max[key] < xs.length)
        contrary.atMost(counts[key], transport.max[key]);
      if (price[key] < 0 && transport.min[key] > 0)
        contrary.atLeast(counts[key], transport.min[key]);
    }
    for (let item = 0, row = 0; item < xs.length; item++, row += keyCount) {
      const own = costs[row + place[item]] + price[place[item]];
      let least = own;
      for (let key = 0; key < keyCount; key++)
        least = Math.min(least, costs[row + key] + price[key]);
      if (own - least <= spare && xs[item] !== contrary.x) {
        spare -= own - least;
        continue;
      }
      for (let key = 0; key < keyCount; key++) {
        if (costs[row + key] + price[key] < own) contrary.differs(xs[item], listed[key]);
      }
    }
    if (this.sign > 0) contrary.atMost(total, contrary.max(total));
    else contrary.atLeast(total, contrary.min(total));
    return true;
  }
}

/** A variable that only holds the bounds of a count. If they cross, other rules fail. */
export function countWithin(store: Store, low: number, high: number): Var {
  const least = Math.min(Math.max(0, low), MAXINT);
  return store.variable(least, Math.min(Math.max(least, high), MAXINT));
}

/** The values that the variables can take, unless they are too many. */
function fewValuesOf(store: Store, xs: Int32Array): number[] | undefined {
  if (xs.reduce((pairs, x) => pairs + store.size(x), 0) > MOST_COSTS) return undefined;
  const values = [...new Set([...xs].flatMap((x) => store.values(x)))];
  return xs.length * values.length <= MOST_COSTS && xs.length > 0 ? values : undefined;
}

/**
 * Adds pruning to what other propagators enforce: that each value is taken as often as its count, if
 * it has one, says, and that `total` is at least the sum of the costs, or with a `sign` of −1 at most.
 */
export function postFlowCosts(
  store: Store,
  xs: Int32Array,
  countOf: ReadonlyMap<number, Var>,
  costOf: CostOf,
  total: Var,
  sign: number,
): Propagator | undefined {
  const values = fewValuesOf(store, xs);
  if (!values) return undefined;
  const free = values.some((value) => !countOf.has(value)) ? countWithin(store, 0, xs.length) : 0;
  const counts = Int32Array.from(values, (value) => countOf.get(value) ?? free);
  const costs = Float64Array.from(
    [...xs].flatMap((x, item) =>
      values.map((it) => (store.has(x, it) ? sign * costOf(item, it) : Infinity)),
    ),
  );
  const largest = costs.reduce(
    (most, it) => (it === Infinity ? most : Math.max(most, Math.abs(it))),
    0,
  );
  const dearest = 4 * largest * values.length;
  if (!(4 * dearest * (xs.length + values.length) <= Number.MAX_SAFE_INTEGER)) return undefined;
  const listed = Int32Array.from(values);
  const filter = new FlowCosts(store, xs, listed, counts, costs, total, sign, dearest);
  const self = postRedundant(store, filter);
  store.watchAll(self, xs, ON_DOMAIN);
  store.watchAll(self, [...new Set(counts)], ON_BOUNDS);
  store.watch(self, total, sign > 0 ? ON_MAX : ON_MIN);
  return self;
}

/** The same for variables that are all different. */
export function postAssignmentCost(
  store: Store,
  xs: Int32Array,
  costOf: CostOf,
  total: Var,
  sign = 1,
): Propagator | undefined {
  const values = fewValuesOf(store, xs) ?? [];
  const once = countWithin(store, Number(values.length === xs.length), 1);
  return postFlowCosts(
    store,
    xs,
    new Map(values.map((value) => [value, once])),
    costOf,
    total,
    sign,
  );
}
