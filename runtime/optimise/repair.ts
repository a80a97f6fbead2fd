/** Neighbourhood search: keeps part of the best solution, and searches the rest for a few conflicts. */
import type { Neighbourhood, Surroundings } from "../kernel/advice.js";
import type { Var } from "../kernel/constants.js";
import { AT_LEAST, AT_MOST, fact, type Fact } from "../kernel/facts.js";
import { Outcome, type Learner, type Work } from "../search/learner.js";
import type { Incumbent } from "./incumbent.js";
import type { Arm } from "./rota.js";

const FIRST_SHARE = 0.1;
const FEWEST_CONFLICTS = 50;
/** An attempt may take one more conflict for each this many attempts that have not paid. */
const ATTEMPTS_PER_CONFLICT = 2;

/** Gives decisions that go before the learner's own. */
export type Script = () => Fact | undefined;

/** Gives each term of the objective its best value, about the heaviest first. */
export function termsFirst({ store, random }: Learner, weights: ReadonlyMap<Var, number>): Script {
  const stakes: [Var, number][] = [];
  weights.forEach((weight, x) => {
    const stake = Math.abs(weight) * (store.max(x) - store.min(x));
    if (stake > 0) stakes.push([x, stake * (100 + random.below(100))]);
  });
  stakes.sort((a, b) => b[1] - a[1]);
  return () => {
    const x = stakes.find(([it]) => !store.isFixed(it))?.[0];
    if (x === undefined) return undefined;
    return weights.get(x)! > 0 ? fact(x, AT_MOST, store.min(x)) : fact(x, AT_LEAST, store.max(x));
  };
}

/** One kind of neighbourhood, whose size adapts so that about half of its attempts are searched out. */
export class Repair implements Arm {
  readonly most = 1;
  readonly least = 0.15;
  private share = FIRST_SHARE;
  private attempts = 0;
  private inVain = 0;

  constructor(
    private readonly learner: Learner,
    private readonly incumbent: Incumbent,
    private readonly neighbourhood: Neighbourhood,
    /** With this it first builds the free part anew, and takes that if it is as good. */
    private readonly rebuild?: () => Script | undefined,
  ) {}

  *turn(): Work<number> {
    const { learner, incumbent, rebuild } = this;
    const { brancher, counts, random, relaxation } = learner;
    const { scripted } = brancher;
    const { improvements, gap } = incumbent;
    const level = incumbent.level + random.below(incumbent.objectives.length - incumbent.level);
    const end = counts.failures + FEWEST_CONFLICTS + this.inVain / ATTEMPTS_PER_CONFLICT;
    const goal = (margin: number): Fact[] =>
      Array.from({ length: level + 1 }, (_, i) => incumbent.better(i === level ? margin : 0, i));
    let outcome = yield* learner.confine(this.choose().concat(goal(rebuild ? 0 : 1)));
    relaxation.enabled = false;
    brancher.scripted = undefined;
    if (rebuild && outcome === Outcome.Settled) {
      learner.forgetValues();
      brancher.scripted = rebuild();
      brancher.guided = false;
      brancher.explores = random.below(2) === 0;
    }
    for (let margin = 1; outcome === Outcome.Settled; margin *= 2) {
      outcome = yield* learner.search(end - counts.failures);
      brancher.guided = true;
      brancher.explores = false;
      if (outcome !== Outcome.Solved) break;
      yield* incumbent.consider();
      outcome = yield* learner.narrow(goal(margin));
    }
    brancher.scripted = scripted;
    relaxation.enabled = true;
    learner.leave();
    this.inVain = incumbent.improvements > improvements ? 0 : this.inVain + 1;
    const factor = 1 + Math.max(0.05, 0.5 / Math.sqrt(++this.attempts));
    if (outcome !== Outcome.Undecided) this.share = Math.min(this.share * factor, 0.95);
    else if (this.inVain > 0) this.share /= factor;
    return this.inVain > 0 ? 0 : Math.max(1, gap - incumbent.gap);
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
