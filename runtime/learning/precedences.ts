/**
 * All constraints `x + gap ≤ y` of a search that learns, most of them under a 0/1 condition, as one
 * propagator. A change costs one pass over the edges of its variable, and a circle of edges that
 * would creep through the domains fails at once.
 */
import { ON_FIXED, ON_MAX, ON_MIN, URGENT, type Var } from "../kernel/constants.js";
import { Entry, Kind, Variable } from "../kernel/layout.js";
import { IntList } from "../kernel/log.js";
import type { Reason, Why } from "../kernel/reasons.js";
import { Heap } from "../kernel/heap.js";
import type { Store } from "../kernel/store.js";

export const enum Edge {
  From,
  Gap,
  To,
  /** A 0/1 variable, or 0 if the edge always holds. */
  When,
  Value,
  Fields,
}

/** What a node stands for. The bounds have the numbers of their fields in a variable. */
const enum Side {
  Min,
  Max,
  Condition,
}

/** An edge as one of its ends sees it. */
const enum Arc {
  Far,
  Gap,
  When,
  Value,
  Edge,
  FarNode,
  Fields,
}

/** A chain of pushes is searched for a circle at this length, and at each double of it. */
const FIRST_SUSPECT_LENGTH = 16;

export class Precedences {
  readonly edges = new IntList();
  /** Edges looked at, as a measure of work. */
  visits = 0;
  private readonly nodeOf = new Map<number, number>();
  private readonly variables: Var[] = [];
  private readonly sides: Side[] = [];
  private readonly lists: number[][] = [];
  /** The arcs of all nodes, and where those of each begin. */
  private arcs = new Int32Array(0);
  private firstArc = new Int32Array(0);
  /** Nodes go by how far they lay behind, which is an order along the edges, so few go twice. */
  private lag = new Float64Array(0);
  private queue = new Heap(this.lag);
  /** The nodes that this run has pushed. */
  private readonly pushed = new IntList();
  // For each node, the chain of pushes in this run that ends at it.
  private length = new Int32Array(0);
  private parent = new Int32Array(0);
  private parentEdge = new Int32Array(0);
  private begun = false;
  private readonly reason: Reason;

  constructor(private readonly store: Store) {
    this.reason = store.reason((why, edge) => this.explain(why, edge), true);
  }

  add(x: Var, gap: number, y: Var, when: Var, value: number): void {
    const edge = this.edges.size;
    for (const field of [x, gap, y, when, value]) this.edges.push(field);
    const link = (near: Var, far: Var, side: Side): void =>
      void this.lists[this.node(near, side)].push(
        far,
        gap,
        when,
        value,
        edge,
        this.node(far, side),
      );
    link(x, y, Side.Min);
    link(y, x, Side.Max);
    if (when !== 0) link(when, when, Side.Condition);
  }

  /** Called once all edges are there. */
  post(): void {
    const { store, variables, sides } = this;
    if (variables.length === 0) return;
    let end = 0;
    this.firstArc = Int32Array.from([[], ...this.lists], (list) => (end += list.length));
    this.arcs = new Int32Array(end);
    this.lists.splice(0).forEach((list, node) => this.arcs.set(list, this.firstArc[node]));
    this.lag = new Float64Array(variables.length);
    this.queue = new Heap(this.lag);
    this.length = new Int32Array(variables.length);
    this.parent = new Int32Array(variables.length);
    this.parentEdge = new Int32Array(variables.length);
    const p = store.propagator(URGENT, () => this.run(), false, this.reason);
    variables.forEach((x, node) =>
      store.watch(p, x, [ON_MIN, ON_MAX, ON_FIXED][sides[node]], node),
    );
  }

  private node(x: Var, side: Side): number {
    let node = this.nodeOf.get(4 * x + side);
    if (node === undefined) {
      node = this.variables.push(x) - 1;
      this.nodeOf.set(4 * x + side, node);
      this.sides.push(side);
      this.lists.push([]);
    }
    return node;
  }

  private run(): boolean {
    const { store, queue, sides, pushed } = this;
    if (!this.begun) for (let node = 0; node < sides.length; node++) queue.add(node);
    this.begun = true;
    let possible = true;
    for (;;) {
      for (let node = store.nextChange(); node >= 0; node = store.nextChange()) this.enqueue(node);
      if (queue.size === 0) break;
      const node = queue.first;
      queue.removeFirst();
      possible &&= sides[node] === Side.Condition ? this.activate(node) : this.push(node);
    }
    for (let at = 0; at < pushed.size; at++) this.length[pushed.items[at]] = 0;
    pushed.size = 0;
    return possible;
  }

  private enqueue(node: number): void {
    if (this.queue.has(node)) return;
    const { cells, log } = this.store;
    const side = this.sides[node];
    const old = log.entries[cells[this.variables[node] + Variable.LastEntry] + Entry.OldMin + side];
    this.lag[node] = side === Side.Condition ? Infinity : side === Side.Min ? 0 - old : old;
    this.queue.add(node);
  }

  private activate(node: number): boolean {
    const { store, arcs } = this;
    const { items } = this.edges;
    const when = this.variables[node];
    if (!store.isFixed(when)) return true;
    for (let at = this.firstArc[node]; at < this.firstArc[node + 1]; at += Arc.Fields) {
      if (arcs[at + Arc.Value] !== store.min(when)) continue;
      const edge = arcs[at + Arc.Edge];
      const x = items[edge + Edge.From];
      const y = items[edge + Edge.To];
      const gap = items[edge + Edge.Gap];
      store.because(this.reason, edge);
      if (!store.setMin(y, store.min(x) + gap) || !store.setMax(x, store.max(y) - gap))
        return false;
    }
    return true;
  }

  /** Moves a bound along the edges that hold, and switches off the open ones that cannot. */
  private push(node: number): boolean {
    const { store, arcs } = this;
    const { cells } = store;
    const side = this.sides[node];
    const sign = 1 - 2 * side;
    const bound = Math.imul(sign, cells[this.variables[node] + side]);
    const end = this.firstArc[node + 1];
    this.visits += (end - this.firstArc[node]) / Arc.Fields;
    for (let at = this.firstArc[node]; at < end; at += Arc.Fields) {
      const far = arcs[at + Arc.Far];
      const reach = bound + arcs[at + Arc.Gap];
      if (reach <= Math.imul(sign, cells[far + side])) continue;
      const when = arcs[at + Arc.When];
      if (when !== 0 && cells[when + Variable.Size] !== 1) {
        if (reach <= Math.imul(sign, cells[far + 1 - side])) continue;
        store.because(this.reason, ~arcs[at + Arc.Edge]);
        store.fix(when, 1 - arcs[at + Arc.Value]);
      } else if (when === 0 || cells[when + Variable.Min] === arcs[at + Arc.Value]) {
        store.observer?.note(
          [sign, -sign],
          [far, this.variables[node]],
          reach - bound,
          Infinity,
          when,
        );
        store.because(this.reason, arcs[at + Arc.Edge]);
        const possible =
          side === Side.Min ? store.setMin(far, reach) : store.setMax(far, 0 - reach);
        if (!possible || !this.follow(node, at)) return false;
      }
    }
    return true;
  }

  /** Notes that a bound has moved along an arc. */
  private follow(node: number, arc: number): boolean {
    const next = this.arcs[arc + Arc.FarNode];
    if (this.length[next] === 0) this.pushed.push(next);
    const length = (this.length[next] = this.length[node] + 1);
    this.parent[next] = node;
    this.parentEdge[next] = this.arcs[arc + Arc.Edge];
    return length < FIRST_SUSPECT_LENGTH || (length & (length - 1)) !== 0 || this.breakCircle(next);
  }

  /** Fails if the pushes that led to this node came round from it, and gained on the way. */
  private breakCircle(start: number): boolean {
    const { store, parent, parentEdge, length } = this;
    const { items } = this.edges;
    let gain = 0;
    let node = start;
    let left = length[start];
    do {
      if (length[node] === 0 || left-- === 0) return true;
      gain += items[parentEdge[node] + Edge.Gap];
      node = parent[node];
    } while (node !== start);
    if (gain <= 0) return true;
    const why = store.state();
    do {
      this.condition(why, parentEdge[node]);
      node = parent[node];
    } while (node !== start);
    return store.failAsStated();
  }

  private condition(why: Why, edge: number): void {
    const { items } = this.edges;
    if (items[edge + Edge.When] !== 0)
      why.equals(items[edge + Edge.When], items[edge + Edge.Value]);
  }

  /** The payload is the edge that moved a bound, or the complement of one that was switched off. */
  private explain(why: Why, payload: number): void {
    const { items } = this.edges;
    const edge = payload < 0 ? ~payload : payload;
    const x = items[edge + Edge.From];
    const y = items[edge + Edge.To];
    const gap = items[edge + Edge.Gap];
    if (payload >= 0) {
      this.condition(why, edge);
      if (why.kind === Kind.AtLeast) why.atLeast(x, why.value - gap);
      else why.atMost(y, why.value + gap);
      return;
    }
    // The slack goes to one side if that frees it of any premise, and else half to each.
    const low = why.low(x);
    const slack = low + gap - why.high(y) - 1;
    let share = Math.floor(slack / 2);
    if (low - why.rootLow(x) <= slack) share = low - why.rootLow(x);
    else if (why.rootHigh(y) - why.high(y) <= slack) share = slack - why.rootHigh(y) + why.high(y);
    why.atLeast(x, low - share);
    why.atMost(y, low - share + gap - 1);
  }
}
