import fc from "fast-check";
import { expect, test } from "vitest";
import { Outcome, Simplex } from "../../../runtime/relaxation/simplex.js";

function generator(seed) {
  let state = seed + 1;
  return (low, high) => low + ((state = (state * 48271) % 2147483647) % (high - low + 1));
}

/** Duality checks the answer: a feasible point whose cost meets a bound is optimal. */
function expectCertified(simplex, count, outcome) {
  const { rows, lower, upper, value, reduced, ray } = simplex;
  const combined = new Float64Array(count);
  let side = 0;
  rows.forEach((row, i) => {
    const multiple = outcome === Outcome.Optimal ? reduced[row.slack] : ray[i];
    row.columns.forEach((j, k) => (combined[j] += multiple * row.coefficients[k]));
    side += multiple * (multiple > 0 ? row.high : row.low);
  });
  if (outcome === Outcome.Optimal) combined[0]++;
  const least = combined.reduce((sum, a, j) => sum + a * (a > 0 ? lower[j] : upper[j]), -side);
  if (outcome === Outcome.Infeasible) return expect(least).toBeGreaterThan(0);
  expect(outcome).toBe(Outcome.Optimal);
  expect(least).toBeCloseTo(value[0], 3);
  const excesses = rows.map(({ columns, coefficients, low, high }) => {
    const sum = coefficients.reduce((total, a, k) => total + a * value[columns[k]], 0);
    return Math.max(low - sum, sum - high);
  });
  for (let j = 0; j < count; j++) excesses.push(lower[j] - value[j], value[j] - upper[j]);
  expect(Math.max(...excesses)).toBeLessThan(1e-5);
}

test("each answer has a certificate, while bounds and rows change between solves", () => {
  const outcomes = new Set();
  const property = fc.property(fc.nat(1e9), fc.integer({ min: 3, max: 90 }), (seed, count) => {
    const draw = generator(seed);
    const point = Array.from({ length: count }, () => draw(0, 3));
    const rowOf = (columns, coefficients, below, above) => {
      const sum = coefficients.reduce((total, a, k) => total + a * point[columns[k]], 0);
      return { columns, coefficients, low: sum - below, high: sum + above, scale: 1, slack: -1 };
    };
    const randomRow = () => {
      const columns = [...new Set(Array.from({ length: draw(2, 7) }, () => draw(1, count - 1)))];
      const coefficients = columns.map(() => draw(-2, 3) || 1);
      return rowOf(columns, coefficients, draw(0, 1) * draw(0, 9), draw(0, 1));
    };
    const cost = new Float64Array(3 * count).map((_, j) => (j < count ? 1e-8 * draw(1, 99) : 0));
    cost[0] = 1;
    const simplex = new Simplex(count, cost);
    const weights = point.map((_, j) => (j === 0 ? -1 : draw(-9, 9)));
    let rows = [rowOf([...point.keys()], weights, 0, 0)];
    for (let round = 0; round < 8; round++) {
      rows = rows.filter((row, i) => i === 0 || draw(0, 9) > 0);
      for (let i = draw(0, count >> 2); i > 0; i--) rows.push(randomRow());
      simplex.setRows(rows);
      for (let step = 0; step < 3; step++) {
        for (let j = 1; j < count; j++) {
          simplex.lower[j] = draw(0, 9) === 0 ? draw(0, 3) : 0;
          simplex.upper[j] = draw(0, 9) === 0 ? simplex.lower[j] : 3;
        }
        simplex.lower[0] = -(simplex.upper[0] = 1e4);
        const outcome = simplex.solve(Infinity, simplex.work + 1e8);
        outcomes.add(outcome);
        expectCertified(simplex, count, outcome);
      }
    }
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
  expect(outcomes.size).toBe(2);
});
