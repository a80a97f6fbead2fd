import { expect, it } from "vitest";
import { globalCardinalityWithCosts } from "../../../generated/global_cardinality_with_costs.js";
import { minimumWeightAlldifferent } from "../../../generated/minimum_weight_alldifferent.js";
import { Model } from "../../../runtime/index.js";
import { Random } from "../../../runtime/search/random.js";

const range = (length, first = 0) => Array.from({ length }, (_, i) => first + i);

/** Every way to give each item one of its values. */
const assignments = (domains) =>
  domains.reduce((all, values) => all.flatMap((start) => values.map((it) => [...start, it])), [[]]);

it.each(["distinct", "counted"])(
  "a limit on the cost of %s values leaves only those with a support",
  (kind) => {
    let pruned = 0;
    for (let seed = 1; seed <= 60; seed++) {
      const random = new Random(seed);
      const width = kind === "distinct" ? 5 : 3;
      const domains = range(5).map(() =>
        range(width, 1).filter((it) => it === 1 + (seed % width) || random.below(5) > 0),
      );
      const costs = range(5).map(() => range(width).map(() => random.below(30) - 5));
      const loads = range(width).map(() =>
        kind === "distinct" ? [1, 1] : [random.below(2), 2 + random.below(2)],
      );
      const costOf = (values) => values.reduce((sum, value, i) => sum + costs[i][value - 1], 0);
      const fits = (values) =>
        loads.every(([low, high], k) => {
          const { length } = values.filter((it) => it === k + 1);
          return low <= length && length <= high;
        });
      const all = assignments(domains).filter(fits);
      if (all.length === 0) continue;
      const least = Math.min(...all.map(costOf));
      const most = least + random.below(12);
      const within = all.filter((values) => costOf(values) <= most);

      const model = new Model();
      const xs = domains.map((values) => model.intVar(values));
      const cost = model.intVar(-99, most);
      const matrix = costs.flatMap((row, i) => row.map((c, j) => ({ i: i + 1, j: j + 1, c })));
      const counts = loads.map(([low, high], k) => ({
        val: k + 1,
        noccurrence: model.intVar(low, high),
      }));
      model.post(
        kind === "distinct"
          ? minimumWeightAlldifferent(xs, matrix, cost)
          : globalCardinalityWithCosts(xs, counts, matrix, cost),
      );
      expect(model.propagate()).toBe(true);
      expect(cost.min()).toBe(least);
      const supported = domains.map((values, i) =>
        values.filter((it) => within.some((each) => each[i] === it)),
      );
      expect(xs.map((x) => x.values())).toEqual(supported);
      pruned += domains.flat().length - supported.flat().length;
    }
    expect(pruned).toBeGreaterThan(100);
  },
);
