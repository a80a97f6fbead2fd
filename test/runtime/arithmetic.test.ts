import fc from "fast-check";
import { describe, expect, it } from "vitest";
import * as solver from "../../runtime/index.js";
import { LimitError, MAXINT, MININT, Model, linear, mod, sum } from "../../runtime/index.js";
import { STRENGTHS, domains, modelOver, printed, solutionsOf, tuples } from "./brute-force.js";

const comparisons = {
  "=": (a, b) => a === b,
  "!=": (a, b) => a !== b,
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
};
const comparison = fc.constantFrom(...Object.keys(comparisons));
const strength = fc.constantFrom(...STRENGTHS);

describe("linear", () => {
  const coefficient = fc.oneof(
    fc.constantFrom(1, -1),
    fc.constantFrom(1, -1, 0, 2, -3, 7, 2 ** 33),
  );
  const instance = fc.record({
    domains: domains(5, 3),
    terms: fc.array(fc.tuple(coefficient, fc.nat(4)), { maxLength: 8 }),
    op: fc.oneof(fc.constant("="), comparison),
    rhs: fc.integer({ min: -6, max: 6 }),
  });
  const make = ({ terms, op, rhs }, xs) =>
    linear(
      terms.map(([c]) => c),
      terms.map(([, i]) => xs[i]),
      op,
      rhs,
    );
  const holds = ({ terms, op, rhs }, row) =>
    comparisons[op](
      terms.reduce((total, [c, i]) => total + c * row[i], 0),
      rhs,
    );

  it("has the solutions of brute force", () => {
    const valueOrder = fc.constantFrom("min", "max", "split", "random");
    const property = fc.property(instance, strength, valueOrder, (given, strength, valueOrder) => {
      const { model, xs } = modelOver(given.domains);
      model.post(make(given, xs), { strength });
      const expected = tuples(given.domains).filter((row) => holds(given, row));
      expect(solutionsOf(model, xs, { valueOrder })).toEqual(printed(expected));
    });
    fc.assert(property, { seed: 1, numRuns: 1500 });
  });

  it("prunes as far, step by step, as the rule that starts afresh", () => {
    const removals = fc.array(fc.tuple(fc.nat(4), fc.boolean()), { maxLength: 4 });
    const property = fc.property(instance, removals, (given, removals) => {
      const [posted, afresh] = [make, (...args) => solver.and(make(...args))].map((make) => {
        const { model, xs } = modelOver(given.domains);
        model.post(make(given, xs), { strength: "fast" });
        for (const [i, low] of removals) {
          if (model.propagate()) model.post(xs[i].ne(low ? xs[i].min() : xs[i].max()));
        }
        return xs.map((x) => x.values());
      });
      expect(posted).toEqual(afresh);
    });
    fc.assert(property, { seed: 2, numRuns: 1500 });
  });

  it("follows a long sum through a search, with the same tree as the rule that starts afresh", () => {
    const long = fc.record({
      domains: domains(10, 2),
      coefficients: fc.array(coefficient.filter(Boolean), { minLength: 10, maxLength: 10 }),
      op: fc.constantFrom("=", "<=", ">="),
      seed: fc.nat(),
    });
    const property = fc.property(long, ({ domains, coefficients, op, seed }) => {
      const given = domains.map((domain) => [...new Set([...domain, 0, 1])].slice(0, 3));
      const rhs = coefficients.reduce((total, c, i) => total + c * given[i][1], 0);
      const [posted, afresh] = [(c) => c, solver.and].map((wrap) => {
        const { model, xs } = modelOver(given);
        model.post(wrap(linear(coefficients, xs, op, rhs)));
        const search = { order: "input", valueOrder: "random", seed, nodeLimit: 100 };
        const found = [...model.solutions(search)].map((solution) => solution.values(xs));
        return [found.join(";"), model.statistics.failures];
      });
      expect(posted).toEqual(afresh);
    });
    fc.assert(property, { seed: 4, numRuns: 300 });
  });

  it("keeps x = y + c domain consistent at full strength", () => {
    const property = fc.property(domains(2, 30), fc.integer({ min: -3, max: 3 }), (given, c) => {
      const { model, xs } = modelOver(given);
      model.post(xs[0].eq(xs[1].plus(c)));
      const shared = given[0].filter((value) => given[1].includes(value - c)).sort((a, b) => a - b);
      expect(xs.map((x) => x.values())).toEqual([shared, shared.map((value) => value - c)]);
    });
    fc.assert(property, { seed: 3, numRuns: 500 });
  });

  it.each(STRENGTHS)("handles negative terms and 32-bit overflow at %s", (strength) => {
    const signs = new Model();
    signs.post(linear([1, 1], signs.intVars(2, -1, 1), "=", 0), { strength });
    expect(signs.count().count).toBe(3);
    const large = new Model();
    large.post(linear([214748365, -1], large.intVars(2, 1, 10), ">=", 2147483650), { strength });
    expect(large.count()).toEqual({ status: "complete", count: 0 });
  });

  it("refuses a sum that could pass 2^53", () => {
    const model = new Model();
    const xs = model.intVars(2, MININT, MAXINT);
    expect(() => model.post(linear([2 ** 23, 2 ** 23 + 1], xs, "=", 0))).toThrow(LimitError);
  });

  it("sees at once that an even sum is not odd", () => {
    const model = new Model();
    model.post(linear([2, -2], model.intVars(2, MININT, MAXINT), "#=", 1));
    expect(model.solve({ nodeLimit: 0 })).toEqual({ status: "complete", solution: undefined });
  });

  it("takes a sum built one term at a time", () => {
    const model = new Model();
    const xs = model.intVars(30_000, 0, 1);
    model.post(xs.reduce((total, x) => total.plus(x), sum([])).eq(xs.length));
    expect(xs.every((x) => x.value() === 1)).toBe(true);
  });
});

describe("expressions and logic", () => {
  const term = (x) => (typeof x === "number" ? sum([x]) : x);
  // NaN stands for a division by zero.
  const operations = {
    plus: [(a, b) => term(a).plus(b), (a, b) => a + b],
    minus: [(a, b) => term(a).minus(b), (a, b) => a - b],
    times: [(a, b) => term(a).times(b), (a, b) => a * b],
    abs: [(a) => solver.abs(a), (a) => Math.abs(a)],
    min: [solver.min, Math.min],
    max: [solver.max, Math.max],
    div: [solver.div, (a, b) => (b === 0 ? NaN : Math.trunc(a / b))],
    rem: [solver.rem, (a, b) => a % b],
    mod: [solver.mod, (a, b) => ((a % b) + b) % b],
  };
  const connectives = {
    not: [(a) => solver.not(a), (a) => !a],
    and: [solver.and, (a, b) => a && b],
    or: [solver.or, (a, b) => a || b],
    xor: [solver.xor, (a, b) => a !== b],
    iff: [solver.iff, (a, b) => a === b],
    implies: [solver.implies, (a, b) => !a || b],
  };
  /** A node is a pair of functions: of the variables, and of their values. */
  const combine = (table, operand) =>
    fc
      .tuple(fc.constantFrom(...Object.values(table)), operand, operand)
      .map(([pair, a, b]) => pair.map((apply, side) => (xs) => apply(a[side](xs), b[side](xs))));
  const leaf = fc.oneof(
    { arbitrary: fc.nat(2).map((i) => [(xs) => xs[i], (row) => row[i]]), weight: 3 },
    fc.integer({ min: -3, max: 3 }).map((value) => [() => value, () => value]),
  );
  const shallow = fc.oneof(leaf, combine(operations, leaf));
  const expression = fc.oneof(shallow, combine(operations, shallow));
  const relations = Object.entries(comparisons).map(([op, test]) => [
    (a, b) => linear([1], [a], op, b),
    (a, b) => !Number.isNaN(a + b) && test(a, b),
  ]);
  const atom = combine(relations, expression);
  const formula = fc.oneof(atom, combine(connectives, fc.oneof(atom, combine(connectives, atom))));
  const values = fc.uniqueArray(fc.integer({ min: -7, max: 7 }), { minLength: 1, maxLength: 5 });
  const three = fc.tuple(values, values, values);

  it("agree with brute force, posted and reified", () => {
    const property = fc.property(three, formula, strength, (given, [make, holds], strength) => {
      const rows = tuples(given);
      const posted = modelOver(given);
      posted.model.post(make(posted.xs), { strength });
      expect(solutionsOf(posted.model, posted.xs)).toEqual(printed(rows.filter(holds)));
      const { model, xs } = modelOver([[0, 1, 2], ...given]);
      model.post(solver.reify(xs[0], make(xs.slice(1))), { strength });
      const flagged = rows.map((row) => [Number(holds(row)), ...row]);
      expect(solutionsOf(model, xs, { order: "input" })).toEqual(printed(flagged));
    });
    fc.assert(property, { seed: 4, numRuns: 800 });
  });

  it("can be optimised, and read from a solution", () => {
    const property = fc.property(three, expression, (given, [make, evaluate]) => {
      const { model, xs } = modelOver(given);
      const reached = tuples(given).map(evaluate).filter(Number.isFinite);
      const objective = make(xs);
      const found = [model.minimize(objective), model.maximize(objective)];
      expect(found.map(({ solution }) => solution?.value(objective))).toEqual(
        [Math.min, Math.max].map((best) => (reached.length ? best(...reached) + 0 : undefined)),
      );
    });
    fc.assert(property, { seed: 5, numRuns: 500 });
  });

  it("step through a wide domain by its remainder", () => {
    const model = new Model();
    const x = model.intVar(-2500, 2500);
    model.post(mod(x, 1000).eq(7));
    expect(solutionsOf(model, [x])).toEqual(printed([[-1993], [-993], [7], [1007], [2007]]));
    expect(model.statistics.failures).toBe(0);
  });
});
