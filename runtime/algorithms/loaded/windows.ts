import type { Why } from "../../kernel/reasons.js";
import { Ordering } from "./ordering.js";
import { TaskFacts } from "./task-facts.js";
import type { Tasks } from "./tasks.js";

/**
 * Some tasks, each at its shortest and free to move within its window, with time running forward
 * or backward. A rule that raises earliest starts thus lowers latest ends too.
 */
export class Windows {
  count = 0;
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly length: Int32Array;
  readonly height: Float64Array;
  readonly byFrom: Ordering;
  readonly byTo: Ordering;
  readonly task: Int32Array;
  private readonly facts: TaskFacts;
  // The earliest starts and the latest ends that the rules have found.
  private readonly raised: Float64Array;
  private readonly lowered: Int32Array;

  constructor(
    private readonly tasks: Tasks,
    private readonly backward: boolean,
  ) {
    this.facts = new TaskFacts(tasks);
    this.from = new Int32Array(tasks.count);
    this.to = new Int32Array(tasks.count);
    this.length = new Int32Array(tasks.count);
    this.height = new Float64Array(tasks.count);
    this.raised = new Float64Array(tasks.count);
    this.lowered = new Int32Array(tasks.count);
    this.task = new Int32Array(tasks.count);
    this.byFrom = new Ordering(this.from);
    this.byTo = new Ordering(this.to);
  }

  /** Takes the tasks whose height here is positive. */
  read(heights: Float64Array): void {
    const { tasks, backward } = this;
    let count = 0;
    for (let i = 0; i < tasks.count; i++) {
      if (heights[i] <= 0) continue;
      this.task[count] = i;
      this.from[count] = backward ? 0 - tasks.latestEnd[i] : tasks.earliestStart[i];
      this.to[count] = backward ? 0 - tasks.earliestStart[i] : tasks.latestEnd[i];
      this.raised[count] = this.from[count];
      this.lowered[count] = this.to[count];
      this.length[count] = tasks.shortest[i];
      this.height[count++] = heights[i];
    }
    this.count = count;
  }

  /** Where a task is among those taken, or −1. */
  positionOf(task: number): number {
    return this.task.subarray(0, this.count).indexOf(task);
  }

  /** As premises: the task counts, has its length, and lies within these times, which may be infinite. */
  within(why: Why, k: number, from: number, to: number): void {
    const { facts, backward } = this;
    const i = this.task[k];
    const start = backward ? -to : from;
    const end = backward ? -from : to;
    facts.counts(why, i);
    facts.lasts(why, i, this.length[k]);
    if (start > -Infinity) facts.startsFrom(why, i, start);
    if (end < Infinity) facts.endsBy(why, i, end);
  }

  raise(k: number, start: number): void {
    if (start > this.raised[k]) this.raised[k] = start;
  }

  lower(k: number, end: number): void {
    if (end < this.lowered[k]) this.lowered[k] = end;
  }

  /** Prunes the tasks to what the rules found. */
  write(): boolean {
    const { tasks, task, raised, lowered } = this;
    for (let k = 0; k < this.count; k++) {
      if (raised[k] === this.from[k] && lowered[k] === this.to[k]) continue;
      const possible = this.backward
        ? tasks.endBy(task[k], 0 - raised[k]) && tasks.startFrom(task[k], 0 - lowered[k])
        : tasks.startFrom(task[k], raised[k]) && tasks.endBy(task[k], lowered[k]);
      if (!possible) return false;
    }
    return true;
  }
}
