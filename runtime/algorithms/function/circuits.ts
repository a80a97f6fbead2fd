/** The number of circuits of a permutation. That the successors differ is enforced elsewhere. */
import { Backoff } from "../../kernel/backoff.js";
import { CHEAP, COSTLY, ON_BOUNDS, ON_DOMAIN, ON_FIXED } from "../../kernel/constants.js";
import type { Cell, Var } from "../../kernel/constants.js";
import { AT_LEAST } from "../../kernel/facts.js";
import { FALLBACK, type Reason } from "../../kernel/reasons.js";
import type { Store } from "../../kernel/store.js";
import { Digraph, type Neighbours } from "./digraph.js";
import { Dominators } from "./dominators.js";
import { Premises } from "./premises.js";
import { fixedNodes, type Successors } from "./successors.js";
import { offerTour } from "./tours/offer.js";

/** The paths of fixed arcs. Each becomes part of one circuit, and no two circuits share one. */
class Paths {
  /** For the last node of a path, its first. */
  readonly firstOf: Cell;
  /** For the first node of a path, its last; −1 for a node that a fixed arc enters. */
  readonly lastOf: Cell;
  private readonly open: Cell;
  private readonly closed: Cell;
  /** 1 once the open paths must all join into one circuit. */
  private readonly isLast: Cell;
  private readonly unseen: number[];
  /** A path may not close, since that leaves no circuit for the other nodes. Payload: its last. */
  private readonly early: Reason;
  /** Two fixed arcs enter one node, which is the payload. */
  private readonly clash: Reason;
  /** The bounds of the count, and the paths that must close to reach the lower one. */
  private readonly counted: Reason;

  constructor(
    private readonly store: Store,
    private readonly successors: Successors,
    private readonly circuits: Var,
    premises: Premises,
  ) {
    const { vars, base } = successors;
    this.early = store.reason((why, last) => {
      why.max(circuits);
      premises.path(why, why.value - base, last);
      premises.circuits(why, store.max(circuits) - 1, last);
    });
    this.clash = store.reason((why, w) => {
      for (let v = 0; v < vars.length; v++) if (premises.next(v) === w) premises.arc(why, v);
    });
    this.counted = store.reason((why) => {
      if (why.variable !== circuits) why.min(circuits);
      if (why.kind === AT_LEAST) premises.circuits(why, why.value);
      else premises.fixedArcs(why);
    });
    const count = successors.vars.length;
    this.firstOf = store.allocate(count);
    this.lastOf = store.allocate(count);
    for (let v = 0; v < count; v++)
      store.cells[this.firstOf + v] = store.cells[this.lastOf + v] = v;
    this.open = store.allocate(1, count);
    this.closed = store.allocate(1);
    this.isLast = store.allocate(1);
    this.unseen = fixedNodes(store, successors);
  }

  run(): boolean {
    const { store, circuits, firstOf, lastOf, unseen } = this;
    const { vars, base } = this.successors;
    let open = store.get(this.open);
    const isLast = store.get(this.isLast) === 1;
    for (
      let v = unseen.pop() ?? store.nextChange();
      v >= 0;
      v = unseen.pop() ?? store.nextChange()
    ) {
      const w = store.min(vars[v]) - base;
      const first = store.get(firstOf + v);
      const last = store.get(lastOf + w);
      if (last < 0) return store.fail(this.clash, w);
      store.set(lastOf + w, -1);
      open--;
      if (last === v) store.add(this.closed, 1);
      else {
        store.set(firstOf + last, first);
        store.set(lastOf + first, last);
        store.because(this.early, last);
        if (isLast && open > 1 && !store.remove(vars[last], base + first)) return false;
      }
    }
    store.set(this.open, open);
    const closed = store.get(this.closed);
    store.because(this.counted, 0);
    if (!store.setRange(circuits, open > 0 ? closed + 1 : closed, closed + open)) return false;
    if (open < 2 || isLast) return true;
    const closeAll = store.min(circuits) === closed + open;
    if (!closeAll && store.max(circuits) > closed + 1) return true;
    if (!closeAll) store.set(this.isLast, 1);
    for (let first = 0; first < vars.length; first++) {
      const last = store.get(lastOf + first);
      if (last < 0) continue;
      if (!closeAll) store.because(this.early, last);
      if (
        !(closeAll ? store.fix(vars[last], base + first) : store.remove(vars[last], base + first))
      )
        return false;
    }
    return true;
  }
}

/**
 * Each arc of a permutation lies on a circuit, so a component of the possible graph holds at least
 * one. If it may hold no more, one circuit runs through all of it.
 */
class Components {
  private readonly graph: Digraph;
  private readonly dominators: Dominators;
  private readonly componentOf: Int32Array;
  private readonly roots: Int32Array;
  private readonly pathCounts: Int32Array;
  private count = 0;
  /** What the payload's node reaches is closed, and so has a circuit of its own. */
  private readonly closed: Reason;
  /** The one circuit leaves a set only by one node. The payload is that gate, and the direction. */
  private readonly gated: Reason;
  /** For the rarer rules on several circuits. */
  private readonly everything: Reason;

  constructor(
    private readonly store: Store,
    private readonly successors: Successors,
    private readonly circuits: Var,
    private readonly paths: Paths,
    premises: Premises,
  ) {
    this.closed = store.reason((why, root) => {
      if (why.variable === circuits && why.value < 2) return;
      premises.enclosure(why, root);
      if (why.variable === 0) why.max(circuits);
    });
    this.gated = store.reason((why, payload) => {
      premises.enclosure(why, 0, (payload & 1) === 1, payload >> 1);
      why.max(circuits);
    });
    this.everything = store.reason((why) => {
      premises.domains(why);
      if (why.variable !== circuits) why.max(circuits);
    });
    const { length } = successors.vars;
    this.graph = new Digraph(store, successors);
    this.dominators = new Dominators(length);
    this.componentOf = new Int32Array(length);
    this.roots = new Int32Array(length);
    this.pathCounts = new Int32Array(length);
  }

  run(): boolean {
    const { store, graph, circuits, componentOf, pathCounts } = this;
    const { vars, base } = this.successors;
    if (!graph.load()) return true;
    const { start, ends } = graph.outgoing;
    for (let v = 0; v < vars.length; v++) componentOf[v] = -1;
    let most = 0;
    let isSplit = false;
    this.count = 0;
    for (let root = 0; root < vars.length; root++) {
      if (componentOf[root] >= 0) continue;
      // What a node reaches is closed under the permutation, so no arc from outside enters it.
      const size = graph.outgoing.spread(root, componentOf, this.count);
      let closing = 0;
      let paths = 0;
      for (let i = 0; i < size; i++) {
        const v = graph.outgoing.reached[i];
        if (store.isFixed(vars[v])) continue;
        paths++;
        if (store.has(vars[v], base + store.get(this.paths.firstOf + v))) closing++;
        for (let at = start[v]; at < start[v + 1] && this.count > 0; at++) {
          if (componentOf[ends[at]] === this.count) continue;
          store.because(this.closed, ends[at]);
          if (!store.remove(vars[v], base + ends[at])) return false;
          isSplit = true;
        }
      }
      if (isSplit) return true;
      most += paths === 0 ? 1 : closing + ((paths - closing) >> 1);
      pathCounts[this.count] = paths;
      this.roots[this.count++] = root;
    }
    store.because(this.closed, 0);
    if (!store.setMin(circuits, Math.min(this.count, 2))) return false;
    store.because(this.everything, 0);
    if (!store.setRange(circuits, this.count, most)) return false;
    return store.max(circuits) > this.count || this.keepOneEach();
  }

  private keepOneEach(): boolean {
    const { store, graph, componentOf, pathCounts } = this;
    const { vars, base } = this.successors;
    for (let first = 0; first < vars.length; first++) {
      const last = store.get(this.paths.lastOf + first);
      const isPart = last >= 0 && pathCounts[componentOf[last]] > 1;
      if (isPart && !store.remove(vars[last], base + first)) return false;
    }
    return (
      this.cutReturns(graph.outgoing, graph.incoming) &&
      this.cutReturns(graph.incoming, graph.outgoing)
    );
  }

  /** The circuit from a root meets each node once, so it never goes back to a dominator. */
  private cutReturns(forward: Neighbours, backward: Neighbours): boolean {
    const { store, dominators, roots, componentOf } = this;
    const { vars, base } = this.successors;
    dominators.clearRoots();
    for (let i = 0; i < this.count; i++) dominators.addRoot(roots[i]);
    if (!dominators.find(forward, backward))
      return store.fail(this.count > 1 ? this.everything : this.closed, dominators.unreached);
    const { start, ends } = backward;
    const isReversed = forward === this.graph.incoming;
    for (let v = 0; v < vars.length; v++) {
      if (!dominators.isCut(v) || roots[componentOf[v]] === v) continue;
      if (this.count === 1) store.because(this.gated, 2 * v + (isReversed ? 1 : 0));
      for (let at = start[v]; at < start[v + 1]; at++) {
        const w = ends[at];
        if (!dominators.dominates(v, w)) continue;
        if (!store.remove(vars[isReversed ? v : w], base + (isReversed ? w : v))) return false;
      }
    }
    return true;
  }
}

export function postCircuits(
  store: Store,
  successors: Successors,
  circuits: Var,
  full: boolean,
): void {
  offerTour(store, successors, circuits, true);
  const premises = new Premises(store, successors);
  const paths = new Paths(store, successors, circuits, premises);
  const merging = store.propagator(CHEAP, () => paths.run(), false, FALLBACK);
  store.watchEach(merging, successors.vars, ON_FIXED);
  store.watch(merging, circuits, ON_BOUNDS);
  if (!full) return;
  const components = new Components(store, successors, circuits, paths, premises);
  const backoff = new Backoff(store, () => components.run());
  const searching = store.propagator(COSTLY, () => backoff.run(), false, FALLBACK);
  store.watchAll(searching, successors.vars, ON_DOMAIN);
  store.watch(searching, circuits, ON_BOUNDS);
}
