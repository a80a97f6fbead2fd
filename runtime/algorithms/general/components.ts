/** Connected and strong components. A vertex outside the graph is a component on its own. */
import type { Adjacency, Level, PartialGraph } from "./partial-graph.js";

export abstract class Partition {
  count = 0;
  /** For each vertex, its component. */
  readonly of: Int32Array;
  /** The vertices of component `c` lie here from `start[c]` up to `start[c + 1]`. */
  readonly members: Int32Array;
  readonly start: Int32Array;
  private version = -1;

  constructor(
    protected readonly graph: PartialGraph,
    protected readonly level: Level,
  ) {
    this.of = new Int32Array(graph.vertexCount);
    this.members = new Int32Array(graph.vertexCount);
    this.start = new Int32Array(graph.vertexCount + 1);
  }

  update(): void {
    if (this.version === this.graph.version) return;
    this.version = this.graph.version;
    this.count = 0;
    this.of.fill(-1);
    this.compute();
  }

  size(component: number): number {
    return this.start[component + 1] - this.start[component];
  }

  sizeAround(v: number): number {
    return this.size(this.of[v]);
  }

  /** How many of its vertices are sure to be in the final graph. */
  sureMembers(component: number): number {
    let count = 0;
    for (let i = this.start[component]; i < this.start[component + 1]; i++) {
      if (this.graph.sureEnds[this.members[i]] > 0) count++;
    }
    return count;
  }

  protected abstract compute(): void;
}

/** By breadth-first search, whatever the direction of the arcs. */
export class ConnectedComponents extends Partition {
  /** For each vertex, the parity of its distance from the first of its component. */
  readonly parity = new Uint8Array(this.graph.vertexCount);
  private found = 0;

  protected compute(): void {
    const { graph, of, members } = this;
    this.found = 0;
    for (let root = 0; root < graph.vertexCount; root++) {
      if (of[root] >= 0) continue;
      let at = this.found;
      this.add(root, 0);
      for (; at < this.found; at++) {
        this.spread(graph.outgoing, members[at]);
        this.spread(graph.incoming, members[at]);
      }
      this.start[++this.count] = this.found;
    }
  }

  private add(v: number, parity: number): void {
    this.of[v] = this.count;
    this.parity[v] = parity;
    this.members[this.found++] = v;
  }

  private spread({ start, arcs, far, possible }: Adjacency, v: number): void {
    if (possible[v] === 0) return;
    const { of, level } = this;
    const { statuses } = this.graph;
    for (let i = start[v]; i < start[v + 1]; i++) {
      const arc = arcs[i];
      if (statuses[arc] >= level && of[far[arc]] < 0) this.add(far[arc], this.parity[v] ^ 1);
    }
  }
}

/** By Tarjan's algorithm, so that no arc leads to a later component. */
export class StrongComponents extends Partition {
  private readonly order = new Int32Array(this.graph.vertexCount);
  private readonly lowLink = new Int32Array(this.graph.vertexCount);
  private readonly cursor = new Int32Array(this.graph.vertexCount);
  private readonly path = new Int32Array(this.graph.vertexCount);
  private readonly open = new Int32Array(this.graph.vertexCount);

  protected compute(): void {
    const { of, order, lowLink, cursor, path, open, level } = this;
    const { statuses, vertexCount } = this.graph;
    const { start, arcs, far } = this.graph.outgoing;
    order.fill(0);
    let visited = 0;
    let openCount = 0;
    for (let root = 0; root < vertexCount; root++) {
      if (order[root] !== 0) continue;
      path[0] = root;
      for (let depth = 0; depth >= 0;) {
        const v = path[depth];
        if (order[v] === 0) {
          order[v] = lowLink[v] = ++visited;
          cursor[v] = start[v];
          open[openCount++] = v;
        }
        let i = cursor[v];
        for (; i < start[v + 1]; i++) {
          if (statuses[arcs[i]] < level) continue;
          const w = far[arcs[i]];
          if (order[w] === 0) break;
          if (of[w] < 0 && lowLink[w] < lowLink[v]) lowLink[v] = lowLink[w];
        }
        // The arc that leads down is read again on the way back.
        cursor[v] = i;
        if (i < start[v + 1]) path[++depth] = far[arcs[i]];
        else {
          if (lowLink[v] === order[v]) openCount = this.close(v, openCount);
          depth--;
        }
      }
    }
  }

  /** Makes a component of the open vertices from `root` on, and gives how many are left. */
  private close(root: number, openCount: number): number {
    let left = openCount;
    let placed = this.start[this.count];
    while (this.of[root] < 0) {
      const v = this.open[--left];
      this.of[v] = this.count;
      this.members[placed++] = v;
    }
    this.start[++this.count] = placed;
    return left;
  }
}
