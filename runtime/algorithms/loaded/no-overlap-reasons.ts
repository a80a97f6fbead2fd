/**
 * Reasons for the rules on tasks that run one at a time. The rules only get stronger as windows
 * shrink, so one that gives the bound is sought anew, in O(n²), when a conflict asks for it.
 */
import type { Why } from "../../kernel/reasons.js";
import type { Windows } from "./windows.js";

const NONE = -1;

/** In one direction of time. The windows must have been read. */
export class NoOverlapReasons {
  /** The tasks of the set that was gathered last, and their total length. */
  private readonly members: number[] = [];
  private total = 0;

  constructor(readonly windows: Windows) {}

  /** Why some tasks do not fit in the window that they share. False if there are none such. */
  overload(why: Why): boolean {
    const { windows } = this;
    const { to, count } = windows;
    for (const last of windows.byTo.sort(count).subarray(0, count)) {
      const from = this.gather((k) => to[k] <= to[last], to[last] + 1);
      if (from === undefined) continue;
      for (const k of this.members) windows.within(why, k, from, from + this.total - 1);
      return true;
    }
    return false;
  }

  /** Why a task starts at `time` or later. */
  raise(why: Why, task: number, time: number): boolean {
    const k = this.windows.positionOf(task);
    return k !== NONE && (this.detectable(why, k, time) || this.edge(why, k, time));
  }

  /** Why a task ends by `time`: it cannot follow all of those that start by then. */
  notLast(why: Why, task: number, time: number): boolean {
    const { windows } = this;
    const { to, length } = windows;
    const k = windows.positionOf(task);
    if (k === NONE) return false;
    const from = this.gather((j) => j !== k && to[j] - length[j] <= time, to[k] - length[k] + 1);
    if (from === undefined) return false;
    for (const j of this.members) windows.within(why, j, from, time + length[j]);
    windows.within(why, k, -Infinity, from + this.total - 1 + length[k]);
    return true;
  }

  private detectable(why: Why, k: number, time: number): boolean {
    const { windows } = this;
    const { from, to, length } = windows;
    const precedes = (j: number): boolean => j !== k && to[j] - length[j] < from[k] + length[k];
    if (this.gather(precedes, time) === undefined) return false;
    let lastStart = -Infinity;
    for (const j of this.members) lastStart = Math.max(lastStart, to[j] - length[j]);
    for (const j of this.members) windows.within(why, j, time - this.total, lastStart + length[j]);
    windows.within(why, k, lastStart + 1 - length[k], Infinity);
    return true;
  }

  private edge(why: Why, k: number, time: number): boolean {
    const { windows } = this;
    const { to, count } = windows;
    for (const last of windows.byTo.sort(count).subarray(0, count)) {
      const deadline = to[last];
      const isDue = (j: number): boolean => j !== k && to[j] <= deadline;
      if (this.gather(isDue, time) === undefined) continue;
      const from = this.gather((j) => j === k || isDue(j), deadline + 1);
      if (from === undefined) continue;
      const end = from + this.total - 1;
      for (const j of this.members) windows.within(why, j, from, j === k ? Infinity : end);
      this.gather(isDue, time);
      for (const j of this.members) windows.within(why, j, time - this.total, end);
      return true;
    }
    return false;
  }

  /** The fewest late tasks of a set that cannot all end before `time`. Gives their earliest start. */
  private gather(belongs: (k: number) => boolean, time: number): number | undefined {
    const { from, length, count, byFrom } = this.windows;
    const order = byFrom.sort(count);
    this.members.length = this.total = 0;
    for (let at = count - 1; at >= 0; at--) {
      const k = order[at];
      if (!belongs(k)) continue;
      this.members.push(k);
      this.total += length[k];
      if (from[k] + this.total >= time) return from[k];
    }
    return undefined;
  }
}
