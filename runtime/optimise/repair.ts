/** Neighbourhood search: keeps part of the best solution, and searches the rest for a few conflicts. */
import type { Neighbourhood, Surroundings } from "../kernel/advice.js";
import { fact, type Fact } from "../kernel/facts.js";
import { Outcome, type Learner, type Work } from "../search/learner.js";
import type { Incumbent } from "./incumbent.js";
import type { Arm } from "./rota.js";

const FIRST_SHARE = 0.1;
const FEWEST_CONFLICTS = 30;
/** An attempt may take one more conflict for each this many attempts that have not paid. */
const ATTEMPTS_PER_CONFLICT = 4;

/** One kind of neighbourhood, whose size adapts so that about half of its attempts are searched out. */
export class Repair implements Arm {
  readonly most = 1;
  readonly least = 0.1;
  private share = FIRST_SHARE;
  private attempts = 0;
  private inVain = 0;

  constructor(
    private readonly learner: Learner,
    private readonly incumbent: Incumbent,
    private readonly neighbourhood: Neighbourhood,
  ) {}

  *turn(): Work<boolean> {
    const { learner, incumbent } = this;
    const { brancher, counts, random } = learner;
    const { improvements } = incumbent;
    const level = incumbent.level + random.below(incumbent.objectives.length - incumbent.level);
    const end = counts.failures + FEWEST_CONFLICTS + this.inVain / ATTEMPTS_PER_CONFLICT;
    // Half of the attempts first look for another solution that is as good.
    const drifts = random.below(2) === 0;
    const goal = (margin: number): Fact[] =>
      incumbent.objectives
        .slice(0, level + 1)
        .map((_, i) => incumbent.better(i === level ? margin : 0, i));
    const facts = this.choose().concat(goal(Number(!drifts)));
    learner.forgetValues();
    brancher.guided = !drifts;
    brancher.explores = drifts && random.below(2) === 0;
    let outcome = yield* learner.confine(facts);
    for (let margin = 1; outcome === Outcome.Settled; margin *= 2) {
      outcome = yield* learner.search(end - counts.failures);
      if (outcome !== Outcome.Solved) break;
      yield* incumbent.consider();
      brancher.guided = true;
      brancher.explores = false;
      outcome = yield* learner.narrow(goal(margin));
    }
    brancher.guided = true;
    brancher.explores = false;
    learner.leave();
    const factor = 1 + Math.max(0.03, 0.5 / Math.sqrt(++this.attempts));
    this.share =
      outcome === Outcome.Undecided ? this.share / factor : Math.min(this.share * factor, 0.95);
    this.inVain = incumbent.improvements > improvements ? 0 : this.inVain + 1;
    return this.inVain === 0;
  }

  private choose(): Fact[] {
    const { learner, incumbent } = this;
    const facts: Fact[] = [];
    const around: Surroundings = {
      share: this.share,
      value: (x) => incumbent.value(x),
      random: (count) => learner.random.below(count),
      keep: (x, kind, value) => facts.push(fact(x, kind, value)),
      spend: (work) => learner.spend(work),
    };
    this.neighbourhood(around);
    learner.spend(facts.length);
    return facts;
  }
}
