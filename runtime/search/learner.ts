/** Search with nogood learning: decide, propagate, and at each failure learn a nogood and jump back. */
import { isFalse, isTrue, makeTrue, openFacts } from "../arithmetic/clause.js";
import { END, FAILS, UNKNOWN, URGENT } from "../kernel/constants.js";
import { keyOf, negatedValue, type Fact } from "../kernel/facts.js";
import { Cause, Entry, Header, Variable } from "../kernel/layout.js";
import { IntList } from "../kernel/log.js";
import type { Store } from "../kernel/store.js";
import { Analysis } from "../learning/analysis.js";
import { Levels } from "../learning/levels.js";
import { Nogoods } from "../learning/nogoods.js";
import { Relaxation } from "../relaxation/relaxation.js";
import { Activity, Turn } from "./activity.js";
import { Brancher } from "./brancher.js";
import type { Briefing } from "./briefing.js";
import { Step, type Counts, type Plan } from "./plan.js";
import { Random } from "./random.js";

export const enum Outcome {
  /** The store holds a solution. */
  Solved,
  /** There is none within the confines and the assumptions. */
  Refuted,
  /** There is none at all. */
  Impossible,
  /** The conflicts allowed are spent. */
  Undecided,
  /** Propagation has ended without a failure. */
  Settled,
  Paused,
  NodeLimit,
}

/** Work that its caller can pause: it yields whatever the caller must know of. */
export type Work<Result = void> = Generator<Step, Result, undefined>;

export class Learner {
  budget = 0;
  readonly random: Random;
  readonly nogoods: Nogoods;
  readonly levels: Levels;
  readonly analysis: Analysis;
  readonly activity: Activity;
  readonly brancher: Brancher;
  readonly relaxation: Relaxation;
  /** Decided first, each on a level of its own. Change them only above the current level. */
  assumptions: readonly Fact[] = [];
  /** Whether an assumption that is false is passed over. */
  lenient = false;
  /** For the checking mode: told of each nogood, as keys, values and levels. */
  onNogood: ((nogood: IntList) => void) | undefined = undefined;
  /** What holds on the first level and not at the root. */
  confines: Fact[] = [];
  private impossible = false;
  /** Whether a change that the search made itself has failed. */
  private failed = false;
  /** 1 within confines, which lie on that level, and else 0. */
  private floor = 0;
  /** The fact that stands for the confines in nogoods. Without one, those end with the confines. */
  private guard: Fact | undefined = undefined;
  private otherWork = 0;
  private readonly nodeLimit: number;

  /** The store must be at a fixpoint. */
  constructor(
    readonly store: Store,
    plan: Plan,
    readonly briefing: Briefing,
    readonly counts: Counts,
  ) {
    this.random = new Random(plan.seed ?? 0);
    this.nodeLimit = plan.nodeLimit ?? Infinity;
    const variableCount = store.get(Header.VariableCount);
    const activity = (this.activity = new Activity(store, variableCount, briefing.turns));
    const nogoods = (this.nogoods = new Nogoods(store, variableCount));
    this.levels = new Levels(store, (x) => activity.release(x));
    this.analysis = new Analysis(store, this.levels, variableCount, (key, value) =>
      activity.tookPart(key, value),
    );
    this.brancher = new Brancher(store, plan, activity, briefing.preferences, this.random);
    briefing.turns.forEach(
      (turn, x) => (turn === Turn.Late || briefing.starts.has(x)) && this.brancher.floating.add(x),
    );
    briefing.precedences.post();
    this.relaxation = new Relaxation(store, briefing.rows, plan.objectives ?? []);
    for (const x of briefing.turns.keys()) store.dropRetiredWatches(x);
    this.forgetValues();
    const reader = store.propagator(URGENT, () => nogoods.propagate(), false, nogoods.reason);
    store.log.start(reader, store.cells.slice(0, store.top), store.holeLists);
    store.learning = true;
    for (const clause of briefing.clauses.splice(0)) this.addClause(clause);
  }

  /** A measure of the effort so far that is the same in every run, in about one propagator run. */
  get work(): number {
    const visits =
      this.nogoods.visits + this.briefing.precedences.visits / 4 + this.relaxation.work;
    return (
      this.otherWork +
      this.levels.undone / 2 +
      this.store.propagations +
      visits +
      4 * this.counts.nodes +
      50 * this.counts.failures
    );
  }

  /** Counts effort that is not the learner's own. */
  spend(work: number): void {
    this.otherWork += work;
    this.budget -= Math.ceil(work);
  }

  /** Searches on from where it stands, for at most this many conflicts. */
  *search(conflicts: number): Work<Outcome> {
    return yield* this.run(this.counts.failures + conflicts, true);
  }

  /** Propagates, and learns from failures, but decides nothing. */
  *settle(): Work<Outcome> {
    return yield* this.run(Infinity, false);
  }

  /** Goes back to the confines, or with none, to the root. */
  restart(): void {
    this.backtrack(this.floor);
  }

  /** Goes back to the root, and forgets the confines and the assumptions. */
  leave(): void {
    this.backtrack(0);
    this.nogoods.dropTemporary();
    this.floor = 0;
    this.guard = undefined;
    this.confines = [];
    this.assumptions = [];
    this.lenient = false;
  }

  /** From now on, only solutions with this fact count. It leaves the confines. */
  require(fact: Fact): void {
    this.leave();
    this.store.log.enter(0, Cause.None);
    this.impossible ||= !makeTrue(this.store, fact);
  }

  /** Until `leave`, searches only where these facts hold. What it learns there lasts if there is just one. */
  *confine(facts: Fact[]): Work<Outcome> {
    this.leave();
    const outcome = yield* this.settle();
    if (outcome !== Outcome.Settled) return outcome;
    this.openLevel();
    this.floor = 1;
    if (facts.length === 1) this.guard = facts[0];
    else this.nogoods.beginTemporary();
    return yield* this.narrow(facts);
  }

  /** Goes back to the confines and adds to them. */
  *narrow(facts: Fact[]): Work<Outcome> {
    const { store } = this;
    this.restart();
    this.confines = this.confines.concat(facts);
    if (this.confines.length > 1 && this.guard) {
      this.guard = undefined;
      this.nogoods.beginTemporary();
    }
    store.log.enter(0, Cause.None);
    return facts.every((fact) => makeTrue(store, fact)) ? yield* this.settle() : Outcome.Refuted;
  }

  /** After `Refuted` with no confines: the positions of the assumptions that are to blame. */
  core(): number[] {
    const last = this.store.log.level;
    this.openLevel();
    this.store.log.enter(0, Cause.None);
    makeTrue(this.store, this.assumptions[last]);
    const blamed = this.analysis.blameDecisions().map((level) => level - 1);
    this.backtrack(0);
    return [...blamed.reverse(), last];
  }

  backtrack(level: number): void {
    const { log } = this.store;
    if (level < log.level) this.failed = false;
    this.relaxation.invalidate();
    this.levels.backtrack(level);
    this.nogoods.head = Math.min(this.nogoods.head, log.top);
  }

  /** Opens a level in which this fact holds. The store must be at a fixpoint. */
  decide(x: number, kind: number, value: number): void {
    const { store } = this;
    this.openLevel();
    this.counts.nodes++;
    store.log.enter(0, Cause.None);
    this.failed = !store.impose(x, kind, value);
  }

  /** Each variable heads for its preferred value again, and not for the one that it held last. */
  forgetValues(): void {
    for (const x of this.briefing.turns.keys()) this.store.cells[x + Variable.LastValue] = END;
  }

  /** Leaves the store without a log, for the caller to undo. */
  close(): void {
    const { store } = this;
    store.log.drop(store.cells, Entry.Fields);
    store.log.stop();
    store.learning = false;
  }

  private openLevel(): void {
    this.relaxation.invalidate();
    this.levels.open();
    this.nogoods.head = this.store.log.top;
  }

  private addClause(clause: readonly Fact[]): void {
    const { store } = this;
    const facts = openFacts(store, clause);
    if (!facts) return;
    if (facts.length === 0) this.impossible = true;
    if (facts.length === 1) this.require(facts[0]);
    if (facts.length < 2) return;
    const nogood = new IntList();
    for (const { variable, kind, value } of facts) {
      nogood.push(keyOf(variable, kind ^ 1));
      nogood.push(negatedValue(kind, value));
    }
    this.nogoods.add(nogood, 2, 0);
  }

  private *run(failureLimit: number, decides: boolean): Work<Outcome> {
    for (;;) {
      const outcome = this.advance(failureLimit, decides);
      if (outcome < Outcome.Paused) return outcome;
      yield outcome === Outcome.Paused ? Step.Paused : Step.NodeLimit;
    }
  }

  private advance(failureLimit: number, decides: boolean): Outcome {
    const { store, counts, brancher } = this;
    while (!this.impossible) {
      if (this.budget <= 0) return Outcome.Paused;
      const before = store.propagations + this.relaxation.work;
      const status = this.failed ? FAILS : store.propagateFor(this.budget);
      this.budget -= (store.propagations + this.relaxation.work - before + 1) | 0;
      if (status === UNKNOWN) continue;
      if (status === FAILS) {
        if (!this.learn() && !this.impossible) return Outcome.Refuted;
        continue;
      }
      if (this.relaxes(decides)) continue;
      if (!decides) return Outcome.Settled;
      if (counts.failures >= failureLimit) return Outcome.Undecided;
      if (this.nogoods.isFull) this.nogoods.reduce();
      const assumption = this.assumptions[store.log.level - this.floor];
      if (assumption === undefined && !brancher.next(this.guidance())) return this.solved();
      if (counts.nodes >= this.nodeLimit) return Outcome.NodeLimit;
      if (assumption === undefined) this.decide(brancher.variable, brancher.kind, brancher.value);
      else if (isFalse(store, assumption) && !this.lenient) return Outcome.Refuted;
      else if (isFalse(store, assumption) || isTrue(store, assumption)) this.openLevel();
      else this.decide(assumption.variable, assumption.kind, assumption.value);
    }
    return Outcome.Impossible;
  }

  /** Wakes the relaxation at the root, and where the next decision is the search's own. */
  private relaxes(decides: boolean): boolean {
    const { relaxation, assumptions, floor } = this;
    const { level } = this.store.log;
    const top = floor + assumptions.length;
    if (level > 0 ? !decides || level < top : !decides && !relaxation.isRootDue()) return false;
    return relaxation.wake(this.work - relaxation.work, level <= top);
  }

  private guidance(): Fact | undefined {
    const decision = this.relaxation.decision();
    // The relaxation knows nothing of the order of tasks, so its times are a poor guide.
    return decision && this.brancher.floating.has(decision.variable) ? undefined : decision;
  }

  private solved(): Outcome {
    this.relaxation.hasSolution = true;
    return Outcome.Solved;
  }

  /** Learns from the failure, jumps back and negates a fact. False if it lies at the floor. */
  private learn(): boolean {
    const { store, analysis, activity, nogoods, floor, counts } = this;
    const { log } = store;
    nogoods.conflicts = ++counts.failures;
    this.budget -= 20;
    if (log.level > floor) this.promoteLastDecision();
    if (log.level === floor || !analysis.learn(floor)) {
      this.impossible ||= floor === 0;
      return false;
    }
    activity.endConflict();
    counts.nogoods++;
    const { nogood } = analysis;
    const glue = this.prepare(nogood);
    this.onNogood?.(nogood);
    const [key, value] = nogood.items;
    this.backtrack(nogood.size === 3 ? floor : nogood.items[5]);
    if (nogood.size === 3) {
      log.enter(0, Cause.None);
      this.failed = !store.impose(key >> 2, (key & 3) ^ 1, negatedValue(key & 3, value));
    } else {
      log.enter(log.reader, nogoods.reason);
      this.failed = !nogoods.fire(nogoods.add(nogood, 3, glue));
    }
    return true;
  }

  private promoteLastDecision(): void {
    const { entries, level, top } = this.store.log;
    const start = this.levels.start(level);
    if (start < top && level > this.floor + this.assumptions.length && !this.brancher.scripted)
      this.activity.promote(entries[start + Entry.Variable]);
  }

  /** Adds the guard, moves the latest of the other facts to second place, and counts the levels. */
  private prepare(nogood: IntList): number {
    const { guard } = this;
    const latest = nogood.size - 3;
    let glue = 1;
    for (let at = 5; at < nogood.size; at += 3)
      if (nogood.items[at] !== nogood.items[at - 3]) glue++;
    if (guard)
      for (const field of [keyOf(guard.variable, guard.kind), guard.value, 1]) nogood.push(field);
    const { items } = nogood;
    for (let i = 0; i < 3 && latest > 3; i++)
      [items[3 + i], items[latest + i]] = [items[latest + i], items[3 + i]];
    return glue;
  }
}
