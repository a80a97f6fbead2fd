/** Finding one solution, or all, with a learner. */
import type { Seeker } from "../kernel/advice.js";
import type { Var } from "../kernel/constants.js";
import { EQUALS, fact, negation, type Fact } from "../kernel/facts.js";
import { locate } from "../kernel/locate.js";
import { Outcome, type Learner, type Work } from "./learner.js";
import { Stage, Step, type Plan } from "./plan.js";

const CONFLICTS_PER_RESTART = 50;
/** How many conflicts a hint may cause before it only supplies values. */
const HINT_CONFLICTS = 100;
const FIRST_PHASE_CONFLICTS = 1000;
/** After each restart, a local search may do this many times the work since the last. */
const SEEKING_SHARE = 3;

/** The sequence 1, 1, 2, 1, 1, 2, 4, … of Luby, Sinclair and Zuckerman, from position 1. */
export function luby(position: number): number {
  const half = 1 << (31 - Math.clz32(position));
  return position === 2 * half - 1 ? half : luby(position - half + 1);
}

/** Restarts at growing intervals, so that one run is complete whatever nogoods are dropped. */
export class Restarts {
  private runs = 0;

  constructor(
    private readonly learner: Learner,
    private readonly enabled = true,
  ) {}

  /** Gives `Undecided` after the first restart at which `goOn` is false. */
  *search(goOn: () => boolean): Work<Outcome> {
    const { learner } = this;
    for (;;) {
      const outcome = yield* learner.search(
        this.enabled ? CONFLICTS_PER_RESTART * luby(++this.runs) : Infinity,
      );
      if (outcome !== Outcome.Undecided) return outcome;
      learner.counts.restarts++;
      learner.restart();
      if (!goOn()) return outcome;
    }
  }
}

/** Dives with the hinted values, passing over each that those before it rule out. */
function* followHint(learner: Learner, hint: ReadonlyMap<Var, number>): Work<Outcome> {
  learner.assumptions = Array.from(hint, ([x, value]) => fact(x, EQUALS, value));
  learner.lenient = true;
  const outcome = yield* learner.search(HINT_CONFLICTS);
  if (outcome === Outcome.Undecided) learner.leave();
  return outcome;
}

/** Lets a local search do this much work, and tries what it finds. One that has ended does none. */
function* seek(learner: Learner, seeker: ReturnType<Seeker>, work: number): Work<Outcome> {
  for (const end = learner.work + work; learner.work < end;) {
    const { done, value } = seeker.next();
    if (done) return value ? yield* followHint(learner, value) : Outcome.Undecided;
    learner.spend(value);
    if (learner.budget <= 0) yield Step.Paused;
  }
  return Outcome.Undecided;
}

/** Searches to the first solution, in phases that start anew from preferred and from random values. */
export function* satisfy(learner: Learner, plan: Plan): Work<Outcome> {
  const { brancher, counts } = learner;
  const restarts = new Restarts(learner, plan.restarts);
  let outcome = plan.hint ? yield* followHint(learner, plan.hint) : Outcome.Undecided;
  const seekers = learner.briefing.seekers.map((start) =>
    start((count) => learner.random.below(count)),
  );
  for (let phase = 1; outcome === Outcome.Undecided; phase++) {
    const end = counts.failures + FIRST_PHASE_CONFLICTS * phase;
    while (outcome === Outcome.Undecided && counts.failures < end) {
      const before = learner.work;
      outcome = yield* restarts.search(() => false);
      const work = SEEKING_SHARE * (learner.work - before);
      for (const seeker of seekers)
        if (outcome === Outcome.Undecided) outcome = yield* seek(learner, seeker, work);
    }
    if (outcome !== Outcome.Undecided) break;
    brancher.explores = phase % 2 === 1;
    brancher.guided = false;
    learner.forgetValues();
  }
  brancher.explores = false;
  brancher.guided = true;
  return outcome;
}

/**
 * Lists the solutions that differ on the chosen variables. The part of the tree that is done is
 * kept as a path of assumptions and not as nogoods, so memory does not grow with the solutions.
 */
export function* enumerate(learner: Learner, plan: Plan): Work {
  const { store } = learner;
  const chosen = plan.stages[Stage.Chosen];
  const restarts = new Restarts(learner, plan.restarts);
  const path: Fact[] = [];
  /** For each fact of the path, whether it is a second branch. */
  const isLast: boolean[] = [];
  let assumed = 0;
  let outcome = yield* satisfy(learner, plan);
  while (outcome !== Outcome.Impossible) {
    if (outcome === Outcome.Solved) {
      yield Step.Solution;
      const pinned = new Set(path.flatMap(({ variable }, i) => (isLast[i] ? [] : [variable])));
      const open = chosen.filter((x) => !pinned.has(x));
      // The order in which they were fixed keeps the order of a plain search.
      open.sort((x, y) => locate(store, x, EQUALS, 0) - locate(store, y, EQUALS, 0));
      for (const x of open) path.push(fact(x, EQUALS, store.min(x)));
      while (isLast.length < path.length) isLast.push(false);
    } else path.length = isLast.length = store.log.level + 1;
    const branch = isLast.lastIndexOf(false);
    if (branch < 0) return;
    path.length = isLast.length = branch + 1;
    path[branch] = negation(path[branch]);
    isLast[branch] = true;
    // Levels beyond the old path were opened by decisions of the learner's own.
    learner.backtrack(Math.min(branch, assumed));
    learner.assumptions = path;
    learner.lenient = false;
    assumed = path.length;
    outcome = yield* restarts.search(() => true);
  }
}
