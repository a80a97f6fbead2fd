/**
 * Optional tasks that run one at a time: one is absent if it would overload a window together with
 * those that are present (Vilím, Barták and Čepek). It costs O(n log n) a run.
 */
import { FAILS, HOLDS, LINEAR, UNKNOWN } from "../../kernel/constants.js";
import type { Reason, Why } from "../../kernel/reasons.js";
import type { Store } from "../../kernel/store.js";
import { NoOverlapReasons } from "./no-overlap-reasons.js";
import type { Tasks } from "./tasks.js";
import { ThetaTree } from "./theta-tree.js";
import { Windows } from "./windows.js";

const NONE = -1;

class OptionalOverload {
  readonly reason: Reason;
  private readonly windows: Windows;
  private readonly reasons: NoOverlapReasons;
  private readonly tree: ThetaTree;
  private readonly lengths: Float64Array;
  /** For each task, its place in order of earliest start. */
  private readonly position: Int32Array;

  constructor(
    private readonly store: Store,
    private readonly tasks: Tasks,
  ) {
    this.windows = new Windows(tasks, false);
    this.reasons = new NoOverlapReasons(this.windows);
    this.tree = new ThetaTree(tasks.count);
    this.lengths = new Float64Array(tasks.count);
    this.position = new Int32Array(tasks.count);
    this.reason = store.reason((why, task) => this.explain(why, task));
  }

  run(): boolean {
    const { store, tasks, windows, tree, lengths, position } = this;
    tasks.read();
    for (let i = 0; i < tasks.count; i++)
      lengths[i] = tasks.presence[i] === FAILS ? 0 : tasks.shortest[i];
    windows.read(lengths);
    const { count, from, to, length, task } = windows;
    const byFrom = windows.byFrom.sort(count);
    const byTo = windows.byTo.sort(count);
    for (let at = 0; at < count; at++) position[byFrom[at]] = at;
    tree.clear(count);
    for (let at = 0; at < count; at++) {
      const k = byTo[at];
      tree.insert(position[k], length[k], from[k] + length[k]);
      if (tasks.presence[task[k]] === UNKNOWN) tree.setAside(position[k]);
      if (tree.earliestEnd() > to[k]) return store.fail(this.reason, NONE);
      while (tree.earliestEndWithOne() > to[k]) {
        const excess = tree.responsible();
        store.because(this.reason, task[byFrom[excess]]);
        if (!tasks.exclude(task[byFrom[excess]])) return false;
        tree.remove(excess);
      }
    }
    return true;
  }

  private explain(why: Why, supposed: number): void {
    const { tasks, lengths } = this;
    tasks.read();
    for (let i = 0; i < tasks.count; i++)
      lengths[i] = tasks.presence[i] === HOLDS || i === supposed ? tasks.shortest[i] : 0;
    this.windows.read(lengths);
    tasks.supposed = supposed;
    if (!this.reasons.overload(why)) why.fallback();
    tasks.supposed = NONE;
  }
}

export function postOptionalOverload(store: Store, tasks: Tasks): void {
  const rule = new OptionalOverload(store, tasks);
  tasks.watch(store.propagator(LINEAR, () => rule.run(), false, rule.reason));
}
