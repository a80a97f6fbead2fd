/** The tables of a layered graph, in which no two states of a layer have the same future. */
import { END, MININT, type Var } from "../../kernel/constants.js";
import type { Store } from "../../kernel/store.js";
import type { Runs } from "./layout.js";
import { TooLarge } from "./nodes.js";
import type { Move, Moves } from "./unroll.js";

/** The tables of a rule hold at most this many edges in a layer, and in all. */
const MOST_EDGES = 2 ** 12;
const MOST_EDGES_IN_ALL = 2 ** 19;

/** The edges that read one variable. Values that all states treat alike share a label. */
export class Layer {
  /** Segment `s` holds the integers from `bounds[s]` up to `bounds[s + 1]`. */
  readonly bounds: Int32Array;
  readonly labelOfSegment: Int32Array;
  readonly labelCount: number;
  /** The number of states that the edges leave. */
  readonly width: number;
  readonly tails: Int32Array;
  readonly heads: Int32Array;
  readonly labels: Int32Array;
  readonly weights: Float64Array;

  /** A value outside the domain, which starts at `least`, goes with one next to it. */
  constructor(moves: Moves, least: number) {
    const cuts = new Set([least, END]);
    for (const { from, until } of moves.flat()) cuts.add(from).add(until);
    const bounds = [...cuts].sort((a, b) => a - b);
    const segmentAt = new Map(bounds.map((bound, segment) => [bound, segment]));
    const columns = bounds.slice(1).map((): number[] => []);
    let entries = 0;
    moves.forEach((own, tail) => {
      for (const { from, until, head, weight } of own) {
        for (let s = segmentAt.get(from)!; bounds[s] < until; s++, entries++) {
          columns[s].push(tail, head, weight);
        }
        if (entries > 16 * MOST_EDGES) throw new TooLarge();
      }
    });
    const labels = new Map<string, number>();
    const edges: number[][] = [];
    this.labelOfSegment = Int32Array.from(columns, (column) => {
      const key = column.join();
      if (labels.has(key)) return labels.get(key)!;
      for (let at = 0; at < column.length; at += 3)
        edges.push([...column.slice(at, at + 3), labels.size]);
      return labels.set(key, labels.size).size - 1;
    });
    if (edges.length > MOST_EDGES) throw new TooLarge();
    this.bounds = Int32Array.from(bounds).fill(MININT, 0, 1);
    this.labelCount = labels.size;
    this.width = moves.length;
    this.tails = Int32Array.from(edges, (edge) => edge[0]);
    this.heads = Int32Array.from(edges, (edge) => edge[1]);
    this.weights = Float64Array.from(edges, (edge) => edge[2]);
    this.labels = Int32Array.from(edges, (edge) => edge[3]);
  }

  /** The first segment after `segment`, or after −1, that has a value of `x`; −1 if none has. */
  nextSegment(store: Store, x: Var, segment: number): number {
    const { bounds } = this;
    const value = store.next(x, bounds[segment + 1] - 1);
    if (value === END) return -1;
    let next = segment + 1;
    while (bounds[next + 1] <= value) next++;
    return next;
  }

  /** Sets `marks` to 1 for the labels that have a value of `x`, and to 0 for the others. */
  readLabels(store: Store, x: Var, marks: Uint8Array): void {
    for (let label = 0; label < this.labelCount; label++) marks[label] = 0;
    for (let s = this.nextSegment(store, x, -1); s >= 0; s = this.nextSegment(store, x, s)) {
      marks[this.labelOfSegment[s]] = 1;
    }
  }

  /** Removes the values of the labels that are not marked. */
  keepLabels(store: Store, x: Var, marks: Uint8Array): boolean {
    const { bounds, labelOfSegment } = this;
    for (let s = this.nextSegment(store, x, -1); s >= 0; s = this.nextSegment(store, x, s)) {
      if (marks[labelOfSegment[s]] !== 0) continue;
      const low = bounds[s];
      while (s + 1 < labelOfSegment.length && marks[labelOfSegment[s + 1]] === 0) s++;
      if (!store.removeRange(x, low, bounds[s + 1] - 1)) return false;
    }
    return true;
  }
}

/** Every path from state 0 of the first layer to state 0 beyond the last is a solution. */
export class LayeredGraph {
  /** Where the states, and the edges, of each layer start when all are counted through. */
  readonly firstStates: Int32Array;
  readonly firstEdges: Int32Array;
  readonly mostStates: number = 1;
  readonly mostLabels: number = 1;

  constructor(readonly layers: readonly Layer[]) {
    this.firstStates = new Int32Array(layers.length + 2);
    this.firstEdges = new Int32Array(layers.length + 1);
    for (const [i, { width, tails, labelCount }] of layers.entries()) {
      this.firstStates[i + 1] = this.firstStates[i] + width;
      this.firstEdges[i + 1] = this.firstEdges[i] + tails.length;
      this.mostStates = Math.max(this.mostStates, width);
      this.mostLabels = Math.max(this.mostLabels, labelCount);
    }
    this.firstStates[layers.length + 1] = this.firstStates[layers.length] + 1;
    if (this.edgeCount > MOST_EDGES_IN_ALL) throw new TooLarge();
  }

  get edgeCount(): number {
    return this.firstEdges[this.layers.length];
  }

  get stateCount(): number {
    return this.firstStates[this.layers.length + 1];
  }
}

/** The moves with their heads renumbered, without those to a dead end, and joined where they can be. */
function renumbered(moves: readonly Move[], numbers: readonly number[]): Move[] {
  const kept: Move[] = [];
  for (const move of moves) {
    const head = numbers[move.head];
    const last = kept.at(-1);
    if (head < 0) continue;
    if (last?.until === move.from && last.head === head && last.weight === move.weight) {
      last.until = move.until;
    } else kept.push({ ...move, head });
  }
  return kept;
}

/** Merges equal states from the last layer back. Equal layers are one object. */
export function mergeStates(unrolled: readonly Moves[], domains: readonly Runs[]): LayeredGraph {
  const layers: Layer[] = [];
  const known = new Map<string, Layer>();
  let numbers = [0];
  for (let i = unrolled.length - 1; i >= 0; i--) {
    const futures = new Map<string, number>();
    const merged: Move[][] = [];
    const ahead = numbers;
    numbers = unrolled[i].map((own) => {
      const moves = renumbered(own, ahead);
      if (moves.length === 0) return -1;
      const key = moves.map((it) => `${it.from} ${it.until} ${it.head} ${it.weight}`).join();
      if (!futures.has(key)) futures.set(key, merged.push(moves) - 1);
      return futures.get(key)!;
    });
    const key = `${domains[i][0]};${[...futures.keys()].join(";")}`;
    if (!known.has(key)) known.set(key, new Layer(merged, domains[i][0]));
    layers.push(known.get(key)!);
  }
  return new LayeredGraph(layers.reverse());
}
