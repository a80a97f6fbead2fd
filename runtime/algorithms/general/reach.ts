import { FAILS, UNKNOWN } from "../../kernel/constants.js";
import { SURE, type Adjacency, type Level, type PartialGraph } from "./partial-graph.js";

/** A breadth-first search from any number of vertices, which costs only what it reaches. */
export class Reach {
  count = 0;
  /** The vertices reached, nearest first. */
  readonly found: Int32Array;
  /** For each vertex, the arcs on a shortest path to it, or −1. */
  readonly distance: Int32Array;

  constructor(private readonly graph: PartialGraph) {
    this.found = new Int32Array(graph.vertexCount);
    this.distance = new Int32Array(graph.vertexCount).fill(-1);
  }

  clear(): void {
    while (this.count > 0) this.distance[this.found[--this.count]] = -1;
  }

  has(v: number): boolean {
    return this.distance[v] >= 0;
  }

  add(v: number, distance = 0): void {
    if (this.has(v)) return;
    this.distance[v] = distance;
    this.found[this.count++] = v;
  }

  /** Adds all that the vertices added so far lead to. */
  spread({ start, arcs, far, sure }: Adjacency, level: Level): void {
    const { statuses } = this.graph;
    for (let at = 0; at < this.count; at++) {
      const v = this.found[at];
      if (level === SURE && sure[v] === 0) continue;
      for (let i = start[v]; i < start[v + 1]; i++) {
        if (statuses[arcs[i]] >= level) this.add(far[arcs[i]], this.distance[v] + 1);
      }
    }
  }
}

/**
 * Rules out the undecided arcs, loops aside, that close a circuit of sure arcs and that `isBanned`
 * rejects. It is told the number of vertices on the shortest such circuit.
 */
export function banClosingArcs(
  graph: PartialGraph,
  reach: Reach,
  isBanned: (tail: number, head: number, length: number) => boolean,
): boolean {
  const { start, arcs, far, sure, possible } = graph.incoming;
  for (let head = 0; head < graph.vertexCount; head++) {
    if (graph.outgoing.sure[head] === 0 || sure[head] === possible[head]) continue;
    reach.clear();
    reach.add(head);
    reach.spread(graph.outgoing, SURE);
    for (let i = start[head]; i < start[head + 1]; i++) {
      const arc = arcs[i];
      const distance = reach.distance[far[arc]];
      if (distance <= 0 || graph.statuses[arc] !== UNKNOWN) continue;
      if (isBanned(far[arc], head, distance + 1) && !graph.demand(arc, FAILS)) return false;
    }
  }
  return true;
}
