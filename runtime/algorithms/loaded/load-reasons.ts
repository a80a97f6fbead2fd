/** Reasons for time-tabling where no height is negative: the tasks that run at one point in time. */
import type { Cell } from "../../kernel/constants.js";
import type { Reason, Why } from "../../kernel/reasons.js";
import type { Store } from "../../kernel/store.js";
import type { Resource } from "./resource.js";
import { TaskFacts } from "./task-facts.js";
import { Pruned, taskOf, type Tasks } from "./tasks.js";

export const enum Act {
  /** The capacity carries the load. */
  Carry,
  /** The task's height fits beside the others. */
  Cap,
  /** The task, which may be empty, keeps out of the time. */
  Avoid,
}

export class LoadReasons {
  /** For a task that `startFrom` or `endBy` moves past the time. */
  readonly move: Reason;
  private readonly other: Reason;
  private readonly facts: TaskFacts;
  /** The first and the last moment that the next change rests on. */
  private readonly time: Cell;

  constructor(
    private readonly store: Store,
    private readonly tasks: Tasks,
    private readonly resource: Resource,
  ) {
    this.facts = new TaskFacts(tasks);
    this.time = store.allocate(2);
    this.move = store.reason((why, payload) => this.explainMove(why, taskOf(payload), payload & 3));
    this.other = store.reason((why, payload) =>
      this.explainOther(why, taskOf(payload), payload & 3),
    );
  }

  during(first: number, last: number): void {
    this.store.set(this.time, first);
    this.store.set(this.time + 1, last);
  }

  because(act: Act, i: number, first: number, last: number): void {
    this.during(first, last);
    this.store.because(this.other, 4 * i + act);
  }

  /** The others leave no room for task `i` from `first` to `last`. */
  noRoom(why: Why, i: number, first: number, last: number): void {
    const { heights, capacity, margin } = this.resource;
    why.min(heights[i]);
    why.max(capacity);
    this.load(why, i, first, last, margin + why.high(capacity) - why.low(heights[i]) + 1);
  }

  private explainMove(why: Why, i: number, pruned: Pruned): void {
    const { store, facts } = this;
    const first = store.get(this.time);
    let last = store.get(this.time + 1);
    facts.counts(why, i);
    if (first < last) facts.lasts(why, i, 1);
    if (pruned === Pruned.EarliestStart) {
      last = Math.max(first, Math.min(last, why.value - 1));
      facts.endsFrom(why, i, first + 1);
    } else {
      facts.deadline(why, i, pruned);
      facts.startsBy(why, i, last);
    }
    this.noRoom(why, i, first, last);
  }

  private explainOther(why: Why, i: number, act: Act): void {
    const { store, facts } = this;
    const { capacity, margin } = this.resource;
    const first = store.get(this.time);
    if (act === Act.Carry) return this.load(why, -1, first, first, why.value + margin);
    facts.counts(why, i);
    if (act === Act.Avoid) {
      facts.bounds(why, i);
      return this.noRoom(why, i, first, store.get(this.time + 1));
    }
    facts.startsBy(why, i, first);
    facts.endsFrom(why, i, first + 1);
    why.max(capacity);
    this.load(why, i, first, first, margin + why.high(capacity) - why.value);
  }

  /** Tasks other than `except` that run all that time, with heights that add up to `least`. */
  private load(why: Why, except: number, first: number, last: number, least: number): void {
    const { tasks, facts } = this;
    const { heights } = this.resource;
    let slack = -least;
    let count = 0;
    for (let j = 0; j < tasks.count; j++) {
      if (j === except || !tasks.surelyRuns(j, first, last)) continue;
      slack += why.low(heights[j]);
      count++;
    }
    for (let j = 0; j < tasks.count; j++) {
      if (j === except || !tasks.surelyRuns(j, first, last)) continue;
      // The limit only holds while some task runs.
      if (why.low(heights[j]) <= slack && (except >= 0 || count > 1)) {
        slack -= why.low(heights[j]);
        count--;
        continue;
      }
      facts.counts(why, j);
      facts.startsBy(why, j, first);
      facts.endsFrom(why, j, last + 1);
      why.min(heights[j]);
    }
  }
}
