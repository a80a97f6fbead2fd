/** The value of a graph parameter, bounded by the sure and the possible graph. */
export interface Measure {
  /** Equal, and exact, once no arc is undecided and every weight is fixed. */
  min: number;
  max: number;
  /** Recomputes the bounds from the arcs and, if it has any, the weights. */
  update(): void;
  /**
   * Told, after `update`, that the value lies within `min..max` (either may be infinite): demands
   * the arcs that this decides and tightens the weights. False if it cannot lie there.
   */
  narrow(min: number, max: number): boolean;
}

/** A measure of weights on vertices or arcs, whose bounds the caller fills in before `update`. */
export interface WeightedMeasure extends Measure {
  readonly low: Float64Array;
  readonly high: Float64Array;
}

/** What every measure does before it looks at a single arc. */
export abstract class BoundedMeasure implements Measure {
  min = 0;
  max = 0;

  abstract update(): void;

  narrow(min: number, max: number): boolean {
    if (min > max || min > this.max || max < this.min) return false;
    if (min <= this.min && max >= this.max) return true;
    return this.tighten(Math.max(min, this.min), Math.min(max, this.max));
  }

  /** As `narrow`, given a finite range that is a proper, non-empty part of the bounds. */
  protected abstract tighten(min: number, max: number): boolean;
}
