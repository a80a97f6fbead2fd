/** `path_from_to`: 1 if the sure graph has every path, 0 if the possible graph lacks one. */
import { FAILS, HOLDS, UNKNOWN, type Status } from "../../../kernel/constants.js";
import { demandPresence } from "../demands.js";
import { BoundedMeasure, type Measure } from "../measure.js";
import { POSSIBLE, SURE, type Adjacency, type Level, type PartialGraph } from "../partial-graph.js";
import { Reach } from "../reach.js";

/** The vertices of two labels: the same list, or two with nothing in common. */
interface Pair {
  readonly from: readonly number[];
  readonly to: readonly number[];
  status: Status;
}

function pairUp(labels: ArrayLike<number>, flat: ArrayLike<number>): Pair[] {
  const labelled = new Map<number, number[]>();
  for (let v = 0; v < labels.length; v++) {
    if (Number.isNaN(labels[v])) continue;
    const vertices = labelled.get(labels[v]) ?? [];
    vertices.push(v);
    labelled.set(labels[v], vertices);
  }
  const pairs = new Map<string, Pair>();
  for (let i = 0; i < flat.length; i += 2) {
    const [from, to] = [labelled.get(flat[i]) ?? [], labelled.get(flat[i + 1]) ?? []];
    pairs.set(`${flat[i]} ${flat[i + 1]}`, { from, to, status: UNKNOWN });
  }
  return [...pairs.values()];
}

class Paths extends BoundedMeasure {
  private readonly near: Reach;
  private readonly distant: Reach;
  private readonly wanted: Uint8Array;

  constructor(
    private readonly graph: PartialGraph,
    private readonly pairs: readonly Pair[],
  ) {
    super();
    this.near = new Reach(graph);
    this.distant = new Reach(graph);
    this.wanted = new Uint8Array(graph.vertexCount);
  }

  update(): void {
    const { graph, near, distant } = this;
    let all = HOLDS;
    let searched: readonly number[] | undefined;
    for (const pair of this.pairs) {
      if (pair.from !== searched) {
        searched = pair.from;
        this.search(near, searched, graph.outgoing, SURE);
        this.search(distant, searched, graph.outgoing, POSSIBLE);
      }
      pair.status = FAILS;
      for (const v of pair.to) {
        const reached = near.has(v) ? HOLDS : distant.has(v) ? UNKNOWN : FAILS;
        pair.status = Math.max(pair.status, Math.min(reached, graph.presence(v)));
      }
      all = Math.min(all, pair.status);
    }
    this.min = all === HOLDS ? 1 : 0;
    this.max = all === FAILS ? 0 : 1;
  }

  protected tighten(min: number): boolean {
    let only: Pair | undefined;
    for (const pair of this.pairs) {
      if (pair.status !== UNKNOWN) continue;
      if (min === 1 && !this.join(pair)) return false;
      if (min === 0 && only !== undefined) return true;
      only = pair;
    }
    return min === 1 || only === undefined || this.separate(only);
  }

  private search(reach: Reach, from: readonly number[], direction: Adjacency, level: Level): void {
    reach.clear();
    for (const v of from) reach.add(v);
    reach.spread(direction, level);
  }

  private join({ from, to }: Pair): boolean {
    const { outgoing, incoming } = this.graph;
    if (from === to) return from.length > 1 || this.demandVertices(from, HOLDS);
    return this.leave(from, to, outgoing, incoming) && this.leave(to, from, incoming, outgoing);
  }

  /** Demands the only arc that leads from what `from` surely reaches toward `to`. */
  private leave(
    from: readonly number[],
    to: readonly number[],
    forward: Adjacency,
    backward: Adjacency,
  ): boolean {
    const { graph, near, distant } = this;
    this.search(near, from, forward, SURE);
    this.search(distant, to, backward, POSSIBLE);
    let only = -1;
    for (let arc = 0; arc < graph.arcCount; arc++) {
      const next = forward.far[arc];
      if (graph.statuses[arc] !== UNKNOWN || !near.has(backward.far[arc])) continue;
      if (near.has(next) || !distant.has(next)) continue;
      if (only >= 0) return true;
      only = arc;
    }
    return graph.demand(only, HOLDS);
  }

  private separate({ from, to }: Pair): boolean {
    const { graph, near, distant } = this;
    if (from === to) return this.demandVertices(from, FAILS);
    this.search(near, from, graph.outgoing, SURE);
    this.search(distant, to, graph.incoming, SURE);
    for (let arc = 0; arc < graph.arcCount; arc++) {
      const joins = near.has(graph.tail[arc]) && distant.has(graph.head[arc]);
      if (joins && !graph.demand(arc, FAILS)) return false;
    }
    return true;
  }

  private demandVertices(vertices: readonly number[], status: Status): boolean {
    this.wanted.fill(UNKNOWN);
    for (const v of vertices) this.wanted[v] = status;
    return demandPresence(this.graph, this.wanted);
  }
}

/** `labels` has one for each vertex (`NaN` for none), and `pairs` a from and a to label in turn. */
export function measurePathFromTo(
  graph: PartialGraph,
  labels: ArrayLike<number>,
  pairs: ArrayLike<number>,
): Measure {
  return new Paths(graph, pairUp(labels, pairs));
}
