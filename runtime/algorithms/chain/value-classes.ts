import { END, MAXINT, MININT, type Var } from "../../kernel/constants.js";
import type { Store } from "../../kernel/store.js";

/** Values that make a run together, and the lengths that such a run may have. */
export interface RunClass {
  /** The least and the greatest value of each range. */
  readonly ranges: readonly (readonly number[])[];
  readonly shortest: number;
  readonly longest: number;
}

/** A partition of the integers into the given classes and, last, a class for all other values. */
export class ValueClasses {
  readonly overlap: boolean = false;
  /** Segment `s` holds the values from `bounds[s]` up to `bounds[s + 1]`. */
  readonly bounds: number[] = [];
  readonly classOfSegment: number[] = [];

  constructor(
    private readonly store: Store,
    classes: readonly RunClass[],
  ) {
    const ranges = classes
      .flatMap(({ ranges }, owner) =>
        ranges.map(([low, high]) => [Math.max(low, MININT), Math.min(high, MAXINT), owner]),
      )
      .filter(([low, high]) => low <= high)
      .sort((a, b) => a[0] - b[0]);
    let next = MININT;
    for (const [low, high, owner] of ranges) {
      if (low < next && owner !== this.classOfSegment.at(-1)) this.overlap = true;
      if (low > next) this.addSegment(next, classes.length);
      if (low >= next) this.addSegment(low, owner);
      next = Math.max(next, high + 1);
    }
    if (next < END) this.addSegment(next, classes.length);
    this.bounds.push(END);
  }

  /** The first segment after `segment`, or after −1, that has a value of `x`; −1 if none has. */
  nextSegment(x: Var, segment: number): number {
    const value = this.store.next(x, this.bounds[segment + 1] - 1);
    return value === END ? -1 : this.segmentOf(value, segment + 1);
  }

  /** The segment that holds the value, which is not before `first`. */
  segmentOf(value: number, first = 0): number {
    const { bounds } = this;
    let low = first;
    for (let high = bounds.length - 2; low < high && bounds[low + 1] <= value;) {
      const middle = (low + high + 1) >> 1;
      if (bounds[middle] <= value) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  private addSegment(low: number, owner: number): void {
    this.bounds.push(low);
    this.classOfSegment.push(owner);
  }
}
