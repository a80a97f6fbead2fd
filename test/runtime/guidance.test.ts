import { describe, expect, it } from "vitest";
import { alldifferent, cumulative, disjunctive } from "../../generated/index.js";
import { ArgumentError, Model, or, sum } from "../../runtime/index.js";
import { Random } from "../../runtime/search/random.js";

const SEARCHES = [
  {},
  { order: "input" },
  { order: "first-fail", learning: true },
  { learning: false },
];

function queens(n) {
  const model = new Model();
  const xs = model.intVars(n, 1, n);
  for (const slope of [0, 1, -1]) model.post(alldifferent(xs.map((x, i) => x.plus(slope * i))));
  return { model, xs };
}

const apart = {
  disjunctive: (tasks) => [disjunctive(tasks)],
  cumulative: (tasks) => [
    cumulative(
      tasks.map((task, i) => ({ ...task, height: 1 + (i % 2) })),
      2,
    ),
  ],
  or: (tasks) =>
    tasks.flatMap((a, i) =>
      tasks
        .slice(0, i)
        .map((b) =>
          or(a.origin.plus(a.duration).le(b.origin), b.origin.plus(b.duration).le(a.origin)),
        ),
    ),
};

function jobShop(size, unit = 1, wording = "disjunctive") {
  const random = new Random(size);
  const model = new Model();
  const horizon = 100 * size * size * unit;
  const makespan = model.intVar(0, horizon);
  const machines = Array.from({ length: size }, () => []);
  for (let job = 0; job < size; job++) {
    let end;
    for (const machine of random.shuffle([...machines])) {
      const task = { origin: model.intVar(0, horizon), duration: unit * (1 + random.below(99)) };
      if (end) model.post(end.le(task.origin));
      end = task.origin.plus(task.duration);
      machine.push(task);
    }
    model.post(end.le(makespan));
  }
  for (const constraint of machines.flatMap(apart[wording])) model.post(constraint);
  return { model, makespan };
}

describe.each(SEARCHES)("under %o", (search) => {
  it("a hint that is a solution is found first", () => {
    const { model, xs } = queens(8);
    const last = [...model.solutions({ order: "input" })].at(-1);
    const pairs = xs.map((x) => [x, last.value(x)]);
    expect(model.solve({ ...search, hint: last }).solution.values(xs)).toEqual(last.values(xs));
    const first = model.minimize(xs[0], { ...search, hint: pairs, solutionLimit: 1 });
    expect(first.solution.values(xs)).toEqual(last.values(xs));
  });

  it("a hint that is none is repaired", () => {
    const model = new Model();
    const xs = model.intVars(6, 1, 9);
    model.post(alldifferent(xs));
    const hint = [9, 8, 7, 7, 5, 40].map((value, i) => [xs[i], value]);
    const values = model.solve({ ...search, hint }).solution.values(xs);
    expect(values).toEqual(expect.arrayContaining([9, 8, 7, 5]));
  });

  it("assumptions last for one search, and a core blames the fewest", () => {
    const { model, xs } = queens(6);
    const assume = [xs[5].ge(2), xs[0].eq(2), xs[2].le(6), xs[1].eq(1)];
    expect(model.count({ ...search, assume: assume.slice(0, 3) })).toEqual({
      status: "complete",
      count: 1,
    });
    const { status, solution, core } = model.solve({ ...search, assume });
    expect([status, solution, core]).toEqual(["complete", undefined, [assume[1], assume[3]]]);
    expect(model.count(search).count).toBe(4);
  });

  it("a function chooses values from the domain at the node", () => {
    const model = new Model();
    const xs = model.intVars(3, 1, 9);
    model.post(alldifferent(xs));
    const valueOrder = (x) => x.values().find((value) => value > 4);
    expect(model.solve({ ...search, valueOrder }).solution.values(xs)).toEqual([5, 6, 7]);
    expect(() => model.solve({ ...search, valueOrder: () => 10 })).toThrow(
      /valueOrder: expected a value that _1 still has, got 10/,
    );
    expect(model.count().count).toBe(504);
  });

  it("a later level decides only between ties", () => {
    const model = new Model();
    const [a, b, c] = model.intVars(3, 0, 9);
    model.post(sum([a, b, c], [1, 2, 3]).le(20));
    const { status, solution, bound } = model.maximize([a.times(10), c, b.plus(1)], search);
    expect([status, solution.values([a, b, c]), bound]).toEqual([
      "complete",
      [9, 1, 3],
      [90, 3, 2],
    ]);
  });

  it("the bound of a model with no solution is infinite, and its core empty", () => {
    const { model, xs } = queens(3);
    const result = model.minimize(xs[0], { ...search, assume: [xs[0].eq(1)] });
    expect(result).toEqual({ status: "complete", solution: undefined, bound: Infinity, core: [] });
  });
});

it("names the place of a wrong hint or assumption", () => {
  const { model, xs } = queens(4);
  expect(() => model.solve({ hint: [[xs[0], 1], [xs[1]]] })).toThrow(
    /hint, item 2: expected a pair/,
  );
  expect(() => model.solve({ hint: queens(4).model.solve().solution })).toThrow(/another model/);
  expect(() => model.solve({ assume: [true] })).toThrow(ArgumentError);
  expect(() => model.minimize([])).toThrow(/at least one level/);
});

describe("the default search", () => {
  it("learns, unless it is given an order", () => {
    const { model, makespan } = jobShop(6);
    const { bound } = model.minimize(makespan);
    expect(model.statistics.nogoods).toBeGreaterThan(0);
    expect(
      model.minimize(makespan, { order: "first-fail", nodeLimit: 500 }).bound,
    ).toBeLessThanOrEqual(bound);
    expect(model.statistics.nogoods).toBe(0);
  });

  it.each(Object.keys(apart))("does not depend on the unit of time, with %s", (wording) => {
    const [coarse, fine] = [1, 1000].map((unit) => {
      const { model, makespan } = jobShop(6, unit, wording);
      const { status, bound } = model.minimize(makespan);
      return { answer: [status, bound / unit], nodes: model.statistics.nodes };
    });
    expect(fine.answer).toEqual(coarse.answer);
    expect(fine.nodes).toBeLessThan(2 * coarse.nodes + 100);
  });

  it("repeats itself for one seed and a node limit, however it is paused", async () => {
    const { model, makespan } = jobShop(15);
    const outcome = ({ status, solution, bound }) => [
      status,
      `${solution}`,
      bound,
      model.statistics.failures,
    ];
    const options = { seed: 3, nodeLimit: 5000 };
    const first = outcome(model.minimize(makespan, options));
    expect(first[0]).toBe("node-limit");
    expect(outcome(await model.minimizeAsync(makespan, options))).toEqual(first);
    expect(outcome(model.minimize(makespan, { ...options, seed: 4 }))).not.toEqual(first);
  });

  it("reports the best cost, a bound below it, and their gap", async () => {
    const { model, makespan } = jobShop(18);
    const stop = new AbortController();
    let last;
    const onProgress = (progress) => (last = progress).objective && stop.abort();
    const { solution, bound } = await model.minimizeAsync(makespan, {
      onProgress,
      signal: stop.signal,
    });
    expect([last.objective, last.bound]).toEqual([solution.value(makespan), bound]);
    expect(last.gap).toBeCloseTo(1 - bound / last.objective);
    expect(last.gap).toBeGreaterThan(0);
  });

  it("fails at once on a circle of orders, however long the horizon", () => {
    const model = new Model();
    const xs = model.intVars(3, 0, 1e9);
    const free = model.boolVar();
    xs.forEach((x, i) => model.post(or(free.eq(1), x.lt(xs[(i + 1) % 3]))));
    expect(model.minimize(free).bound).toBe(1);
    expect(model.statistics.propagations).toBeLessThan(1000);
  });
});
