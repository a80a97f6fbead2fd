/** `min_id`, `max_id`, `min_od` and `max_od`. Loops do not count. */
import { FAILS, HOLDS } from "../../../kernel/constants.js";
import { demandArcs } from "../demands.js";
import type { Measure } from "../measure.js";
import type { Adjacency, PartialGraph } from "../partial-graph.js";
import { Greatest, Least, VertexQuantity } from "./extremes.js";

class Degree extends VertexQuantity {
  constructor(
    graph: PartialGraph,
    private readonly direction: Adjacency,
  ) {
    super(graph);
  }

  update(): void {
    this.low.set(this.direction.sure);
    this.high.set(this.direction.possible);
  }

  confine(): boolean {
    const { graph, direction } = this;
    for (let v = 0; v < graph.vertexCount; v++) {
      if (this.low[v] === this.ceiling[v] && !demandArcs(graph, direction, v, FAILS)) return false;
      const needsAll = graph.presence(v) === HOLDS && this.high[v] === this.floor[v];
      if (needsAll && !demandArcs(graph, direction, v, HOLDS)) return false;
    }
    return true;
  }

  witnesses(): number {
    return 1;
  }
}

export function measureMinId(graph: PartialGraph): Measure {
  return new Least(new Degree(graph, graph.incoming));
}

export function measureMaxId(graph: PartialGraph): Measure {
  return new Greatest(new Degree(graph, graph.incoming));
}

export function measureMinOd(graph: PartialGraph): Measure {
  return new Least(new Degree(graph, graph.outgoing));
}

export function measureMaxOd(graph: PartialGraph): Measure {
  return new Greatest(new Degree(graph, graph.outgoing));
}
