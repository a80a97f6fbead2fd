/** The arms that search the whole space, and so alone prove anything. */
import { negation } from "../kernel/facts.js";
import { Outcome, type Learner, type Work } from "../search/learner.js";
import { Restarts } from "../search/satisfy.js";
import { BOUND_WORTH, type Incumbent } from "./incumbent.js";
import type { Arm } from "./rota.js";

const SHORTEST_TURN = 30_000;
/** An improvement that took fewer conflicts makes the search ask for twice as much. */
const EASY = 10;

/** A turn's work grows with the search, so that changing over costs ever less. */
export function turnEnd(learner: Learner): number {
  return learner.work + Math.max(SHORTEST_TURN, learner.work / 20);
}

/** Asks for a solution better by `margin`, until it finds one, refutes it or the turn ends. */
function* ask(
  learner: Learner,
  incumbent: Incumbent,
  restarts: Restarts,
  margin: number,
  end: number,
): Work<Outcome> {
  const goal = incumbent.better(margin);
  let outcome = yield* learner.confine([goal]);
  if (outcome === Outcome.Settled) outcome = yield* restarts.search(() => learner.work < end);
  if (outcome === Outcome.Solved) yield* incumbent.consider();
  else if (outcome !== Outcome.Undecided) learner.require(negation(goal));
  return outcome;
}

/** Branch and bound. Over a wide range, improving by one at a time would take as many solutions. */
export class Descent implements Arm {
  readonly most = 3;
  readonly least = 1;
  private margin = 1;
  private readonly restarts: Restarts;

  constructor(
    private readonly learner: Learner,
    private readonly incumbent: Incumbent,
    restarts: boolean | undefined,
    private readonly leaps: boolean,
  ) {
    this.restarts = new Restarts(learner, restarts);
  }

  *turn(): Work<number> {
    const { learner, incumbent } = this;
    const { failures } = learner.counts;
    const { gap } = incumbent;
    const margin = Math.min(this.margin, Math.ceil(gap / 2));
    const outcome = yield* ask(
      learner,
      incumbent,
      this.restarts,
      margin,
      margin > 1 ? 0 : turnEnd(learner),
    );
    const wasEasy = this.leaps && learner.counts.failures - failures < EASY;
    this.margin = !wasEasy ? 1 : outcome === Outcome.Solved ? 2 * margin : margin;
    return gap - incumbent.gap;
  }
}

/** Asks for a solution close to the bound. Refuting that raises the bound, and finding it nearly ends the search. */
export class Ascent implements Arm {
  readonly most = 1;
  readonly least = 0.1;
  /** How far into the gap it reaches. */
  private reach = 0.5;
  private readonly restarts: Restarts;

  constructor(
    private readonly learner: Learner,
    private readonly incumbent: Incumbent,
  ) {
    this.restarts = new Restarts(learner);
  }

  *turn(): Work<number> {
    const { learner, incumbent } = this;
    const { gap } = incumbent;
    const stride = Math.floor(this.reach * gap);
    const outcome = yield* ask(
      learner,
      incumbent,
      this.restarts,
      gap - stride,
      learner.work + SHORTEST_TURN,
    );
    this.reach =
      outcome === Outcome.Undecided
        ? Math.max(this.reach / 4, 0.5 / gap)
        : Math.min(2 * this.reach, 0.5);
    return gap - incumbent.gap + (outcome === Outcome.Refuted ? BOUND_WORTH * (stride + 1) : 0);
  }
}
