/** The tasks of a model, as its constraints have described them. */
import type { Var } from "../kernel/constants.js";
import { AT_MOST, fact, type Fact } from "../kernel/facts.js";
import { Turn } from "../search/activity.js";
import type { Learner } from "../search/learner.js";
import { Stage, type Plan } from "../search/plan.js";

export class Schedule {
  /** The user's variables that are times of tasks. */
  readonly times: Set<Var>;
  /** Each decision on the order of tasks, with their times. */
  readonly orders = new Map<Var, Var[]>();
  /** The times that those decisions bind. */
  readonly ordered = new Set<Var>();
  /** For a variable that belongs to one task, such as its machine or its length, that task's time. */
  readonly taskOf = new Map<Var, Var>();
  private readonly traits = new Map<Var, Var[]>();

  constructor(
    private readonly learner: Learner,
    { stages, derived, objectives }: Plan,
  ) {
    const { briefing, store } = learner;
    const own = new Set([...stages[Stage.Chosen], ...stages[Stage.Others]]);
    for (const { variable } of objectives ?? []) own.delete(variable);
    const leavesOf = (x: Var): Var[] =>
      own.has(x) ? [x] : (derived?.get(x)?.filter((it) => own.has(it)) ?? []);
    const deferred = [...briefing.turns.keys()].filter((x) => briefing.turns.get(x) === Turn.Late);
    this.times = new Set(
      [...briefing.starts, ...deferred].filter((x) => own.has(x) && !store.isFixed(x)),
    );
    const candidates = new Map<Var, Var[]>();
    for (const [x, operands] of [...briefing.decisions, ...(derived ?? [])]) {
      const about = operands.flatMap(leavesOf);
      const times = about.filter((it) => this.times.has(it));
      if (store.size(x) !== 2 || times.length < 2) continue;
      this.orders.set(x, times);
      for (const it of about) {
        if (this.times.has(it)) this.ordered.add(it);
        else
          candidates.set(
            it,
            (candidates.get(it) ?? times).filter((time) => times.includes(time)),
          );
      }
    }
    candidates.forEach(([time], x) => {
      if (time === undefined) return;
      this.taskOf.set(x, time);
      this.traits.set(time, [...(this.traits.get(time) ?? []), x]);
    });
  }

  /** Decisions that build a schedule from left to right: whatever can start first does, the most urgent of equals. */
  dispatch(): () => Fact | undefined {
    const { store, random } = this.learner;
    const times = random.shuffle([...this.times]);
    let last = 0;
    return () => {
      const trait = this.traits.get(last)?.find((x) => !store.isFixed(x));
      if (trait && store.isFixed(last)) return fact(trait, AT_MOST, store.min(trait));
      last = 0;
      for (const x of times) {
        if (store.isFixed(x)) continue;
        if (last === 0 || (store.min(x) - store.min(last) || store.max(x) - store.max(last)) < 0)
          last = x;
      }
      return last === 0 ? undefined : fact(last, AT_MOST, store.min(last));
    };
  }
}
