/**
 * Whenever some task runs, the heights of those that run add up to at most a limit. Heights may be
 * negative and tasks optional (Beldiceanu and Carlsson's cumulatives).
 *
 * The profile is the least load at each time: a positive height counts where its task surely runs,
 * a negative one wherever it may. No cost depends on the horizon.
 */
import { FAILS, HOLDS, LINEAR, ON_BOUNDS, type Var } from "../../kernel/constants.js";
import { FALLBACK } from "../../kernel/reasons.js";
import type { Store } from "../../kernel/store.js";
import { Act, LoadReasons } from "./load-reasons.js";
import { Profile } from "./profile.js";
import type { Resource } from "./resource.js";
import { TaskFacts } from "./task-facts.js";
import { allFixed, type Tasks } from "./tasks.js";

/** A task moves past a full stretch in steps of its own length, if this many are enough. */
const MOST_STEPS = 4;

class TimeTable {
  private readonly reasons: LoadReasons | undefined;
  /** Those reasons, if this run needs them. */
  private explained: LoadReasons | undefined;
  private readonly profile: Profile;
  private readonly lowest: Int32Array;
  private readonly relieves: boolean;
  /** Under learning: for each task, the last window that fitted beside this very profile. */
  private readonly fitted: Int32Array;
  private hasFitted = false;
  private limit = 0;
  private peak = 0;
  /** The last run lengthened a compulsory part, so the profile is out of date. */
  grown = false;

  constructor(
    private readonly store: Store,
    private readonly tasks: Tasks,
    private readonly resource: Resource,
    /** Only the starts are open and no height is negative, so only compulsory parts can change. */
    private readonly plain: boolean,
  ) {
    const consumes = resource.sign > 0 && resource.onlyConsumes();
    this.reasons = consumes ? new LoadReasons(store, tasks, resource) : undefined;
    this.relieves = !resource.onlyConsumes();
    this.profile = new Profile(this.relieves ? 2 * tasks.count : tasks.count);
    this.fitted = new Int32Array(2 * tasks.count);
    this.lowest = new Int32Array(tasks.count);
  }

  run(): boolean {
    const { tasks } = this;
    this.grown = false;
    const explained = this.store.learning ? this.reasons : undefined;
    if (!explained) this.forgetFitted();
    this.explained = explained;
    tasks.cause = this.explained?.move ?? FALLBACK;
    if (!this.sweep()) return false;
    for (let i = 0; i < tasks.count; i++) if (!this.prune(i)) return false;
    return true;
  }

  private forgetFitted(): void {
    if (this.hasFitted) this.fitted.fill(0);
    this.hasFitted = false;
  }

  private sweep(): boolean {
    const { tasks, profile, resource } = this;
    tasks.read();
    const { count, earliestStart, latestStart, earliestEnd, latestEnd, presence } = tasks;
    for (let i = 0; i < count; i++) {
      const height = (this.lowest[i] = resource.lowest(i));
      const sureEnd = presence[i] === HOLDS ? earliestEnd[i] : latestStart[i];
      profile.place(i, latestStart[i], sureEnd, Math.max(0, height), 1);
      if (!this.relieves) continue;
      const possibleEnd = height < 0 && presence[i] !== FAILS ? latestEnd[i] : earliestStart[i];
      profile.place(count + i, earliestStart[i], possibleEnd, height, 0);
    }
    if (profile.build() || this.limit !== resource.limit()) this.forgetFitted();
    this.peak = 0;
    for (let step = 0; step < profile.steps; step++) {
      const load = profile.load[step];
      if (load > this.peak) this.peak = load;
      if (profile.marks[step] === 0 || resource.carries(load)) continue;
      const middle = Math.floor((profile.time[step] + profile.time[step + 1] - 1) / 2);
      this.explained?.because(Act.Carry, 0, middle, middle);
      if (!resource.carry(load)) return false;
    }
    this.limit = resource.limit();
    return true;
  }

  private prune(i: number): boolean {
    const { tasks } = this;
    if (this.plain) {
      const { fitted, store } = this;
      const earliest = tasks.earliestStart[i];
      const latest = tasks.latestStart[i];
      if (earliest === latest || (earliest === fitted[2 * i] && latest === fitted[2 * i + 1]))
        return true;
      const { top } = store.log;
      if (!this.avoidOverloads(i)) return false;
      if (store.learning && store.log.top === top) {
        this.hasFitted = true;
        fitted[2 * i] = earliest;
        fitted[2 * i + 1] = latest;
      } else this.grown ||= tasks.hasGrown(i);
      return true;
    }
    if (tasks.presence[i] === FAILS) return true;
    const placed = tasks.presence[i] === HOLDS ? this.avoidOverloads(i) : this.fitOrExclude(i);
    return placed && this.supportLoad(i);
  }

  /** The least load of the other tasks at a step within the window of task `i`. */
  private othersAt(i: number, step: number): number {
    const { load } = this.profile;
    return this.lowest[i] < 0 || this.surelyRuns(i, step)
      ? load[step] - this.lowest[i]
      : load[step];
  }

  private surelyRuns(i: number, step: number): boolean {
    const { tasks } = this;
    const at = this.profile.time[step];
    return at >= tasks.latestStart[i] && at < tasks.earliestEnd[i] && tasks.presence[i] === HOLDS;
  }

  private avoidOverloads(i: number): boolean {
    const { tasks, profile } = this;
    const { time } = profile;
    const room = this.limit - this.lowest[i];
    if (this.lowest[i] >= 0 && this.peak <= room) return true;
    if (this.explained && tasks.shortest[i] > 0)
      return this.pushStart(i, room, this.explained) && this.pushEnd(i, room, this.explained);
    const until = tasks.latestEnd[i];
    for (let step = profile.stepAt(tasks.earliestStart[i]); time[step] < until; step++) {
      if (this.othersAt(i, step) <= room) continue;
      this.explained?.because(Act.Avoid, i, time[step], time[step + 1] - 1);
      if (!tasks.avoid(i, time[step], time[step + 1])) return false;
    }
    return true;
  }

  /** Under learning only the bounds move, each time past one moment, which is the weakest reason. */
  private pushStart(i: number, room: number, reasons: LoadReasons): boolean {
    const { store, tasks, profile } = this;
    const { time } = profile;
    const x = tasks.start[i];
    for (let step = profile.stepAt(store.min(x)); time[step] < tasks.endsNoSooner(i); step++) {
      if (this.othersAt(i, step) <= room) continue;
      const to = time[step + 1];
      for (let left = MOST_STEPS; store.min(x) < to; left--) {
        const first = Math.min(tasks.endsNoSooner(i), to) - 1;
        const last = left > 1 && first >= store.min(x) ? first : to - 1;
        reasons.during(first, last);
        if (!tasks.startFrom(i, last + 1)) return false;
      }
    }
    return true;
  }

  private pushEnd(i: number, room: number, reasons: LoadReasons): boolean {
    const { store, tasks, profile } = this;
    const { time } = profile;
    const x = tasks.start[i];
    for (
      let step = profile.stepAt(tasks.latestEnd[i] - 1);
      step >= 0 && time[step + 1] > store.max(x);
      step--
    ) {
      if (this.othersAt(i, step) <= room) continue;
      for (let left = MOST_STEPS, first = Infinity; first > time[step]; left--) {
        const last = Math.max(store.max(x), time[step]);
        first = left > 1 ? last : time[step];
        reasons.during(first, last);
        if (!tasks.endBy(i, first)) return false;
      }
    }
    return true;
  }

  private fitOrExclude(i: number): boolean {
    const { tasks, profile } = this;
    const { time } = profile;
    const shortest = tasks.shortest[i];
    if (shortest <= 0) return true;
    let start = tasks.earliestStart[i];
    for (let step = profile.stepAt(start); time[step] < start + shortest; step++) {
      if (this.othersAt(i, step) + this.lowest[i] <= this.limit) continue;
      start = time[step + 1];
      if (start > tasks.latestStart[i]) return this.exclude(i, step);
    }
    return true;
  }

  /** The full steps up to this one leave the task no place. */
  private exclude(i: number, lastStep: number): boolean {
    const { tasks, profile, explained } = this;
    const { time } = profile;
    if (!explained) return tasks.exclude(i);
    const why = this.store.state();
    const facts = new TaskFacts(tasks);
    facts.lasts(why, i, tasks.shortest[i]);
    facts.startsFrom(why, i, tasks.earliestStart[i]);
    facts.startsBy(why, i, tasks.latestStart[i]);
    for (
      let start = tasks.earliestStart[i], step = profile.stepAt(start);
      step <= lastStep;
      step++
    ) {
      if (this.othersAt(i, step) + this.lowest[i] <= this.limit) continue;
      const last = Math.min(time[step + 1] - 1, Math.max(time[step], tasks.latestStart[i]));
      explained.noRoom(why, i, Math.min(start + tasks.shortest[i] - 1, last), last);
      start = time[step + 1];
    }
    return tasks.exclude(i);
  }

  /** Where it surely runs, or the others need its negative height, it has only the room they leave. */
  private supportLoad(i: number): boolean {
    const { tasks, profile, limit } = this;
    const { time, marks } = profile;
    const relieves = this.lowest[i] < 0;
    const from = relieves ? tasks.earliestStart[i] : tasks.latestStart[i];
    const until = relieves ? tasks.latestEnd[i] : tasks.earliestEnd[i];
    if (from >= until) return true;
    for (let step = profile.stepAt(from); time[step] < until; step++) {
      const room = limit - this.othersAt(i, step);
      if (!this.surelyRuns(i, step)) {
        if (room >= 0 || marks[step] === 0) continue;
        if (!tasks.cover(i, time[step], time[step + 1])) return false;
      }
      if (this.resource.fits(i, room)) continue;
      this.explained?.because(Act.Cap, i, time[step], time[step]);
      if (!this.resource.capHeight(i, room)) return false;
    }
    return true;
  }
}

export function postTimeTable(store: Store, tasks: Tasks, resource: Resource): void {
  const amounts: Var[] = [...resource.heights, resource.capacity];
  const plain = tasks.rigid && allFixed(store, resource.heights) && resource.onlyConsumes();
  const table = new TimeTable(store, tasks, resource, plain);
  const run = (): boolean => {
    if (!table.run()) return false;
    if (table.grown) store.schedule(p);
    return true;
  };
  const p = store.propagator(LINEAR, run, plain, FALLBACK);
  tasks.watch(p);
  store.watchAll(p, amounts, ON_BOUNDS);
}
