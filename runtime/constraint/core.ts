/** Which of some constraints are to blame for there being no solution. */
import { bindInside } from "./literals.js";
import { LimitError } from "../errors.js";
import type { Var } from "../kernel/constants.js";
import type { Fact } from "../kernel/facts.js";
import { LearningSearch, type Strategy } from "../optimise/learning-search.js";
import { Outcome, type Work } from "../search/learner.js";
import { Step } from "../search/plan.js";
import { satisfy } from "../search/satisfy.js";
import { Scope, type Bindable, type Declared } from "./scope.js";
import { scratchSpace } from "./scratch.js";
import { behindSwitch } from "./switch.js";

export interface Suspect {
  readonly constraint: Bindable;
  readonly full: boolean;
}

/** The nodes and propagator runs between two pauses. */
const SLICE = 256;
/** A proof through switches prunes less than one on posted constraints, so it gets only so long. */
const SWITCHED_NODES = 20_000;

/** True for a solution; else some suspects that have none; undefined if a limit was met. */
type Verdict = true | readonly Suspect[] | undefined;

/** Searches in a space of its own, with the suspects posted, or else each behind a switch. */
function* decide(
  given: readonly Suspect[],
  suspects: readonly Suspect[],
  switched: boolean,
): Work<Verdict> {
  const copies = new Map<Declared, Var>();
  const space = scratchSpace((x, store) => copies.set(x, x.declareIn(store)).get(x)!);
  let switches: Fact[] = [];
  try {
    for (const { constraint, full } of switched ? given : [...given, ...suspects])
      space.post(constraint, full);
    if (switched)
      switches = suspects.map(
        ({ constraint, full }) =>
          bindInside(constraint, new Scope(space, constraint.name, full), behindSwitch).literal,
      );
  } catch (error) {
    // The constraints left out may be what kept a sum within range.
    if (error instanceof LimitError) return undefined;
    throw error;
  }
  let verdict: Verdict = switched ? [] : suspects;
  if (space.failed) return verdict;
  const strategy: Strategy = function* (learner, plan) {
    learner.assumptions = switches;
    const outcome = yield* satisfy(learner, plan);
    if (outcome === Outcome.Solved) verdict = true;
    if (outcome === Outcome.Refuted) verdict = learner.core().map((i) => suspects[i]);
  };
  const stages = [[...copies.values()], [], ...space.hidden];
  const plan = {
    stages,
    derived: space.derived,
    nodeLimit: switched ? SWITCHED_NODES + 4 * switches.length : Infinity,
  };
  space.store.push();
  const search = new LearningSearch(space.store, plan, undefined, strategy);
  for (;;) {
    search.budget = SLICE;
    const step = search.step();
    if (step !== Step.Paused) return step === Step.Exhausted ? verdict : undefined;
    yield step;
  }
}

/** Shrinks a set of suspects that, with the given constraints, has no solution. */
export class Blame {
  /** False once a limit has left it open whether some suspect is needed. */
  minimal = true;

  constructor(
    private readonly given: readonly Suspect[],
    /** Always a set that has no solution, so the work may be stopped at any pause. */
    public suspects: readonly Suspect[],
  ) {}

  *hasSolution(): Work<boolean | undefined> {
    const verdict = yield* decide(this.given, this.suspects, false);
    return verdict && verdict === true;
  }

  /** Takes the core of one proof, then drops blocks of it, of half the size after each that is needed. */
  *shrink(): Work {
    const core = yield* decide(this.given, this.suspects, true);
    if (Array.isArray(core)) this.suspects = core;
    for (let end = this.suspects.length, block = Math.ceil(end / 2); end > 0;) {
      const from = Math.max(0, end - block);
      const rest = this.suspects.filter((_, i) => i < from || i >= end);
      const verdict = yield* decide(this.given, rest, false);
      yield Step.Paused;
      if (Array.isArray(verdict)) [this.suspects, end] = [rest, from];
      else if (end - from > 1) block = (end - from) >> 1;
      else {
        this.minimal &&= verdict === true;
        block = Math.ceil(--end / 2);
      }
    }
  }
}
