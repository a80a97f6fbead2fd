/**
 * Events that each change a level for good: from the first event on, the heights of those that have
 * happened add up to at most a limit. The profile is the least level at each time, in which a rise
 * counts once it surely has happened, and a fall once it may have. A run costs O(n²).
 */
import type { Relation } from "../../elementary/relation.js";
import { FAILS, HOLDS, LINEAR, MAXINT, ON_BOUNDS } from "../../kernel/constants.js";
import type { Var } from "../../kernel/constants.js";
import { FALLBACK } from "../../kernel/reasons.js";
import type { Store } from "../../kernel/store.js";
import { Act, LevelReasons } from "./level-reasons.js";
import { Profile } from "./profile.js";
import { resourcesFor, type Resource } from "./resource.js";
import { Tasks, type TaskVariables } from "./tasks.js";

const FOR_EVER = MAXINT + 1;

class Levels {
  private readonly profile: Profile;
  private readonly reasons: LevelReasons;
  private readonly lowest: Int32Array;
  private limit = 0;

  constructor(
    private readonly store: Store,
    private readonly events: Tasks,
    private readonly resource: Resource,
  ) {
    this.profile = new Profile(2 * events.count + 1);
    this.reasons = new LevelReasons(store, events, resource);
    this.lowest = new Int32Array(events.count);
  }

  run(): boolean {
    if (!this.sweep()) return false;
    for (let i = 0; i < this.events.count; i++) {
      if (this.events.presence[i] !== FAILS && !(this.delay(i) && this.hasten(i))) return false;
    }
    return true;
  }

  private sweep(): boolean {
    const { events, profile, resource } = this;
    events.read();
    profile.place(2 * events.count, -MAXINT, FOR_EVER, 0, 0);
    for (let i = 0; i < events.count; i++) {
      const height = (this.lowest[i] = resource.lowest(i));
      const sure = events.presence[i] === HOLDS ? events.latestStart[i] : FOR_EVER;
      const possible =
        height < 0 && events.presence[i] !== FAILS ? events.earliestStart[i] : FOR_EVER;
      profile.place(2 * i, sure, FOR_EVER, Math.max(0, height), 1);
      profile.place(2 * i + 1, possible, FOR_EVER, height, 0);
    }
    profile.build();
    for (let step = 0; step < profile.steps; step++) {
      if (profile.marks[step] === 0 || resource.carries(profile.load[step])) continue;
      this.reasons.because(Act.Carry, 0, profile.time[step]);
      if (!resource.carry(profile.load[step])) return false;
    }
    this.limit = resource.limit();
    return true;
  }

  private hasHappened(i: number, step: number): boolean {
    const { events } = this;
    return events.presence[i] === HOLDS && this.profile.time[step] >= events.latestStart[i];
  }

  /** The least level that the others make, at a step by which event `i` may have happened. */
  private othersAt(i: number, step: number): number {
    const counted = this.lowest[i] < 0 || this.hasHappened(i, step);
    return this.profile.load[step] - (counted ? this.lowest[i] : 0);
  }

  /** An event comes after the last time at which there is no room for it. */
  private delay(i: number): boolean {
    const { store, events, profile } = this;
    const { time } = profile;
    for (let step = profile.steps - 2; time[step + 1] > events.earliestStart[i]; step--) {
      if (this.othersAt(i, step) + this.lowest[i] <= this.limit) continue;
      const moment = Math.min(time[step + 1] - 1, Math.max(time[step], events.latestStart[i]));
      const isPresent = events.presence[i] === HOLDS;
      this.reasons.because(isPresent ? Act.Delay : Act.Exclude, i, moment);
      if (isPresent) return store.setMin(events.start[i], moment + 1);
      return moment < events.latestStart[i] || events.exclude(i);
    }
    return true;
  }

  /** An event comes by the first time that the level needs it, and has the room that is left. */
  private hasten(i: number): boolean {
    const { store, events, profile, resource, reasons } = this;
    const { selector, selected, start } = events;
    for (let step = profile.stepAt(events.earliestStart[i]); step < profile.steps; step++) {
      if (profile.marks[step] === 0) continue;
      const moment = profile.time[step];
      const room = this.limit - this.othersAt(i, step);
      if (!this.hasHappened(i, step)) {
        if (room >= 0) continue;
        reasons.because(Act.Need, i, moment);
        if (selector && !store.fix(selector[i], selected)) return false;
        return store.setMax(start[i], moment);
      }
      if (resource.fits(i, room)) continue;
      reasons.because(Act.Cap, i, moment);
      if (!resource.capHeight(i, room)) return false;
    }
    return true;
  }
}

/**
 * At the time of each event, the heights of the events up to then stand in `relation` (any
 * comparison but `!=`) to the capacity.
 */
export function postLevels(
  store: Store,
  variables: Pick<TaskVariables, "start" | "only">,
  heights: ArrayLike<Var>,
  relation: Relation,
  capacity: Var,
): void {
  const events = new Tasks(store, variables);
  store.advise((advisor) => advisor.tasks(events.start));
  for (const resource of resourcesFor(store, heights, relation, capacity)) {
    const levels = new Levels(store, events, resource);
    const p = store.propagator(LINEAR, () => levels.run(), false, FALLBACK);
    events.watch(p);
    store.watchAll(p, [...resource.heights, capacity], ON_BOUNDS);
  }
}
