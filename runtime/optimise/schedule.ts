/** The tasks of a model, as its constraints have described them. */
import { HOLDS, type Var } from "../kernel/constants.js";
import { AT_MOST, EQUALS, fact, type Fact } from "../kernel/facts.js";
import { Entry } from "../kernel/layout.js";
import { Turn } from "../search/activity.js";
import type { Learner } from "../search/learner.js";
import { Stage, type Plan } from "../search/plan.js";

const MOST_TRIED = 32;
const MOST_RUNS = 5000;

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
    briefing.taskOf.forEach((start, x) => {
      for (const leaf of this.times.has(start) ? leavesOf(x) : [])
        if (!this.times.has(leaf)) candidates.set(leaf, [start]);
    });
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
  dispatch(assignsFirst = false): () => Fact | undefined {
    const { store, random } = this.learner;
    const times = random.shuffle([...this.times]);
    const traits = assignsFirst ? times.flatMap((x) => this.traits.get(x) ?? []) : [];
    return () => {
      const open = traits.find((x) => !store.isFixed(x) && store.size(x) <= MOST_TRIED);
      if (open) return fact(open, EQUALS, this.leastDelaying(open));
      let next = 0;
      for (const x of times) {
        if (store.isFixed(x)) continue;
        if (next === 0 || (store.min(x) - store.min(next) || store.max(x) - store.max(next)) < 0)
          next = x;
      }
      const trait = this.traits
        .get(next)
        ?.find((x) => !store.isFixed(x) && store.size(x) <= MOST_TRIED);
      if (trait) return fact(trait, EQUALS, this.leastDelaying(trait));
      return next === 0 ? undefined : fact(next, AT_MOST, store.min(next));
    };
  }

  /** Tries each value, and gives the one that delays a task least. */
  private leastDelaying(x: Var): number {
    const { learner } = this;
    const { store } = learner;
    const { log } = store;
    const { level, top } = log;
    const delays = store.values(x).map((value) => {
      learner.decide(x, EQUALS, value);
      let delay = store.propagateFor(MOST_RUNS) === HOLDS ? 0 : Infinity;
      for (let at = top; at < log.top; at += Entry.Fields) {
        const time = log.entries[at + Entry.Variable];
        if (this.times.has(time))
          delay = Math.max(delay, store.min(time) - log.entries[at + Entry.OldMin]);
      }
      learner.backtrack(level);
      return delay;
    });
    return store.values(x)[delays.indexOf(Math.min(...delays))];
  }
}
