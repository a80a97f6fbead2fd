/** Single constraints of any size, for the time and memory of posting and first propagation. */
import { nodes, range, variables, type Builder, type Int, type Line } from "./builder.js";
import type { Random } from "./random.js";

export interface LargeBuilder extends Builder {
  among(count: Int, vars: Line, values: number[]): void;
  element(item: { index: Int; value: Int }[], table: { index: number; value: number }[]): void;
  increasing(vars: Line): void;
  minimum(min: Int, vars: Line): void;
}

export const largeCases = {
  alldifferent: (m, n) => m.alldifferent(variables(m, n, 1, n)),
  among: (m, n) => m.among(m.intVar(0, n >> 2), variables(m, n, 1, 10), [2, 3, 5]),
  change: (m, n) => m.change(m.intVar(0, n >> 2), variables(m, n, 1, 10), "!="),
  circuit: (m, n) => m.circuit(nodes(variables(m, n, 1, n))),
  cumulative(m, n, random) {
    const horizon = 1_000_000;
    // Every tenth task has a compulsory part, so that there is a profile to sweep.
    const tasks = range(n).map((i) => {
      const duration = random.int(100, 1000);
      const earliest = Math.floor((i / n) * (horizon - 2000));
      const origin = i % 10 === 0 ? m.intVar(earliest, earliest + 50) : m.intVar(0, horizon);
      return { origin, duration, end: m.intVar(0, horizon), height: random.int(1, 5) };
    });
    m.cumulative(tasks, 8 + Math.floor(n / 1000));
  },
  element(m, n, random) {
    const table = range(n, 1).map((index) => ({ index, value: random.int(1, n) }));
    m.element([{ index: m.intVar(1, n), value: m.intVar(1, n >> 1) }], table);
  },
  increasing: (m, n) => m.increasing([5, ...variables(m, n - 1, 1, 10)]),
  minimum: (m, n) => m.minimum(m.intVar(5, n), variables(m, n, 1, n)),
  nvalue: (m, n) => m.nvalue(m.intVar(1, 5), variables(m, n, 1, 10)),
} satisfies Record<string, (m: LargeBuilder, n: number, random: Random) => void>;

export type LargeCase = keyof typeof largeCases;
