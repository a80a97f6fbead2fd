// The shortest schedule for building a house with a crew of four.
import { cumulative } from "adl-compiler/catalog";
import { Model } from "adl-compiler/runtime";

const CREW = 4;
const jobs = [
  { name: "foundation", days: 4, workers: 4, after: [] },
  { name: "walls", days: 6, workers: 3, after: ["foundation"] },
  { name: "drains", days: 3, workers: 2, after: ["foundation"] },
  { name: "roof", days: 4, workers: 2, after: ["walls"] },
  { name: "wiring", days: 3, workers: 1, after: ["walls"] },
  { name: "plumbing", days: 4, workers: 2, after: ["walls", "drains"] },
  { name: "windows", days: 2, workers: 2, after: ["roof"] },
  { name: "plaster", days: 3, workers: 3, after: ["wiring", "plumbing", "windows"] },
  { name: "garden", days: 5, workers: 1, after: ["drains"] },
];
const horizon = jobs.reduce((total, { days }) => total + days, 0);

const model = new Model();
const finish = model.intVar(0, horizon, "finish");
const tasks = jobs.map((job) => ({ ...job, start: model.intVar(0, horizon, job.name) }));
for (const { name, start, days } of tasks) {
  model.post(start.plus(days).le(finish));
  for (const next of tasks.filter(({ after }) => after.some((it) => it === name))) {
    model.post(start.plus(days).le(next.start));
  }
}
const loads = tasks.map(({ start, days, workers }) => ({
  origin: start,
  duration: days,
  height: workers,
}));
model.post(cumulative(loads, CREW));

const { solution } = model.minimize(finish);
if (!solution) throw new Error("The jobs do not fit.");
for (const { name, start, days, workers } of tasks) {
  console.log(name.padEnd(11) + " ".repeat(solution.value(start)) + String(workers).repeat(days));
}
console.log(`Finished after ${solution.value(finish)} days.`);
