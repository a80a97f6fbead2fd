/** `nvertex`, `nsource`, `nsink` and `ntree`: each counts the vertices of one kind. */
import { FAILS, HOLDS, UNKNOWN, type Status } from "../../../kernel/constants.js";
import { StrongComponents } from "../components.js";
import { demandArcs, demandLoop, demandPresence } from "../demands.js";
import { BoundedMeasure, type Measure } from "../measure.js";
import { POSSIBLE, SURE, type Adjacency, type PartialGraph } from "../partial-graph.js";

abstract class VertexCount extends BoundedMeasure {
  /** For each vertex, whether it counts. */
  readonly counts: Uint8Array;

  constructor(protected readonly graph: PartialGraph) {
    super();
    this.counts = new Uint8Array(graph.vertexCount);
  }

  update(): void {
    this.min = this.max = 0;
    for (let v = 0; v < this.counts.length; v++) {
      const status = (this.counts[v] = this.statusOf(v));
      if (status === HOLDS) this.min++;
      if (status !== FAILS) this.max++;
    }
  }

  protected tighten(min: number, max: number): boolean {
    if (min === this.max) return this.settleAll(HOLDS);
    return max > this.min || this.settleAll(FAILS);
  }

  protected abstract statusOf(v: number): Status;

  /** Makes every vertex that may or may not count go one way. */
  protected abstract settleAll(status: Status): boolean;
}

class Vertices extends VertexCount {
  private readonly wanted = new Uint8Array(this.graph.vertexCount);

  protected statusOf(v: number): Status {
    return this.graph.presence(v);
  }

  protected settleAll(status: Status): boolean {
    const { counts, wanted } = this;
    for (let v = 0; v < counts.length; v++) wanted[v] = counts[v] === UNKNOWN ? status : UNKNOWN;
    return demandPresence(this.graph, wanted);
  }
}

/** A count whose vertices are settled one at a time. */
abstract class LocalCount extends VertexCount {
  abstract settle(v: number, status: Status): boolean;

  protected settleAll(status: Status): boolean {
    for (let v = 0; v < this.counts.length; v++) {
      if (this.counts[v] === UNKNOWN && !this.settle(v, status)) return false;
    }
    return true;
  }
}

/** The vertices that have an arc in one direction, none in the other, and no loop. */
export class Terminals extends LocalCount {
  constructor(
    graph: PartialGraph,
    private readonly needed: Adjacency,
    private readonly banned: Adjacency,
  ) {
    super(graph);
  }

  settle(v: number, status: Status): boolean {
    const { graph, needed, banned } = this;
    if (status === HOLDS) {
      if (needed.possible[v] === 1 && !demandArcs(graph, needed, v, HOLDS)) return false;
      return demandArcs(graph, banned, v, FAILS) && demandLoop(graph, v, FAILS);
    }
    const spoilers = banned.possible[v] + (graph.loopStatus(v) === FAILS ? 0 : 1);
    if (spoilers === 0) return demandArcs(graph, needed, v, FAILS);
    if (spoilers > 1 || needed.sure[v] === 0) return true;
    return demandArcs(graph, banned, v, HOLDS) && demandLoop(graph, v, HOLDS);
  }

  protected statusOf(v: number): Status {
    const { needed, banned } = this;
    const loop = this.graph.loopStatus(v);
    if (needed.possible[v] === 0 || banned.sure[v] > 0 || loop === HOLDS) return FAILS;
    return needed.sure[v] > 0 && banned.possible[v] === 0 && loop === FAILS ? HOLDS : UNKNOWN;
  }
}

/** The vertices on no circuit that have a successor on one. */
class TreeRoots extends LocalCount {
  private readonly sure = new StrongComponents(this.graph, SURE);
  private readonly possible = new StrongComponents(this.graph, POSSIBLE);

  override update(): void {
    this.sure.update();
    this.possible.update();
    super.update();
  }

  settle(v: number, status: Status): boolean {
    return status === HOLDS ? this.makeRoot(v) : this.preventRoot(v);
  }

  protected statusOf(v: number): Status {
    return Math.min(HOLDS - this.onCircuit(v), this.feedsCircuit(v));
  }

  private onCircuit(v: number): Status {
    if (this.sure.sizeAround(v) > 1) return HOLDS;
    return Math.max(this.graph.loopStatus(v), this.possible.sizeAround(v) > 1 ? UNKNOWN : FAILS);
  }

  /** Whether the arc holds and leads to another vertex, which is on a circuit. */
  private entersCircuit(arc: number): Status {
    const { tail, head, statuses } = this.graph;
    if (statuses[arc] === FAILS || tail[arc] === head[arc]) return FAILS;
    return Math.min(statuses[arc], this.onCircuit(head[arc]));
  }

  private feedsCircuit(v: number): Status {
    const { start, arcs } = this.graph.outgoing;
    let status = FAILS;
    for (let i = start[v]; i < start[v + 1]; i++) {
      status = Math.max(status, this.entersCircuit(arcs[i]));
    }
    return status;
  }

  private makeRoot(v: number): boolean {
    const { graph } = this;
    const { start, arcs } = graph.outgoing;
    if (!demandLoop(graph, v, FAILS)) return false;
    let only = -1;
    for (let i = start[v]; i < start[v + 1]; i++) {
      if (this.entersCircuit(arcs[i]) === FAILS) continue;
      if (only >= 0) return true;
      only = arcs[i];
    }
    return graph.demand(only, HOLDS);
  }

  private preventRoot(v: number): boolean {
    const { graph } = this;
    const { start, arcs, far } = graph.outgoing;
    if (this.possible.sizeAround(v) > 1) return true;
    if (graph.loopStatus(v) !== FAILS) {
      return this.feedsCircuit(v) !== HOLDS || demandLoop(graph, v, HOLDS);
    }
    for (let i = start[v]; i < start[v + 1]; i++) {
      const arc = arcs[i];
      if (this.onCircuit(far[arc]) === HOLDS && !graph.demand(arc, FAILS)) return false;
      if (graph.statuses[arc] === HOLDS && !demandLoop(graph, far[arc], FAILS)) return false;
    }
    return true;
  }
}

export function measureNvertex(graph: PartialGraph): Measure {
  return new Vertices(graph);
}

export function measureNsource(graph: PartialGraph): Measure {
  return new Terminals(graph, graph.outgoing, graph.incoming);
}

export function measureNsink(graph: PartialGraph): Measure {
  return new Terminals(graph, graph.incoming, graph.outgoing);
}

export function measureNtree(graph: PartialGraph): Measure {
  return new TreeRoots(graph);
}
