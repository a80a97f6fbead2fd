import { END, MAXINT, MININT, type Var } from "../kernel/constants.js";
import type { Store } from "../kernel/store.js";
import { expandObjective } from "../relaxation/objective.js";
import type { Briefing } from "../search/briefing.js";
import type { Objective } from "../search/plan.js";

const FEWEST_TERMS = 4;
const MOST_SPARES = 1000;

/** The first objective, times its sign, as the constant plus weighted terms. */
export interface Penalties {
  readonly weights: Map<Var, number>;
  readonly constant: number;
  /** Variables for sums of terms, since none can be made once a search has begun. */
  readonly spares: Var[];
}

/** Follows the objective through the sums that define it. */
export function findPenalties(store: Store, { rows }: Briefing, objective: Objective): Penalties {
  const isSum = (terms: readonly number[]): boolean =>
    terms.every((term, at) => (at % 3 === 1 ? term > 0 : at % 3 === 0 || term === END));
  const sums = rows.statements.filter(({ terms, low, high }) => low === high && isSum(terms));
  const { costs, constant = 0 } = expandObjective(sums, objective) ?? {};
  const weights = new Map<Var, number>();
  costs?.forEach((own, x) => own.get(END) && weights.set(x, own.get(END)!));
  const count = weights.size < FEWEST_TERMS ? 0 : Math.min(2 * weights.size, MOST_SPARES);
  return {
    weights,
    constant,
    spares: Array.from({ length: count }, () => store.variable(MININT, MAXINT)),
  };
}
