/** Small inputs of the kinds on which solvers are known to go wrong. */
import { describe, expect, it } from "vitest";
import { linear, Model, not } from "../../runtime/index.js";
import type { Constraint, IntVar } from "../../runtime/index.js";
import { loadConstraints } from "../support/compile.js";
import { catalogDefinition } from "../support/index.js";

const names =
  "nvalue alldifferent increasing circuit inverse cumulative global_cardinality among_modulo all_equal sum_ctr";
const catalog = await loadConstraints(names.split(" ").map(catalogDefinition));

describe.each(["full", "fast", "exhaustive"] as const)("at strength %s", (strength) => {
  function solutions(
    domains: number[][],
    constrain: (...vars: IntVar[]) => Constraint,
  ): number[][] {
    const model = new Model();
    const vars = domains.map((values) => model.intVar(values));
    model.post(constrain(...vars), { strength });
    return Array.from(model.solutions({ vars, order: "input" }), (solution) =>
      solution.values(vars),
    );
  }

  it("one variable in two places", () => {
    expect(
      solutions(
        [
          [2, 3],
          [3, 4],
        ],
        (c, d) => catalog.nvalue(d, [1, d, c, 1]),
      ),
    ).toEqual([[2, 3]]);
  });

  it.each(["alldifferent", "increasing", "circuit", "inverse"])(
    "%s holds of an empty collection",
    (name) => {
      expect(solutions([], () => catalog[name]([]))).toEqual([[]]);
      expect(catalog[name].holds([])).toBe(true);
    },
  );

  it("a circuit on one node is its loop", () => {
    expect(solutions([[0, 1, 2]], (succ) => catalog.circuit([{ index: 1, succ }]))).toEqual([[1]]);
  });

  it("a task of zero duration needs no resource", () => {
    const found = solutions([[0, 1, 2, 3, 4, 5]], (origin) =>
      catalog.cumulative([{ origin, duration: 0, height: 2 }], 1),
    );
    expect(found).toHaveLength(6);
  });

  it("a repeated parameter is an error that names the restriction and the value", () => {
    const post = () =>
      solutions([[1, 2]], (x) =>
        catalog.global_cardinality(
          [x],
          [
            { val: 1, noccurrence: 1 },
            { val: 1, noccurrence: 0 },
          ],
        ),
      );
    expect(post).toThrow(/distinct.*\b1\b/);
  });

  it("negative values", () => {
    expect(
      solutions([[-3, -2, -1, 0, 1, 2, 3]], (x) => catalog.among_modulo(1, [x], 1, 3)),
    ).toEqual([[-2], [1]]);
  });

  it("negative terms", () => {
    const domains = [
      [-1, 0, 1],
      [-1, 0, 1],
    ];
    expect(solutions(domains, (a, b) => linear([1, 1], [a, b], "=", 0))).toHaveLength(3);
    expect(solutions(domains, (a, b) => catalog.sum_ctr([a, b], "=", 0))).toHaveLength(3);
  });

  it("sums past 32 bits", () => {
    const digits = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10];
    expect(
      solutions([digits, digits], (x, y) => linear([214748365, -1], [x, y], ">=", 2147483650)),
    ).toEqual([]);
    const large = [2 ** 30 - 2, 2 ** 30 - 1];
    expect(solutions([large], (x) => catalog.sum_ctr([x, x, x, x], "<", 0))).toEqual([]);
  });

  it("negation on constants", () => {
    expect(solutions([], () => not(catalog.all_equal([2, 2])))).toEqual([]);
  });

  it("sparse domains cost about as much memory as dense ones", () => {
    const [dense, sparse] = [1, 12345678].map((high) => {
      const model = new Model();
      const before = process.memoryUsage().arrayBuffers;
      const xs = model.intVars(10_000, [0, high]);
      model.post(catalog.increasing(xs), { strength });
      model.post(xs[0].ne(0));
      expect(xs[0].values()).toEqual([high]);
      return process.memoryUsage().arrayBuffers - before;
    });
    // A bit for each value between the bounds would take 15 GB. The floor allows for a collection.
    expect(sparse).toBeLessThan(4 * Math.max(dense, 4_000_000));
  });
});
