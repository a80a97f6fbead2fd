// The most profit within several capacities. The cost is the profit that is left behind.
import type { Problem } from "../problem.js";
import { need, total } from "./common.js";

interface Data {
  profits: number[];
  limits: { capacity: number; weights: number[] }[];
}

export const knapsack: Problem<Data> = {
  here(m, c, { profits, limits }) {
    const taken = m.intVars(profits.length, 0, 1);
    for (const { capacity, weights } of limits) m.post(c.sum(taken, weights).le(capacity));
    return { minimize: c.sum(taken, profits).negated().plus(total(profits)), read: taken };
  },
  peer(m, L, { profits, limits }) {
    const taken = profits.map(() => m.newBoolVar());
    for (const { capacity, weights } of limits)
      m.addLinearConstraint(L.weightedSum(taken, weights), 0, capacity);
    return { minimize: L.weightedSum(taken, profits).neg().plus(total(profits)), read: taken };
  },
  cost({ profits, limits }, taken) {
    need(
      limits.every(
        ({ capacity, weights }) => total(weights.filter((_, i) => taken[i])) <= capacity,
      ),
      "capacity",
    );
    return total(profits.filter((_, i) => !taken[i]));
  },
};
