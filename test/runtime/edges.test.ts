import fc from "fast-check";
import { afterEach, describe, expect, it, vi } from "vitest";
import { edgeCases } from "../../bench/edge-cases.js";
import * as catalog from "../../generated/index.js";
import * as runtime from "../../runtime/index.js";
import { Creep } from "../../runtime/arithmetic/creep.js";
import { Store } from "../../runtime/kernel/store.js";
import { checking } from "../../runtime/search/checker.js";
import { tuples } from "./brute-force.js";

const { Model, LimitError, abs, div, implies, linear, max, min, mod, rem, sum, truth } = runtime;
const WIDE = 1e9;

afterEach(() => vi.restoreAllMocks());

/** A signal that gives up after so many looks at it. */
function after(looks) {
  return {
    get aborted() {
      return looks-- <= 0;
    },
  };
}

describe("edge cases", () => {
  const { every, byDefault } = edgeCases(runtime, catalog);

  it.each(every)("%s", (name, right, run) => {
    // Listing every solution of that one takes thousands of conflicts.
    const searches = name === "four prices" ? [{}] : [{ order: "input" }, { learning: true }];
    for (const search of searches) expect(run({ ...search, nodeLimit: 50_000 })).toEqual(right);
  });

  it.each(byDefault)("%s", (_, right, run) => {
    expect(run({ nodeLimit: 50_000 })).toEqual(right);
  });

  it("names the value that a parameter repeats", () => {
    const model = new Model();
    const counts = [1, 1].map((val) => ({ val, noccurrence: model.intVar(0, 2) }));
    expect(() => model.post(catalog.globalCardinality([1, 1], counts))).toThrow(/distinct.* by 1/);
  });

  it("keeps sparse domains as small as dense ones", () => {
    const cellsFor = (values) => new Model().intVars(10_000, values)[0].owner.space.store.top;
    expect(cellsFor([0, 12_345_678])).toBeLessThan(2 * cellsFor([0, 1]));
  });

  it.each(["disjunctive", "or"])("solves a shop with %s as easily in a finer unit", (form) => {
    const nodesAt = (unit) => {
      const model = new Model();
      const end = model.intVar(0, 400 * unit);
      const machines = Array.from({ length: 6 }, () => []);
      for (let job = 0; job < 6; job++) {
        let ready = 0;
        for (let step = 0; step < 6; step++) {
          const duration = unit * (1 + ((7 * job * job + 5 * step * step + job * step) % 10));
          const origin = model.intVar(0, 400 * unit);
          model.post(origin.ge(ready));
          ready = origin.plus(duration);
          machines[(job * 2 + (job % 2 ? 5 * step : step)) % 6].push({ origin, duration });
        }
        model.post(end.ge(ready));
      }
      const before = (a, b) => a.origin.plus(a.duration).le(b.origin);
      for (const tasks of machines) {
        const apart = (a, i) =>
          tasks.slice(i + 1).map((b) => runtime.or(before(a, b), before(b, a)));
        model.post(form === "or" ? tasks.flatMap(apart) : catalog.disjunctive(tasks));
      }
      const { status, bound } = model.minimize(end, { nodeLimit: 50_000 });
      expect(status).toBe("complete");
      return [bound / unit, model.statistics.nodes];
    };
    const [[best, coarse], [same, fine]] = [1, 1000].map(nodesAt);
    expect(same).toBe(best);
    expect(fine).toBeLessThan(2 * coarse);
  });
});

describe("bounds that creep", () => {
  const small = fc.integer({ min: -3, max: 3 });
  const row = fc.tuple(fc.array(small, { minLength: 3, maxLength: 3 }), small, fc.nat(5));

  it("deduces nothing that a solution breaks", () => {
    const triples = tuples([0, 1, 2].map(() => [0, 1, 2, 3, 5, 8]));
    const rows = fc.array(fc.array(row, { minLength: 1, maxLength: 2 }), { maxLength: 6 });
    fc.assert(
      fc.property(fc.constantFrom(...triples), rows, (solution, choices) => {
        const store = new Store();
        const xs = solution.map(() => store.variable(0, WIDE));
        const creep = new Creep(store, 5000);
        // The last alternative holds, with little slack.
        for (const alternatives of choices) {
          creep.noteAny(
            alternatives.map(([factors, limit, slack], i) => {
              const total = factors.reduce((total, a, j) => total + a * solution[j], 0);
              return [factors, xs, i === alternatives.length - 1 ? total + (slack >> 2) : limit];
            }),
          );
        }
        const hull = creep.deduce();
        expect(hull).toBeDefined();
        xs.forEach((x, i) => {
          const [low, high] = hull.get(x) ?? [0, WIDE];
          expect(low <= solution[i] && solution[i] <= high).toBe(true);
        });
      }),
      { seed: 1, numRuns: 500 },
    );
  });

  it("gives right reasons, and the optimum that stepping finds", () => {
    const forms = [
      (x, y, _, k) => x.plus(k).le(y),
      (x, y, z, k) => x.plus(z).plus(k).le(y),
      (x, y, z) => max(x, z).le(y),
      (x, y, z, k) => max(x, z).ge(y.plus(k)),
      (x, y, _, k) => x.eq(y.plus(k)),
      (x, y) => catalog.strictlyIncreasing([x, y]),
    ];
    const index = fc.nat(2);
    const link = fc.tuple(fc.constantFrom(...forms), index, index, index, fc.nat(1));
    const concluded = vi.spyOn(Creep.prototype, "conclude");
    const optimum = (links, search) => {
      const model = new Model();
      const bs = model.boolVars(links.length);
      const xs = model.intVars(3, 0, 12_000);
      links.forEach(([form, x, y, z, k], i) =>
        model.post(implies(bs[i].eq(1), form(xs[x], xs[(x + 1 + (y & 1)) % 3], xs[z], k))),
      );
      return model.maximize(sum(bs), { ...search, nodeLimit: 300 });
    };
    fc.assert(
      fc.property(fc.array(link, { minLength: 4, maxLength: 5 }), (links) => {
        const plain = optimum(links, { order: "input", valueOrder: "split" });
        const learnt = optimum(links, checking());
        if (plain.status === "complete" && learnt.status === "complete")
          expect(learnt.bound).toBe(plain.bound);
      }),
      {
        seed: 1,
        numRuns: 3,
        examples: [
          [
            [
              [forms[1], 0, 0, 2, 1],
              [forms[2], 1, 1, 2, 0],
            ],
          ],
        ],
      },
    );
    expect(concluded.mock.results.some(({ value }) => value === false)).toBe(true);
  });

  it("does not blame a circle on what has no part in it", () => {
    const model = new Model();
    const [x, y, z] = model.intVars(3, 0, WIDE);
    const bs = model.boolVars(40);
    const [first, second] = model.boolVars(2);
    model.post([x.lt(y), implies(first.eq(1), y.plus(z).le(x)), implies(second.eq(1), y.le(x))]);
    const result = model.maximize(sum([...bs, first, second]), { nodeLimit: 2000 });
    expect([result.status, result.bound]).toEqual(["complete", 40]);
  });

  describe("where no circle is found", () => {
    const blind = () => {
      vi.spyOn(Creep.prototype, "noteAny").mockImplementation(() => undefined);
      const model = new Model();
      const x = model.intVar(0, WIDE);
      model.post(catalog.strictlyIncreasing([x, x]));
      return model;
    };

    it("stops a search inside one propagator", async () => {
      expect(blind().solve({ timeLimit: 5 }).status).toBe("time-limit");
      expect((await blind().solveAsync({ signal: AbortSignal.timeout(5) })).status).toBe("aborted");
    });

    it("stops propagate(), which can then go on", () => {
      const model = blind();
      expect(model.propagate({ timeLimit: 5 })).toBe(true);
      expect(model.propagate({ signal: after(3) })).toBe(true);
      vi.restoreAllMocks();
      expect(model.propagate()).toBe(false);
    });
  });
});

describe("numbers past 2^30", () => {
  const floored = (a, b) => ((a % b) + b) % b;
  const operations = [
    [(a, b) => a.plus(b), (a, b) => a + b],
    [(a, b) => a.minus(b), (a, b) => a - b],
    [(a, b) => a.times(b), (a, b) => a * b],
    [(a, b) => a.times(b), (a, b) => a * b],
    [(a) => a.times(a), (a) => a * a],
    [(a) => a.times(-40_009), (a) => a * -40_009n],
    [(a) => abs(a), (a) => (a < 0n ? -a : a)],
    [max, (a, b) => (a > b ? a : b)],
    [min, (a, b) => (a < b ? a : b)],
    [div, (a, b) => a / b],
    [rem, (a, b) => a % b],
    [mod, floored],
  ];
  const { tree } = fc.letrec((tie) => ({
    tree: fc.tuple(fc.constantFrom(...operations), tie("operand"), tie("operand")),
    operand: fc.oneof({ maxDepth: 2 }, fc.nat(2), tie("tree")),
  }));
  const build = (node, leaves, side) =>
    typeof node === "number"
      ? leaves[node]
      : node[0][side](
          ...node.slice(1, 1 + (node[0][1].length || 2)).map((it) => build(it, leaves, side)),
        );
  /** Undefined for a division by zero. */
  const evaluate = (node, values) => {
    try {
      return build(node, values.map(BigInt), 1);
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
    }
  };
  const value = fc.oneof(...[3, 70_000, 70_000, WIDE].map((max) => fc.integer({ min: -max, max })));
  const domains = fc.array(fc.uniqueArray(value, { minLength: 2, maxLength: 3 }), {
    minLength: 3,
    maxLength: 3,
  });
  const comparisons = {
    eq: (a, b) => a === b,
    ne: (a, b) => a !== b,
    le: (a, b) => a <= b,
    gt: (a, b) => a > b,
  };

  /** Counts the cases that are not refused. */
  function exactly(property) {
    let answered = 0;
    const run = (...drawn) => {
      try {
        property(...drawn);
        answered++;
      } catch (error) {
        if (!(error instanceof LimitError)) throw error;
      }
    };
    const comparison = fc.constantFrom(...Object.keys(comparisons));
    const numRuns = Number(process.env.RUNS ?? 130);
    fc.assert(fc.property(tree, domains, comparison, fc.nat(), run), {
      seed: 1,
      numRuns,
      endOnFailure: true,
    });
    expect(answered).toBeGreaterThan(0.6 * numRuns);
  }

  it("compares them as big integers do, also under a condition", () => {
    exactly((node, domains, name, pick) => {
      const all = tuples(domains).map((values) => evaluate(node, values));
      const safe = all.filter((it) => it !== undefined && Number.isSafeInteger(Number(it)));
      const limit = safe[pick % safe.length] ?? 0n;
      const holding = all.filter((it) => it !== undefined && comparisons[name](it, limit)).length;
      for (const search of [{ order: "input" }, checking()]) {
        const model = new Model();
        const xs = domains.map((domain) => model.intVar(domain));
        const constraint = build(node, xs, 0)[name](Number(limit));
        model.post(pick % 2 ? constraint : runtime.not(constraint));
        const count = pick % 2 ? holding : all.length - holding;
        expect(model.count({ ...search, nodeLimit: 1000 }), `${constraint}`).toEqual({
          status: "complete",
          count,
        });
      }
    });
  });

  it("optimises and evaluates them", () => {
    exactly((node, domains, _, pick) => {
      const all = tuples(domains)
        .flatMap((values) => evaluate(node, values) ?? [])
        .map(Number);
      const [goal, best] =
        pick % 2 ? ["minimize", Math.min(...all)] : ["maximize", Math.max(...all)];
      const model = new Model();
      const objective = build(
        node,
        domains.map((domain) => model.intVar(domain)),
        0,
      );
      const { bound, solution } = model[goal](objective, pick % 4 < 2 ? { order: "input" } : {});
      expect(bound).toBe(best);
      if (solution) expect(solution.value(objective) + 0).toBe(best);
    });
  });

  it("reports levels in the user's unit", () => {
    const model = new Model();
    const [x, y] = model.intVars(2, 0, 1e6);
    model.post(x.plus(y).ge(1_500_000));
    const cost = sum([x, y, 7], [1_000_003, 999_983, 1]);
    expect(model.minimize([truth(y.gt(900_000)), cost, x]).bound).toEqual([
      0, 1_499_986_500_007, 600_000,
    ]);
  });

  it("refuses what a solution could need", () => {
    const model = new Model();
    const [x, y, z, w] = model.intVars(4, 1, WIDE);
    expect(() => model.post(x.times(y).eq(z.times(w)))).toThrow(
      /_1\*_2 ranges over .* exact arithmetic/,
    );
    expect(() => model.post(catalog.alldifferent([x.times(y), z]))).toThrow(LimitError);
    expect(() => model.maximize(x.times(y))).toThrow(/the best _1\*_2 found is beyond/);
    expect(model.minimize(x.times(y)).bound).toBe(1);
  });
});

describe("simplifying", () => {
  it("keeps the optimum", () => {
    const small = fc.integer({ min: -2, max: 2 });
    const factors = fc.array(fc.constantFrom(0, 0, 1, 1, -1, 2), { minLength: 4, maxLength: 4 });
    const row = fc.tuple(factors, fc.constantFrom("=", "<=", ">=", "!="), small);
    fc.assert(
      fc.property(fc.array(row, { minLength: 1, maxLength: 4 }), small, small, (rows, a, b) => {
        const model = new Model();
        const xs = model.intVars(4, -3, 3);
        for (const [coefficients, op, rhs] of rows) model.post(linear(coefficients, xs, op, rhs));
        const objective = sum([sum(xs, rows[0][0]), sum(xs, rows.at(-1)[0]), xs[0]], [a, b, 1]);
        const { bound } = model.minimize(objective, { order: "input" });
        expect(model.minimize(objective).bound).toBe(bound);
      }),
      { seed: 1, numRuns: Number(process.env.RUNS ?? 100) },
    );
  });
});

it("warns once of a misspelt option, and names the right one", () => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => undefined);
  const model = new Model();
  const spellings = {
    timelimit: "timeLimit",
    timeout: "timeLimit",
    node_limit: "nodeLimit",
    variables: "vars",
    sead: "seed",
    onsolution: "onSolution",
    assumptions: "assume",
  };
  for (const [wrong, right] of Object.entries(spellings)) {
    warn.mockClear();
    for (const seed of [1, 2]) expect(model.solve({ [wrong]: 1, seed }).status).toBe("complete");
    expect(warn.mock.calls).toEqual([[expect.stringMatching(`^solve: .* ${wrong} .* ${right}$`)]]);
  }
});
