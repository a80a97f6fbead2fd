import { execFileSync, spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import type { Instance } from "./builder.js";
import type { Job, Outcomes } from "./job.js";
import { failed, type Failed } from "./results.js";

export interface Settings {
  runs: number;
  instances: Instance[];
  /** For the suite against CP-SAT: the folders of the instances and of the peer, and its Python. */
  field?: string;
  peer?: string;
  python?: string;
  selects(name: string): boolean;
}

/** This file runs from bench/dist. */
export function inProject(path: string): string {
  return fileURLToPath(new URL(`../../${path}`, import.meta.url));
}

export const ADLC = inProject("dist/src/cli/main.js");

export function median<Timed extends { ms: number }>(runs: Timed[]): Timed {
  return runs.toSorted((a, b) => a.ms - b.ms)[runs.length >> 1];
}

/** The median of `runs` measurements, or the first failure. */
export function repeat<Timed extends { ms: number }>(
  runs: number,
  measure: () => Timed | Failed,
): Timed | Failed {
  const outcomes: Timed[] = [];
  while (outcomes.length < runs) {
    const outcome = measure();
    if (failed(outcome)) return outcome;
    outcomes.push(outcome);
  }
  return median(outcomes);
}

/** Each job gets a fresh process, so its time includes the JIT compiler's warm-up. */
export function runJob<J extends Job>(job: J, limitMs: number): Outcomes[J["kind"]] | Failed {
  const args = ["--expose-gc", inProject("bench/dist/job.js"), JSON.stringify(job)];
  const child = spawnSync(process.execPath, args, {
    timeout: Math.ceil(limitMs),
    killSignal: "SIGKILL",
    encoding: "utf8",
  });
  if (child.status === 0) return JSON.parse(child.stdout);
  if (child.error) return { error: `over ${Math.round(limitMs / 1000)} s`, limitMs };
  return { error: /^\w*Error.*/m.exec(child.stderr)?.[0] ?? "crashed" };
}

let generalIndex: string | undefined;

/** The catalog compiled to the general shape only, built on first use. */
export function generalCatalog(): string {
  if (generalIndex) return generalIndex;
  const sources = inProject("bench/dist/general-sources");
  const outdir = inProject("bench/dist/general");
  execFileSync(process.execPath, [ADLC, "build", inProject("catalog"), "--general", "-o", sources]);
  const modules = readdirSync(sources).filter((name) => name.endsWith(".ts"));
  buildSync({ entryPoints: modules.map((name) => join(sources, name)), outdir, format: "esm" });
  return (generalIndex = join(outdir, "index.js"));
}
