/** The energy rules in both directions of time, with the work inside one interval as their reason. */
import type { Cell } from "../../kernel/constants.js";
import { FAILURE } from "../../kernel/facts.js";
import type { Reason, Why } from "../../kernel/reasons.js";
import type { Store } from "../../kernel/store.js";
import { Energy } from "./energy.js";
import { TaskFacts } from "./task-facts.js";
import { taskOf, type Pruned, type Tasks } from "./tasks.js";
import { Windows } from "./windows.js";

/** The interval that the next change rests on. */
const enum Interval {
  Begin,
  End,
  Backward,
  Fields,
}

export class EnergyRules {
  private readonly windows: readonly Windows[];
  private readonly rules: readonly Energy[];
  private readonly facts: TaskFacts;
  private readonly reason: Reason;
  private readonly interval: Cell;

  constructor(
    private readonly store: Store,
    private readonly tasks: Tasks,
    /** Reads the tasks, and gives the height of each that counts. */
    private readonly readHeights: () => Float64Array,
    private readonly limit: () => number,
    private readonly whyAmounts: (why: Why) => void,
  ) {
    this.windows = [false, true].map((backward) => new Windows(tasks, backward));
    this.rules = this.windows.map(
      (windows, backward) =>
        new Energy(windows, (begin, end, k, start) => this.act(backward, begin, end, k, start)),
    );
    this.facts = new TaskFacts(tasks);
    this.reason = store.reason((why, payload) => this.explain(why, taskOf(payload), payload & 3));
    this.interval = store.allocate(Interval.Fields);
  }

  run(heights: Float64Array, limit: number): boolean {
    const { windows, rules } = this;
    this.tasks.cause = this.reason;
    for (let backward = 0; backward < 2; backward++) {
      windows[backward].read(heights);
      if (!rules[backward].run(limit) || !windows[backward].write()) return false;
    }
    return true;
  }

  private act(backward: number, begin: number, end: number, k: number, start: number): boolean {
    const { store, tasks, interval } = this;
    const windows = this.windows[backward];
    if (!store.learning) {
      if (k >= 0) windows.raise(k, start);
      return k >= 0;
    }
    store.set(interval + Interval.Begin, begin);
    store.set(interval + Interval.End, end);
    store.set(interval + Interval.Backward, backward);
    if (k < 0) return store.fail(this.reason);
    return backward
      ? tasks.endBy(windows.task[k], -start)
      : tasks.startFrom(windows.task[k], start);
  }

  private explain(why: Why, i: number, pruned: Pruned): void {
    const { store, interval } = this;
    const begin = store.get(interval + Interval.Begin);
    const end = store.get(interval + Interval.End);
    const backward = store.get(interval + Interval.Backward);
    const windows = this.windows[backward];
    const { from, to, length, height } = windows;
    windows.read(this.readHeights());
    const moved = why.kind === FAILURE ? -1 : windows.positionOf(i);
    // To start too early would be to end by this time.
    const latest =
      moved < 0
        ? 0
        : (backward ? -this.facts.deadline(why, i, pruned) : why.value) - 1 + length[moved];
    const inside = (k: number): number => {
      const latestStart = (k === moved ? latest : to[k]) - length[k];
      return Math.max(
        0,
        Math.min(length[k], end - begin, from[k] + length[k] - begin, end - latestStart),
      );
    };
    let slack = -this.limit() * (end - begin) - 1;
    for (let k = 0; k < windows.count; k++) slack += height[k] * inside(k);
    // A task may have grown since, in a way that these bounds do not show.
    if (slack < 0) return why.fallback();
    this.whyAmounts(why);
    for (let k = 0; k < windows.count; k++) {
      const span = inside(k);
      if (height[k] * span <= slack) slack -= height[k] * span;
      else
        windows.within(
          why,
          k,
          begin + span - length[k],
          k === moved ? Infinity : end - span + length[k],
        );
    }
  }
}
