import type { Why } from "../../kernel/reasons.js";
import { Pruned, type Tasks } from "./tasks.js";

/** Statements about tasks as premises, however the tasks are given. Each must be true. */
export class TaskFacts {
  constructor(private readonly tasks: Tasks) {}

  startsFrom(why: Why, i: number, time: number): void {
    why.atLeast(this.tasks.start[i], time);
  }

  startsBy(why: Why, i: number, time: number): void {
    why.atMost(this.tasks.start[i], time);
  }

  endsFrom(why: Why, i: number, time: number): void {
    const { start, length, end } = this.tasks;
    if (end) return why.atLeast(end[i], time);
    why.min(length![i]);
    why.atLeast(start[i], time - why.low(length![i]));
  }

  endsBy(why: Why, i: number, time: number): void {
    const { start, length, end } = this.tasks;
    if (end) return why.atMost(end[i], time);
    why.max(length![i]);
    why.atMost(start[i], time - why.high(length![i]));
  }

  lasts(why: Why, i: number, least: number): void {
    const { start, length, end } = this.tasks;
    if (length && why.low(length[i]) >= least) return why.atLeast(length[i], least);
    why.max(start[i]);
    why.atLeast(end![i], why.high(start[i]) + least);
  }

  counts(why: Why, i: number): void {
    const { selector, selected, supposed } = this.tasks;
    if (selector && i !== supposed) why.equals(selector[i], selected);
  }

  /** All that is known of its times. */
  bounds(why: Why, i: number): void {
    const { start, length, end } = this.tasks;
    why.bounds(start[i]);
    if (length) why.bounds(length[i]);
    if (end) why.bounds(end[i]);
  }

  /** For a change that `endBy` made: the time by which the task must be shown to end. */
  deadline(why: Why, i: number, pruned: Pruned): number {
    const { tasks } = this;
    if (pruned === Pruned.LatestEnd) return why.value;
    tasks.readTask(i);
    if (pruned === Pruned.LatestStart) {
      this.lasts(why, i, tasks.shortest[i]);
      return why.value + tasks.shortest[i];
    }
    why.min(tasks.start[i]);
    return why.value + tasks.earliestStart[i];
  }
}
