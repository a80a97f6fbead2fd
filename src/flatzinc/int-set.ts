export type Range = readonly [low: number, high: number];

/** A constant set of integers, which may be infinite. Nothing is paid for the width of a range. */
export class IntSet {
  /** `ranges` ascend, and there is a gap between any two. */
  private constructor(readonly ranges: readonly Range[]) {}

  static readonly ALL = IntSet.range(-Infinity, Infinity);
  static readonly BOOLEAN = IntSet.range(0, 1);

  static range(low: number, high: number): IntSet {
    return new IntSet(low <= high ? [[low, high]] : []);
  }

  static of(values: readonly number[]): IntSet {
    return IntSet.union(values.map((value) => [value, value]));
  }

  static union(ranges: readonly Range[]): IntSet {
    const merged: [number, number][] = [];
    for (const [low, high] of ranges.toSorted((a, b) => a[0] - b[0])) {
      if (low > high) continue;
      const last = merged.at(-1);
      if (last && low <= last[1] + 1) last[1] = Math.max(last[1], high);
      else merged.push([low, high]);
    }
    return new IntSet(merged);
  }

  /** `Infinity` if the set is empty. */
  get min(): number {
    return this.ranges.length > 0 ? this.ranges[0][0] : Infinity;
  }

  get max(): number {
    return this.ranges.length > 0 ? this.ranges[this.ranges.length - 1][1] : -Infinity;
  }

  get size(): number {
    return this.ranges.reduce((size, [low, high]) => size + high - low + 1, 0);
  }

  has(value: number): boolean {
    const { ranges } = this;
    let first = 0;
    for (let end = ranges.length; first < end;) {
      const middle = (first + end) >> 1;
      if (ranges[middle][1] < value) first = middle + 1;
      else end = middle;
    }
    return first < ranges.length && ranges[first][0] <= value;
  }

  values(): number[] {
    const values: number[] = [];
    for (const [low, high] of this.ranges) for (let v = low; v <= high; v++) values.push(v);
    return values;
  }

  complement(): IntSet {
    const gaps: Range[] = [];
    let from = -Infinity;
    for (const [low, high] of this.ranges) {
      if (low > from) gaps.push([from, low - 1]);
      from = high + 1;
    }
    return new IntSet(from < Infinity ? [...gaps, [from, Infinity]] : gaps);
  }

  intersect(other: IntSet): IntSet {
    if (other === this) return this;
    const [a, b] = [this.ranges, other.ranges];
    const common: Range[] = [];
    for (let i = 0, j = 0; i < a.length && j < b.length;) {
      const low = Math.max(a[i][0], b[j][0]);
      const high = Math.min(a[i][1], b[j][1]);
      if (low <= high) common.push([low, high]);
      if (a[i][1] < b[j][1]) i++;
      else j++;
    }
    return new IntSet(common);
  }

  /** As a FlatZinc literal. */
  toString(): string {
    const isRange = this.ranges.length === 1 && this.min < this.max;
    return isRange ? `${this.min}..${this.max}` : `{${this.values().join(",")}}`;
  }
}
