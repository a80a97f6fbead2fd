// The shift scheduling benchmark of Curtois and Qu. Shift 0 is a day off, and day 0 a Monday.
// A run of work or of rest may be short where it touches an end of the horizon.
import type { IntVar } from "adl-compiler/runtime";
import type { Problem } from "../problem.js";
import { choice, column, limitRuns, need, range, rowsOf, runsOf, table, total } from "./common.js";

type Wish = [nurse: number, day: number, shift: number, weight: number];

interface Data {
  days: number;
  /** Of each shift. */
  minutes: number[];
  /** For each shift, those that may not follow it. */
  banned: number[][];
  staff: {
    off: number[];
    maxShifts: number[];
    minMinutes: number;
    maxMinutes: number;
    minRun: number;
    maxRun: number;
    minRest: number;
    maxWeekends: number;
  }[];
  wanted: Wish[];
  unwanted: Wish[];
  cover: [day: number, shift: number, needed: number, under: number, over: number][];
}

const saturdays = (days: number): number[] => range(days / 7).map((week) => 7 * week + 5);

export const nurses: Problem<Data> = {
  here(m, c, { days, minutes, banned, staff, wanted, unwanted, cover }) {
    const shifts = range(minutes.length);
    const allowed = table(
      shifts.flatMap((a) => shifts.filter((b) => !banned[a].includes(b)).map((b) => [a, b])),
    );
    const plan = staff.map((nurse) => {
      const row = range(days).map((day) =>
        m.intVar(0, nurse.off.includes(day) ? 0 : shifts.length - 1),
      );
      const works = row.map((x) => c.truth(x.ne(0)));
      const margin = (): IntVar[] => m.intVars(nurse.minRun + nurse.minRest, 0, 1);
      const counts = shifts.map((s) => m.intVar(0, nurse.maxShifts[s]));
      row.slice(1).forEach((x, day) => m.post(c.in_relation([row[day], x], allowed)));
      m.post(
        c.global_cardinality(
          row,
          counts.map((noccurrence, val) => ({ val, noccurrence })),
        ),
      );
      m.post(c.sum(counts, minutes).ge(nurse.minMinutes));
      m.post(c.sum(counts, minutes).le(nurse.maxMinutes));
      m.post(
        c.stretch_path(
          [...margin(), ...works, ...margin()],
          [
            { val: 1, lmin: nurse.minRun, lmax: nurse.maxRun },
            { val: 0, lmin: nurse.minRest, lmax: 2 * days },
          ],
        ),
      );
      m.post(
        c
          .sum(saturdays(days).map((day) => c.max(works[day], works[day + 1])))
          .le(nurse.maxWeekends),
      );
      return row;
    });
    const present = range(days).map((day) => {
      const counts = m.intVars(shifts.length, 0, staff.length);
      m.post(
        c.global_cardinality(
          column(plan, day),
          counts.map((noccurrence, val) => ({ val, noccurrence })),
        ),
      );
      return counts;
    });
    const penalties = [
      ...wanted.map(([n, day, s, weight]) => c.truth(plan[n][day].ne(s)).times(weight)),
      ...unwanted.map(([n, day, s, weight]) => c.truth(plan[n][day].eq(s)).times(weight)),
      ...cover.map(([day, s, needed, under, over]) =>
        c.max(
          present[day][s].negated().plus(needed).times(under),
          present[day][s].minus(needed).times(over),
        ),
      ),
    ];
    return { minimize: c.sum(penalties), read: plan.flat() };
  },
  peer(m, L, { days, minutes, banned, staff, wanted, unwanted, cover }) {
    const plan = staff.map((nurse) => {
      const row = range(days).map(() => choice(m, L, minutes.length));
      const rests = row.map((x) => x.is[0]);
      for (const day of nurse.off) m.addBoolOr([rests[day]]);
      row
        .slice(1)
        .forEach((x, day) =>
          banned.forEach(
            (next, s) =>
              next.length && m.addAtMostOne([row[day].is[s], ...next.map((t) => x.is[t])]),
          ),
        );
      nurse.maxShifts.forEach((most, s) =>
        m.addLinearConstraint(L.sum(row.map((x) => x.is[s])), 0, most),
      );
      m.addLinearConstraint(
        L.sum(row.map((x) => L.weightedSum(x.is, minutes))),
        nurse.minMinutes,
        nurse.maxMinutes,
      );
      limitRuns(
        m,
        rests.map((rest) => rest.negated()),
        nurse.minRun,
        nurse.maxRun,
        false,
      );
      limitRuns(m, rests, nurse.minRest, days, false);
      const weekends = saturdays(days).map((day) => {
        const worked = m.newBoolVar();
        for (const d of [day, day + 1]) m.addBoolOr([rests[d], worked]);
        return worked;
      });
      m.addLinearConstraint(L.sum(weekends), 0, nurse.maxWeekends);
      return row;
    });
    const penalties = [
      ...wanted.map(([n, day, s, weight]) => plan[n][day].is[s].times(-weight).plus(weight)),
      ...unwanted.map(([n, day, s, weight]) => plan[n][day].is[s].times(weight)),
      ...cover.map(([day, s, needed, under, over]) => {
        const short = m.newIntVar(0, needed);
        const extra = m.newIntVar(0, staff.length);
        m.addLinearConstraint(
          short.minus(extra).plus(L.sum(plan.map((row) => row[day].is[s]))),
          needed,
          needed,
        );
        return short.times(under).plus(extra.times(over));
      }),
    ];
    return { minimize: L.sum(penalties), read: plan.flat().map((x) => x.value) };
  },
  cost({ days, minutes, banned, staff, wanted, unwanted, cover }, values) {
    const plan = rowsOf(values, days);
    staff.forEach((nurse, n) => {
      const row = plan[n];
      const worked = total(row.map((s) => minutes[s]));
      need(
        nurse.off.every((day) => row[day] === 0),
        "days off",
      );
      need(
        row.slice(1).every((s, day) => !banned[row[day]].includes(s)),
        "successions",
      );
      need(
        nurse.maxShifts.every((most, s) => row.filter((t) => t === s).length <= most),
        "shift counts",
      );
      need(nurse.minMinutes <= worked && worked <= nurse.maxMinutes, "minutes");
      for (const { value, from, length } of runsOf(row.map(Boolean)))
        need(
          (!value || length <= nurse.maxRun) &&
            (from === 0 ||
              from + length === days ||
              length >= (value ? nurse.minRun : nurse.minRest)),
          "runs",
        );
      need(
        saturdays(days).filter((day) => row[day] || row[day + 1]).length <= nurse.maxWeekends,
        "weekends",
      );
    });
    return total([
      ...wanted.map(([n, day, s, weight]) => (plan[n][day] === s ? 0 : weight)),
      ...unwanted.map(([n, day, s, weight]) => (plan[n][day] === s ? weight : 0)),
      ...cover.map(([day, s, needed, under, over]) => {
        const excess = column(plan, day).filter((t) => t === s).length - needed;
        return Math.max(-excess * under, excess * over);
      }),
    ]);
  },
};
