import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { elementVar } from "../../generated/index.js";
import { MAXINT, Model, StateError, linear, sum } from "../../runtime/index.js";
import { domains, modelOver, printed, solutionsOf, tuples } from "./brute-force.js";

const ORDERS = ["input", "first-fail", "dom/wdeg"] as const;

function allDifferent(model, xs) {
  xs.forEach((x, i) => xs.slice(0, i).forEach((y) => model.post(x.ne(y))));
}

function queens(n) {
  const model = new Model();
  const xs = model.intVars(n, 1, n, "q");
  for (const slope of [0, 1, -1])
    allDifferent(
      model,
      xs.map((x, i) => x.plus(slope * i)),
    );
  return { model, xs };
}

/** The first solution comes at once, and proving the optimum takes longer than any test. */
function pigeons(n = 30) {
  const model = new Model();
  const xs = model.intVars(n, 1, 2 * n);
  const top = model.intVar(1, 2 * n);
  allDifferent(model, xs);
  for (const x of xs) model.post(x.le(top));
  return { model, top };
}

/** A circle through a look-up with an open index, which only its steps can refute. */
function creeping() {
  const model = new Model();
  const [x, y, z, chosen] = model.intVars(4, 0, MAXINT);
  model.post([y.lt(x), z.lt(x), x.lt(chosen), elementVar(model.intVar(1, 2), [y, z], chosen)]);
  return model;
}

describe("search", () => {
  it("enumerates distinct projections, and optimises over all variables", () => {
    const row = fc.array(fc.integer({ min: -2, max: 2 }), { minLength: 4, maxLength: 4 });
    const instance = fc.record({
      given: domains(4),
      rows: fc.array(fc.tuple(row, fc.constantFrom("<=", "!=")), { maxLength: 3 }),
      chosen: fc.array(fc.nat(3), { maxLength: 4 }),
      order: fc.constantFrom(...ORDERS),
      valueOrder: fc.constantFrom(undefined, "max", "split", "random"),
    });
    const property = fc.property(instance, ({ given, rows, chosen, order, valueOrder }) => {
      const { model, xs } = modelOver(given);
      for (const [weights, op] of rows) model.post(linear(weights, xs, op, 1));
      const expected = tuples(given).filter((tuple) =>
        rows.every(([weights, op]) => {
          const total = weights.reduce((total, weight, i) => total + weight * tuple[i], 0);
          return op === "<=" ? total <= 1 : total !== 1;
        }),
      );
      const before = xs.map((x) => x.values());
      const search = { vars: chosen.map((i) => xs[i]), order, valueOrder };
      const projections = new Set(printed(expected.map((tuple) => chosen.map((i) => tuple[i]))));
      expect(solutionsOf(model, search.vars, search)).toEqual([...projections]);
      expect(printed(expected)).toEqual(expect.arrayContaining(solutionsOf(model, xs, search)));
      const last = expected.map((tuple) => tuple[3]).sort((a, b) => a - b);
      expect(model.minimize(xs[3], search).solution?.value(xs[3])).toBe(last[0]);
      expect(model.maximize(xs[3], search).solution?.value(xs[3])).toBe(last.at(-1));
      expect(xs.map((x) => x.values())).toEqual(before);
    });
    fc.assert(property, { seed: 1, numRuns: 600 });
  });

  it("takes the smallest domain first, the earliest of equals, and the smallest value", () => {
    const { model, xs } = modelOver([
      [1, 2, 3],
      [1, 2],
      [1, 2],
    ]);
    const found = [...model.solutions({ order: "first-fail", solutionLimit: 4 })];
    expect(found.map((s) => s.values(xs).join(""))).toEqual(["111", "211", "311", "112"]);
  });

  it("stays complete and free of duplicates when it restarts", () => {
    // The first value of `roomy` leaves seven pigeons six holes.
    const model = new Model();
    const roomy = model.boolVar();
    const xs = model.intVars(7, 1, 7);
    allDifferent(model, xs);
    for (const x of xs) model.post(x.le(roomy.plus(6)));
    const found = solutionsOf(model, xs, { seed: 7 });
    expect(model.statistics.restarts).toBeGreaterThan(0);
    expect([found.length, new Set(found).size]).toEqual([5040, 5040]);
    expect(model.minimize(roomy).solution?.value(roomy)).toBe(1);
    expect(model.statistics.restarts).toBeGreaterThan(0);
  });

  it("finds the smallest domain among many variables without looking at all", () => {
    const model = new Model();
    const xs = model.intVars(600, 1, 4);
    // Once xs[0] is 1, the last has three values; taken next, it gets 2, so xs[1] is not 1.
    model.post(xs[599].ne(xs[0]));
    model.post(xs[599].ne(xs[1].plus(1)));
    const { solution } = model.solve({ order: "first-fail" });
    expect(solution?.values([xs[0], xs[1], xs[599]])).toEqual([1, 2, 2]);
  });

  it("improves by leaps where single steps would be too many", () => {
    const model = new Model();
    const [a, b] = model.intVars(2, 0, 1e8);
    model.post(a.plus(b.times(2)).le(1e8));
    const profit = a.times(3).plus(b);
    const best = model.maximize(profit, { nodeLimit: 5000 });
    const worst = model.minimize(profit.negated(), { nodeLimit: 5000 });
    for (const { status, solution } of [best, worst])
      expect([status, solution?.value(profit)]).toEqual(["complete", 3e8]);
  });

  it("finds the same optimum by leaps as by steps", () => {
    const row = fc.array(fc.integer({ min: -9, max: 20 }), { minLength: 3, maxLength: 3 });
    const property = fc.property(row, row, row, (prices, weights, banned) => {
      const model = new Model();
      const xs = model.intVars(3, 0, 15);
      model.post(linear(weights, xs, "<=", 100));
      model.post(linear(banned, xs, "!=", 30));
      const total = sum(xs, prices);
      for (const goal of ["minimize", "maximize"]) {
        const [leaps, steps] = [true, false].map((restarts) =>
          model[goal](total, { restarts }).solution.value(total),
        );
        expect(leaps).toBe(steps);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 100 });
  });

  it("repeats itself for one seed", () => {
    const { model, xs } = queens(12);
    const solve = (seed) => model.solve({ seed, valueOrder: "random" }).solution?.values(xs);
    expect(solve(1)).toEqual(solve(1));
    expect(solve(1)).not.toEqual(solve(2));
  });

  it.each(ORDERS)("goes 100,000 variables deep in %s order", (order) => {
    const model = new Model();
    const xs = model.intVars(100_000, 0, 3);
    model.post(sum(xs).ge(1));
    const { solution } = model.solve({ order });
    expect(solution?.value(sum(xs))).toBe(1);
    expect(model.statistics.nodes).toBe(100_001);
  });

  it("leaves the model as it was when left early", () => {
    const { model, xs } = queens(6);
    for (const solution of model.solutions()) if (solution) break;
    expect(xs[0].size()).toBe(6);
    const dropped = model.solutions();
    dropped.next();
    expect(model.count().count).toBe(4);
    expect(() => dropped.next()).toThrow(StateError);
    model.post(xs[0].eq(2));
    expect(model.count().count).toBe(1);
  });

  it("survives a callback that throws", () => {
    const { model } = queens(6);
    expect(() => model.count({ onSolution: () => model.boolVar() })).toThrow(StateError);
    expect(model.count().count).toBe(4);
  });
});

describe("limits", () => {
  it("are told apart from a finished search", () => {
    const { model } = queens(8);
    expect(model.count({ solutionLimit: 5 })).toEqual({ status: "solution-limit", count: 5 });
    expect(model.count({ nodeLimit: 20 }).status).toBe("node-limit");
    expect(model.statistics.nodes).toBe(20);
    expect(model.count({ timeLimit: 0 }).status).toBe("time-limit");
    expect(model.count()).toEqual({ status: "complete", count: 92 });
    expect(model.count({ nodeLimit: model.statistics.nodes }).status).toBe("complete");
  });

  it("keep the best solution so far", () => {
    const { model, top } = pigeons();
    const { status, solution } = model.minimize(top, { nodeLimit: 500 });
    expect([status, solution?.value(top)]).toEqual(["node-limit", 30]);
  });

  it("stop a propagation that converges slowly", () => {
    expect(creeping().solve({ timeLimit: 20 }).status).toBe("time-limit");
  });
});

describe("asynchronous search", () => {
  it("gives the answers of the synchronous one", async () => {
    const { model, xs } = queens(6);
    const improving = [];
    const onSolution = (solution) => improving.push(solution.value(xs[0]));
    expect(await model.countAsync()).toEqual({ status: "complete", count: 4 });
    expect((await model.solveAsync()).solution).toBeDefined();
    await model.maximizeAsync(xs[0], { order: "input", valueOrder: "min", onSolution });
    expect(improving).toEqual([2, 3, 4, 5]);
  });

  it("reports progress, lets a timer abort it, and gives the best so far", async () => {
    const { model, top } = pigeons();
    const stop = new AbortController();
    const onProgress = ({ solutions }) => solutions > 0 && setTimeout(() => stop.abort());
    const running = model.minimizeAsync(top, { signal: stop.signal, onProgress });
    expect(() => model.solve()).toThrow(StateError);
    const { status, solution } = await running;
    expect([status, solution?.value(top)]).toEqual(["aborted", 30]);
    expect(top.max()).toBe(60);
  });

  it("can be aborted in the middle of a propagation", async () => {
    const { status } = await creeping().solveAsync({ signal: AbortSignal.timeout(20) });
    expect(status).toBe("aborted");
  });
});
