/** `min_`, `max_` and `range_` of `ncc` and `nscc`: a component lies between a sure and a possible one. */
import { FAILS, UNKNOWN } from "../../../kernel/constants.js";
import { ConnectedComponents, StrongComponents, type Partition } from "../components.js";
import { Exits } from "../exits.js";
import type { Measure } from "../measure.js";
import { POSSIBLE, SURE, type Level, type PartialGraph } from "../partial-graph.js";
import { banClosingArcs, Reach } from "../reach.js";
import { Greatest, Least, Spread, VertexQuantity } from "./extremes.js";

abstract class ComponentSize extends VertexQuantity {
  protected readonly sure = this.partition(SURE);
  private readonly possible = this.partition(POSSIBLE);
  protected readonly exits = new Exits(this.graph, this.sure, this.possible);

  update(): void {
    const { sure, possible } = this;
    sure.update();
    possible.update();
    for (let v = 0; v < this.graph.vertexCount; v++) {
      this.low[v] = sure.sizeAround(v);
      this.high[v] = possible.sizeAround(v);
    }
  }

  confine(): boolean {
    const { sure, graph } = this;
    for (let c = 0; c < sure.count; c++) {
      const v = sure.members[sure.start[c]];
      if (graph.sureEnds[v] > 0 && sure.size(c) < this.floor[v] && !this.grow(c)) return false;
    }
    return this.banLargeMerges();
  }

  witnesses(size: number): number {
    return size;
  }

  /** Whether a component with both vertices, and at least `size` in all, is too large. */
  protected isTooLarge(v: number, w: number, size: number): boolean {
    const { sure, ceiling } = this;
    if (sure.of[v] === sure.of[w]) return false;
    const merged = Math.max(size, sure.sizeAround(v) + sure.sizeAround(w));
    return merged > Math.min(ceiling[v], ceiling[w]);
  }

  protected abstract partition(level: Level): Partition;
  protected abstract grow(component: number): boolean;
  protected abstract banLargeMerges(): boolean;
}

class ConnectedSize extends ComponentSize {
  override update(): void {
    super.update();
    const { graph, low } = this;
    for (let v = 0; v < graph.vertexCount; v++) {
      if (low[v] === 1 && graph.loopStatus(v) === FAILS) low[v] = 2;
    }
  }

  protected partition(level: Level): Partition {
    return new ConnectedComponents(this.graph, level);
  }

  protected grow(component: number): boolean {
    return this.exits.demandEitherWay(component);
  }

  protected banLargeMerges(): boolean {
    const { graph } = this;
    for (let arc = 0; arc < graph.arcCount; arc++) {
      if (graph.statuses[arc] !== UNKNOWN) continue;
      if (this.isTooLarge(graph.tail[arc], graph.head[arc], 2) && !graph.demand(arc, FAILS)) {
        return false;
      }
    }
    return true;
  }
}

class StrongSize extends ComponentSize {
  private readonly reach = new Reach(this.graph);
  private readonly isBanned = this.isTooLarge.bind(this);

  protected partition(level: Level): Partition {
    return new StrongComponents(this.graph, level);
  }

  protected grow(component: number): boolean {
    return this.exits.demandBothWays(component);
  }

  protected banLargeMerges(): boolean {
    return banClosingArcs(this.graph, this.reach, this.isBanned);
  }
}

function spreadOf(size: ComponentSize): Measure {
  return new Spread(new Least(size), new Greatest(size));
}

export function measureMinNcc(graph: PartialGraph): Measure {
  return new Least(new ConnectedSize(graph));
}

export function measureMaxNcc(graph: PartialGraph): Measure {
  return new Greatest(new ConnectedSize(graph));
}

export function measureRangeNcc(graph: PartialGraph): Measure {
  return spreadOf(new ConnectedSize(graph));
}

export function measureMinNscc(graph: PartialGraph): Measure {
  return new Least(new StrongSize(graph));
}

export function measureMaxNscc(graph: PartialGraph): Measure {
  return new Greatest(new StrongSize(graph));
}

export function measureRangeNscc(graph: PartialGraph): Measure {
  return spreadOf(new StrongSize(graph));
}
