// A rotating roster: one cyclic sequence of weeks that every worker goes through. Shift 0 is a day off.
// `runs[s]` limits the runs of shift s, `work` those of any work, and `banned` lists forbidden stretches.
import type { Problem } from "../problem.js";
import { choice, column, limitRuns, need, range, rowsOf, runsOf } from "./common.js";

type Limits = [least: number, most: number];

interface Data {
  weeks: number;
  demand: number[][];
  runs: Limits[];
  work: Limits;
  banned: number[][];
}

const around = <T>(xs: T[], from: number, length: number): T[] =>
  range(length, from).map((i) => xs[i % xs.length]);

export const rotation: Problem<Data> = {
  here(m, c, { weeks, demand, runs, work, banned }) {
    const days = m.intVars(7 * weeks, 0, runs.length - 1);
    demand.forEach((needed, day) =>
      m.post(
        c.global_cardinality(
          column(rowsOf(days, 7), day),
          needed.map((noccurrence, val) => ({ val, noccurrence })),
        ),
      ),
    );
    m.post(
      c.stretch_circuit(
        days,
        runs.map(([lmin, lmax], val) => ({ val, lmin, lmax })),
      ),
    );
    m.post(
      c.stretch_circuit(
        days.map((x) => c.truth(x.ne(0))),
        [{ val: 1, lmin: work[0], lmax: work[1] }],
      ),
    );
    for (const stretch of banned)
      days.forEach((_, i) =>
        m.post(c.or(...around(days, i, stretch.length).map((x, k) => x.ne(stretch[k])))),
      );
    return { read: days };
  },
  peer(m, L, { weeks, demand, runs, work, banned }) {
    const days = range(7 * weeks).map(() => choice(m, L, runs.length));
    demand.forEach((needed, day) =>
      needed.forEach((count, s) =>
        m.addLinearConstraint(
          L.sum(column(rowsOf(days, 7), day).map((x) => x.is[s])),
          count,
          count,
        ),
      ),
    );
    runs.forEach(([least, most], s) =>
      limitRuns(
        m,
        days.map((x) => x.is[s]),
        least,
        most,
        true,
      ),
    );
    limitRuns(
      m,
      days.map((x) => x.is[0].negated()),
      ...work,
      true,
    );
    for (const stretch of banned)
      days.forEach((_, i) =>
        m.addBoolOr(around(days, i, stretch.length).map((x, k) => x.is[stretch[k]].negated())),
      );
    return { read: days.map((x) => x.value) };
  },
  cost({ demand, runs, work, banned }, days) {
    demand.forEach((needed, day) =>
      needed.forEach((count, s) =>
        need(column(rowsOf(days, 7), day).filter((t) => t === s).length === count, "demand"),
      ),
    );
    const turned = around(
      days,
      days.findIndex((s, i) => s && !days.at(i - 1)),
      days.length,
    );
    const fits = (length: number, [least, most]: Limits): boolean =>
      least <= length && length <= most;
    need(
      runsOf(turned).every(({ value, length }) => fits(length, runs[value])),
      "runs of a shift",
    );
    need(
      runsOf(turned.map(Boolean)).every(({ value, length }) => !value || fits(length, work)),
      "runs of work",
    );
    need(
      banned.every((stretch) =>
        days.every((_, i) => `${around(days, i, stretch.length)}` !== `${stretch}`),
      ),
      "successions",
    );
    return 0;
  },
};
