import type { Propagator, Var } from "./constants.js";
import { Event, State, Task, Variable, Watch } from "./layout.js";
import { Queue } from "./queue.js";

/** What each propagator watches, and how a change wakes it. */
export class Watchers extends Queue {
  /**
   * Wakes `p` on these events of `x`, unless `x` is fixed already. Given a `tag` (0 or more),
   * `nextChange` reports it, and `p` must ask until nothing is left.
   */
  watch(p: Propagator, x: Var, events: number, tag = -1): void {
    if (this.cells[x + Variable.Size] === 1) return;
    const watch = this.allocate(Watch.Fields);
    const cells = this.cells;
    const first = cells[x + Variable.FirstWatch];
    // Watches are listed newest first, and those of `p` are newer than `p`.
    for (let other = first; other > p; other = cells[other + Watch.Next]) {
      if (cells[other + Watch.Owner] !== p) continue;
      cells[p + Task.Idempotent] = 0;
      break;
    }
    cells[watch + Watch.Events] = events;
    cells[watch + Watch.Owner] = p;
    cells[watch + Watch.Tag] = tag;
    cells[watch + Watch.Next] = first;
    this.set(x + Variable.FirstWatch, watch);
    this.set(x + Variable.WatchedEvents, cells[x + Variable.WatchedEvents] | events);
  }

  watchAll(p: Propagator, xs: ArrayLike<Var>, events: number): void {
    for (let i = 0; i < xs.length; i++) this.watch(p, xs[i], events);
  }

  /** Watches each variable with its position, plus `firstTag`, as its tag. */
  watchEach(p: Propagator, xs: ArrayLike<Var>, events: number, firstTag = 0): void {
    for (let i = 0; i < xs.length; i++) this.watch(p, xs[i], events, firstTag + i);
  }

  /** Unlinks the watches of retired propagators from `x`, until backtracking. */
  dropRetiredWatches(x: Var): void {
    const cells = this.cells;
    let link = x + Variable.FirstWatch;
    for (let watch = cells[link]; watch !== 0; watch = cells[watch + Watch.Next]) {
      if (cells[cells[watch + Watch.Owner] + Task.Retired] !== 0) continue;
      if (cells[link] !== watch) this.set(link, watch);
      link = watch + Watch.Next;
    }
    if (cells[link] !== 0) this.set(link, 0);
  }

  /** Counts the live propagators that watch `x`, each with its extra weight, if it has one. */
  weightedDegree(x: Var, weights: Float64Array): number {
    const cells = this.cells;
    let degree = 1;
    let watch = cells[x + Variable.FirstWatch];
    for (; watch !== 0; watch = cells[watch + Watch.Next]) {
      const p = cells[watch + Watch.Owner];
      const index = cells[p + Task.RunIndex];
      if (cells[p + Task.Retired] === 0) degree += index < weights.length ? 1 + weights[index] : 1;
    }
    return degree;
  }

  /**
   * Gives `x` a smaller domain that is not empty: saves it, once per choice point, and wakes its
   * watchers. Every change ends here. V8 never inlines a function this long, and that is wanted: a
   * copy in each propagator costs more in compiling than the call does in running.
   */
  protected update(x: Var, min: number, max: number, size: number, word: number): true {
    const cells = this.cells;
    const oldMin = cells[x + Variable.Min];
    const oldMax = cells[x + Variable.Max];
    if (cells[x + Variable.SavedAt] !== this.depth) {
      const top = this.variableTrailTop;
      const trail = this.variableTrail;
      trail[top] = x | 0;
      trail[top + 1] = oldMin;
      trail[top + 2] = oldMax;
      trail[top + 3] = cells[x + Variable.Size];
      trail[top + 4] = cells[x + Variable.Word];
      trail[top + 5] = cells[x + Variable.SavedAt];
      this.variableTrailTop = top + 6;
      cells[x + Variable.SavedAt] = this.depth;
    }
    // Without `| 0`, V8 stores an argument by way of a float.
    cells[x + Variable.Min] = min | 0;
    cells[x + Variable.Max] = max | 0;
    cells[x + Variable.Size] = size | 0;
    cells[x + Variable.Word] = word | 0;
    if (this.learning) {
      this.log.commit(cells, x);
      this.schedule(this.log.reader);
    }

    // Signs in place of comparisons, which the processor could not predict.
    const events =
      Event.Domain |
      (((oldMin - min) >> 31) & Event.Min) |
      (((max - oldMax) >> 31) & Event.Max) |
      (((size - 2) >> 31) & Event.Fixed);
    if ((cells[x + Variable.WatchedEvents] & events & this.audible) === 0) return true;
    let watch = cells[x + Variable.FirstWatch];
    for (; watch !== 0; watch = cells[watch + Watch.Next]) {
      if ((cells[watch + Watch.Events] & events) === 0) continue;
      const p = cells[watch + Watch.Owner];
      if (cells[p + Task.Retired] !== 0) continue;
      const state = cells[p + Task.State];
      if (cells[watch + Watch.Tag] < 0) cells[p + Task.State] = state | State.Busy | State.Woken;
      else if (cells[watch + Watch.NextChange] === 0) {
        cells[watch + Watch.NextChange] = cells[p + Task.FirstChange];
        cells[p + Task.FirstChange] = watch;
        cells[p + Task.State] = state | State.Busy;
      }
      if (state === 0) this.enqueue(p);
    }
    return true;
  }
}
