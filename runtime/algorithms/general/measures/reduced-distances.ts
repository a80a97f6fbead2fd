/**
 * `min_drg`, `max_drg` and `range_drg`. One more arc can lengthen or shorten these distances, so
 * they are exact in each connected component without an undecided arc, and in the others lie
 * between 0 and one less than the number of strong components.
 */
import { FAILS, HOLDS, UNKNOWN } from "../../../kernel/constants.js";
import { ConnectedComponents, StrongComponents } from "../components.js";
import { probeLastArc } from "../demands.js";
import { BoundedMeasure, type Measure } from "../measure.js";
import { POSSIBLE, SURE, type PartialGraph } from "../partial-graph.js";
import { Reach } from "../reach.js";

class ReducedDistances extends BoundedMeasure {
  private readonly strong: StrongComponents;
  private readonly possible: ConnectedComponents;
  /** A search whose vertices are strong components. */
  private readonly reach: Reach;
  private readonly entered: Uint8Array;
  /** The distances that are known, and the most that another can be (−1 if there is no other). */
  private shortest = 0;
  private longest = 0;
  private longestOpen = 0;
  private wantedMin = 0;
  private wantedMax = 0;

  constructor(
    private readonly graph: PartialGraph,
    private readonly summary: "min" | "max" | "range",
  ) {
    super();
    this.strong = new StrongComponents(graph, SURE);
    this.possible = new ConnectedComponents(graph, POSSIBLE);
    this.reach = new Reach(graph);
    this.entered = new Uint8Array(graph.vertexCount);
  }

  update(): void {
    this.survey();
    const known = this.longest >= 0;
    const open = this.longestOpen >= 0;
    const longest = Math.max(0, this.longest);
    const most = Math.max(longest, this.longestOpen);
    const shortest = known ? this.shortest : 0;
    const fewest = open ? 0 : shortest;
    if (this.summary === "min") {
      this.min = fewest;
      this.max = known ? shortest : most;
    } else {
      this.min = this.summary === "max" ? longest : longest - shortest;
      this.max = this.summary === "max" ? most : most - fewest;
    }
  }

  protected tighten(min: number, max: number): boolean {
    if (this.graph.undecided !== 1) return true;
    this.wantedMin = min;
    this.wantedMax = max;
    const possible = probeLastArc(this.graph, this.isAsWanted);
    this.update();
    return possible;
  }

  private readonly isAsWanted = (): boolean => {
    this.update();
    return this.min >= this.wantedMin && this.max <= this.wantedMax;
  };

  private survey(): void {
    const { graph, strong, possible, entered } = this;
    strong.update();
    possible.update();
    entered.fill(0);
    for (let arc = 0; arc < graph.arcCount; arc++) {
      const to = strong.of[graph.head[arc]];
      if (graph.statuses[arc] === HOLDS && strong.of[graph.tail[arc]] !== to) entered[to] = 1;
    }
    this.shortest = graph.vertexCount;
    this.longest = this.longestOpen = -1;
    for (let c = 0; c < possible.count; c++) this.surveyComponent(c);
  }

  private surveyComponent(component: number): void {
    const { graph, strong, possible } = this;
    const { outgoing } = graph;
    let open = false;
    for (let i = possible.start[component]; i < possible.start[component + 1]; i++) {
      const v = possible.members[i];
      open ||= outgoing.sure[v] < outgoing.possible[v] || graph.loopStatus(v) === UNKNOWN;
    }
    let parts = 0;
    for (let i = possible.start[component]; i < possible.start[component + 1]; i++) {
      const v = possible.members[i];
      const part = strong.of[v];
      if (graph.presence(v) === FAILS || strong.members[strong.start[part]] !== v) continue;
      parts++;
      if (!open && this.entered[part] === 0) this.measureFrom(part);
    }
    if (open) this.longestOpen = Math.max(this.longestOpen, parts - 1);
  }

  private measureFrom(source: number): void {
    const { reach } = this;
    reach.clear();
    reach.add(source);
    for (let at = 0; at < reach.count; at++) {
      const part = reach.found[at];
      if (this.reachSuccessors(part)) continue;
      this.shortest = Math.min(this.shortest, reach.distance[part]);
      this.longest = Math.max(this.longest, reach.distance[part]);
    }
  }

  /** False if the strong component has none. */
  private reachSuccessors(part: number): boolean {
    const { graph, strong, reach } = this;
    const { start, arcs, far } = graph.outgoing;
    let found = false;
    for (let at = strong.start[part]; at < strong.start[part + 1]; at++) {
      const v = strong.members[at];
      for (let i = start[v]; i < start[v + 1]; i++) {
        const next = strong.of[far[arcs[i]]];
        if (graph.statuses[arcs[i]] !== HOLDS || next === part) continue;
        reach.add(next, reach.distance[part] + 1);
        found = true;
      }
    }
    return found;
  }
}

export function measureMinDrg(graph: PartialGraph): Measure {
  return new ReducedDistances(graph, "min");
}

export function measureMaxDrg(graph: PartialGraph): Measure {
  return new ReducedDistances(graph, "max");
}

export function measureRangeDrg(graph: PartialGraph): Measure {
  return new ReducedDistances(graph, "range");
}
