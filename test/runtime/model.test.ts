import { inspect } from "node:util";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { ArgumentError, Model, StateError, linear, not, or, sum } from "../../runtime/index.js";
import { Store } from "../../runtime/kernel/store.js";
import { RUNTIME_REVISION, requireRuntime } from "../../runtime/v1.js";
import { STRENGTHS, modelOver } from "./brute-force.js";

describe("variables", () => {
  it("have names, and show what has been posted", () => {
    const model = new Model();
    const [a, b] = model.intVars(2, [5, 1, 3, 3], "x");
    model.post(a.lt(b));
    expect([b.name, b.values(), b.min(), b.has(1)]).toEqual(["x[1]", [3, 5], 3, false]);
    expect(`${model.solve().solution}`).toBe("x[0] = 1, x[1] = 3");
    expect(`${a.times(2).minus(b.plus(1)).le(a.times(b))}`).toBe("2*x[0] - x[1] - 1 <= x[0]*x[1]");
  });

  it("show in the console as they print, like constraints and solutions", () => {
    const model = new Model();
    const x = model.intVar(1, 3, "x");
    expect(inspect([x, x.le(2), model.solve().solution])).toBe("[ x, x <= 2, x = 1 ]");
  });

  it("give a wide domain as ranges", () => {
    const model = new Model();
    const x = model.intVar(-1e9, 1e9);
    model.post(x.ne(7));
    expect(x.ranges()).toEqual([
      [-1e9, 6],
      [8, 1e9],
    ]);
  });

  it("cost about as much over far-apart values as over 0 and 1", () => {
    const cellsFor = (values) => {
      const store = new Store();
      for (let i = 0; i < 10_000; i++) store.variableOf(values);
      return store.allocate(0);
    };
    expect(cellsFor([0, 12345678])).toBe(cellsFor([0, 1]));
  });

  it.each(STRENGTHS)("range over sets, at %s", (strength) => {
    const model = new Model();
    const set = model.setVar([1, 2, 3, 4], { required: [4] });
    const x = model.intVar(0, 2);
    for (const constraint of [set.cardinality.eq(2), set.contains(x), not(set.contains(3))]) {
      model.post(constraint, { strength });
    }
    expect([set.required(), set.possible(), x.values()]).toEqual([[4], [1, 2, 4], [1, 2]]);
    const sets = [...model.solutions({ vars: [set] })].map((solution) => solution.value(set));
    expect(sets.sort()).toEqual([
      [1, 4],
      [2, 4],
    ]);
  });
});

describe("a faulty call", () => {
  const foreign = new Model().intVar(0, 1, "y");
  it.each([
    [(m) => m.intVar(0, NaN), "intVar, argument max: expected an integer, got NaN"],
    [(m) => m.intVar([1, 2.5]), "intVar, argument values, item 2: expected an integer, got 2.5"],
    [(m) => m.intVar(0, 2 ** 30), "within -1073741823..1073741823, got 1073741824"],
    [(m) => m.intVar(3, 2), "the domain 3..2 is empty"],
    [(m) => m.intVar([]), "at least one value"],
    [(m) => m.setVar([1], { required: [2] }), "2 is not possible"],
    [(m) => m.setVar([1], null), "expected { required, name }, got null"],
    [(m) => m.conflict(100), "conflict: expected { timeLimit }, got 100"],
    [(m) => m.post(true), "post: expected a constraint, got true"],
    [(m, x) => m.post(x.eq(1), x.eq(2)), "expected { strength, name }, got x = 2"],
    [(m, x) => m.post(x.eq(1), { strength: "max" }), 'one of "full", "fast", "exhaustive"'],
    [(m, x) => m.post(x.eq(undefined)), "eq: expected a variable or an integer, got undefined"],
    [(m, x) => m.post(linear([1], [x, x], "=", 0)), "expected 2, one for each of vars, got 1"],
    [(m, x) => m.post(linear([1], [x], "=>", 0)), "linear, argument op: expected one of"],
    [(m, x) => m.post(linear([1, 1], [x, foreign], "=", 0)), "vars, item 2: y belongs to another"],
    [(m, x) => m.post(or(x.eq(1), foreign.eq(1))), "y belongs to another model"],
    [(m) => m.solve({ vars: [foreign] }), "solve, argument vars, item 1: y belongs to another"],
    [(m) => m.solve({ order: "best" }), "solve, argument order: expected one of"],
    [(m) => m.count({ timeLimit: -1 }), "expected a number, 0 or more, got -1"],
    [(m) => m.minimize(foreign), "minimize, argument objective: y belongs to another model"],
    [(m) => m.solve().solution.value(foreign), "y belongs to another model"],
  ])("is refused and changes nothing: %#", (call, message) => {
    const model = new Model();
    const x = model.intVar(1, 3, "x");
    expect(() => call(model, x)).toThrow(ArgumentError);
    expect(() => call(model, x)).toThrow(message);
    expect(model.count()).toEqual({ status: "complete", count: 3 });
  });

  it("is one that reads an unfixed value, or posts during a search", () => {
    const model = new Model();
    const x = model.intVar(1, 3, "x");
    expect(() => x.value()).toThrow(/x is not fixed/);
    let seen = 0;
    for (const solution of model.solutions()) {
      expect(() => model.post(x.ne(solution.value(x)))).toThrow(StateError);
      seen++;
    }
    expect(seen).toBe(3);
  });

  it("is not one that posts something unsatisfiable", () => {
    const model = new Model();
    const x = model.intVar(1, 3);
    model.post(x.gt(3));
    model.post(x.gt(1));
    expect([model.propagate(), x.values(), model.count().count]).toEqual([false, [], 0]);
    expect(() => x.min()).toThrow(StateError);
  });
});

describe("a conflict", () => {
  it("is printed with names and domains", () => {
    const model = new Model();
    const [a, b, c] = ["a", "b", "c"].map((name) => model.intVar(0, 5, name));
    model.post(a.plus(b).ge(9), { name: "demand" });
    model.post(c.ne(a));
    expect(model.conflict()).toBeUndefined();
    model.post(b.le(3));
    expect(`${model.conflict()}`.split("\n")).toEqual([
      "These constraints conflict:",
      "  demand: a + b >= 9",
      "  b <= 3",
      "where a in 0..5, b in 0..5",
    ]);
    expect(model.conflict({ timeLimit: 0 })).toMatchObject({ constraints: [], minimal: false });
  });

  it("has no solution, and has one without any of its members", () => {
    const rule = fc.tuple(fc.nat(3), fc.constantFrom("lt", "ne", "eq", "le"), fc.nat(3), fc.nat(1));
    const property = fc.property(fc.array(rule, { maxLength: 12, size: "max" }), (rules) => {
      const build = (rules) => {
        const { model, xs } = modelOver(Array(4).fill([0, 1, 2]));
        const constraints = rules.map(([i, op, j, c]) => xs[i][op](sum([xs[j], c])));
        for (const constraint of constraints) model.post(constraint);
        return { model, constraints };
      };
      const satisfiable = (rules) => build(rules).model.solve().solution !== undefined;
      const { model, constraints } = build(rules);
      const conflict = model.conflict();
      expect(conflict === undefined).toBe(satisfiable(rules));
      if (!conflict) return;
      const core = rules.filter((_, i) => conflict.constraints.includes(constraints[i]));
      expect([conflict.minimal, satisfiable(core)]).toEqual([true, false]);
      core.forEach((_, i) => expect(satisfiable(core.toSpliced(i, 1))).toBe(true));
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });
});

it("tells a pack that needs a newer runtime", () => {
  expect(() => requireRuntime(RUNTIME_REVISION, "rosters")).not.toThrow();
  expect(() => requireRuntime(RUNTIME_REVISION + 1, "rosters")).toThrow(/rosters needs revision/);
});
