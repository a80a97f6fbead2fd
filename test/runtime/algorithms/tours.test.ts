import { describe, expect, it } from "vitest";
import { circuit } from "../../../generated/circuit.js";
import { cycle } from "../../../generated/cycle.js";
import { elementVar } from "../../../generated/element_var.js";
import { routes } from "../../../generated/routes.js";
import { subcircuit } from "../../../generated/subcircuit.js";
import { Model, sum } from "../../../runtime/index.js";
import { checking } from "../../../runtime/search/checker.js";
import { Random } from "../../../runtime/search/random.js";

/** Distances in the plane; `skew` makes them depend on the direction. */
function distances(random, count, skew = 0) {
  const points = Array.from({ length: count }, () => [random.below(100), random.below(100)]);
  return points.map(([x, y]) =>
    points.map(([u, v]) => Math.round(Math.hypot(x - u, y - v)) + random.below(skew + 1)),
  );
}

/** The costs reach the objective through look-ups of their own. */
function pricedModel(far, constrain) {
  const model = new Model();
  const next = model.intVars(far.length, 1, far.length);
  model.post(constrain(next.map((succ, i) => ({ index: i + 1, succ }))));
  const legs = far.map((row, i) => {
    const leg = model.intVar(0, 200);
    model.post(elementVar(next[i], row, leg));
    return leg;
  });
  return { model, next, cost: sum(legs) };
}

function expectPlainOptimum(model, cost, seed, goal = "minimize") {
  const { bound } = model[goal](cost, { order: "first-fail" });
  expect(model[goal](cost, { ...checking(), seed }).bound, `seed ${seed}`).toBe(bound);
}

describe("tours, with every reason checked", () => {
  it("have the optimum of a plain search, whatever their form and costs", () => {
    const forms = [circuit, circuit, subcircuit, (nodes) => cycle(2, nodes)];
    for (let seed = 1; seed <= 24; seed++) {
      const random = new Random(seed);
      const far = distances(random, 4 + random.below(4), seed % 3 === 0 ? 40 : 0);
      far.forEach((row, i) => (row[i] = 20 + random.below(40)));
      const { model, next, cost } = pricedModel(far, forms[seed % 4]);
      for (const x of next) model.post(x.ne(1 + random.below(2 * next.length)));
      if (seed % 5 === 0) model.post(next[0].lt(next[1]));
      expectPlainOptimum(model, cost, seed, seed % 7 === 0 ? "maximize" : "minimize");
    }
  });

  it("keep to capacities and time windows", () => {
    for (let seed = 1; seed <= 8; seed++) {
      const random = new Random(seed);
      const model = new Model();
      const nodes = distances(random, 7).map((travel, i) => {
        const open = i < 2 ? 0 : random.below(100);
        const close = i < 2 ? 400 : open + 120;
        const demand = i < 2 ? 0 : 1 + random.below(9);
        return { index: i + 1, succ: model.intVar(1, 7), demand, open, close, travel };
      });
      const cost = model.intVar(0, 2000);
      model.post(routes(nodes, 2, 18, cost));
      expectPlainOptimum(model, cost, seed);
    }
  });
});

it("a tour of 40 stops is proved within few nodes, whatever the seed", () => {
  const { model, cost } = pricedModel(distances(new Random(1), 40), circuit);
  const [first, second] = [1, 2].map((seed) => model.minimize(cost, { seed, nodeLimit: 20000 }));
  expect([first.status, second.status]).toEqual(["complete", "complete"]);
  expect(first.bound).toBe(second.bound);
});
