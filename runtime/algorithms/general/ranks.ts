import { SURE, type Level, type PartialGraph } from "./partial-graph.js";

/** The rank of a vertex that a circuit leads to. */
const NO_RANK = 2 ** 31 - 1;

/** For each vertex, the arcs on the longest path to it, loops aside. More arcs never lower it. */
export class Ranks {
  readonly of: Int32Array;
  hasCircuit = false;
  private readonly waiting: Int32Array;
  private readonly queue: Int32Array;

  constructor(
    private readonly graph: PartialGraph,
    private readonly level: Level,
  ) {
    this.of = new Int32Array(graph.vertexCount);
    this.waiting = new Int32Array(graph.vertexCount);
    this.queue = new Int32Array(graph.vertexCount);
  }

  update(): void {
    const { of, waiting, queue, level } = this;
    const { statuses, vertexCount, incoming } = this.graph;
    const { start, arcs, far } = this.graph.outgoing;
    waiting.set(level === SURE ? incoming.sure : incoming.possible);
    let count = 0;
    for (let v = 0; v < vertexCount; v++) {
      of[v] = waiting[v] === 0 ? 0 : NO_RANK;
      if (waiting[v] === 0) queue[count++] = v;
    }
    for (let at = 0; at < count; at++) {
      const v = queue[at];
      for (let i = start[v]; i < start[v + 1]; i++) {
        const w = far[arcs[i]];
        if (statuses[arcs[i]] < level || w === v || --waiting[w] > 0) continue;
        of[w] = of[v] + 1;
        queue[count++] = w;
      }
    }
    this.hasCircuit = count < vertexCount;
  }
}
