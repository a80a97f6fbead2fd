/** The least, the greatest and the range of a quantity that each vertex of the final graph has. */
import { FAILS, HOLDS, UNKNOWN } from "../../../kernel/constants.js";
import { demandPresence } from "../demands.js";
import { BoundedMeasure, type Measure } from "../measure.js";
import type { PartialGraph } from "../partial-graph.js";

/** A quantity of 0 or more. All four arrays speak of a vertex supposing it is in the final graph. */
export abstract class VertexQuantity {
  readonly low: Int32Array;
  readonly high: Int32Array;
  /** What `confine` is to keep it within. */
  readonly floor: Int32Array;
  readonly ceiling: Int32Array;

  constructor(readonly graph: PartialGraph) {
    this.low = new Int32Array(graph.vertexCount);
    this.high = new Int32Array(graph.vertexCount);
    this.floor = new Int32Array(graph.vertexCount);
    this.ceiling = new Int32Array(graph.vertexCount);
  }

  abstract update(): void;
  abstract confine(): boolean;

  /** How many vertices have at least this value if one has. */
  abstract witnesses(value: number): number;
}

abstract class Extreme extends BoundedMeasure {
  protected readonly graph: PartialGraph;
  protected readonly wanted: Uint8Array;

  constructor(protected readonly quantity: VertexQuantity) {
    super();
    this.graph = quantity.graph;
    this.wanted = new Uint8Array(this.graph.vertexCount);
  }

  protected limitAll(floor: number, ceiling: number): void {
    this.quantity.floor.fill(floor);
    this.quantity.ceiling.fill(ceiling);
    this.wanted.fill(UNKNOWN);
  }

  protected fits(v: number, min: number, max: number): boolean {
    const { low, high } = this.quantity;
    return this.graph.presence(v) !== FAILS && high[v] >= min && low[v] <= max;
  }

  /** Some `needed` vertices lie within `min..max`: if only that many can, they must. */
  protected needSome(needed: number, min: number, max: number): boolean {
    const { graph, quantity } = this;
    let count = 0;
    for (let v = 0; v < graph.vertexCount; v++) if (this.fits(v, min, max)) count++;
    for (let v = 0; count === needed && v < graph.vertexCount; v++) {
      if (!this.fits(v, min, max)) continue;
      this.wanted[v] = HOLDS;
      quantity.floor[v] = min;
      quantity.ceiling[v] = max;
    }
    return count >= needed;
  }

  protected applyLimits(): boolean {
    const { graph, quantity, wanted } = this;
    for (let v = 0; v < graph.vertexCount; v++) {
      if (!this.fits(v, quantity.floor[v], quantity.ceiling[v])) wanted[v] = FAILS;
    }
    return demandPresence(graph, wanted) && quantity.confine();
  }
}

export class Greatest extends Extreme {
  update(): void {
    const { graph, quantity } = this;
    quantity.update();
    this.min = this.max = 0;
    for (let v = 0; v < graph.vertexCount; v++) {
      if (graph.sureEnds[v] > 0) this.min = Math.max(this.min, quantity.low[v]);
      if (graph.possibleEnds[v] > 0) this.max = Math.max(this.max, quantity.high[v]);
    }
  }

  protected tighten(min: number, max: number): boolean {
    this.limitAll(0, max);
    if (min > 0 && !this.needSome(this.quantity.witnesses(min), min, max)) return false;
    return this.applyLimits();
  }
}

export class Least extends Extreme {
  update(): void {
    const { graph, quantity } = this;
    quantity.update();
    let lowest = graph.vertexCount;
    let highest = 0;
    let lowestSure = graph.vertexCount;
    for (let v = 0; v < graph.vertexCount; v++) {
      if (graph.possibleEnds[v] === 0) continue;
      lowest = Math.min(lowest, quantity.low[v]);
      highest = Math.max(highest, quantity.high[v]);
      if (graph.sureEnds[v] > 0) lowestSure = Math.min(lowestSure, quantity.high[v]);
    }
    this.min = graph.sureArcs > 0 ? lowest : 0;
    this.max = Math.min(highest, lowestSure);
  }

  protected tighten(min: number, max: number): boolean {
    this.limitAll(min, this.graph.vertexCount);
    const mayBeEmpty = min === 0 && this.graph.sureArcs === 0;
    return (mayBeEmpty || this.needSome(1, min, max)) && this.applyLimits();
  }
}

export class Spread extends BoundedMeasure {
  constructor(
    private readonly least: Measure,
    private readonly greatest: Measure,
  ) {
    super();
  }

  update(): void {
    const { least, greatest } = this;
    least.update();
    greatest.update();
    this.min = Math.max(0, greatest.min - least.max);
    this.max = greatest.max - least.min;
  }

  protected tighten(min: number, max: number): boolean {
    const { least, greatest } = this;
    return (
      greatest.narrow(least.min + min, least.max + max) &&
      least.narrow(greatest.min - max, greatest.max - min)
    );
  }
}
