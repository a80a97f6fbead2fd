// Tasks with successors share renewable resources; finish as early as possible.
import type { Problem } from "../problem.js";
import { need, total } from "./common.js";

interface Data {
  durations: number[];
  successors: number[][];
  resources: { capacity: number; heights: number[] }[];
}

export const project: Problem<Data> = {
  here(m, c, { durations, successors, resources }) {
    const horizon = total(durations);
    const starts = m.intVars(durations.length, 0, horizon);
    const makespan = m.intVar(0, horizon);
    starts.forEach((start, i) =>
      [makespan, ...successors[i].map((j) => starts[j])].forEach((next) =>
        m.post(start.plus(durations[i]).le(next)),
      ),
    );
    for (const { capacity, heights } of resources)
      m.post(
        c.cumulative(
          starts
            .map((origin, i) => ({ origin, duration: durations[i], height: heights[i] }))
            .filter((task) => task.height),
          capacity,
        ),
      );
    return { minimize: makespan, read: starts };
  },
  peer(m, _L, { durations, successors, resources }) {
    const horizon = total(durations);
    const starts = durations.map(() => m.newIntVar(0, horizon));
    const makespan = m.newIntVar(0, horizon);
    const intervals = starts.map((start, i) => m.newFixedSizeIntervalVar(start, durations[i]));
    starts.forEach((start, i) =>
      [makespan, ...successors[i].map((j) => starts[j])].forEach((next) =>
        m.add(start.plus(durations[i]).le(next)),
      ),
    );
    for (const { capacity, heights } of resources)
      m.addCumulative(
        intervals.filter((_, i) => heights[i]),
        heights.filter(Boolean),
        capacity,
      );
    return { minimize: makespan, read: starts };
  },
  cost({ durations, successors, resources }, starts) {
    starts.forEach((start, i) =>
      successors[i].forEach((j) => need(start + durations[i] <= starts[j], "order")),
    );
    for (const { capacity, heights } of resources)
      for (const t of starts)
        need(
          t >= 0 &&
            total(heights.filter((_, i) => starts[i] <= t && t < starts[i] + durations[i])) <=
              capacity,
          "capacity",
        );
    return Math.max(...starts.map((start, i) => start + durations[i]));
  },
};
