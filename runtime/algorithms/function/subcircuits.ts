/**
 * The number of circuits of a permutation, where loops do not count: a node with one is left out.
 * That the successors differ is enforced elsewhere. A run costs O(n), and at "full" O(n²) once a
 * single circuit is left.
 */
import { Backoff } from "../../kernel/backoff.js";
import { CHEAP, COSTLY, ON_BOUNDS, ON_DOMAIN } from "../../kernel/constants.js";
import type { Priority, Var } from "../../kernel/constants.js";
import { AT_LEAST } from "../../kernel/facts.js";
import { FALLBACK, type Reason, type Why } from "../../kernel/reasons.js";
import type { Store } from "../../kernel/store.js";
import { Digraph } from "./digraph.js";
import { Premises } from "./premises.js";
import type { Successors } from "./successors.js";
import { offerTour } from "./tours/offer.js";

class Subcircuits {
  private readonly premises: Premises;
  private readonly graph: Digraph;
  private readonly marks: Int32Array;
  /** The last nodes of the open paths that cannot become loops, and their first ones. */
  private readonly lasts: Int32Array;
  private readonly firsts: Int32Array;
  private needy = 0;
  private closed = 0;
  /** Open nodes that no fixed arc enters and that may loop. */
  private loose = 0;
  // Each payload is a node that cannot loop and is on no closed circuit, or −1.
  private readonly counted: Reason;
  private readonly early: Reason;
  private readonly cutOff: Reason;

  constructor(
    private readonly store: Store,
    private readonly successors: Successors,
    private readonly circuits: Var,
  ) {
    const { vars, base } = successors;
    const premises = (this.premises = new Premises(store, successors));
    this.graph = new Digraph(store, successors);
    this.marks = new Int32Array(vars.length);
    this.lasts = this.marks.slice();
    this.firsts = this.marks.slice();
    this.counted = store.reason((why, witness) => {
      if (why.variable === circuits && why.kind !== AT_LEAST) return premises.fixedArcs(why);
      if (why.variable !== circuits) why.max(circuits);
      if (witness >= 0) this.cannotLoop(why, witness);
      premises.circuits(why, vars.length, -1, 2);
    });
    this.early = store.reason((why, witness) => {
      const first = why.value - base;
      let last = first;
      while (vars[last] !== why.variable) last = premises.next(last);
      premises.path(why, first, last);
      this.onlyOneLeft(why, witness);
    });
    this.cutOff = store.reason((why, payload) => {
      premises.enclosure(why, payload >> 1, (payload & 1) === 1);
      this.onlyOneLeft(why, payload >> 1);
    });
  }

  /** Bounds the count, and keeps the paths from using up circuits that others need. */
  close(): boolean {
    const { store, circuits, lasts, firsts } = this;
    const { vars, base } = this.successors;
    if (!this.read()) return true;
    const { closed, needy, loose } = this;
    store.because(this.counted, needy > 0 ? lasts[0] : -1);
    const most = closed + needy + loose;
    if (!store.setRange(circuits, closed + Math.min(needy, 1), most)) return false;
    if (store.max(circuits) === closed) {
      for (let v = 0; v < vars.length; v++)
        if (!store.isFixed(vars[v])) store.fix(vars[v], base + v);
    }
    if (store.max(circuits) !== closed + 1 || needy < 2) return true;
    for (let i = 0; i < needy; i++) {
      store.because(this.early, lasts[i === 0 ? 1 : 0]);
      if (!store.remove(vars[lasts[i]], base + firsts[i])) return false;
    }
    return true;
  }

  /** The last circuit lies within the strong component of a node that must be on it. */
  connect(): boolean {
    const { store, graph, marks } = this;
    const { vars, base } = this.successors;
    const isLast = this.read() && this.needy > 0 && store.max(this.circuits) === this.closed + 1;
    if (!isLast || !graph.load()) return true;
    const root = this.lasts[0];
    for (let isBackward = 0; isBackward < 2; isBackward++) {
      (isBackward ? graph.incoming : graph.outgoing).spread(root, marks.fill(-1), 0);
      store.because(this.cutOff, 2 * root + isBackward);
      for (let v = 0; v < vars.length; v++)
        if (marks[v] < 0 && !store.isFixed(vars[v]) && !store.fix(vars[v], base + v)) return false;
    }
    return true;
  }

  private cannotLoop(why: Why, v: number): void {
    why.differs(this.successors.vars[v], this.successors.base + v);
  }

  private onlyOneLeft(why: Why, witness: number): void {
    why.max(this.circuits);
    this.cannotLoop(why, witness);
    this.premises.circuits(why, this.store.max(this.circuits) - 1, witness, 2);
  }

  /** Finds the paths and circuits of fixed arcs. False while the successors are yet to be told apart. */
  private read(): boolean {
    const { store, premises, marks } = this;
    const { vars, base } = this.successors;
    marks.fill(0);
    for (let v = 0; v < vars.length; v++) {
      const w = premises.next(v);
      if (w >= 0 && marks[w]++ > 0) return false;
    }
    this.needy = this.closed = this.loose = 0;
    for (let first = 0; first < vars.length; first++) {
      if (marks[first] !== 0) continue;
      let last = first;
      while (premises.next(last) >= 0) marks[(last = premises.next(last))] = 2;
      if (!store.has(vars[last], base + last)) {
        this.firsts[this.needy] = first;
        this.lasts[this.needy++] = last;
      } else if (last === first) this.loose++;
      else return false;
    }
    for (let root = 0; root < vars.length; root++) {
      if (marks[root] !== 1 || premises.next(root) === root) continue;
      for (let v = root; marks[v] === 1; v = premises.next(v)) marks[v] = 2;
      this.closed++;
    }
    return true;
  }
}

export function postSubcircuits(
  store: Store,
  successors: Successors,
  circuits: Var,
  full: boolean,
): void {
  offerTour(store, successors, circuits, false);
  const rules = new Subcircuits(store, successors, circuits);
  const post = (priority: Priority, run: () => boolean): void => {
    const self = store.propagator(priority, run, false, FALLBACK);
    store.watchAll(self, successors.vars, ON_DOMAIN);
    store.watch(self, circuits, ON_BOUNDS);
  };
  post(CHEAP, () => rules.close());
  const backoff = new Backoff(store, () => rules.connect());
  if (full) post(COSTLY, () => backoff.run());
}
