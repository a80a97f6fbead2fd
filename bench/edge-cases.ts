/** Small inputs on which solvers hang, refuse or go wrong, with their right answers. */
import type * as Catalog from "adl-compiler/catalog";
import type * as Runtime from "adl-compiler/runtime";
import type { Constraint, IntInput, IntVar, Model, SearchOptions } from "adl-compiler/runtime";

type Answer = number | string | number[] | number[][];

/** It gives its answer, or else the status of the limit that stopped it. */
export type EdgeCase = [name: string, right: Answer, run: (search: SearchOptions) => Answer];

type Build<Result> = (xs: IntVar[], model: Model) => Result;
type Domains = [count: number, min: number, max: number];

export const NONE = "no solution";
const WIDE = 1e9;

/** The cases for every search, and those that only the default one must answer. */
export function edgeCases(
  runtime: typeof Runtime,
  c: typeof Catalog,
): Record<"every" | "byDefault", EdgeCase[]> {
  const { Model, MAXINT, MININT, abs, and, div, implies, max, min, mod, not, or, sum } = runtime;

  function posted([count, low, high]: Domains, build: Build<Constraint[]>): [Model, IntVar[]] {
    const model = new Model();
    const xs = model.intVars(count, low, high);
    model.post(build(xs, model));
    return [model, xs];
  }
  const list =
    (domains: Domains, build: Build<Constraint[]>) =>
    (search: SearchOptions): Answer => {
      const [model, xs] = posted(domains, build);
      const found: number[][] = [];
      const { status } = model.count({ ...search, onSolution: (it) => found.push(it.values(xs)) });
      return status !== "complete" ? status : found.length > 0 ? found.sort() : NONE;
    };
  const count =
    (domains: Domains, build: Build<Constraint[]>) =>
    (search: SearchOptions): Answer => {
      const result = posted(domains, build)[0].count(search);
      return result.status === "complete" ? result.count : result.status;
    };
  const impossible = (name: string, build: Build<Constraint[]>, low = 0, high = WIDE): EdgeCase => [
    name,
    NONE,
    (search) => {
      const { status, solution } = posted([4, low, high], build)[0].solve(search);
      return status !== "complete" ? status : (solution?.toString() ?? NONE);
    },
  ];
  const best =
    (goal: "minimize" | "maximize", domains: Domains, build: Build<[IntInput, ...Constraint[]]>) =>
    (search: SearchOptions): Answer => {
      const model = new Model();
      const [objective, ...constraints] = build(model.intVars(...domains), model);
      model.post(constraints);
      const { status, solution, bound } = model[goal](objective, search);
      if (status !== "complete") return status;
      const value = solution?.value(objective) ?? NONE;
      return value === bound ? value : `${value} with the bound ${bound}`;
    };
  const tasks = (
    origins: IntVar[],
    duration: IntInput = 1,
  ): { origin: IntVar; duration: IntInput }[] => origins.map((origin) => ({ origin, duration }));
  const pairs = (xs: IntVar[]): IntVar[][] => xs.flatMap((x, i) => (i % 2 ? [] : [[x, xs[i + 1]]]));
  const linked = (size: number): EdgeCase => [
    `2x - y over ${size} pairs with x = y`,
    100 * size,
    best("maximize", [2 * size, 0, 100], (xs) => [
      sum(pairs(xs).map(([x, y]) => x.times(2).minus(y))),
      ...pairs(xs).map(([x, y]) => x.eq(y)),
    ]),
  ];
  const capped = (size: number): EdgeCase => [
    `a capped sum of ${size}`,
    50 * size,
    best("maximize", [size, 0, 100], (xs) => [sum(xs), sum(xs).le(50 * size)]),
  ];

  const every: EdgeCase[] = [
    [
      "one variable in two places",
      [[2, 3]],
      list([2, 2, 4], ([x, d]) => [x.le(3), d.ge(3), c.nvalue(d, [1, d, x, 1])]),
    ],
    [
      "empty collections",
      1,
      count([0, 0, 0], () => [c.alldifferent([]), c.increasing([]), c.circuit([]), c.inverse([])]),
    ],
    ["a circuit of one", [[1]], list([1, 0, 3], ([succ]) => [c.circuit([{ index: 1, succ }])])],
    [
      "zero duration",
      6,
      count([1, 0, 5], ([origin]) => [c.cumulative([{ origin, duration: 0, height: 2 }], 1)]),
    ],
    ["negative values", [[-2], [1]], list([1, -3, 3], (xs) => [c.amongModulo(1, xs, 1, 3)])],
    ["negative terms", 3, count([2, -1, 1], ([a, b]) => [a.plus(b).eq(0)])],
    impossible("32-bit overflow", ([x, y]) => [x.times(214748365).minus(y).ge(2147483650)], 1, 10),
    impossible("negation on constants", () => [not(c.allEqual([2, 2]))], 0, 1),

    impossible("x > y > x", ([x, y]) => [x.gt(y), y.gt(x)], MININT, MAXINT),
    impossible("a circle of equations", ([x, y, z]) => [x.eq(y.plus(1)), y.eq(z), z.ge(x)]),
    impossible("a circle of sums", ([x, y, z]) => [x.plus(y).le(z), z.lt(x)]),
    impossible("a circle with factors", ([x, y]) => [
      x.times(2).lt(y.times(3)),
      y.times(3).lt(x.times(2)),
    ]),
    impossible("a circle of 1,000", (_, model) =>
      model
        .intVars(1000, 0, WIDE)
        .map((x, i, xs) => x.le(xs[(i + 1) % 1000].minus(Number(i === 0)))),
    ),
    impossible("a circle through a long sum", ([x], model) => [
      sum([x, ...model.intVars(20, 0, WIDE)]).eq(model.intVar(0, WIDE)),
      sum([x, ...model.intVars(20, 0, 5)]).lt(x),
    ]),
    impossible("sums that exceed each other", ([x, y, z, w]) => [
      x.plus(y).gt(z.plus(w)),
      z.plus(w).gt(x.plus(y)),
    ]),
    impossible("max(x, y) < x", ([x, y]) => [max(x, y).lt(x)]),
    impossible("min(x, y) > x", ([x, y]) => [min(x, y).gt(x)]),
    impossible("a maximum above all", ([x, y, z]) => [x, y, z].map((it) => max(x, y, z).gt(it))),
    impossible("abs(x) < x", ([x]) => [abs(x).lt(x)], -WIDE, WIDE),
    impossible("x / 1 < x", ([x]) => [div(x, 1).lt(x)]),
    impossible("x·y < x", ([x, y]) => [x.times(y).lt(x)], 1),
    impossible("a circle under a condition", ([x, y], model) => {
      const b = model.boolVar();
      return [implies(b.eq(1), and(x.lt(y), y.lt(x))), b.eq(1)];
    }),
    [
      "circles under decisions",
      NONE,
      (search) => {
        const [model, [b]] = posted([1, 0, 1], ([b], model) => {
          const [x, y, z] = model.intVars(3, 0, WIDE);
          return [x.lt(y), or(b.eq(1), y.le(x)), or(b.eq(0), y.plus(z).le(x))];
        });
        const { status, solution } = model.solve({ ...search, vars: [b] });
        return status !== "complete" ? status : (solution?.toString() ?? NONE);
      },
    ],
    [
      "a circle that ends far away",
      [[0, 0]],
      list([2, 0, WIDE], ([x, y]) => [x.times(1e6).le(y.times(999_999)), y.le(x)]),
    ],
    [
      "a maximum that ends far away",
      3,
      count([2, 0, WIDE], ([x, y]) => [y.le(2), max(x, y).gt(x)]),
    ],
    impossible("x = 2a = 2b + 1", ([x, a, b]) => [x.eq(a.times(2)), x.eq(b.times(2).plus(1))]),
    impossible("3x = 2a = 2b + 1", ([x, a, b]) => [
      x.times(3).eq(a.times(2)),
      x.times(3).eq(b.times(2).plus(1)),
    ]),
    impossible("x = 6a + 4b = 2c + 1", ([x, a, b, d]) => [
      x.eq(sum([a, b], [6, 4])),
      x.eq(d.times(2).plus(1)),
    ]),
    impossible("an even sum, an odd difference", ([x, y, a, b]) => [
      x.plus(y).eq(a.times(2)),
      x.minus(y).eq(b.times(2).plus(1)),
    ]),
    impossible("remainders that differ", ([x]) => [mod(x, 4).eq(0), mod(x, 6).eq(1)]),
    impossible("x = 4a = 4b + r, r in 1..3", ([x, a, b], model) => [
      x.eq(a.times(4)),
      x.eq(b.times(4).plus(model.intVar(1, 3))),
    ]),
    impossible("x mod y ≥ y", ([x, y]) => [mod(x, y).ge(y)], 1),
    impossible("x mod y > x", ([x, y]) => [mod(x, y).gt(x)], 1),
    impossible("x / y > x", ([x, y]) => [div(x, y).gt(x)], 1),
    impossible("alldifferent([x, y, x])", ([x, y]) => [c.alldifferent([x, y, x])]),
    impossible("strictly_increasing([x, x])", ([x]) => [c.strictlyIncreasing([x, x])]),
    impossible("strictly_decreasing([x, y, x])", ([x, y]) => [c.strictlyDecreasing([x, y, x])]),
    impossible("increasing, and not", ([x, y, z]) => [c.increasing([x, y, z]), z.lt(x)]),
    impossible("windows with one sum", ([x, y, z]) => [
      c.slidingSum(5e8, 5e8, 2, [x, y, z]),
      x.lt(z),
    ]),
    impossible("all_equal, and not", ([x, y, z]) => [c.allEqual([x, y, z]), z.lt(x)]),
    impossible("a circle of precedence", ([x, y], model) => [
      c.precedence(tasks([x, y, x], model.intVar(1, 5))),
    ]),
    impossible("lex_less([x], [x])", ([x]) => [c.lexLess([x], [x])]),
    impossible("maximum below an item", ([m, x, y]) => [c.maximum(m, [x, y]), m.lt(x)]),
    impossible("minimum below all", ([m, x, y]) => [c.minimum(m, [x, y]), m.lt(x), m.lt(y)]),
    impossible("sum_ctr below a term", ([x, y]) => [c.sumCtr([x, y], "<", x)]),
    impossible("a task that ends before it starts", ([origin, end]) => [
      c.cumulative([{ origin, duration: 1, end, height: 1 }], 1),
      end.le(origin),
    ]),

    ["x·y = 12", 6, count([2, 1, 32768], ([x, y]) => [x.times(y).eq(12)])],
    [
      "x·y = 12, of any sign and size",
      12,
      count([2, MININT, MAXINT], ([x, y]) => [x.times(y).eq(12)]),
    ],
    ["x² + y² = 25", 4, count([2, 0, WIDE], ([x, y]) => [x.times(x).plus(y.times(y)).eq(25)])],
    [
      "a product of 10^12",
      [[999_983, 1_000_003]],
      list([2, 990_000, 1_010_000], ([x, y]) => [x.lt(y), x.times(y).eq(999_983 * 1_000_003)]),
    ],
    [
      "four prices",
      [[120, 125, 150, 316]],
      list([4, 1, 711], ([a, b, d, e]) => [
        c.increasing([a, b, d, e]),
        sum([a, b, d, e]).eq(711),
        a.times(b).times(d).times(e).eq(711_000_000),
      ]),
    ],
    ["x·y in {12, 35}", 10, count([2, 0, WIDE], ([x, y]) => [x.times(y).in([12, 35])])],
    ["3x + 2y in {6, 7}", 3, count([2, 0, WIDE], (xs) => [sum(xs, [3, 2]).in([6, 7])])],
    [
      "large prices within a budget",
      11,
      count([2, 0, WIDE], (xs) => [sum(xs, [5e9, 7e9]).le(21e9)]),
    ],
    [
      "a hundred prices in cents",
      1,
      count([100, 0, 1e6], (xs) => [
        c.scalarProduct(
          xs.map((x) => ({ coeff: 1e6, var: x })),
          "<=",
          999_999,
        ),
      ]),
    ],
    [
      "a percentage in cents",
      [[500_000_000]],
      list([1, 0, WIDE], ([x]) => [div(x.times(119), 100).eq(595_000_000)]),
    ],
    [
      "an objective past 2^30",
      1.5e9,
      best("minimize", [2, 0, 1000], ([x, y]) => [sum([x, y], [1e6, 1e6]), x.plus(y).ge(1500)]),
    ],
    [
      "the same with no common factor",
      1_499_984_500,
      best("minimize", [2, 0, 1000], ([x, y]) => [
        sum([x, y], [1_000_003, 999_983]),
        x.plus(y).ge(1500),
      ]),
    ],
  ];
  const byDefault: EdgeCase[] = [
    linked(10),
    linked(2000),
    capped(6),
    capped(2000),
    [
      "sums with caps of their own",
      500,
      best("maximize", [12, 0, 100], (xs, model) => {
        const [first, second] = [xs.slice(0, 6), xs.slice(6)];
        const total = model.intVar(0, 600);
        return [
          sum(second).times(2).plus(total),
          total.eq(sum(first)),
          sum(first).le(300),
          sum(second).le(100),
        ];
      }),
    ],
    impossible("either of two circles", ([x, y, z]) => [
      or(and(x.lt(y), y.lt(x)), and(x.lt(z), z.lt(x))),
    ]),
    impossible("x = y ≠ x", ([x, y]) => [x.eq(y), x.ne(y)]),
    [
      "the greatest product",
      1e12,
      best("maximize", [2, 0, 2e6], ([x, y]) => [x.times(y), x.le(1e6), y.le(x)]),
    ],
    [
      "the least of two squares",
      50,
      best("minimize", [2, 0, WIDE], ([x, y]) => [x.times(x).plus(y.times(y)), x.plus(y).ge(10)]),
    ],
    [
      "the greater of two bills",
      5_000_015_000,
      best("minimize", [2, 0, 10_000], ([x, y]) => [
        max(x.times(1_000_003), y.times(999_983)),
        x.plus(y).eq(10_000),
      ]),
    ],
  ];
  return { every, byDefault };
}
