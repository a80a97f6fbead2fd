/** Reasons for a level: at one moment, the rises that have happened and the falls that have not. */
import { FAILS, HOLDS, type Cell } from "../../kernel/constants.js";
import type { Reason, Why } from "../../kernel/reasons.js";
import type { Store } from "../../kernel/store.js";
import type { Resource } from "./resource.js";
import { TaskFacts } from "./task-facts.js";
import type { Tasks } from "./tasks.js";

export const enum Act {
  /** The capacity carries the level. */
  Carry,
  /** The event comes after the moment. */
  Delay,
  /** It cannot, so it is absent. */
  Exclude,
  /** It is present, and comes by the moment. */
  Need,
  /** Its height fits on top of the others. */
  Cap,
}

export class LevelReasons {
  private readonly reason: Reason;
  private readonly facts: TaskFacts;
  /** The moment that the next change rests on. */
  private readonly moment: Cell;

  constructor(
    private readonly store: Store,
    private readonly events: Tasks,
    private readonly resource: Resource,
  ) {
    this.facts = new TaskFacts(events);
    this.moment = store.allocate(1);
    this.reason = store.reason((why, payload) => this.explain(why, payload >> 3, payload & 7));
  }

  because(act: Act, i: number, moment: number): void {
    if (this.store.learning) this.store.set(this.moment, moment);
    this.store.because(this.reason, 8 * i + act);
  }

  private explain(why: Why, i: number, act: Act): void {
    const { events, facts, resource } = this;
    const { sign, margin, capacity } = resource;
    const moment = this.store.get(this.moment);
    events.read();
    if (act === Act.Carry) return this.begunLevel(why, -1, moment, sign * why.value + margin);
    if (sign > 0) why.max(capacity);
    else why.min(capacity);
    const excess = resource.limit() + 1;
    if (act === Act.Need) return this.begunLevel(why, i, moment, excess);
    if (act !== Act.Exclude) facts.counts(why, i);
    if (act !== Act.Delay) facts.startsBy(why, i, moment);
    if (act !== Act.Cap) this.height(why, i);
    const own = act === Act.Cap ? sign * why.value + 1 : resource.lowest(i);
    this.level(why, i, moment, excess - own);
  }

  /** The limit holds only from the first event on, which a positive level implies. */
  private begunLevel(why: Why, except: number, moment: number, least: number): void {
    this.level(why, except, moment, least);
    if (least > 0) return;
    const first = this.events.start.findIndex((_, j) => this.hasHappened(j, moment));
    this.facts.counts(why, first);
    this.facts.startsBy(why, first, moment);
  }

  /** The events other than `except` make a level of at least `least`. */
  private level(why: Why, except: number, moment: number, least: number): void {
    const { events, facts, resource } = this;
    const { heights, sign } = resource;
    let slack = -least;
    for (let j = 0; j < events.count; j++) if (j !== except) slack += this.share(j, moment);
    for (let j = 0; j < events.count; j++) {
      if (j === except) continue;
      const share = this.share(j, moment);
      const worst = Math.min(0, sign > 0 ? why.rootLow(heights[j]) : -why.rootHigh(heights[j]));
      if (share - worst <= slack) slack -= share - worst;
      else if (events.presence[j] === FAILS) why.differs(events.selector![j], events.selected);
      else if (events.earliestStart[j] > moment) facts.startsFrom(why, j, moment + 1);
      else {
        this.height(why, j);
        if (share <= 0) continue;
        facts.counts(why, j);
        facts.startsBy(why, j, moment);
      }
    }
  }

  /** The least that an event adds to the level at a moment. */
  private share(j: number, moment: number): number {
    const { events } = this;
    if (events.presence[j] === FAILS || events.earliestStart[j] > moment) return 0;
    const height = this.resource.lowest(j);
    return this.hasHappened(j, moment) ? height : Math.min(0, height);
  }

  private hasHappened(j: number, moment: number): boolean {
    return this.events.presence[j] === HOLDS && this.events.latestStart[j] <= moment;
  }

  private height(why: Why, j: number): void {
    const { heights, sign } = this.resource;
    if (sign > 0) why.min(heights[j]);
    else why.max(heights[j]);
  }
}
