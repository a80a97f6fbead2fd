// The shortest schedule for a street of twelve houses, which share two crews and a crane.
import { cumulative } from "adl-compiler/catalog";
import { Model, describeProgress } from "adl-compiler/runtime";

const HOUSES = 12;
const resources = { builders: 8, fitters: 5, crane: 1 };
type Needs = Partial<typeof resources>;
const jobs: { name: string; days: number; needs: Needs; after: string[] }[] = [
  { name: "foundation", days: 4, needs: { builders: 4 }, after: [] },
  { name: "walls", days: 6, needs: { builders: 3 }, after: ["foundation"] },
  { name: "drains", days: 3, needs: { builders: 1, fitters: 2 }, after: ["foundation"] },
  { name: "roof", days: 3, needs: { builders: 2, crane: 1 }, after: ["walls"] },
  { name: "wiring", days: 3, needs: { fitters: 1 }, after: ["walls"] },
  { name: "plumbing", days: 4, needs: { fitters: 2 }, after: ["walls", "drains"] },
  { name: "windows", days: 2, needs: { fitters: 2, crane: 1 }, after: ["roof"] },
  { name: "plaster", days: 3, needs: { builders: 3 }, after: ["wiring", "plumbing", "windows"] },
  { name: "kitchen", days: 2, needs: { fitters: 3 }, after: ["plaster"] },
  { name: "garden", days: 5, needs: { builders: 1 }, after: ["drains"] },
];
const HORIZON = 1000;
const seconds = Number(process.argv[2] ?? 10);

const model = new Model();
const finish = model.intVar(0, HORIZON, "finish");
const houses = Array.from({ length: HOUSES }, (_, house) =>
  // Some houses are larger than others.
  jobs.map((job, i) => ({
    ...job,
    days: job.days + ((house * (i + 1)) % 3),
    start: model.intVar(0, HORIZON),
  })),
);
for (const tasks of houses) {
  for (const { name, start, days } of tasks) {
    model.post(start.plus(days).le(finish));
    for (const next of tasks.filter(({ after }) => after.includes(name)))
      model.post(start.plus(days).le(next.start));
  }
}
const loads = Object.entries(resources).map(([name, limit]) => {
  const tasks = houses.flat().map(({ start, days, needs }) => ({
    origin: start,
    duration: days,
    height: needs[name as keyof Needs] ?? 0,
  }));
  model.post(
    cumulative(
      tasks.filter(({ height }) => height > 0),
      limit,
    ),
  );
  return { name, tasks };
});

const { solution, bound } = model.minimize(finish, {
  timeLimit: 1000 * seconds,
  onProgress: (progress) =>
    process.stderr.isTTY && process.stderr.write(`${describeProgress(progress)}\x1b[K\r`),
});
if (process.stderr.isTTY) process.stderr.write("\x1b[K");
if (!solution) throw new Error(`No schedule was found in ${seconds} s.`);

const days = Array.from({ length: solution.value(finish) }, (_, day) => day);
const runs = (start: number, length: number, day: number): boolean =>
  start <= day && day < start + length;
houses.forEach((tasks, house) => {
  const initialOn = (day: number): string =>
    tasks.find((task) => runs(solution.value(task.start), task.days, day))?.name[0] ?? " ";
  console.log(`house ${house + 1}`.padEnd(9) + days.map(initialOn).join("").trimEnd());
});
for (const { name, tasks } of loads) {
  const loadOn = (day: number): number =>
    tasks.reduce(
      (load, { origin, duration, height }) =>
        load + (runs(solution.value(origin), duration, day) ? height : 0),
      0,
    );
  console.log(name.padEnd(9) + days.map(loadOn).join(""));
}
console.log(`Finished after ${days.length} days. No schedule takes fewer than ${bound}.`);
