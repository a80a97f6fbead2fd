// Order the cars so that, for each option, at most `most` of any `of` successive ones have it.
import type { Problem } from "../problem.js";
import { choice, need, range, total } from "./common.js";

interface Data {
  demand: number[];
  options: { most: number; of: number; kinds: number[] }[];
}

export const cars: Problem<Data> = {
  here(m, c, { demand, options }) {
    const line = m.intVars(total(demand), 0, demand.length - 1);
    m.post(
      c.global_cardinality(
        line,
        demand.map((noccurrence, val) => ({ val, noccurrence })),
      ),
    );
    for (const { most, of, kinds } of options) m.post(c.among_seq(0, most, of, line, kinds));
    return { read: line };
  },
  peer(m, L, { demand, options }) {
    const line = range(total(demand)).map(() => choice(m, L, demand.length));
    demand.forEach((count, kind) =>
      m.addLinearConstraint(L.sum(line.map((x) => x.is[kind])), count, count),
    );
    for (const { most, of, kinds } of options) {
      const fitted = line.map((x) => {
        const has = m.newBoolVar();
        m.add(has.eq(L.sum(kinds.map((kind) => x.is[kind]))));
        return has;
      });
      for (const i of range(line.length - of + 1))
        m.addLinearConstraint(L.sum(fitted.slice(i, i + of)), 0, most);
    }
    return { read: line.map((x) => x.value) };
  },
  cost({ demand, options }, line) {
    need(
      demand.every((count, kind) => line.filter((k) => k === kind).length === count),
      "demand",
    );
    need(
      options.every(({ most, of, kinds }) =>
        line.every((_, i) => line.slice(i, i + of).filter((k) => kinds.includes(k)).length <= most),
      ),
      "options",
    );
    return 0;
  },
};
