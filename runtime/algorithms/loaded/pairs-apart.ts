/** Of each two tasks, one ends before the other starts. It costs O(n) for each task that changes. */
import { CHEAP, type Cell } from "../../kernel/constants.js";
import type { Reason, Why } from "../../kernel/reasons.js";
import type { Store } from "../../kernel/store.js";
import { offerChains } from "./chains.js";
import { offerOrders } from "./orders.js";
import { TaskFacts } from "./task-facts.js";
import { Pruned, Tasks, type TaskVariables } from "./tasks.js";

class PairsApart {
  /** All that is known of the two tasks. */
  readonly reason: Reason;
  private readonly facts: TaskFacts;
  /** The two tasks of the next change; where they have an order, the earlier first. */
  private readonly pair: Cell;

  constructor(
    private readonly store: Store,
    private readonly tasks: Tasks,
    private readonly exceptEmpty: boolean,
  ) {
    const facts = (this.facts = new TaskFacts(tasks));
    const pair = (this.pair = store.allocate(2));
    this.reason = store.reason((why) => {
      facts.bounds(why, store.get(pair));
      facts.bounds(why, store.get(pair + 1));
    });
    tasks.cause = store.reason((why, payload) => this.explainOrder(why, payload & 3));
  }

  /** Keeps a task apart from those from `first` on. Their times may be out of date, which only prunes less. */
  revise(i: number, first: number): boolean {
    const { tasks, exceptEmpty } = this;
    const { earliestStart, latestStart, earliestEnd, latestEnd, shortest } = tasks;
    tasks.readTask(i);
    for (let j = first; j < tasks.count; j++) {
      if (latestEnd[j] <= earliestStart[i] || latestEnd[i] <= earliestStart[j] || j === i) continue;
      const mayLead = earliestEnd[i] <= latestStart[j];
      const mayFollow = earliestEnd[j] <= latestStart[i];
      let possible: boolean;
      if (exceptEmpty && (shortest[i] <= 0 || shortest[j] <= 0)) {
        possible = mayLead || mayFollow || this.emptyOne(i, j);
      } else if (!mayFollow) possible = this.putBefore(i, j);
      else if (!mayLead) possible = this.putBefore(j, i);
      // A hole in a time is a poor thing to learn about.
      else possible = this.store.learning || (this.stepAside(j, i) && this.stepAside(i, j));
      if (!possible) return false;
    }
    return true;
  }

  private emptyOne(i: number, j: number): boolean {
    const { tasks } = this;
    this.consider(i, j);
    this.store.because(this.reason);
    if (tasks.shortest[i] > 0) return tasks.empty(j);
    return tasks.shortest[j] <= 0 || tasks.empty(i);
  }

  private putBefore(i: number, j: number): boolean {
    const { tasks } = this;
    this.consider(i, j);
    return tasks.startFrom(j, tasks.earliestEnd[i]) && tasks.endBy(i, tasks.latestStart[j]);
  }

  private consider(i: number, j: number): void {
    if (!this.store.learning) return;
    this.store.set(this.pair, i);
    this.store.set(this.pair + 1, j);
  }

  private explainOrder(why: Why, pruned: Pruned): void {
    const { store, tasks, facts } = this;
    const i = store.get(this.pair);
    const j = store.get(this.pair + 1);
    const latestStart = why.high(tasks.start[i]);
    facts.startsBy(why, i, latestStart);
    facts.endsFrom(why, j, latestStart + 1);
    if (this.exceptEmpty) for (const task of [i, j]) facts.lasts(why, task, 1);
    if (pruned === Pruned.EarliestStart) facts.endsFrom(why, i, why.value);
    else facts.startsBy(why, j, facts.deadline(why, i, pruned));
  }

  private stepAside(i: number, other: number): boolean {
    const { tasks } = this;
    return tasks.skip(i, tasks.latestStart[other], tasks.earliestEnd[other]);
  }
}

/** With `exceptEmpty`, a task that takes no time may lie anywhere. */
export function postPairsApart(
  store: Store,
  variables: Omit<TaskVariables, "only">,
  exceptEmpty: boolean,
): void {
  const tasks = new Tasks(store, variables);
  const pairs = new PairsApart(store, tasks, exceptEmpty);
  const begun = store.allocate(1);
  const p = store.propagator(
    CHEAP,
    () => {
      tasks.read();
      if (store.get(begun) === 0) {
        store.set(begun, 1);
        for (let i = 0; i < tasks.count; i++) if (!pairs.revise(i, i + 1)) return false;
      }
      for (let i = store.nextChange(); i >= 0; i = store.nextChange()) {
        if (!pairs.revise(i, 0)) return false;
      }
      return true;
    },
    false,
    pairs.reason,
  );
  tasks.watchEach(p);
  store.advise((advisor) => {
    if (offerOrders(store, advisor, tasks, exceptEmpty)) return void store.dismiss(p);
    offerChains(store, advisor, { tasks, limit: 1 });
  });
}
