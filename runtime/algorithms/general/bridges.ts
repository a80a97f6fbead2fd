import { FAILS, HOLDS } from "../../kernel/constants.js";
import type { PartialGraph } from "./partial-graph.js";
import type { Partition } from "./components.js";

/** Finds, by depth-first search, the bridges of the possible graph taken without directions. */
export class Bridges {
  private readonly order: Int32Array;
  private readonly lowLink: Int32Array;
  private readonly cursor: Int32Array;
  private readonly enteredBy: Int32Array;
  /** For each vertex, the sure vertices in its subtree. */
  private readonly sureBelow: Int32Array;
  private visited = 0;

  constructor(private readonly graph: PartialGraph) {
    const perVertex = (): Int32Array => new Int32Array(graph.vertexCount);
    this.order = perVertex();
    this.lowLink = perVertex();
    this.cursor = perVertex();
    this.enteredBy = perVertex();
    this.sureBelow = perVertex();
  }

  /** Keeps the sure vertices of each possible component connected. */
  demandAll(possible: Partition): boolean {
    this.order.fill(0);
    this.visited = 0;
    for (let component = 0; component < possible.count; component++) {
      const total = possible.sureMembers(component);
      const root = possible.members[possible.start[component]];
      if (total > 1 && !this.search(root, total)) return false;
    }
    return true;
  }

  private search(root: number, sureTotal: number): boolean {
    const { graph, order, lowLink, sureBelow, enteredBy } = this;
    this.enter(root, -1);
    for (let v = root; ;) {
      const next = this.nextArc(v);
      const arc = next >= 0 ? next : enteredBy[v];
      if (arc < 0) return true;
      const w = graph.tail[arc] + graph.head[arc] - v;
      if (next < 0) {
        const separates = lowLink[v] > order[w] && sureBelow[v] > 0 && sureBelow[v] < sureTotal;
        if (separates && !graph.demand(arc, HOLDS)) return false;
        lowLink[w] = Math.min(lowLink[w], lowLink[v]);
        sureBelow[w] += sureBelow[v];
        v = w;
      } else if (order[w] === 0) {
        this.enter(w, arc);
        v = w;
      } else lowLink[v] = Math.min(lowLink[v], order[w]);
    }
  }

  private enter(v: number, arc: number): void {
    this.order[v] = this.lowLink[v] = ++this.visited;
    this.cursor[v] = 0;
    this.enteredBy[v] = arc;
    this.sureBelow[v] = this.graph.sureEnds[v] > 0 ? 1 : 0;
  }

  /** The next possible arc at `v` other than the one that the search came by, or −1. */
  private nextArc(v: number): number {
    const { outgoing, incoming, statuses } = this.graph;
    const leaving = outgoing.start[v + 1] - outgoing.start[v];
    const total = leaving + incoming.start[v + 1] - incoming.start[v];
    while (this.cursor[v] < total) {
      const i = this.cursor[v]++;
      const arc =
        i < leaving
          ? outgoing.arcs[outgoing.start[v] + i]
          : incoming.arcs[incoming.start[v] + i - leaving];
      if (statuses[arc] !== FAILS && arc !== this.enteredBy[v]) return arc;
    }
    return -1;
  }
}
