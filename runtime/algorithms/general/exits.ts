import { FAILS, HOLDS } from "../../kernel/constants.js";
import type { Partition } from "./components.js";
import type { Adjacency, PartialGraph } from "./partial-graph.js";

/** The possible arcs by which a sure component can grow within the possible one around it. */
export class Exits {
  private count = 0;
  private last = -1;

  constructor(
    private readonly graph: PartialGraph,
    private readonly sure: Partition,
    private readonly possible: Partition,
  ) {}

  /** A connected component must grow: demands its only arc to the outside, if there is one. */
  demandEitherWay(component: number): boolean {
    this.gather(component, this.graph.outgoing);
    this.gather(component, this.graph.incoming);
    return this.demandOnly();
  }

  /** A strong component must grow, which takes an arc in each direction. */
  demandBothWays(component: number): boolean {
    this.gather(component, this.graph.outgoing);
    if (!this.demandOnly()) return false;
    this.gather(component, this.graph.incoming);
    return this.demandOnly();
  }

  private gather(component: number, { start, arcs, far }: Adjacency): void {
    const { sure, possible, graph } = this;
    for (let at = sure.start[component]; at < sure.start[component + 1]; at++) {
      const v = sure.members[at];
      for (let i = start[v]; i < start[v + 1] && this.count < 2; i++) {
        const w = far[arcs[i]];
        if (graph.statuses[arcs[i]] === FAILS || sure.of[w] === component) continue;
        if (possible.of[w] !== possible.of[v]) continue;
        this.count++;
        this.last = arcs[i];
      }
    }
  }

  private demandOnly(): boolean {
    const { count } = this;
    this.count = 0;
    return count > 1 || (count === 1 && this.graph.demand(this.last, HOLDS));
  }
}
