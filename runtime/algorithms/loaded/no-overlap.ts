/**
 * Tasks that run one at a time: Vilím's overload check, detectable precedences, not-last and edge
 * finding, each in O(n log n).
 */
import { Backoff } from "../../kernel/backoff.js";
import { COSTLY, HOLDS } from "../../kernel/constants.js";
import { FAILURE } from "../../kernel/facts.js";
import { FALLBACK, type Reason, type Why } from "../../kernel/reasons.js";
import type { Store } from "../../kernel/store.js";
import { NoOverlapReasons } from "./no-overlap-reasons.js";
import { postOptionalOverload } from "./optional-overload.js";
import { Ordering } from "./ordering.js";
import { TaskFacts } from "./task-facts.js";
import { Pruned, Tasks, taskOf, type TaskVariables } from "./tasks.js";
import { ThetaTree } from "./theta-tree.js";
import { Windows } from "./windows.js";

/** The rules, in one direction of time. */
class Direction {
  private readonly tree: ThetaTree;
  /** For each task, its place in order of earliest start. */
  private readonly position: Int32Array;
  private readonly earliestEnd: Int32Array;
  private readonly latestStart: Int32Array;
  private readonly byEarliestEnd: Ordering;
  private readonly byLatestStart: Ordering;

  constructor(
    private readonly windows: Windows,
    private readonly overloaded: () => false,
  ) {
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
      if (from[k] + length[k] > to[k]) return this.overloaded();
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
      if (tree.earliestEnd() > deadline) return this.overloaded();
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

/** Tasks of which no two may overlap, chosen anew for each run. */
export class NoOverlap {
  private readonly directions: readonly Direction[];
  private readonly reasons: readonly NoOverlapReasons[];
  private readonly reason: Reason;

  constructor(
    store: Store,
    private readonly tasks: Tasks,
    /** Reads the tasks, and gives a positive entry for each that is chosen. */
    private readonly choose: () => Float64Array,
    /** Adds why the chosen tasks may not overlap, if that rests on the domains. */
    private readonly whyChosen?: (why: Why) => void,
  ) {
    const windows = [false, true].map((backward) => new Windows(tasks, backward));
    const facts = new TaskFacts(tasks);
    this.reason = store.reason((why, payload) =>
      this.explain(why, facts, taskOf(payload), payload & 3),
    );
    this.directions = windows.map((it) => new Direction(it, () => store.fail(this.reason)));
    this.reasons = windows.map((it) => new NoOverlapReasons(it));
  }

  run(chosen = this.choose()): boolean {
    this.tasks.cause = this.reason;
    return this.directions[0].run(chosen) && this.directions[1].run(chosen);
  }

  private explain(why: Why, facts: TaskFacts, i: number, pruned: Pruned): void {
    const [forward, backward] = this.reasons;
    const chosen = this.choose();
    forward.windows.read(chosen);
    backward.windows.read(chosen);
    this.whyChosen?.(why);
    let found = false;
    if (why.kind !== FAILURE && pruned === Pruned.EarliestStart)
      found = forward.raise(why, i, why.value) || backward.notLast(why, i, -why.value);
    else if (why.kind !== FAILURE) {
      const deadline = facts.deadline(why, i, pruned);
      found = backward.raise(why, i, -deadline) || forward.notLast(why, i, deadline);
    }
    if (!found && !forward.overload(why)) why.fallback();
  }
}

/** Adds to a propagator that keeps each two tasks apart. It ignores a task that may be empty. */
export function postNoOverlap(store: Store, variables: TaskVariables): void {
  const tasks = new Tasks(store, variables);
  const lengths = new Float64Array(tasks.count);
  const rules = new NoOverlap(store, tasks, () => {
    tasks.read();
    for (let i = 0; i < tasks.count; i++) {
      lengths[i] = tasks.presence[i] === HOLDS ? tasks.shortest[i] : 0;
    }
    return lengths;
  });
  if (tasks.selector) postOptionalOverload(store, tasks);
  const backoff = new Backoff(store, () => rules.run());
  tasks.watch(store.propagator(COSTLY, () => backoff.run(), false, FALLBACK));
}
