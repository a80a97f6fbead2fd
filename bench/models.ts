import { nodes, range, variables } from "./builder.js";
import type { Builder, Goal, Instance, Line, Variable } from "./builder.js";
import { Random } from "./random.js";

type Build = (m: Builder, n: number, random: Random) => Goal;

const ones = (line: Line): number[] => line.map(() => 1);

/** `count` variables, each over four random values of `1..top`. */
function sparse(m: Builder, random: Random, count: number, top: number): Variable[] {
  return range(count).map(() => m.intVarOf(random.pick(4, range(top, 1))));
}

/** The sum of a random price for the value, of `1..top`, that each variable takes. */
function price(m: Builder, random: Random, vars: Line, top: number): Variable {
  const parts = vars.map((x) => {
    const part = m.intVar(0, 99);
    const prices = range(top).map(() => random.int(0, 99));
    m.element_var(x, prices, part);
    return part;
  });
  const total = m.intVar(0, 99 * vars.length);
  m.linear(ones(parts), parts, "=", total);
  return total;
}

/** Gecode has a propagator of its own for each constraint of these. */
const native: Record<string, Build> = {
  queens(m, n) {
    const queens = variables(m, n, 1, n);
    m.alldifferent(queens);
    for (const slope of [1, -1])
      m.alldifferent_cst(queens.map((x, i) => ({ var: x, cst: slope * i })));
    return { vars: queens, order: "first-fail" };
  },

  latin_square(m, n, random) {
    const [rowShift, columnShift, symbols] = [0, 0, 1].map((from) =>
      random.shuffle(range(n, from)),
    );
    const cells = rowShift.map((a) =>
      columnShift.map((b) => (random.int(1, 100) <= 42 ? m.intVar(1, n) : symbols[(a + b) % n])),
    );
    for (const i of range(n)) {
      m.alldifferent(cells[i]);
      m.alldifferent(cells.map((row) => row[i]));
    }
    return { vars: cells.flat().filter((x) => typeof x !== "number"), order: "first-fail" };
  },

  golomb(m, n) {
    const marks = [m.intVar(0, 0), ...variables(m, n - 1, 1, n * n)];
    const gaps = marks.flatMap((near, i) =>
      marks.slice(i + 1).map((far) => {
        const gap = m.intVar(1, n * n);
        m.linear([1, -1], [far, near], "=", gap);
        return gap;
      }),
    );
    m.alldifferent(gaps);
    return { vars: marks, order: "input", minimize: marks[n - 1] };
  },

  magic_sequence(m, n) {
    const counts = variables(m, n, 0, n - 1);
    m.global_cardinality(
      counts,
      counts.map((noccurrence, val) => ({ val, noccurrence })),
    );
    m.linear(range(n, -1), counts, "=", 0);
    m.linear(ones(counts), counts, "=", n);
    return { vars: counts, order: "input" };
  },

  langford(m, n) {
    const at = variables(m, 2 * n, 1, 2 * n);
    const who = variables(m, 2 * n, 1, 2 * n);
    for (const k of range(n)) m.linear([1, -1], [at[n + k], at[k]], "=", k + 2);
    m.inverse(nodes(at).map((node, i) => ({ ...node, pred: who[i] })));
    return { vars: [...at, ...who], order: "first-fail" };
  },

  salesman(m, n, random) {
    const next = variables(m, n, 1, n);
    m.circuit(nodes(next));
    return { vars: next, order: "first-fail", minimize: price(m, random, next, n) };
  },

  dominating_queens(m, n, random) {
    const squares = range(n * n, 1);
    const sees = (s: number, t: number): boolean => {
      const rows = Math.abs(Math.floor((s - 1) / n) - Math.floor((t - 1) / n));
      const columns = Math.abs(((s - 1) % n) - ((t - 1) % n));
      return rows === 0 || columns === 0 || rows === columns;
    };
    const guarded = random.pick(n * n - 2 * n, squares);
    const guards = guarded.map((s) => m.intVarOf(squares.filter((t) => sees(s, t))));
    const used = m.intVar(1, n);
    m.nvalue(used, guards);
    return { vars: guards, order: "first-fail", minimize: used };
  },

  project_schedule(m, n, random) {
    const durations = range(n).map(() => random.int(1, 5));
    const starts = variables(m, n, 0, 5 * n);
    const ends = variables(m, n, 0, 5 * n);
    const span = m.intVar(0, 5 * n);
    for (const i of range(n)) {
      m.linear([1, -1], [ends[i], starts[i]], "=", durations[i]);
      if (i > 3) m.linear([1, -1], [ends[random.int(0, i - 1)], starts[i]], "<=", 0);
    }
    m.maximum(span, ends);
    for (let resource = 0; resource < 2; resource++) {
      const tasks = durations.map((duration, i) => ({
        origin: starts[i],
        duration,
        end: ends[i],
        height: random.int(1, 5),
      }));
      m.cumulative(tasks, 8);
    }
    return { vars: starts, order: "first-fail", minimize: span };
  },

  car_sequencing(m, n, random) {
    const kinds = range(7, 1);
    const line = variables(m, n, 1, 7);
    m.global_cardinality(
      line,
      kinds.map((val) => ({ val, noccurrence: Math.floor((n + 7 - val) / 7) })),
    );
    const options = [
      { most: 1, window: 2, users: 3 },
      { most: 2, window: 3, users: 4 },
      { most: 1, window: 3, users: 2 },
      { most: 2, window: 5, users: 3 },
      { most: 1, window: 5, users: 1 },
      { most: 1, window: 3, users: 2 },
    ];
    for (const { most, window, users } of options)
      m.among_seq(0, most, window, line, random.pick(users, kinds));
    return { vars: line, order: "input" };
  },

  bin_packing(m, n, random) {
    const weights = range(n)
      .map(() => random.int(100, 400))
      .sort((a, b) => b - a);
    const binCount = Math.round(n / 3.5);
    const bins = weights.map((_, i) => m.intVar(1, Math.min(i + 1, binCount)));
    const capacity = Math.ceil(weights.reduce((a, b) => a + b) / binCount) + 3;
    m.bin_packing(
      capacity,
      bins.map((bin, i) => ({ bin, weight: weights[i] })),
    );
    return { vars: bins, order: "input" };
  },

  ordered_rows(m, n) {
    const rows = range(n).map(() => variables(m, 8, 0, 1));
    const columns = range(8).map((j) => rows.map((row) => row[j]));
    for (const row of rows) m.exactly(4, row, 1);
    columns.forEach((column, j) => m.exactly((n + (j < 4 ? 0 : 1)) >> 1, column, 1));
    for (const lines of [rows, columns.slice(0, 4)]) {
      lines.slice(1).forEach((line, i) => m.lex_lesseq(lines[i], line));
    }
    return { vars: rows.flat(), order: "input" };
  },
};

/** Gecode lacks the main constraint of these, so its users must decompose it. */
const absent: Record<string, Build> = {
  fewest_changes(m, n, random) {
    const vars = sparse(m, random, n, 8);
    const changes = m.intVar(0, n - 1);
    m.change(changes, vars, "!=");
    return { vars, order: "input", minimize: changes };
  },

  fewest_jumps(m, n, random) {
    const vars = sparse(m, random, n, 16);
    const jumps = m.intVar(0, n - 1);
    m.smooth(jumps, 1, vars);
    return { vars, order: "input", minimize: jumps };
  },

  fewest_clashes(m, n, random) {
    const vars = sparse(m, random, n, 9);
    const clashes = m.intVar(0, n * n);
    m.soft_alldifferent_ctr(clashes, vars);
    return { vars, order: "input", minimize: clashes };
  },

  balanced_load(m, n, random) {
    const vars = variables(m, n, 1, 6);
    m.balance(m.intVar(0, 1), vars);
    return { vars, order: "input", minimize: price(m, random, vars, 6) };
  },

  shared_values(m, n, random) {
    const xs = variables(m, n, 1, 12);
    const ys = variables(m, n, 1, 12);
    m.common(3, 4, xs, ys);
    const vars = xs.flatMap((x, i) => [x, ys[i]]);
    return { vars, order: "input", minimize: price(m, random, [...xs, ...ys], 12) };
  },

  stock_use(m, n, random) {
    const stock = variables(m, n + 2, 1, 12);
    const used = variables(m, n, 1, 12);
    m.used_by(stock, used);
    const minimize = price(m, random, [...stock, ...used], 12);
    return { vars: [...used, ...stock], order: "input", minimize };
  },

  three_tours(m, n, random) {
    const next = variables(m, n, 1, n);
    m.cycle(3, nodes(next));
    return { vars: next, order: "first-fail", minimize: price(m, random, next, n) };
  },

  cheapest_tree(m, n, random) {
    const parents = variables(m, n, 1, n);
    m.tree(1, nodes(parents));
    return { vars: parents, order: "input", minimize: price(m, random, parents, n) };
  },

  shift_roster(m, n, random) {
    const days = variables(m, n, 1, 4);
    m.stretch_path(
      days,
      range(4, 1).map((val) => ({ val, lmin: random.int(2, 3), lmax: random.int(3, 5) })),
    );
    return { vars: days, order: "input", minimize: price(m, random, days, 4) };
  },
};

export type Group = "native" | "absent";

export function groupOf(model: string): Group {
  return model in native ? "native" : "absent";
}

export function buildModel(m: Builder, { model, size, seed }: Instance): Goal {
  const build = native[model] ?? absent[model];
  if (!build) throw new Error(`There is no benchmark model named ${model}.`);
  return build(m, size, new Random(seed));
}
