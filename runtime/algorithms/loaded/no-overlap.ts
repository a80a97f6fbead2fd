/**
 * Tasks that run one at a time: Vilím's overload check, detectable precedences, not-last and edge
 * finding, each in O(n log n).
 */
import { COSTLY, HOLDS } from "../../kernel/constants.js";
import type { Store } from "../../kernel/store.js";
import { Ordering } from "./ordering.js";
import { Tasks, type TaskVariables } from "./tasks.js";
import { ThetaTree } from "./theta-tree.js";
import { Windows } from "./windows.js";

export class NoOverlap {
  private readonly tree: ThetaTree;
  /** For each task, its place in order of earliest start. */
  private readonly position: Int32Array;
  private readonly earliestEnd: Int32Array;
  private readonly latestStart: Int32Array;
  private readonly byEarliestEnd: Ordering;
  private readonly byLatestStart: Ordering;

  constructor(private readonly windows: Windows) {
    const capacity = windows.from.length;
    this.tree = new ThetaTree(capacity);
    this.position = new Int32Array(capacity);
    this.earliestEnd = new Int32Array(capacity);
    this.latestStart = new Int32Array(capacity);
    this.byEarliestEnd = new Ordering(this.earliestEnd);
    this.byLatestStart = new Ordering(this.latestStart);
  }

  /** Over the tasks whose entry in `chosen` is positive. */
  run(chosen: Float64Array): boolean {
    const { windows } = this;
    windows.read(chosen);
    const { count, from, to, length } = windows;
    if (count < 2) return true;
    const byFrom = windows.byFrom.sort(count);
    for (let k = 0; k < count; k++) {
      if (from[k] + length[k] > to[k]) return false;
      this.position[byFrom[k]] = k;
      this.earliestEnd[k] = from[k] + length[k];
      this.latestStart[k] = to[k] - length[k];
    }
    this.findNotLast();
    this.detectPrecedences();
    return this.findEdges(byFrom) && windows.write();
  }

  private insert(k: number): void {
    this.tree.insert(this.position[k], this.windows.length[k], this.earliestEnd[k]);
  }

  /** A task that cannot follow all of a set ends by the time that the last of them starts. */
  private findNotLast(): void {
    const { windows, tree, latestStart } = this;
    const { count, to } = windows;
    const byTo = windows.byTo.sort(count);
    const byLatestStart = this.byLatestStart.sort(count);
    tree.clear(count);
    for (let at = 0, inserted = 0; at < count; at++) {
      const k = byTo[at];
      while (inserted < count && latestStart[byLatestStart[inserted]] < to[k]) {
        this.insert(byLatestStart[inserted++]);
      }
      if (tree.earliestEnd() <= latestStart[k]) continue;
      tree.remove(this.position[k]);
      if (tree.earliestEnd() > latestStart[k]) {
        const last = byLatestStart[inserted - 1];
        windows.lower(k, latestStart[last === k ? byLatestStart[inserted - 2] : last]);
      }
      this.insert(k);
    }
  }

  /** A task follows all those that must start before it can end. Leaves every task in the tree. */
  private detectPrecedences(): void {
    const { windows, tree, earliestEnd, latestStart } = this;
    const { count } = windows;
    const byEarliestEnd = this.byEarliestEnd.sort(count);
    const byLatestStart = this.byLatestStart.sort(count);
    tree.clear(count);
    let inserted = 0;
    for (let at = 0; at < count; at++) {
      const k = byEarliestEnd[at];
      while (inserted < count && latestStart[byLatestStart[inserted]] < earliestEnd[k]) {
        this.insert(byLatestStart[inserted++]);
      }
      const inTree = latestStart[k] < earliestEnd[k];
      if (inTree) tree.remove(this.position[k]);
      windows.raise(k, tree.earliestEnd());
      if (inTree) this.insert(k);
    }
    while (inserted < count) this.insert(byLatestStart[inserted++]);
  }

  /** A task that does not fit with a set by the set's deadline follows the whole set. */
  private findEdges(byFrom: Int32Array): boolean {
    const { windows, tree } = this;
    const byTo = windows.byTo.sort(windows.count);
    for (let at = windows.count - 1; at >= 0; at--) {
      const deadline = windows.to[byTo[at]];
      if (tree.earliestEnd() > deadline) return false;
      while (tree.earliestEndWithOne() > deadline) {
        const position = tree.responsible();
        windows.raise(byFrom[position], tree.earliestEnd());
        tree.remove(position);
      }
      tree.setAside(this.position[byTo[at]]);
    }
    return true;
  }
}

/** Adds to a propagator that keeps each two tasks apart. It ignores a task that may be empty or absent. */
export function postNoOverlap(store: Store, variables: TaskVariables): void {
  const tasks = new Tasks(store, variables);
  const lengths = new Float64Array(tasks.count);
  const forward = new NoOverlap(new Windows(tasks, false));
  const backward = new NoOverlap(new Windows(tasks, true));
  const p = store.propagator(COSTLY, () => {
    tasks.read();
    for (let i = 0; i < tasks.count; i++) {
      lengths[i] = tasks.presence[i] === HOLDS ? tasks.shortest[i] : 0;
    }
    return forward.run(lengths) && backward.run(lengths);
  });
  tasks.watch(p);
}
