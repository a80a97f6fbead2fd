/** A limit on the total height of the tasks that run at any one time. */
import type { Relation } from "../../elementary/relation.js";
import type { Advisor } from "../../kernel/advice.js";
import { Backoff } from "../../kernel/backoff.js";
import { COSTLY, FAILS, HOLDS, ON_BOUNDS, UNKNOWN, type Var } from "../../kernel/constants.js";
import { FALLBACK, type Why } from "../../kernel/reasons.js";
import type { Store } from "../../kernel/store.js";
import { offerChains } from "./chains.js";
import { EnergyRules } from "./energy-rules.js";
import { NoOverlap } from "./no-overlap.js";
import { offerOrders } from "./orders.js";
import { resourcesFor, type Resource } from "./resource.js";
import { Tasks, type TaskVariables } from "./tasks.js";
import { postTimeTable } from "./time-table.js";
import { offerTotalWork } from "./total-work.js";

class EdgeFinder {
  private readonly energy: EnergyRules;
  private readonly noOverlap: NoOverlap;
  /** The least height of each task that surely runs for some time, and 0 for the others. */
  private readonly heights: Float64Array;
  private readonly tall: Float64Array;

  constructor(
    store: Store,
    private readonly tasks: Tasks,
    private readonly resource: Resource,
  ) {
    this.heights = new Float64Array(tasks.count);
    this.tall = new Float64Array(tasks.count);
    const readHeights = (): Float64Array => {
      this.readHeights(resource.limit());
      return this.heights;
    };
    const readTall = (): Float64Array => {
      readHeights();
      this.chooseTall(resource.limit());
      return this.tall;
    };
    this.energy = new EnergyRules(
      store,
      tasks,
      readHeights,
      () => resource.limit(),
      (why) => this.whyAmounts(why),
    );
    this.noOverlap = new NoOverlap(store, tasks, readTall, (why) => this.whyAmounts(why));
  }

  run(): boolean {
    const limit = this.resource.limit();
    if (!this.readHeights(limit)) return true;
    this.chooseTall(limit);
    return this.energy.run(this.heights, limit) && this.noOverlap.run(this.tall);
  }

  /** The limit and the least heights, and that a task whose height may be negative is absent. */
  private whyAmounts(why: Why): void {
    const { tasks, resource } = this;
    const rises = resource.sign > 0;
    if (rises) why.max(resource.capacity);
    else why.min(resource.capacity);
    resource.heights.forEach((height, i) => {
      if (resource.lowest(i) < 0) why.differs(tasks.selector![i], tasks.selected);
      else if (rises) why.min(height);
      else why.max(height);
    });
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

/** Tasks of which no two fit together are ordered like those of one machine. */
function offerTasks(store: Store, advisor: Advisor, tasks: Tasks, resource: Resource): void {
  tasks.read();
  const [least = 0, second = 0] = Array.from(tasks.start, (_, i) =>
    tasks.presence[i] === FAILS ? Infinity : resource.lowest(i),
  ).sort((a, b) => a - b);
  const limit = resource.limit();
  const isUnary = least > 0 && least + second > limit;
  if (least >= 0 && tasks.presence.includes(UNKNOWN))
    offerTotalWork(store, advisor, tasks, resource);
  if (isUnary && offerOrders(store, advisor, tasks, true)) return;
  if (least >= 0 && resource.sign > 0)
    offerChains(store, advisor, { tasks, heights: resource.heights, limit });
  else advisor.tasks(tasks.start);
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
  store.advise((advisor) => Array.from(variables.end ?? [], (x) => advisor.defer(x)));
  for (const resource of resourcesFor(store, heights, relation, capacity)) {
    postTimeTable(store, tasks, resource);
    store.advise((advisor) => offerTasks(store, advisor, tasks, resource));
    if (!full) continue;
    const finder = new EdgeFinder(store, tasks, resource);
    const backoff = new Backoff(store, () => finder.run());
    const p = store.propagator(COSTLY, () => backoff.run(), false, FALLBACK);
    tasks.watch(p);
    store.watchAll(p, [...resource.heights, capacity], ON_BOUNDS);
  }
}
