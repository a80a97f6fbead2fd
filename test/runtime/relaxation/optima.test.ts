import { describe, expect, it } from "vitest";
import { Model, abs, iff, implies, max, or, sum, truth } from "../../../runtime/index.js";
import { checking } from "../../../runtime/search/checker.js";
import { Random } from "../../../runtime/search/random.js";

/** Mostly linear, so that the relaxation does the work. `unit` makes rounding matter. */
function randomProgram(seed) {
  const random = new Random(seed);
  const int = (low, high) => low + random.below(high - low + 1);
  const pick = (items) => items[random.below(items.length)];
  const model = new Model();
  const xs = Array.from({ length: int(5, 7) }, () =>
    pick([() => model.boolVar(), () => model.intVar(-1, 2), () => model.intVar([0, 3, 7])])(),
  );
  xs.push(model.intVar(0, 11));
  const unit = pick([1, 1, 1000, 1e6, 1e11]);
  const fact = () => pick(xs)[pick(["eq", "ne", "le", "ge"])](int(0, 3));
  const short = () => sum([pick(xs), pick(xs), pick(xs)], [1, 2, -1]);
  const term = () =>
    pick([
      () => truth(fact()),
      () => truth(short()[pick(["le", "eq", "ne"])](int(0, 4))),
      () => max(pick(xs), short()),
      () => abs(short()),
      () => pick(xs).times(pick(xs)),
    ])();
  const weighted = (scale) => {
    const terms = [...xs, term(), term()];
    return sum(
      terms,
      terms.map(() => scale * int(-3, 6) + int(-1, 1)),
    );
  };
  for (let i = int(2, 5); i > 0; i--) model.post(weighted(unit).le(unit * int(0, 40)));
  if (int(0, 2) === 0) model.post(weighted(1).eq(int(0, 30)));
  for (let i = int(0, 3); i > 0; i--) model.post(pick([or, implies, iff])(fact(), fact()));
  const cost = model.intVar(-1e9, 1e9);
  model.post(weighted(Math.min(unit, 1e6)).eq(cost));
  return { model, cost, second: xs[0] };
}

describe("the linear relaxation", () => {
  it("keeps optima and bounds right, with every reason checked", () => {
    let work = 0;
    for (let seed = 1; seed <= 40; seed++) {
      const { model, cost, second } = randomProgram(seed);
      const sign = seed % 2 === 0 ? 1 : -1;
      const goal = sign > 0 ? "minimize" : "maximize";
      const plain = model[goal]([cost, second], { order: "input" });
      const { inspect } = checking();
      let relaxation;
      const watch = (learner) => (({ relaxation } = learner), inspect(learner));
      const result = model[goal]([cost, second], { seed, inspect: watch });
      expect(result.bound, `seed ${seed}`).toEqual(plain.bound);
      work += relaxation?.work ?? 0;
      const { bound } = model[goal](cost, { seed, nodeLimit: 3 });
      expect(sign * bound, `seed ${seed}`).toBeLessThanOrEqual(sign * plain.bound[0]);
    }
    expect(work).toBeGreaterThan(500);
  });

  it("proves a knapsack in few nodes, and the same way each time", () => {
    const solve = () => {
      const random = new Random(1);
      const model = new Model();
      const taken = model.intVars(60, 0, 1);
      const numbers = () => taken.map(() => 1 + random.below(1000));
      for (let i = 0; i < 3; i++) model.post(sum(taken, numbers()).le(12000));
      const { status, solution } = model.maximize(sum(taken, numbers()), { nodeLimit: 20000 });
      return [status, solution.values(taken), model.statistics.nodes];
    };
    expect(solve()[0]).toBe("complete");
    expect(solve()).toEqual(solve());
  });

  it("refutes by counting, without an objective", () => {
    const model = new Model();
    const days = Array.from({ length: 20 }, () => model.intVars(4, 0, 3));
    for (const row of days) model.post(sum(row.map((x) => truth(x.ne(0)))).le(2));
    for (let day = 0; day < 4; day++) {
      for (const shift of [1, 2, 3])
        model.post(sum(days.map((row) => truth(row[day].eq(shift)))).ge(6 - shift));
    }
    expect(model.solve({ nodeLimit: 10000 })).toEqual({ status: "complete", solution: undefined });
  });
});
