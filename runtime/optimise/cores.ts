/**
 * Bounds for a sum of penalties, by cores (OLL: Andres, Kaufmann, Matheis and Schaub). Each term is
 * assumed to be at its best. Terms that cannot all be are replaced by their sum, which is at least
 * one worse, and that raises the bound.
 */
import { Linear } from "../arithmetic/linear.js";
import { postLinear } from "../arithmetic/post.js";
import { Terms } from "../arithmetic/terms.js";
import { MAXINT, MININT, type Var } from "../kernel/constants.js";
import { AT_LEAST, AT_MOST, fact, negation, type Fact } from "../kernel/facts.js";
import { Outcome, type Learner, type Work } from "../search/learner.js";
import { BOUND_WORTH, type Incumbent } from "./incumbent.js";
import type { Penalties } from "./penalties.js";
import type { Arm } from "./rota.js";

const CONFLICTS = 300;

export class Cores implements Arm {
  readonly most = 2;
  readonly least = 0.1;
  /** Only terms this heavy are assumed, until those have a solution. */
  private threshold = Infinity;

  constructor(
    private readonly learner: Learner,
    private readonly incumbent: Incumbent,
    private readonly penalties: Penalties,
  ) {}

  *turn(): Work<number> {
    const { learner, incumbent } = this;
    const { store } = learner;
    const { weights } = this.penalties;
    const open = [...weights.keys()].filter((x) => weights.get(x) !== 0 && !store.isFixed(x));
    const size = (x: Var): number => Math.abs(weights.get(x)!);
    open.sort((x, y) => size(y) - size(x));
    if (incumbent.level > 0 || open.length === 0 || this.penalties.spares.length === 0) return 0;
    this.threshold = Math.min(this.threshold, size(open[0]) / 2);
    const assumed = open.filter((x) => size(x) >= this.threshold);
    learner.assumptions = assumed.map((x) => this.within(x, 0));
    const outcome = yield* learner.search(CONFLICTS);
    if (outcome === Outcome.Solved) {
      this.threshold /= 2;
      const { gap } = incumbent;
      yield* incumbent.consider();
      return gap - incumbent.gap;
    }
    if (outcome !== Outcome.Refuted) return 0;
    const facts = learner.assumptions;
    const core = learner.core();
    if (core.length === 1) learner.require(negation(facts[core[0]]));
    else
      this.merge(
        core.map((i) => assumed[i]),
        core.map((i) => facts[i].value),
      );
    return this.raiseBound();
  }

  /** That a term lies no further than this from its best. */
  private within(x: Var, distance: number): Fact {
    const { store } = this.learner;
    return this.penalties.weights.get(x)! > 0
      ? fact(x, AT_MOST, store.min(x) + distance)
      : fact(x, AT_LEAST, store.max(x) - distance);
  }

  /** The terms cannot all have these values, which were their best. */
  private merge(core: readonly Var[], values: readonly number[]): void {
    const { learner } = this;
    const { weights } = this.penalties;
    const weight = core.reduce((least, x) => Math.min(least, Math.abs(weights.get(x)!)), Infinity);
    const signs = core.map((x) => Math.sign(weights.get(x)!));
    const terms = new Terms(learner.store, "a core");
    core.forEach((x, i) => terms.add(signs[i], x));
    const [least, most] = terms.bounds();
    if (least < MININT || most > MAXINT) return;
    const total = this.penalties.spares.pop()!;
    core.forEach((x, i) => weights.set(x, weights.get(x)! - signs[i] * weight));
    weights.set(total, weight);
    learner.require(
      fact(
        total,
        AT_LEAST,
        values.reduce((sum, value, i) => sum + signs[i] * value, 1),
      ),
    );
    learner.require(fact(total, AT_MOST, most));
    postLinear(new Linear(terms.add(-1, total), "="), false);
  }

  /** Also narrows each term to what the gap leaves it. */
  private raiseBound(): number {
    const { learner, incumbent } = this;
    const { store } = learner;
    const { weights, constant } = this.penalties;
    let bound = constant;
    weights.forEach((weight, x) => (bound += weight * (weight > 0 ? store.min(x) : store.max(x))));
    const gap = incumbent.objective.sign * incumbent.best[0] - bound;
    const rise = Math.max(0, incumbent.gap - gap);
    learner.require(negation(incumbent.better(gap + 1)));
    weights.forEach(
      (weight, x) =>
        weight !== 0 && learner.require(this.within(x, Math.floor(gap / Math.abs(weight)))),
    );
    return BOUND_WORTH * rise;
  }
}
