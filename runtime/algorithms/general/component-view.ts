import { FAILS, HOLDS, UNKNOWN, type Status } from "../../kernel/constants.js";
import { ConnectedComponents } from "./components.js";
import { PartialGraph, POSSIBLE, SURE, withDegrees } from "./partial-graph.js";

/**
 * One connected component of the final graph, as a graph to measure. It has at least the arcs of a
 * component of the sure graph, and at most those of the possible component around that.
 */
export class ComponentView extends PartialGraph {
  /** The number of components of the sure graph. */
  count = 0;
  private readonly sure: ConnectedComponents;
  private readonly possible: ConnectedComponents;
  /** A vertex of each sure component. */
  private readonly roots: Int32Array;
  private focused = -1;

  constructor(private readonly whole: PartialGraph) {
    super(whole.vertexCount, whole.list);
    const { outgoing, incoming } = whole;
    this.layOut(
      withDegrees(outgoing.start, outgoing.arcs, outgoing.far),
      withDegrees(incoming.start, incoming.arcs, incoming.far),
    );
    this.sure = new ConnectedComponents(whole, SURE);
    this.possible = new ConnectedComponents(whole, POSSIBLE);
    this.roots = new Int32Array(whole.vertexCount);
  }

  update(): void {
    const { sure } = this;
    sure.update();
    this.possible.update();
    this.count = 0;
    for (let component = 0; component < sure.count; component++) {
      const root = sure.members[sure.start[component]];
      if (this.whole.presence(root) === HOLDS) this.roots[this.count++] = root;
    }
  }

  focus(i: number): void {
    const { sure, possible, tail, whole } = this;
    const around = possible.of[this.roots[i]];
    this.focused = sure.of[this.roots[i]];
    for (let arc = 0; arc < this.arcCount; arc++) {
      const v = tail[arc];
      const ceiling = sure.of[v] === this.focused ? HOLDS : UNKNOWN;
      this.setStatus(arc, possible.of[v] === around ? Math.min(whole.status(arc), ceiling) : FAILS);
    }
  }

  demand(arc: number, status: Status): boolean {
    if (this.statuses[arc] !== UNKNOWN) return this.statuses[arc] === status;
    const { of } = this.sure;
    // An arc that does not touch this component may hold as part of another.
    const touches = of[this.tail[arc]] === this.focused || of[this.head[arc]] === this.focused;
    return (status === FAILS && !touches) || this.whole.demand(arc, status);
  }
}
