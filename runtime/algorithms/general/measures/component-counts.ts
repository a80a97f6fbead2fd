/** `ncc` and `nscc`: at least one for each possible component that has a sure vertex. */
import { FAILS, HOLDS, UNKNOWN } from "../../../kernel/constants.js";
import { Bridges } from "../bridges.js";
import { ConnectedComponents, StrongComponents, type Partition } from "../components.js";
import { demandLoop, demandPresence } from "../demands.js";
import { Exits } from "../exits.js";
import { BoundedMeasure, type Measure } from "../measure.js";
import { POSSIBLE, SURE, type PartialGraph } from "../partial-graph.js";
import { banClosingArcs, Reach } from "../reach.js";

abstract class ComponentCount extends BoundedMeasure {
  protected readonly wanted: Uint8Array;

  constructor(
    protected readonly graph: PartialGraph,
    protected readonly sure: Partition,
    protected readonly possible: Partition,
  ) {
    super();
    this.wanted = new Uint8Array(graph.vertexCount);
  }

  update(): void {
    const { possible } = this;
    this.sure.update();
    possible.update();
    this.min = 0;
    for (let c = 0; c < possible.count; c++) if (possible.sureMembers(c) > 0) this.min++;
    this.max = this.most();
  }

  protected tighten(min: number, max: number): boolean {
    if (min === this.max) return this.keepApart();
    return max > this.min || (this.startNoOther() && this.keepTogether());
  }

  protected abstract most(): number;
  protected abstract keepApart(): boolean;
  protected abstract keepTogether(): boolean;

  private startNoOther(): boolean {
    const { possible, wanted } = this;
    for (let c = 0; c < possible.count; c++) {
      const status = possible.sureMembers(c) > 0 ? UNKNOWN : FAILS;
      for (let i = possible.start[c]; i < possible.start[c + 1]; i++) {
        wanted[possible.members[i]] = status;
      }
    }
    return demandPresence(this.graph, wanted);
  }
}

/**
 * The upper bound counts halves of a component: two for a sure component or a vertex that may have
 * a loop, one for a vertex that may pair with another unsure one. Every component uses up two.
 */
class ConnectedCount extends ComponentCount {
  private readonly halves = new Uint8Array(this.graph.vertexCount);
  private totalHalves = 0;
  private readonly bridges = new Bridges(this.graph);

  protected most(): number {
    const { graph, sure, halves } = this;
    const { tail, head, statuses, sureEnds } = graph;
    halves.fill(0);
    for (let arc = 0; arc < graph.arcCount; arc++) {
      if (statuses[arc] !== UNKNOWN || sureEnds[tail[arc]] + sureEnds[head[arc]] > 0) continue;
      halves[sure.of[tail[arc]]] = halves[sure.of[head[arc]]] = 1;
    }
    for (let v = 0; v < graph.vertexCount; v++) {
      if (sureEnds[v] > 0 || graph.loopStatus(v) === UNKNOWN) halves[sure.of[v]] = 2;
    }
    this.totalHalves = 0;
    for (let c = 0; c < sure.count; c++) this.totalHalves += halves[c];
    return this.totalHalves >> 1;
  }

  protected keepApart(): boolean {
    const { graph, halves, wanted } = this;
    const { of } = this.sure;
    const spare = this.totalHalves & 1;
    for (let arc = 0; arc < graph.arcCount; arc++) {
      const from = of[graph.tail[arc]];
      const to = of[graph.head[arc]];
      if (from === to || halves[from] + halves[to] <= 2 + spare) continue;
      if (!graph.demand(arc, FAILS)) return false;
    }
    for (let v = 0; v < graph.vertexCount; v++) {
      wanted[v] = halves[of[v]] > spare ? HOLDS : UNKNOWN;
      if (spare === 0 && graph.sureEnds[v] === 0 && !demandLoop(graph, v, HOLDS)) return false;
    }
    return demandPresence(graph, wanted);
  }

  protected keepTogether(): boolean {
    return this.bridges.demandAll(this.possible);
  }
}

class StrongCount extends ComponentCount {
  private readonly reach = new Reach(this.graph);
  private readonly exits = new Exits(this.graph, this.sure, this.possible);
  private readonly merges = (tail: number, head: number): boolean =>
    this.sure.of[tail] !== this.sure.of[head];

  protected most(): number {
    const { graph } = this;
    let count = this.sure.count;
    for (let v = 0; v < graph.vertexCount; v++) if (graph.presence(v) === FAILS) count--;
    return count;
  }

  protected keepApart(): boolean {
    const { graph, wanted } = this;
    for (let v = 0; v < graph.vertexCount; v++) {
      wanted[v] = graph.presence(v) === FAILS ? FAILS : HOLDS;
    }
    return demandPresence(graph, wanted) && banClosingArcs(graph, this.reach, this.merges);
  }

  protected keepTogether(): boolean {
    const { graph, sure, possible } = this;
    for (let c = 0; c < possible.count; c++) {
      const total = possible.sureMembers(c);
      for (let i = possible.start[c]; i < possible.start[c + 1]; i++) {
        const v = possible.members[i];
        const part = sure.of[v];
        if (graph.sureEnds[v] === 0 || sure.members[sure.start[part]] !== v) continue;
        if (sure.size(part) < total && !this.exits.demandBothWays(part)) return false;
      }
    }
    return true;
  }
}

export function measureNcc(graph: PartialGraph): Measure {
  const sure = new ConnectedComponents(graph, SURE);
  return new ConnectedCount(graph, sure, new ConnectedComponents(graph, POSSIBLE));
}

export function measureNscc(graph: PartialGraph): Measure {
  const sure = new StrongComponents(graph, SURE);
  return new StrongCount(graph, sure, new StrongComponents(graph, POSSIBLE));
}
