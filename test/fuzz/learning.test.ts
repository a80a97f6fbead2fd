import { expect, it } from "vitest";
import { range } from "../../src/verify/dice.js";
import { checkLearning, emptyTally, shippedConstraints } from "./learning.js";

it("random models have the same solutions and optima with learning, every reason checked", () => {
  const [pool, tally] = [shippedConstraints(), emptyTally()];
  expect(range(1, 100).flatMap((seed) => checkLearning(pool, seed, tally) ?? [])).toEqual([]);
  expect(tally.satisfiable).toBeGreaterThan(60);
  expect(tally.nogoods).toBeGreaterThan(100);
});
