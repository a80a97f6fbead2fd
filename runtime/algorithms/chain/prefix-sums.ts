/**
 * All windows at once, as difference constraints on the sums of the prefixes (Maher, Narodytska,
 * Quimper and Walsh). An arc from u to v of length w says `sums[v] - sums[u] <= w`. One solution
 * is kept and repaired. A term is stuck exactly if arcs without slack join its two prefixes both
 * ways, which for terms of two values is all there is to prune.
 */
import { MAX_ARCS } from "../general/arc-list.js";
import { StrongComponents } from "../general/components.js";
import { groupArcs, PartialGraph, SURE } from "../general/partial-graph.js";
import { COSTLY, FAILS, HOLDS, ON_BOUNDS, type Status } from "../../kernel/constants.js";
import { AT_LEAST, AT_MOST, FAILURE } from "../../kernel/facts.js";
import type { Reason, Why } from "../../kernel/reasons.js";
import type { Store } from "../../kernel/store.js";
import { offerRow } from "../sequence/swaps/offer.js";
import { giveWindows } from "./rows.js";
import { postWindowBound, type WindowLimit } from "./window-sums.js";

/** Up to this many terms, those of more than two values get their exact bounds. */
const MOST_TERMS_STRETCHED = 48;

/** Each term, and then each window, has an arc forward and one back. Those without slack hold. */
class PrefixGraph extends PartialGraph {
  constructor(count: number, length: number) {
    super(count + 1);
    const { list } = this;
    for (const span of [1, length]) {
      for (let i = 0; i + span <= count; i++) {
        list.addBinary(i, i + span);
        list.addBinary(i + span, i);
      }
    }
    this.layOut(
      groupArcs(list.tail, list.head, list.count, count + 1),
      groupArcs(list.head, list.tail, list.count, count + 1),
    );
  }

  demand(arc: number, status: Status): boolean {
    this.setStatus(arc, status);
    return true;
  }
}

class PrefixSums {
  private readonly graph: PrefixGraph;
  private readonly components: StrongComponents;
  private readonly lengths: Float64Array;
  /** Not trailed: a solution stays one when domains grow. */
  private readonly sums: Float64Array;
  /** The prefixes whose arcs may be violated. */
  private readonly pending: Uint8Array;
  /** For each prefix, the arc that last lowered it, or −1. */
  private readonly causes: Int32Array;
  private readonly visitors: Int32Array;

  constructor(
    private readonly store: Store,
    private readonly terms: Int32Array,
    length: number,
    private readonly low: WindowLimit,
    private readonly high: WindowLimit,
  ) {
    this.graph = new PrefixGraph(terms.length, length);
    this.components = new StrongComponents(this.graph, SURE);
    this.lengths = new Float64Array(this.graph.arcCount);
    this.sums = new Float64Array(terms.length + 1);
    this.pending = new Uint8Array(terms.length + 1);
    this.causes = new Int32Array(terms.length + 1);
    this.visitors = new Int32Array(terms.length + 1);
  }

  /** The payload of the reason is the position of a term. */
  propagate(reason: Reason): boolean {
    const { store, terms, graph, lengths, sums, components } = this;
    this.readBounds();
    this.pending.fill(1);
    if (!this.repair()) {
      sums.fill(0);
      return store.fail(reason, 0);
    }
    for (let arc = 0; arc < graph.arcCount; arc++) {
      const isTight = sums[graph.head[arc]] - sums[graph.tail[arc]] === lengths[arc];
      graph.demand(arc, isTight ? HOLDS : FAILS);
    }
    components.update();
    for (let i = 0; i < terms.length; i++) {
      store.because(reason, i);
      if (components.of[i] === components.of[i + 1]) {
        if (!store.fix(terms[i], (sums[i + 1] - sums[i]) | 0)) return false;
      } else if (terms.length <= MOST_TERMS_STRETCHED && lengths[2 * i] + lengths[2 * i + 1] > 1) {
        if (!store.setRange(terms[i], 0 - this.stretch(2 * i + 1), this.stretch(2 * i)))
          return false;
      }
    }
    for (let i = terms.length; i >= 0; i--) sums[i] -= sums[0];
    return true;
  }

  /** Lists the bounds on a circuit of negative length, which the opposite of the fact would close. */
  explain(why: Why, term: number): void {
    const { kind, value } = why;
    if (kind === FAILURE) return this.listCircuit(why, -1, 0);
    const x = this.terms[term];
    if (kind !== AT_MOST && value > why.rootLow(x)) this.listCircuit(why, 2 * term, value - 1);
    if (kind !== AT_LEAST && value < why.rootHigh(x))
      this.listCircuit(why, 2 * term + 1, -value - 1);
  }

  private listCircuit(why: Why, supposed: number, length: number): void {
    const { terms, lengths, causes, graph } = this;
    this.readBounds();
    if (supposed >= 0) lengths[supposed] = length;
    this.pending.fill(1);
    this.sums.fill(0);
    const start = this.repair() ? -1 : this.prefixOnCircuit();
    if (start < 0) return why.fallback();
    let at = start;
    do {
      const arc = causes[at];
      const isForward = arc % 2 === 0;
      const x =
        arc < 2 * terms.length ? terms[arc >> 1] : (isForward ? this.high : this.low).variable;
      if (arc !== supposed && isForward) why.max(x);
      else if (arc !== supposed) why.min(x);
      at = graph.tail[arc];
    } while (at !== start);
  }

  private readBounds(): void {
    const { store, terms, lengths, low, high } = this;
    for (let i = 0; i < terms.length; i++) {
      lengths[2 * i] = store.max(terms[i]);
      lengths[2 * i + 1] = 0 - store.min(terms[i]);
    }
    for (let arc = 2 * terms.length; arc < lengths.length; arc += 2) {
      lengths[arc] = store.max(high.variable) + high.offset;
      lengths[arc + 1] = 0 - store.min(low.variable) - low.offset;
    }
  }

  /** Moves to a solution in which the arc has the least slack, and gives its difference there. */
  private stretch(arc: number): number {
    const { sums, lengths } = this;
    const from = this.graph.tail[arc];
    const to = this.graph.head[arc];
    if (sums[to] - sums[from] < lengths[arc]) {
      sums[from] = sums[to] - lengths[arc];
      this.pending[from] = 1;
      this.repair();
    }
    return sums[to] - sums[from];
  }

  /** Bellman and Ford's algorithm, sweeping to and fro. False if there is no solution. */
  private repair(): boolean {
    const last = this.terms.length;
    this.causes.fill(-1);
    for (let round = 0; round <= last + 1; round++) {
      for (let i = 0; i <= last; i++) if (this.pending[i] === 1) this.relax(i);
      for (let i = last; i >= 0; i--) if (this.pending[i] === 1) this.relax(i);
      if (!this.pending.includes(1)) return true;
      if (this.prefixOnCircuit() >= 0) return false;
    }
    return false;
  }

  private relax(from: number): void {
    const { sums, lengths, pending, causes } = this;
    const { start, arcs, far } = this.graph.outgoing;
    pending[from] = 0;
    for (let i = start[from]; i < start[from + 1]; i++) {
      const to = far[arcs[i]];
      const most = sums[from] + lengths[arcs[i]];
      if (sums[to] <= most) continue;
      sums[to] = most;
      causes[to] = arcs[i];
      pending[to] = 1;
    }
  }

  /** A prefix on a circuit of causes, which has a negative length, or −1. */
  private prefixOnCircuit(): number {
    const { causes, visitors } = this;
    const { tail } = this.graph;
    visitors.fill(-1);
    for (let root = 0; root < causes.length; root++) {
      let at = root;
      for (; at >= 0 && visitors[at] < 0; at = causes[at] < 0 ? -1 : tail[causes[at]]) {
        visitors[at] = root;
      }
      if (at >= 0 && visitors[at] === root) return at;
    }
    return -1;
  }
}

/**
 * Every `length` consecutive terms have a sum from `low` to `high`. If only one of the limits can
 * be passed, the windows one by one prune all that there is; else `full` adds the prefix sums.
 */
export function postWindowSums(
  store: Store,
  terms: Int32Array,
  length: number,
  [low, high]: readonly [WindowLimit, WindowLimit],
  full: boolean,
): boolean {
  if (length < 1 || length > terms.length) return true;
  if (store.min(low.variable) + low.offset > store.max(high.variable) + high.offset) return false;
  offerRow(store, terms);
  store.advise(({ rows }) => giveWindows(store, rows, terms, length, [low, high]));
  const above = postWindowBound(store, terms, length, low, -1);
  const below = above !== false && postWindowBound(store, terms, length, high, 1);
  if (below === false) return false;
  const overlap = length > 1 && length < terms.length;
  if (!full || !above || !below || !overlap || 4 * terms.length > MAX_ARCS) return true;
  const sums = new PrefixSums(store, terms, length, low, high);
  // Reasons work on a copy, so that they leave the solution that is kept as it is.
  let copy: PrefixSums | undefined;
  const reason = store.reason((why, term) =>
    (copy ??= new PrefixSums(store, terms, length, low, high)).explain(why, term),
  );
  const self = store.propagator(COSTLY, () => sums.propagate(reason), false, reason);
  store.watchAll(self, [...terms, low.variable, high.variable], ON_BOUNDS);
  return true;
}
