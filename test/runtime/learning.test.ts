import { describe, expect, it } from "vitest";
import * as lib from "../../runtime/index.js";
import { checking } from "../../runtime/search/checker.js";
import { Random } from "../../runtime/search/random.js";

const { Model, abs, and, div, iff, implies, max, min, mod, not, or, reify, rem, sum, truth, xor } =
  lib;

/** Arithmetic, logic and sets on a few variables, whose domains take each of the store's forms. */
function randomModel(seed) {
  const random = new Random(seed);
  const int = (low, high) => low + random.below(high - low + 1);
  const pick = (items) => items[random.below(items.length)];
  const some = (low, high, make) => Array.from({ length: int(low, high) }, make);
  const model = new Model();
  const unit = pick([1, 1, 1, 13, 2000]);
  const xs = some(4, 6, () =>
    pick([
      () => model.boolVar(),
      () => model.intVar(int(-2, 0), int(2, 4)),
      () => model.intVar(some(3, 5, () => unit * int(-3, 4))),
    ])(),
  );
  const set = model.setVar([0, 2]);
  const term = (depth) =>
    depth === 0 || random.below(3) > 0
      ? pick(xs)
      : pick([
          () => abs(term(depth - 1)),
          () => pick([max, min])(some(2, 3, () => term(depth - 1))),
          () => pick(xs).times(pick(xs)),
          () => pick([div, mod, rem])(term(depth - 1), pick([pick(xs), 2, -3])),
          () => truth(condition(depth - 1)),
          () => term(depth - 1).plus(int(-2, 2)),
        ])();
  const comparison = (depth) => {
    const terms = some(1, pick([1, 2, 2, 3, 12]), () => term(depth));
    const weights = terms.map(() => pick([1, -1, 1, -1, 2, -3]));
    return sum(terms, weights)[pick(["le", "ge", "lt", "ne", "ne", "eq"])](unit * int(-2, 2));
  };
  const condition = (depth) =>
    depth === 0 || random.below(2) > 0
      ? comparison(depth)
      : pick([
          () => pick([or, or, and])(some(2, 3, () => condition(depth - 1))),
          () => pick([xor, iff, implies])(condition(depth - 1), condition(depth - 1)),
          () => not(condition(depth - 1)),
          () => reify(pick(xs), condition(depth - 1)),
          () => set.contains(pick(xs)),
        ])();
  for (const constraint of some(3, 12, () => or(condition(2), condition(1))))
    model.post(constraint);
  model.post(condition(2));
  const cost = () =>
    sum(
      xs,
      xs.map(() => int(-3, 3)),
    ).plus(truth(condition(0)).times(5));
  return { model, xs, costs: [cost(), cost()], extra: some(1, 4, () => condition(1)) };
}

const listed = (model, xs, options) =>
  Array.from(model.solutions({ ...options, vars: xs }), (it) => it.values(xs).join()).sort();

describe("on random models, with every reason checked", () => {
  const audit = { reasons: 0, fallbacks: 0, nogoods: 0 };
  const eachModel = (count, test) => {
    for (let seed = 1; seed <= count; seed++) {
      try {
        test(randomModel(seed), { ...checking(audit), seed });
      } catch (error) {
        if (!(error instanceof lib.LimitError)) throw new Error(`seed ${seed}`, { cause: error });
      }
    }
  };

  it("learning lists the same solutions", () => {
    eachModel(120, ({ model, xs }, options) => {
      const vars = xs.slice(options.seed % 3);
      expect(listed(model, vars, options)).toEqual(listed(model, vars, {}));
    });
    expect(audit.nogoods).toBeGreaterThan(100);
    expect(audit.fallbacks).toBe(0);
  });

  it("it finds the same optima, level by level, and no bound passes them", () => {
    eachModel(100, ({ model, xs, costs }, options) => {
      const goal = options.seed % 2 ? "minimize" : "maximize";
      const sign = goal === "minimize" ? 1 : -1;
      const first = model[goal](costs[0], { order: "input" });
      const plain = model[goal](costs, { order: "first-fail" });
      const learnt = model[goal](costs, options);
      expect(plain.bound[0]).toBe(first.bound);
      expect(learnt.bound).toEqual(plain.bound);
      expect(learnt.solution?.values(costs)).toEqual(plain.solution && plain.bound);
      if (!plain.solution) return;
      const assume = [costs[0].eq(first.bound)];
      expect(model[goal](costs[1], { assume, order: "input" }).bound).toBe(plain.bound[1]);
      for (const learning of [true, false]) {
        const { bound } = model[goal](costs[0], { learning, nodeLimit: 2 * xs.length });
        expect(sign * bound).toBeLessThanOrEqual(sign * first.bound);
      }
    });
  });

  it("a core has no solution, and has one with any assumption less", () => {
    let cores = 0;
    eachModel(150, ({ model, extra }) => {
      const solvable = (assume) => model.solve({ assume, order: "input" }).solution !== undefined;
      const { solution, core } = model.solve({ assume: extra });
      expect([solution !== undefined, core === undefined]).toEqual(Array(2).fill(solvable(extra)));
      if (!core) return;
      cores += core.length;
      expect(solvable(core)).toBe(false);
      for (const left of core) expect(solvable(core.filter((it) => it !== left))).toBe(true);
    });
    expect(cores).toBeGreaterThan(20);
  });
});
