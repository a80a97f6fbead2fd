/** `nsink_nsource`. Merging components never lowers it, so the two graphs bound it. */
import { FAILS, HOLDS, UNKNOWN, type Status } from "../../../kernel/constants.js";
import { ConnectedComponents, type Partition } from "../components.js";
import { BoundedMeasure, type Measure } from "../measure.js";
import { POSSIBLE, SURE, type Level, type PartialGraph } from "../partial-graph.js";
import { Terminals } from "./vertices.js";

function countIn(parts: Partition, component: number, { counts }: Terminals, level: Level): number {
  let count = 0;
  for (let i = parts.start[component]; i < parts.start[component + 1]; i++) {
    if (counts[parts.members[i]] >= level) count++;
  }
  return count;
}

function settleIn(parts: Partition, component: number, kind: Terminals, status: Status): boolean {
  for (let i = parts.start[component]; i < parts.start[component + 1]; i++) {
    const v = parts.members[i];
    if (kind.counts[v] === UNKNOWN && !kind.settle(v, status)) return false;
  }
  return true;
}

class SourceSinkPairs extends BoundedMeasure {
  private readonly sources: Terminals;
  private readonly sinks: Terminals;
  private readonly sure: Partition;
  private readonly possible: Partition;

  constructor(graph: PartialGraph) {
    super();
    this.sources = new Terminals(graph, graph.outgoing, graph.incoming);
    this.sinks = new Terminals(graph, graph.incoming, graph.outgoing);
    this.sure = new ConnectedComponents(graph, SURE);
    this.possible = new ConnectedComponents(graph, POSSIBLE);
  }

  update(): void {
    this.sources.update();
    this.sinks.update();
    this.min = this.pairs(this.sure, SURE);
    this.max = this.pairs(this.possible, POSSIBLE);
  }

  protected tighten(min: number, max: number): boolean {
    if (min === this.max) return this.settleScarcer(this.possible, POSSIBLE, HOLDS);
    return max > this.min || this.settleScarcer(this.sure, SURE, FAILS);
  }

  private pairs(parts: Partition, level: Level): number {
    parts.update();
    let pairs = 0;
    for (let c = 0; c < parts.count; c++) {
      pairs += Math.min(
        countIn(parts, c, this.sources, level),
        countIn(parts, c, this.sinks, level),
      );
    }
    return pairs;
  }

  /** In each component, the scarcer kind decides the count. In a tie both are needed to keep it. */
  private settleScarcer(parts: Partition, level: Level, status: Status): boolean {
    const { sources, sinks } = this;
    for (let c = 0; c < parts.count; c++) {
      const excess = countIn(parts, c, sources, level) - countIn(parts, c, sinks, level);
      if (excess === 0 && status === FAILS) continue;
      if (excess <= 0 && !settleIn(parts, c, sources, status)) return false;
      if (excess >= 0 && !settleIn(parts, c, sinks, status)) return false;
    }
    return true;
  }
}

export function measureNsinkNsource(graph: PartialGraph): Measure {
  return new SourceSinkPairs(graph);
}
