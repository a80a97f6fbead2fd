/** `order`: the weight of some vertex of a rank, which lies between its sure and its possible rank. */
import { FAILS, HOLDS, UNKNOWN, type Status } from "../../../kernel/constants.js";
import { demandArcs, demandPresence } from "../demands.js";
import type { WeightedMeasure } from "../measure.js";
import { POSSIBLE, SURE, type PartialGraph } from "../partial-graph.js";
import { Ranks } from "../ranks.js";

/** Its candidates are the vertices and then one more, for "no vertex has that rank". */
export interface OrderMeasure extends WeightedMeasure {
  /** Whether the candidate has the rank. The bounds, and `narrow`, are then about its weight. */
  select(candidate: number): Status;
  /** Rules a candidate out until the next `update`. */
  drop(candidate: number): void;
  /** The bounds, and `narrow`, are then about whichever candidate is left. False if none is. */
  selectAll(): boolean;
}

const ALL = -1;

class Order implements OrderMeasure {
  min = 0;
  max = 0;
  readonly low: Float64Array;
  readonly high: Float64Array;
  private readonly hasRank: Uint8Array;
  private readonly live: Uint8Array;
  private readonly wanted: Uint8Array;
  private readonly sure: Ranks;
  private readonly possible: Ranks;
  private selected = ALL;

  constructor(
    private readonly graph: PartialGraph,
    private readonly first: number,
    private readonly count: number,
    private readonly rank: number,
  ) {
    this.low = new Float64Array(count + 1);
    this.high = new Float64Array(count + 1);
    this.hasRank = new Uint8Array(count + 1);
    this.live = new Uint8Array(count + 1);
    this.wanted = new Uint8Array(graph.vertexCount);
    this.sure = new Ranks(graph, SURE);
    this.possible = new Ranks(graph, POSSIBLE);
  }

  update(): void {
    const { hasRank, count } = this;
    this.sure.update();
    this.possible.update();
    let some = FAILS;
    for (let c = 0; c < count; c++) {
      hasRank[c] = this.statusOf(this.first + c, this.rank);
      some = Math.max(some, hasRank[c]);
    }
    hasRank[count] = HOLDS - some;
    this.live.set(hasRank);
    this.selectAll();
  }

  select(candidate: number): Status {
    this.selected = candidate;
    this.min = this.low[candidate];
    this.max = this.high[candidate];
    return this.hasRank[candidate];
  }

  drop(candidate: number): void {
    this.live[candidate] = FAILS;
  }

  selectAll(): boolean {
    this.selected = ALL;
    this.min = Infinity;
    this.max = -Infinity;
    for (let c = 0; c <= this.count; c++) {
      if (this.live[c] === FAILS) continue;
      this.min = Math.min(this.min, this.low[c]);
      this.max = Math.max(this.max, this.high[c]);
    }
    return this.min <= this.max;
  }

  narrow(min: number, max: number): boolean {
    if (this.selected !== ALL) return this.limit(this.selected, min, max);
    let left = 0;
    let last = 0;
    for (let c = 0; c <= this.count; c++) {
      if (this.low[c] > max || this.high[c] < min) this.drop(c);
      if (this.live[c] === FAILS) continue;
      left++;
      last = c;
    }
    if (left !== 1) return left > 1;
    if (!this.limit(last, min, max)) return false;
    return last < this.count ? this.giveRank(this.first + last) : this.denyRank();
  }

  private statusOf(v: number, rank: number): Status {
    const low = this.sure.of[v];
    const high = this.possible.of[v];
    if (!(low <= rank && rank <= high && rank < this.graph.vertexCount)) return FAILS;
    return Math.min(this.graph.presence(v), low === high ? HOLDS : UNKNOWN);
  }

  private limit(candidate: number, min: number, max: number): boolean {
    const low = Math.max(this.low[candidate], min);
    const high = Math.min(this.high[candidate], max);
    if (low > high) return false;
    this.low[candidate] = low;
    this.high[candidate] = high;
    return true;
  }

  /** It needs a predecessor of the rank before, and can have none of a later one. */
  private giveRank(v: number): boolean {
    const { graph, rank } = this;
    const { start, arcs, far } = graph.incoming;
    let supports = 0;
    let support = 0;
    for (let i = start[v]; i < start[v + 1]; i++) {
      const arc = arcs[i];
      if (far[arc] === v || graph.statuses[arc] === FAILS) continue;
      if (this.sure.of[far[arc]] >= rank && !graph.demand(arc, FAILS)) return false;
      if (this.statusOf(far[arc], rank - 1) === FAILS) continue;
      supports++;
      support = arc;
    }
    if (rank > 0) return supports > 1 || (supports === 1 && graph.demand(support, HOLDS));
    this.wanted.fill(UNKNOWN);
    this.wanted[v] = HOLDS;
    return demandPresence(graph, this.wanted);
  }

  /** A vertex that has the rank as things stand must stay out, or gain a predecessor. */
  private denyRank(): boolean {
    const { graph, rank, wanted } = this;
    const { incoming } = graph;
    if (rank !== 0) return true;
    wanted.fill(UNKNOWN);
    for (let v = this.first; v < this.first + this.count; v++) {
      if (incoming.possible[v] === 0) wanted[v] = FAILS;
      const needsArc = incoming.possible[v] === 1 && graph.presence(v) === HOLDS;
      if (needsArc && !demandArcs(graph, incoming, v, HOLDS)) return false;
    }
    return demandPresence(graph, wanted);
  }
}

export function measureOrder(
  graph: PartialGraph,
  first: number,
  count: number,
  rank: number,
): OrderMeasure {
  return new Order(graph, first, count, rank);
}
