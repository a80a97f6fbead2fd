/** A limit on the total height of the tasks that run at any one time. */
import type { Relation } from "../../elementary/relation.js";
import { COSTLY, HOLDS, ON_BOUNDS, type Var } from "../../kernel/constants.js";
import type { Store } from "../../kernel/store.js";
import { Energy } from "./energy.js";
import { NoOverlap } from "./no-overlap.js";
import { resourcesFor, type Resource } from "./resource.js";
import { Tasks, type TaskVariables } from "./tasks.js";
import { postTimeTable } from "./time-table.js";
import { Windows } from "./windows.js";

/** The costly rules, in one direction of time. */
class Direction {
  private readonly windows: Windows;
  private readonly energy: Energy;
  readonly noOverlap: NoOverlap;

  constructor(tasks: Tasks, backward: boolean) {
    this.windows = new Windows(tasks, backward);
    this.energy = new Energy(this.windows);
    this.noOverlap = new NoOverlap(new Windows(tasks, backward));
  }

  fitEnergy(heights: Float64Array, limit: number): boolean {
    this.windows.read(heights);
    return this.energy.run(limit) && this.windows.write();
  }
}

class EdgeFinder {
  private readonly forward: Direction;
  private readonly backward: Direction;
  /** The least height of each task that surely runs for some time, and 0 for the others. */
  private readonly heights: Float64Array;
  private readonly tall: Float64Array;

  constructor(
    private readonly tasks: Tasks,
    private readonly resource: Resource,
  ) {
    this.forward = new Direction(tasks, false);
    this.backward = new Direction(tasks, true);
    this.heights = new Float64Array(tasks.count);
    this.tall = new Float64Array(tasks.count);
  }

  run(): boolean {
    const { forward, backward, heights, tall } = this;
    const limit = this.resource.limit();
    if (!this.readHeights(limit)) return true;
    this.chooseTall(limit);
    return (
      forward.fitEnergy(heights, limit) &&
      backward.fitEnergy(heights, limit) &&
      forward.noOverlap.run(tall) &&
      backward.noOverlap.run(tall)
    );
  }

  /** False if the rules do not apply: a height may be negative, or work would not be exact. */
  private readHeights(limit: number): boolean {
    const { tasks, resource, heights } = this;
    tasks.read();
    let work = 0;
    let reach = 0;
    for (let i = 0; i < tasks.count; i++) {
      const height = resource.lowest(i);
      if (height < 0 && tasks.presence[i] > 0) return false;
      heights[i] = tasks.presence[i] === HOLDS && tasks.shortest[i] > 0 ? height : 0;
      work += heights[i] * tasks.shortest[i];
      reach = Math.max(reach, 0 - tasks.earliestStart[i], tasks.latestEnd[i]);
    }
    return 2 * (work + limit * reach) <= Number.MAX_SAFE_INTEGER;
  }

  /** Tasks of which no two fit together: those above half the limit, and the longest other. */
  private chooseTall(limit: number): void {
    const { heights, tall } = this;
    const { count, shortest } = this.tasks;
    let lowest = limit;
    for (let i = 0; i < count; i++) {
      tall[i] = 2 * heights[i] > limit ? heights[i] : 0;
      if (tall[i] > 0) lowest = Math.min(lowest, tall[i]);
    }
    let other = -1;
    for (let i = 0; i < count; i++) {
      if (tall[i] > 0 || heights[i] + lowest <= limit) continue;
      if (other < 0 || shortest[i] > shortest[other]) other = i;
    }
    if (other >= 0) tall[other] = heights[other];
  }
}

/**
 * Whenever some task runs, the heights of those that do stand in `relation` (any comparison but
 * `!=`) to the capacity.
 */
export function postOverlapLoads(
  store: Store,
  variables: TaskVariables,
  heights: ArrayLike<Var>,
  relation: Relation,
  capacity: Var,
  full: boolean,
): void {
  const tasks = new Tasks(store, variables);
  for (const resource of resourcesFor(store, heights, relation, capacity)) {
    postTimeTable(store, tasks, resource);
    if (!full) continue;
    const finder = new EdgeFinder(tasks, resource);
    const p = store.propagator(COSTLY, () => finder.run());
    tasks.watch(p);
    store.watchAll(p, [...resource.heights, capacity], ON_BOUNDS);
  }
}
