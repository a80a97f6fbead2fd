/**
 * Keeps, for each layer, the edges that lie on a path, and the values of their labels: domain
 * consistency. A change spreads only as far as states die, and looks only at edges that are left.
 */
import { LINEAR, ON_DOMAIN, type Cell } from "../../kernel/constants.js";
import type { Reason } from "../../kernel/reasons.js";
import type { Store } from "../../kernel/store.js";
import type { Cut } from "./cut.js";
import type { LayeredGraph } from "./layers.js";

class LiveEdges {
  /** The edges of each layer, the live ones first. Backtracking restores only their number. */
  private readonly order: Uint16Array;
  private readonly counts: Cell;
  private readonly started: Cell;
  private readonly marks: Uint8Array;
  /** The layers that have lost edges in this run: they lie from `first` to `last`. */
  private readonly changed: Uint8Array;
  private first = 0;
  private last = -1;

  constructor(
    private readonly store: Store,
    private readonly graph: LayeredGraph,
    private readonly variables: Int32Array,
    private readonly reason: Reason,
  ) {
    this.order = new Uint16Array(graph.edgeCount);
    this.counts = store.allocate(variables.length);
    this.started = store.allocate(1);
    this.marks = new Uint8Array(Math.max(graph.mostStates, graph.mostLabels));
    this.changed = new Uint8Array(variables.length);
    graph.layers.forEach(({ tails }, layer) => {
      store.set(this.counts + layer, tails.length);
      for (let e = 0; e < tails.length; e++) this.order[graph.firstEdges[layer] + e] = e;
    });
  }

  propagate(): boolean {
    const { store, changed } = this;
    const { layers } = this.graph;
    for (let i = this.first; i <= this.last; i++) changed[i] = 0;
    this.first = layers.length;
    this.last = -1;
    if (store.get(this.started) === 0 && !this.start()) return false;
    for (let i = store.nextChange(); i >= 0; i = store.nextChange()) {
      if (!this.readDomain(i)) return false;
    }
    for (let i = this.first; i <= this.last && i + 1 < layers.length; i++) {
      if (changed[i] === 0 || this.markAll(i, layers[i].heads, layers[i + 1].width)) continue;
      if (!this.keepMarked(i + 1, layers[i + 1].tails)) return false;
    }
    for (let i = this.last; i >= this.first && i > 0; i--) {
      if (changed[i] === 0 || this.markAll(i, layers[i].tails, layers[i].width)) continue;
      if (!this.keepMarked(i - 1, layers[i - 1].heads)) return false;
    }
    for (let i = this.first; i <= this.last; i++) {
      if (changed[i] === 0 || this.markAll(i, layers[i].labels, layers[i].labelCount)) continue;
      store.because(this.reason, i);
      if (!layers[i].keepLabels(store, this.variables[i], this.marks)) return false;
    }
    return true;
  }

  private start(): boolean {
    this.store.set(this.started, 1);
    for (let i = 0; i < this.variables.length; i++) {
      this.noteChange(i);
      if (!this.readDomain(i)) return false;
    }
    return true;
  }

  private readDomain(i: number): boolean {
    const layer = this.graph.layers[i];
    layer.readLabels(this.store, this.variables[i], this.marks);
    return this.keepMarked(i, layer.labels);
  }

  /** Marks the tails, heads or labels of the live edges, and tells whether that is all `size` of them. */
  private markAll(layer: number, parts: Int32Array, size: number): boolean {
    const { marks, order } = this;
    const first = this.graph.firstEdges[layer];
    let missing = size;
    for (let part = 0; part < size; part++) marks[part] = 0;
    for (let at = first + this.store.get(this.counts + layer) - 1; at >= first; at--) {
      const part = parts[order[at]];
      missing -= 1 - marks[part];
      marks[part] = 1;
    }
    return missing === 0;
  }

  private keepMarked(layer: number, parts: Int32Array): boolean {
    const { store, marks, order } = this;
    const first = this.graph.firstEdges[layer];
    const before = first + store.get(this.counts + layer);
    let end = before;
    for (let at = end - 1; at >= first; at--) {
      const edge = order[at];
      if (marks[parts[edge]] !== 0) continue;
      order[at] = order[--end];
      order[end] = edge;
    }
    if (end === before) return true;
    if (end === first) return store.fail(this.reason, layer);
    store.set(this.counts + layer, end - first);
    this.noteChange(layer);
    return true;
  }

  private noteChange(layer: number): void {
    this.changed[layer] = 1;
    if (layer < this.first) this.first = layer;
    if (layer > this.last) this.last = layer;
  }
}

/** The values of the variables, one for each layer, are those of a path. */
export function postLiveEdges(
  store: Store,
  graph: LayeredGraph,
  cut: Cut,
  variables: Int32Array,
): void {
  const reason = store.reason((why, layer) => cut.explainDeadEnd(why, variables, layer));
  const edges = new LiveEdges(store, graph, variables, reason);
  const self = store.propagator(LINEAR, () => edges.propagate(), true, reason);
  variables.forEach((x, i) => graph.layers[i].labelCount > 1 && store.watch(self, x, ON_DOMAIN, i));
}
