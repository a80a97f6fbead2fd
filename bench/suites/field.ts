/** Published instances with no search options, here and on CP-SAT. Every solution is checked. */
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { readInstance } from "../field/instance.js";
import type { Answer, FieldJob, Peer } from "../field/job.js";
import { inProject, type Settings } from "../measure.js";
import type { Failed, FieldRow, Optimised } from "../results.js";

const SECONDS = 10;

function attempt(file: string, peer?: Peer): Optimised | Failed {
  const { problem, data, best, optimal } = readInstance(file);
  const job: FieldJob = { file, seconds: SECONDS, peer };
  const child = spawnSync(
    process.execPath,
    [inProject("bench/dist/field/job.js"), JSON.stringify(job)],
    {
      encoding: "utf8",
      timeout: 5000 * SECONDS,
      maxBuffer: 2 ** 26,
    },
  );
  if (child.error) return { error: "ran past its time limit" };
  if (child.status !== 0) return { error: /^\w*Error.*/m.exec(child.stderr)?.[0] ?? "crashed" };
  const { values, proved, ms }: Answer = JSON.parse(child.stdout.trim().split("\n").at(-1)!);
  try {
    const cost = values ? problem.cost(data, values) : Infinity;
    const contradicts = best !== undefined && ((proved && cost > best) || (optimal && cost < best));
    return contradicts ? { error: `${cost} contradicts the known ${best}` } : { cost, proved, ms };
  } catch (error) {
    return { error: (error as Error).message };
  }
}

export function* againstCpSat({
  field,
  peer: folder,
  python,
  selects,
}: Settings): Generator<FieldRow> {
  if (!field) throw new Error("--field must name a folder of instances.");
  if (python && !folder) throw new Error("--python needs --peer, which builds the models.");
  for (const entry of readdirSync(field).filter((name) => name.endsWith(".json"))) {
    if (!selects(entry.split("-")[0])) continue;
    const file = join(field, entry);
    const native = (workers: number): Optimised | Failed | undefined =>
      folder && python ? attempt(file, { folder, python, workers }) : undefined;
    yield {
      name: entry.replace(".json", ""),
      best: readInstance(file).best,
      here: attempt(file),
      oneWorker: native(1),
      eightWorkers: native(8),
      webAssembly: folder ? attempt(file, { folder, workers: 1 }) : undefined,
    };
  }
}
