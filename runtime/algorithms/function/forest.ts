/** Successors without a circuit other than a loop. A root has a loop, or no arc. */
import { Tally } from "../../elementary/tally.js";
import { Backoff } from "../../kernel/backoff.js";
import { CHEAP, COSTLY, END, FAILS, HOLDS, UNKNOWN } from "../../kernel/constants.js";
import { ON_BOUNDS, ON_DOMAIN, ON_FIXED, type Cell, type Var } from "../../kernel/constants.js";
import { AT_LEAST, DIFFERS, EQUALS, FAILURE } from "../../kernel/facts.js";
import { FALLBACK, type Reason } from "../../kernel/reasons.js";
import type { Store } from "../../kernel/store.js";
import { Digraph } from "./digraph.js";
import { Dominators } from "./dominators.js";
import { Premises } from "./premises.js";
import { fixedNodes, type Successors } from "./successors.js";

/** The trees of fixed arcs, as disjoint sets. The top of each may not point into it. */
class Trees {
  /** Toward the node that stands for the set, which holds minus its size. */
  private readonly link: Cell;
  /** For the node that stands for a set, the top of its tree. */
  private readonly top: Cell;
  /** The members of each set, in a ring. */
  private readonly ring: Cell;
  private readonly unseen: number[];
  /** The path that an arc from the payload's node would close, or has closed. */
  private readonly closing: Reason;

  constructor(
    private readonly store: Store,
    private readonly successors: Successors,
    premises: Premises,
  ) {
    this.closing = store.reason((why, v) => {
      if (why.kind === FAILURE) premises.arc(why, v);
      premises.path(why, why.kind === FAILURE ? premises.next(v) : why.value - successors.base, v);
    });
    const count = successors.vars.length;
    this.link = store.allocate(count, -1);
    this.top = store.allocate(count);
    this.ring = store.allocate(count);
    for (let v = 0; v < count; v++) store.cells[this.top + v] = store.cells[this.ring + v] = v;
    this.unseen = fixedNodes(store, successors);
  }

  run(): boolean {
    const { store, unseen } = this;
    const { vars, base } = this.successors;
    for (
      let v = unseen.pop() ?? store.nextChange();
      v >= 0;
      v = unseen.pop() ?? store.nextChange()
    ) {
      const w = store.min(vars[v]) - base;
      if (w === v || w === vars.length) continue;
      const lower = this.find(v);
      const upper = this.find(w);
      if (lower === upper) return store.fail(this.closing, v);
      if (!this.hang(lower, upper)) return false;
    }
    return true;
  }

  private find(v: number): number {
    let set = v;
    while (this.store.get(this.link + set) >= 0) set = this.store.get(this.link + set);
    return set;
  }

  private hang(lower: number, upper: number): boolean {
    const { store, link, ring } = this;
    const { vars, base } = this.successors;
    const top = store.get(this.top + upper);
    const x = vars[top];
    store.because(this.closing, top);
    const lowerSize = -store.get(link + lower);
    const upperSize = -store.get(link + upper);
    if (store.size(x) < lowerSize) {
      for (let w = store.min(x); w !== END && w - base < vars.length; w = store.next(x, w)) {
        if (this.find(w - base) === lower && !store.remove(x, w)) return false;
      }
    } else {
      for (let i = 0, w = lower; i < lowerSize; i++, w = store.get(ring + w)) {
        if (!store.remove(x, base + w)) return false;
      }
    }
    const after = store.get(ring + lower);
    store.set(ring + lower, store.get(ring + upper));
    store.set(ring + upper, after);
    const set = lowerSize > upperSize ? lower : upper;
    store.set(link + lower + upper - set, set);
    store.set(link + set, -lowerSize - upperSize);
    if (set === lower) store.set(this.top + set, top);
    return true;
  }
}

/** Keeps `roots` between the sure and the possible loops, and decides them all at either bound. */
function countLoops(
  store: Store,
  { vars, base }: Successors,
  roots: Var,
  premises: Premises,
): void {
  const reason = store.reason((why) => {
    if (why.kind === DIFFERS) why.max(roots);
    if (why.kind === EQUALS) why.min(roots);
    premises.loops(why, why.kind === AT_LEAST || why.kind === DIFFERS);
  });
  const loops = new Tally(store, vars.length);
  let unseen = vars.length;
  const self = store.propagator(
    CHEAP,
    () => {
      for (let v; (v = unseen > 0 ? --unseen : store.nextChange()) >= 0;) {
        if (!loops.isOpen(v)) continue;
        if (!store.has(vars[v], base + v)) loops.decide(v, FAILS);
        else if (store.isFixed(vars[v])) loops.decide(v, HOLDS);
      }
      loops.update();
      if (!store.setRange(roots, Math.max(loops.min, Math.min(vars.length, 1)), loops.max))
        return false;
      if (loops.min === loops.max) return store.retire();
      loops.narrow(store.min(roots), store.max(roots));
      if (loops.demand === UNKNOWN) return true;
      for (let v = 0; v < vars.length; v++) {
        if (!loops.isOpen(v)) continue;
        if (
          !(loops.demand === HOLDS ? store.fix(vars[v], base + v) : store.remove(vars[v], base + v))
        )
          return false;
      }
      return true;
    },
    false,
    reason,
  );
  store.watchEach(self, vars, ON_DOMAIN);
  store.watch(self, roots, ON_BOUNDS);
}

/**
 * Each strong component that no arc leaves needs a root, and no node may point to one whose every
 * way to a root leads back through it (Fages and Lorca).
 */
class WaysToRoots {
  private readonly graph: Digraph;
  private readonly dominators: Dominators;
  private readonly marks: Int32Array;
  private readonly sinks: Int32Array;
  /** What a node reaches has no root, and no way out but back to the payload's node. */
  private readonly trapped: Reason;
  private readonly sunk: Reason;

  constructor(
    private readonly store: Store,
    private readonly successors: Successors,
    private readonly roots: Var | undefined,
    premises: Premises,
  ) {
    this.trapped = store.reason((why, v) => {
      if (why.kind === FAILURE) premises.enclosure(why, v);
      else premises.enclosure(why, why.value - successors.base, false, v);
      premises.noRoots(why);
    });
    this.sunk = store.reason((why) => {
      premises.domains(why);
      if (why.variable !== roots) why.max(roots!);
    });
    this.graph = new Digraph(store, successors);
    this.dominators = new Dominators(successors.vars.length);
    this.marks = new Int32Array(successors.vars.length);
    this.sinks = new Int32Array(successors.vars.length);
  }

  run(): boolean {
    const { store, graph, dominators, roots } = this;
    const { vars, base } = this.successors;
    if (!graph.load()) return true;
    if (roots !== undefined && !this.boundRoots(roots)) return false;
    dominators.clearRoots();
    for (let v = 0; v < vars.length; v++) {
      const mayLack = store.max(vars[v]) === base + vars.length;
      if (mayLack || store.has(vars[v], base + v)) dominators.addRoot(v);
    }
    if (!dominators.find(graph.incoming, graph.outgoing))
      return store.fail(this.trapped, dominators.unreached);
    const { start, ends } = graph.outgoing;
    for (let v = 0; v < vars.length; v++) {
      if (!dominators.isCut(v)) continue;
      store.because(this.trapped, v);
      for (let at = start[v]; at < start[v + 1]; at++) {
        if (dominators.dominates(v, ends[at]) && !store.remove(vars[v], base + ends[at]))
          return false;
      }
    }
    return true;
  }

  /** Of the nodes that start backward searches, the last is in a sink; drop what reaches it, and so on. */
  private boundRoots(roots: Var): boolean {
    const { store, marks, sinks } = this;
    const { incoming, outgoing } = this.graph;
    const { vars, base } = this.successors;
    let first = vars.length;
    marks.fill(-1);
    for (let v = 0; v < vars.length; v++) {
      if (marks[v] < 0) incoming.spread((sinks[--first] = v), marks, 0);
    }
    let count = 0;
    marks.fill(-1);
    for (let i = first; i < vars.length; i++) {
      if (marks[sinks[i]] < 0) incoming.spread((sinks[count++] = sinks[i]), marks, 0);
    }
    store.because(this.sunk, 0);
    if (!store.setMin(roots, count)) return false;
    if (store.max(roots) > count) return true;
    marks.fill(-1);
    for (let i = 0; i < count; i++) outgoing.spread(sinks[i], marks, 0);
    for (let v = 0; v < vars.length; v++) {
      if (marks[v] < 0 && !store.remove(vars[v], base + v)) return false;
    }
    return true;
  }
}

/** `roots` is the number of loops, and may be given only if every node has an arc. */
export function postForest(store: Store, successors: Successors, full: boolean, roots?: Var): void {
  const premises = new Premises(store, successors);
  const trees = new Trees(store, successors, premises);
  const merging = store.propagator(CHEAP, () => trees.run(), true, FALLBACK);
  store.watchEach(merging, successors.vars, ON_FIXED);
  if (roots !== undefined) countLoops(store, successors, roots, premises);
  if (!full) return;
  const ways = new WaysToRoots(store, successors, roots, premises);
  const backoff = new Backoff(store, () => ways.run());
  const searching = store.propagator(COSTLY, () => backoff.run(), false, FALLBACK);
  store.watchAll(searching, successors.vars, ON_DOMAIN);
  if (roots !== undefined) store.watch(searching, roots, ON_BOUNDS);
}
