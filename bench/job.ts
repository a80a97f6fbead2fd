/** One measurement, in a process of its own: takes a job as JSON and prints its outcome. */
import { pathToFileURL } from "node:url";
import { GCProfiler } from "node:v8";
import { Model, linear, type Constraint, type IntVar } from "adl-compiler/runtime";
import type { Instance } from "./builder.js";
import { largeCases, type LargeBuilder, type LargeCase } from "./large-cases.js";
import { buildModel } from "./models.js";
import { Random } from "./random.js";
import type { Propagated, SolvedHere, Strength } from "./results.js";

export type Job = {
  strength: Strength;
  /** The index of a compiled catalog, in place of the shipped one. */
  catalog?: string;
} & ({ kind: "solve"; instance: Instance } | { kind: "post"; constraint: LargeCase; size: number });

export interface Outcomes {
  solve: SolvedHere;
  post: Propagated;
}

const job: Job = JSON.parse(process.argv[2]);
const catalog: { constraints: Record<string, (...args: never[]) => Constraint> } = await import(
  job.catalog ? pathToFileURL(job.catalog).href : "adl-compiler/catalog"
);
const model = new Model();
const posters = Object.entries({ ...catalog.constraints, linear }).map(([name, make]) => [
  name,
  (...args: never[]) =>
    model.post(Reflect.apply(make, undefined, args), { strength: job.strength }),
]);
const builder: LargeBuilder = {
  ...Object.fromEntries(posters),
  intVar: (min: number, max: number) => model.intVar(min, max),
  intVarOf: (values: number[]) => model.intVar(values),
};

function solve(instance: Instance): SolvedHere {
  // What the imports left behind is not the search's garbage.
  gc?.();
  const start = performance.now();
  const goal = buildModel(builder, instance);
  const search = { vars: goal.vars as IntVar[], order: goal.order };
  const objective = goal.minimize as IntVar | undefined;
  const profiler = new GCProfiler();
  profiler.start();
  const answer = objective
    ? model.minimize(objective, search).solution?.value(objective)
    : model.count(search).count;
  const ms = performance.now() - start;
  const gcMs = profiler.stop().statistics.reduce((total, { cost }) => total + cost / 1000, 0);
  const { nodes, milliseconds } = model.statistics;
  return { answer, nodes, ms, strength: job.strength, gcShare: gcMs / milliseconds };
}

function liveBytes(): number {
  // The second collection frees the buffers that the first found dead.
  gc?.();
  gc?.();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

function post(constraint: LargeCase, size: number): Propagated {
  const before = liveBytes();
  const start = performance.now();
  largeCases[constraint](builder, size, new Random(1));
  if (!model.propagate()) throw new Error(`The ${constraint} case has no solution.`);
  const ms = performance.now() - start;
  return { ms, peakBytes: 1024 * process.resourceUsage().maxRSS, keptBytes: liveBytes() - before };
}

console.log(
  JSON.stringify(job.kind === "solve" ? solve(job.instance) : post(job.constraint, job.size)),
);
