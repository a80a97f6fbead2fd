/**
 * Overload checking and time-table edge finding (Vilím; Schutt and Wolf), in O(n²). Each interval
 * from an earliest start to a latest end must hold the work of the tasks that cannot start before
 * it and the compulsory parts of the others. A task with too little room left starts later.
 */
import type { Windows } from "./windows.js";

export class Energy {
  /** The work of all compulsory parts after each task's earliest start. */
  private readonly afterFrom: Float64Array;
  private readonly compulsory: Int32Array;
  private compulsoryCount = 0;
  /** The tasks that can still move, by earliest start. */
  private readonly movable: Int32Array;
  private movableCount = 0;

  constructor(
    private readonly windows: Windows,
    /** Told of an interval that is overloaded, or else that makes task `k` start later. */
    private readonly act: (begin: number, end: number, k: number, start: number) => boolean,
  ) {
    this.afterFrom = new Float64Array(windows.from.length);
    this.compulsory = new Int32Array(windows.from.length);
    this.movable = new Int32Array(windows.from.length);
  }

  run(capacity: number): boolean {
    const { from, to, length, count } = this.windows;
    const byFrom = this.windows.byFrom.sort(count);
    const byTo = this.windows.byTo.sort(count);
    this.compulsoryCount = this.movableCount = 0;
    for (let at = 0; at < count; at++) {
      const k = byFrom[at];
      if (to[k] - length[k] < from[k] + length[k]) this.compulsory[this.compulsoryCount++] = k;
      if (to[k] - length[k] > from[k]) this.movable[this.movableCount++] = k;
    }
    for (let at = 0; at < this.movableCount; at++) {
      this.afterFrom[at] = this.compulsoryAfter(from[this.movable[at]]);
    }
    for (let at = 0, checked = -1; at < count; at++) {
      const k = byTo[at];
      if (to[k] - length[k] <= from[k] || (checked >= 0 && to[k] === to[checked])) continue;
      if (!this.checkIntervalsUntil(to[k], capacity)) return false;
      checked = k;
    }
    return true;
  }

  private compulsoryAfter(time: number): number {
    const { from, to, length, height } = this.windows;
    let work = 0;
    for (let at = 0; at < this.compulsoryCount; at++) {
      const k = this.compulsory[at];
      const span = from[k] + length[k] - Math.max(time, to[k] - length[k]);
      if (span > 0) work += span * height[k];
    }
    return work;
  }

  private checkIntervalsUntil(end: number, capacity: number): boolean {
    const { windows, movable, afterFrom } = this;
    const { from, to, length, height } = windows;
    let work = -this.compulsoryAfter(end);
    // The task that would add the most by starting as early as it can, and its time counted so far.
    let eager = -1;
    let eagerExtra = 0;
    let eagerCounted = 0;
    for (let at = this.movableCount - 1; at >= 0; at--) {
      const k = movable[at];
      const begin = from[k];
      if (begin >= end) continue;
      const latestStart = to[k] - length[k];
      const counted = Math.max(0, Math.min(length[k], end - latestStart));
      const early = Math.min(length[k], end - begin);
      work += height[k] * (counted - Math.max(0, begin + early - latestStart));
      if (height[k] * (early - counted) > eagerExtra) {
        eager = k;
        eagerExtra = height[k] * (early - counted);
        eagerCounted = counted;
      }
      const room = capacity * (end - begin) - work - afterFrom[at];
      if (room < 0) return this.act(begin, end, -1, 0);
      if (room < eagerExtra) {
        const start = end - eagerCounted - Math.floor(room / height[eager]);
        if (!this.act(begin, end, eager, start)) return false;
      }
    }
    return true;
  }
}
