/**
 * All constraints `x + gap ≤ y` of a search that learns, most of them under a 0/1 condition, as one
 * propagator. A change costs one pass over the edges of its variable, and a circle of edges that
 * would creep through the domains fails at once.
 */
import { ON_FIXED, ON_MAX, ON_MIN, URGENT, type Var } from "../kernel/constants.js";
import { Kind, Variable } from "../kernel/layout.js";
import { IntList } from "../kernel/log.js";
import type { Reason, Why } from "../kernel/reasons.js";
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

/** What a node stands for. */
const enum Side {
  Min,
  Max,
  Condition,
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
  /** For each node: its edges, each followed by the node at its far end. */
  private readonly adjacent: number[][] = [];
  private readonly queue = new IntList();
  private queued = new Uint8Array(0);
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
    this.adjacent[this.node(x, Side.Min)].push(edge, this.node(y, Side.Min));
    this.adjacent[this.node(y, Side.Max)].push(edge, this.node(x, Side.Max));
    if (when !== 0) this.adjacent[this.node(when, Side.Condition)].push(edge, 0);
  }

  /** Called once all edges are there. */
  post(): void {
    const { store, variables, sides } = this;
    if (variables.length === 0) return;
    this.queued = new Uint8Array(variables.length);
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
      this.adjacent.push([]);
    }
    return node;
  }

  private run(): boolean {
    const { queue, queued, sides } = this;
    if (!this.begun) for (let node = 0; node < queued.length; node++) this.enqueue(node);
    this.begun = true;
    this.takeChanges();
    let possible = true;
    for (let at = 0; at < queue.size; at++) {
      const node = queue.items[at];
      queued[node] = 0;
      if (!possible) continue;
      const side = sides[node];
      possible =
        side === Side.Condition
          ? this.activate(node)
          : side === Side.Min
            ? this.pushForward(node)
            : this.pushBack(node);
      this.takeChanges();
    }
    for (let at = 0; at < queue.size; at++) this.length[queue.items[at]] = 0;
    queue.size = 0;
    return possible;
  }

  private takeChanges(): void {
    const { store } = this;
    for (let node = store.nextChange(); node >= 0; node = store.nextChange()) this.enqueue(node);
  }

  private enqueue(node: number): void {
    if (this.queued[node] !== 0) return;
    this.queued[node] = 1;
    this.queue.push(node);
  }

  private activate(node: number): boolean {
    const { store } = this;
    const { items } = this.edges;
    const adjacent = this.adjacent[node];
    const when = this.variables[node];
    if (!store.isFixed(when)) return true;
    for (let i = 0; i < adjacent.length; i += 2) {
      const edge = adjacent[i];
      if (items[edge + Edge.Value] !== store.min(when)) continue;
      const x = items[edge + Edge.From];
      const y = items[edge + Edge.To];
      const gap = items[edge + Edge.Gap];
      store.because(this.reason, edge);
      if (!store.setMin(y, store.min(x) + gap) || !store.setMax(x, store.max(y) - gap))
        return false;
    }
    return true;
  }

  private pushForward(node: number): boolean {
    const { cells } = this.store;
    const { items } = this.edges;
    const adjacent = this.adjacent[node];
    const min = cells[this.variables[node] + Variable.Min];
    this.visits += adjacent.length >> 1;
    for (let i = 0; i < adjacent.length; i += 2) {
      const edge = adjacent[i];
      const y = items[edge + Edge.To];
      const reach = min + items[edge + Edge.Gap];
      if (reach <= cells[y + Variable.Min]) continue;
      if (!this.push(node, i, Kind.AtLeast, y, reach, reach > cells[y + Variable.Max]))
        return false;
    }
    return true;
  }

  private pushBack(node: number): boolean {
    const { cells } = this.store;
    const { items } = this.edges;
    const adjacent = this.adjacent[node];
    const max = cells[this.variables[node] + Variable.Max];
    this.visits += adjacent.length >> 1;
    for (let i = 0; i < adjacent.length; i += 2) {
      const edge = adjacent[i];
      const x = items[edge + Edge.From];
      const reach = max - items[edge + Edge.Gap];
      if (reach >= cells[x + Variable.Max]) continue;
      if (!this.push(node, i, Kind.AtMost, x, reach, reach < cells[x + Variable.Min])) return false;
    }
    return true;
  }

  /** Moves a bound along an edge that holds, or switches off an open one that cannot. */
  private push(
    node: number,
    i: number,
    kind: number,
    far: Var,
    bound: number,
    breaks: boolean,
  ): boolean {
    const { store } = this;
    const { items } = this.edges;
    const edge = this.adjacent[node][i];
    const when = items[edge + Edge.When];
    if (when !== 0) {
      const value = items[edge + Edge.Value];
      if (!store.isFixed(when)) {
        if (!breaks) return true;
        store.because(this.reason, ~edge);
        return store.fix(when, 1 - value);
      }
      if (store.min(when) !== value) return true;
    }
    store.because(this.reason, edge);
    if (!store.impose(far, kind, bound)) return false;
    const next = this.adjacent[node][i + 1];
    const length = (this.length[next] = this.length[node] + 1);
    this.parent[next] = node;
    this.parentEdge[next] = edge;
    this.enqueue(next);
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
