/** `narc` and `narc_no_loop`: between the sure and the possible arcs. */
import { FAILS, HOLDS, UNKNOWN } from "../../../kernel/constants.js";
import { BoundedMeasure, type Measure } from "../measure.js";
import type { PartialGraph } from "../partial-graph.js";

class ArcCount extends BoundedMeasure {
  constructor(
    private readonly graph: PartialGraph,
    private readonly countsLoops: boolean,
  ) {
    super();
  }

  update(): void {
    const { graph } = this;
    this.min = graph.sureArcs;
    this.max = graph.sureArcs + graph.undecided;
    if (this.countsLoops) return;
    for (let v = 0; v < graph.vertexCount; v++) {
      if (graph.loopStatus(v) === HOLDS) this.min--;
      if (graph.loopStatus(v) !== FAILS) this.max--;
    }
  }

  protected tighten(min: number, max: number): boolean {
    if (min < this.max && max > this.min) return true;
    const { graph } = this;
    const status = min === this.max ? HOLDS : FAILS;
    for (let arc = 0; arc < graph.arcCount; arc++) {
      if (graph.statuses[arc] !== UNKNOWN) continue;
      const counted = this.countsLoops || graph.tail[arc] !== graph.head[arc];
      if (counted && !graph.demand(arc, status)) return false;
    }
    return true;
  }
}

export function measureNarc(graph: PartialGraph): Measure {
  return new ArcCount(graph, true);
}

export function measureNarcNoLoop(graph: PartialGraph): Measure {
  return new ArcCount(graph, false);
}
