// Jobs are lists of operations, and an operation is a list of [machine, duration] to choose from.
import type { Problem } from "../problem.js";
import { need, needApart, range, total } from "./common.js";

type Operation = [machine: number, duration: number][];

interface Data {
  jobs: Operation[][];
}

const horizonOf = (jobs: Operation[][]): number =>
  total(jobs.flat().map((options) => Math.max(...options.map(([, d]) => d))));
const machinesOf = (jobs: Operation[][]): number[] => [
  ...new Set(jobs.flat(2).map(([machine]) => machine)),
];

const shop = (ordered: boolean): Problem<Data> => ({
  here(m, c, { jobs }) {
    const horizon = horizonOf(jobs);
    const makespan = m.intVar(0, horizon);
    const tasks = jobs.map((job) =>
      job.map((options) => {
        const origin = m.intVar(0, horizon);
        if (options.length === 1)
          return { origin, machine: options[0][0], duration: options[0][1], height: 1 };
        const machine = m.intVar(options.map(([k]) => k));
        const duration = m.intVar([...new Set(options.map(([, d]) => d))]);
        m.post(
          c.in_relation(
            [machine, duration],
            options.map((tuple) => ({ tuple })),
          ),
        );
        return { origin, machine, duration, height: 1 };
      }),
    );
    const all = tasks.flat();
    for (const job of tasks) m.post(ordered ? c.precedence(job) : c.disjunctive(job));
    for (const task of all) m.post(task.origin.plus(task.duration).le(makespan));
    if (jobs.flat().some((options) => options.length > 1))
      m.post(
        c.cumulatives(
          all,
          machinesOf(jobs).map((id) => ({ id, capacity: 1 })),
          "<=",
        ),
      );
    else
      for (const k of machinesOf(jobs))
        m.post(c.disjunctive(all.filter((task) => task.machine === k)));
    return { minimize: makespan, read: all.flatMap((task) => [task.origin, task.machine]) };
  },
  peer(m, L, { jobs }) {
    const horizon = horizonOf(jobs);
    const makespan = m.newIntVar(0, horizon);
    const onMachine = new Map(machinesOf(jobs).map((k): [number, object[]] => [k, []]));
    const tasks = jobs.map((job) =>
      job.map((options) => {
        const start = m.newIntVar(0, horizon);
        if (options.length === 1) {
          const [[machine, duration]] = options;
          const interval = m.newFixedSizeIntervalVar(start, duration);
          onMachine.get(machine)!.push(interval);
          return { start, machine, end: start.plus(duration), interval };
        }
        const chosen = options.map(() => m.newBoolVar());
        m.addExactlyOne(chosen);
        options.forEach(([k, d], i) =>
          onMachine.get(k)!.push(m.newOptionalFixedSizeIntervalVar(start, d, chosen[i])),
        );
        return {
          start,
          machine: L.weightedSum(
            chosen,
            options.map(([k]) => k),
          ),
          end: start.plus(
            L.weightedSum(
              chosen,
              options.map(([, d]) => d),
            ),
          ),
        };
      }),
    );
    for (const job of tasks) {
      if (ordered) job.slice(1).forEach((task, i) => m.add(job[i].end.le(task.start)));
      else m.addNoOverlap(job.map((task) => task.interval!));
      for (const task of job) m.add(task.end.le(makespan));
    }
    for (const intervals of onMachine.values()) m.addNoOverlap(intervals);
    return { minimize: makespan, read: tasks.flat().flatMap((task) => [task.start, task.machine]) };
  },
  cost({ jobs }, values) {
    let at = 0;
    const tasks = jobs.map((job) =>
      job.map((options) => {
        const [start, machine] = [values[at++], values[at++]];
        const option = options.find(([k]) => k === machine);
        need(option && start >= 0, "machines");
        return [start, option[1], machine];
      }),
    );
    for (const job of tasks) {
      if (ordered)
        range(job.length - 1).forEach((i) => need(job[i][0] + job[i][1] <= job[i + 1][0], "order"));
      else needApart(job);
    }
    for (const k of machinesOf(jobs)) needApart(tasks.flat().filter((task) => task[2] === k));
    return Math.max(...tasks.flat().map(([s, d]) => s + d));
  },
});

export const job_shop = shop(true);
export const flexible_shop = shop(true);
export const open_shop = shop(false);
