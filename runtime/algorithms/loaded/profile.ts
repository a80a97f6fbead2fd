import { Ordering } from "./ordering.js";

const BEFORE_ALL = -(2 ** 31);
const AFTER_ALL = 2 ** 31 - 1;

/** A sum of rectangles as a step function over all time, built by a sweep. */
export class Profile {
  /** The rectangles. Each keeps its place, even while empty, so that they stay nearly in order. */
  private readonly from: Int32Array;
  private readonly to: Int32Array;
  private readonly height: Int32Array;
  /** Step `k` has `load[k]` from `time[k]` up to `time[k + 1]`. */
  steps = 0;
  readonly time: Int32Array;
  readonly load: Float64Array;
  /** The sum of the marks of the rectangles at each step. */
  readonly marks: Int32Array;
  private isStale = true;
  private readonly mark: Uint8Array;
  private readonly byFrom: Ordering;
  private readonly byTo: Ordering;

  constructor(capacity: number) {
    this.from = new Int32Array(capacity);
    this.to = new Int32Array(capacity);
    this.height = new Int32Array(capacity);
    this.mark = new Uint8Array(capacity);
    this.time = new Int32Array(2 * capacity + 2);
    this.load = new Float64Array(2 * capacity + 1);
    this.marks = new Int32Array(2 * capacity + 1);
    this.byFrom = new Ordering(this.from);
    this.byTo = new Ordering(this.to);
    this.time[0] = BEFORE_ALL;
  }

  place(k: number, from: number, to: number, height: number, mark: number): void {
    const isSame = from === this.from[k] && to === this.to[k] && height === this.height[k];
    if (!isSame && (from < to || this.from[k] < this.to[k])) this.isStale = true;
    this.from[k] = from;
    this.to[k] = to;
    this.height[k] = height;
    this.mark[k] = mark;
  }

  /** Every side of a rectangle starts a step. Gives false if nothing has changed. */
  build(): boolean {
    if (!this.isStale) return false;
    this.isStale = false;
    const { from, to, height, mark, time, load, marks } = this;
    const count = from.length;
    const opening = this.byFrom.sort(count);
    const closing = this.byTo.sort(count);
    let step = 0;
    for (let opened = 0, closed = 0; closed < count;) {
      const opens = opened < count && from[opening[opened]] < to[closing[closed]];
      const i = opens ? opening[opened++] : closing[closed++];
      if (from[i] >= to[i]) continue;
      const at = opens ? from[i] : to[i];
      if (at !== time[step]) {
        time[++step] = at;
        load[step] = load[step - 1];
        marks[step] = marks[step - 1];
      }
      load[step] += opens ? height[i] : -height[i];
      marks[step] += opens ? mark[i] : -mark[i];
    }
    this.steps = step + 1;
    time[step + 1] = AFTER_ALL;
    return true;
  }

  stepAt(moment: number): number {
    let low = 0;
    for (let high = this.steps - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (this.time[middle] <= moment) low = middle;
      else high = middle - 1;
    }
    return low;
  }
}
