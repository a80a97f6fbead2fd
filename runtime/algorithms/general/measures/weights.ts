/** `sum`, `prod` and `range` over the vertices of the final graph, and `sum_weight_arc`. */
import { LimitError } from "../../../errors.js";
import { FAILS, HOLDS, UNKNOWN, type Status } from "../../../kernel/constants.js";
import { demandPresence } from "../demands.js";
import { BoundedMeasure, type WeightedMeasure } from "../measure.js";
import type { PartialGraph } from "../partial-graph.js";

/** What carries the weights: the arcs, or a run of vertices. */
interface Carriers {
  readonly count: number;
  /** Whether it is in the final graph. */
  status(i: number): Status;
  demand(i: number, status: Status): boolean;
  /** Passes on the demands that were put off. */
  flush(): boolean;
}

function arcCarriers(graph: PartialGraph): Carriers {
  return {
    count: graph.arcCount,
    status: (arc) => graph.statuses[arc],
    demand: (arc, status) => graph.demand(arc, status),
    flush: () => true,
  };
}

function vertexCarriers(graph: PartialGraph, first: number, count: number): Carriers {
  const wanted = new Uint8Array(graph.vertexCount).fill(UNKNOWN);
  return {
    count,
    status: (i) => graph.presence(first + i),
    demand(i, status) {
      if (wanted[first + i] === HOLDS - status) return false;
      wanted[first + i] = status;
      return true;
    },
    flush() {
      const possible = demandPresence(graph, wanted);
      wanted.fill(UNKNOWN);
      return possible;
    },
  };
}

function checkExact(magnitude: number, what: string): void {
  if (magnitude > Number.MAX_SAFE_INTEGER) {
    throw new LimitError(
      `a ${what} over the final graph could pass 2^53, the limit of exact arithmetic`,
    );
  }
}

abstract class Weighted extends BoundedMeasure implements WeightedMeasure {
  readonly low: Float64Array;
  readonly high: Float64Array;

  constructor(protected readonly carriers: Carriers) {
    super();
    this.low = new Float64Array(carriers.count);
    this.high = new Float64Array(carriers.count);
  }

  protected tighten(min: number, max: number): boolean {
    const possible = this.limitWeights(min, max);
    return this.carriers.flush() && possible;
  }

  protected abstract limitWeights(min: number, max: number): boolean;

  /** The least that carrier `i` contributes, if being left out contributes `neutral`. */
  protected least(i: number, neutral: number): number {
    const status = this.carriers.status(i);
    if (status === HOLDS) return this.low[i];
    return status === FAILS ? neutral : Math.min(this.low[i], neutral);
  }

  protected most(i: number, neutral: number): number {
    const status = this.carriers.status(i);
    if (status === HOLDS) return this.high[i];
    return status === FAILS ? neutral : Math.max(this.high[i], neutral);
  }

  /** If carrier `i` is in the final graph, which it may be `needed` to be, it weighs `min..max`. */
  protected limit(i: number, min: number, max: number, needed: boolean): boolean {
    const { carriers, low, high } = this;
    const status = carriers.status(i);
    const fits = min <= max && low[i] <= max && high[i] >= min;
    if (status === FAILS) return !needed;
    if (status === UNKNOWN) {
      return needed ? fits && carriers.demand(i, HOLDS) : fits || carriers.demand(i, FAILS);
    }
    if (!fits) return false;
    low[i] = Math.max(low[i], min);
    high[i] = Math.min(high[i], max);
    return true;
  }
}

class Sum extends Weighted {
  update(): void {
    let min = 0;
    let max = 0;
    let magnitude = 0;
    for (let i = 0; i < this.carriers.count; i++) {
      const least = this.least(i, 0);
      const most = this.most(i, 0);
      min += least;
      max += most;
      magnitude += Math.max(-least, most);
    }
    checkExact(magnitude, "sum");
    this.min = min;
    this.max = max;
  }

  protected limitWeights(min: number, max: number): boolean {
    for (let i = 0; i < this.carriers.count; i++) {
      const floor = min - (this.max - this.most(i, 0));
      const ceiling = max - (this.min - this.least(i, 0));
      if (!this.limit(i, floor, ceiling, floor > 0 || ceiling < 0)) return false;
    }
    return true;
  }
}

function leastProduct(a: number, b: number, c: number, d: number): number {
  return Math.min(a * c, a * d, b * c, b * d) + 0;
}

function mostProduct(a: number, b: number, c: number, d: number): number {
  return Math.max(a * c, a * d, b * c, b * d) + 0;
}

class Product extends Weighted {
  /** The bounds of the product of the carriers before each one. */
  private readonly lowBefore = new Float64Array(this.carriers.count);
  private readonly highBefore = new Float64Array(this.carriers.count);

  update(): void {
    let magnitude = 1;
    this.min = this.max = 1;
    for (let i = 0; i < this.carriers.count; i++) {
      const min = (this.lowBefore[i] = this.min);
      const max = (this.highBefore[i] = this.max);
      const least = this.least(i, 1);
      const most = this.most(i, 1);
      magnitude *= Math.max(1, -least, most);
      checkExact(magnitude, "product");
      this.min = leastProduct(min, max, least, most);
      this.max = mostProduct(min, max, least, most);
    }
  }

  protected limitWeights(min: number, max: number): boolean {
    const { lowBefore, highBefore } = this;
    let lowAfter = 1;
    let highAfter = 1;
    for (let i = this.carriers.count - 1; i >= 0; i--) {
      const low = leastProduct(lowBefore[i], highBefore[i], lowAfter, highAfter);
      const high = mostProduct(lowBefore[i], highBefore[i], lowAfter, highAfter);
      if (!this.limitFactor(i, min, max, low, high)) return false;
      const least = this.least(i, 1);
      const most = this.most(i, 1);
      const nextLow = leastProduct(lowAfter, highAfter, least, most);
      highAfter = mostProduct(lowAfter, highAfter, least, most);
      lowAfter = nextLow;
    }
    return true;
  }

  /** Carrier `i`, times the others' product within `low..high`, lies within `min..max`. */
  private limitFactor(i: number, min: number, max: number, low: number, high: number): boolean {
    const needed = low > max || high < min;
    const nonZero = min > 0 || max < 0;
    const from = nonZero && low === 0 ? 1 : low;
    const to = nonZero && high === 0 ? -1 : high;
    if (from <= 0 && to >= 0) {
      const magnitude = nonZero ? Math.max(-min, max) : Infinity;
      return this.limit(i, -magnitude, magnitude, needed);
    }
    const floor = Math.ceil(Math.min(min / from, min / to, max / from, max / to));
    const ceiling = Math.floor(Math.max(min / from, min / to, max / from, max / to));
    return this.limit(i, floor + 0, ceiling + 0, needed);
  }
}

class Range extends Weighted {
  /** The hull of the possible weights, and the two points that the sure ones reach at least. */
  private lowest = 0;
  private highest = 0;
  private reachesDown = 0;
  private reachesUp = 0;

  update(): void {
    const { carriers, low, high } = this;
    this.lowest = this.reachesDown = Infinity;
    this.highest = this.reachesUp = -Infinity;
    for (let i = 0; i < carriers.count; i++) {
      const status = carriers.status(i);
      if (status === FAILS) continue;
      this.lowest = Math.min(this.lowest, low[i]);
      this.highest = Math.max(this.highest, high[i]);
      if (status !== HOLDS) continue;
      this.reachesDown = Math.min(this.reachesDown, high[i]);
      this.reachesUp = Math.max(this.reachesUp, low[i]);
    }
    this.min = Math.max(0, this.reachesUp - this.reachesDown);
    this.max = Math.max(0, this.highest - this.lowest);
    checkExact(this.max, "range");
  }

  protected limitWeights(min: number, max: number): boolean {
    for (let i = 0; i < this.carriers.count; i++) {
      if (!this.limit(i, this.reachesUp - max, this.reachesDown + max, false)) return false;
    }
    if (min === 0) return true;
    return (
      this.needSome(this.lowest + min, Infinity) && this.needSome(-Infinity, this.highest - min)
    );
  }

  private needSome(min: number, max: number): boolean {
    let only = -1;
    for (let i = 0; i < this.carriers.count; i++) {
      if (this.carriers.status(i) === FAILS || this.high[i] < min || this.low[i] > max) continue;
      if (only >= 0) return true;
      only = i;
    }
    return only >= 0 && this.limit(only, min, max, true);
  }
}

export function measureSum(graph: PartialGraph, first: number, count: number): WeightedMeasure {
  return new Sum(vertexCarriers(graph, first, count));
}

export function measureProd(graph: PartialGraph, first: number, count: number): WeightedMeasure {
  return new Product(vertexCarriers(graph, first, count));
}

export function measureRange(graph: PartialGraph, first: number, count: number): WeightedMeasure {
  return new Range(vertexCarriers(graph, first, count));
}

export function measureSumWeightArc(graph: PartialGraph): WeightedMeasure {
  return new Sum(arcCarriers(graph));
}
