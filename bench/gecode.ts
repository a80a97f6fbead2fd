import { execFileSync } from "node:child_process";
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Instance } from "./builder.js";
import { inProject } from "./measure.js";
import { toMiniZinc } from "./minizinc.js";
import type { Solved } from "./results.js";

const LIMIT_MS = 60_000;

function run(command: string, args: string[], folder: string, output: number | "pipe"): void {
  try {
    execFileSync(command, args, { cwd: folder, stdio: ["ignore", output, "pipe"] });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ENOENT") throw error;
    const message = `${command} was not found. On Debian, install minizinc and flatzinc.`;
    throw new Error(message, { cause: error });
  }
}

/** Gecode's own times for reading and solving, without flattening. */
export function solveWithGecode(instance: Instance): Solved {
  const { text, objective } = toMiniZinc(instance);
  const folder = mkdtempSync(join(tmpdir(), "adlc-bench-"));
  const log = openSync(join(folder, "log"), "w");
  try {
    writeFileSync(
      join(folder, "m.mzn"),
      readFileSync(inProject("bench/gecode.mzn"), "utf8") + text,
    );
    run("minizinc", ["-c", "--solver", "gecode", "m.mzn"], folder, "pipe");
    const all = objective ? [] : ["-a"];
    run("fzn-gecode", ["-s", "-time", `${LIMIT_MS}`, ...all, "m.fzn"], folder, log);
    const output = readFileSync(join(folder, "log"), "utf8");
    if (!/^=====(=====|UNSATISFIABLE=====)$/m.test(output)) {
      throw new Error(`Gecode does not finish ${instance.model} in time.`);
    }
    const read = (pattern: string): number => Number(new RegExp(pattern, "m").exec(output)?.[1]);
    const statistic = (name: string): number => read(`stat: ${name}=(\\S+)`);
    const answer = objective ? read(`^${objective} = (-?\\d+);`) : statistic("solutions");
    if (answer !== instance.answer) {
      throw new Error(`Gecode gives ${answer} for ${instance.model}, not ${instance.answer}.`);
    }
    return {
      answer,
      nodes: statistic("nodes"),
      ms: 1000 * (statistic("initTime") + statistic("solveTime")),
    };
  } finally {
    closeSync(log);
    rmSync(folder, { recursive: true });
  }
}
