/** Of each two tasks, one ends before the other starts. It costs O(n) for each task that changes. */
import { CHEAP } from "../../kernel/constants.js";
import type { Store } from "../../kernel/store.js";
import { Tasks, type TaskVariables } from "./tasks.js";

class PairsApart {
  constructor(
    private readonly tasks: Tasks,
    private readonly exceptEmpty: boolean,
  ) {}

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
      else possible = this.stepAside(j, i) && this.stepAside(i, j);
      if (!possible) return false;
    }
    return true;
  }

  private emptyOne(i: number, j: number): boolean {
    const { tasks } = this;
    if (tasks.shortest[i] > 0) return tasks.empty(j);
    return tasks.shortest[j] <= 0 || tasks.empty(i);
  }

  private putBefore(i: number, j: number): boolean {
    const { tasks } = this;
    return tasks.startFrom(j, tasks.earliestEnd[i]) && tasks.endBy(i, tasks.latestStart[j]);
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
  const pairs = new PairsApart(tasks, exceptEmpty);
  const begun = store.allocate(1);
  const p = store.propagator(CHEAP, () => {
    tasks.read();
    if (store.get(begun) === 0) {
      store.set(begun, 1);
      for (let i = 0; i < tasks.count; i++) if (!pairs.revise(i, i + 1)) return false;
    }
    for (let i = store.nextChange(); i >= 0; i = store.nextChange()) {
      if (!pairs.revise(i, 0)) return false;
    }
    return true;
  });
  tasks.watchEach(p);
}
