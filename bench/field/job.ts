/** One published instance on one solver, in a process of its own. Prints the values that it found. */
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { constraints } from "adl-compiler/catalog";
import * as runtime from "adl-compiler/runtime";
import { readInstance } from "./instance.js";
import type { PeerModel, PeerModule, PeerTerm } from "./peer.js";

export interface Peer {
  /** A folder in which or-tools-wasm is installed. It also builds the models for the native solver. */
  readonly folder: string;
  /** A Python that has OR-Tools; without it, the WebAssembly build solves. */
  readonly python?: string;
  readonly workers: number;
}

export interface FieldJob {
  readonly file: string;
  readonly seconds: number;
  readonly peer?: Peer;
}

export interface Answer {
  readonly values?: number[];
  readonly proved: boolean;
  readonly ms: number;
}

const FINAL = ["OPTIMAL", "INFEASIBLE"];
const job: FieldJob = JSON.parse(process.argv[2]);
const { problem, data } = readInstance(job.file);

function solveHere(): Answer {
  const start = performance.now();
  const model = new runtime.Model();
  const { minimize, read } = problem.here(model, { ...constraints, ...runtime }, data);
  const options = { timeLimit: 1000 * job.seconds };
  const { status, solution } = minimize ? model.minimize(minimize, options) : model.solve(options);
  return {
    values: solution?.values(read),
    proved: status === "complete",
    ms: performance.now() - start,
  };
}

async function loadPeer(folder: string): Promise<PeerModule> {
  const root = join(folder, "node_modules/or-tools-wasm");
  let target = JSON.parse(readFileSync(join(root, "package.json"), "utf8")).exports["./cp-sat"];
  while (typeof target !== "string") target = target.node ?? target.import ?? target.default;
  return await import(pathToFileURL(join(root, target)).href);
}

/** The peer's objects hold a 64-bit number as two halves. */
function halvesJoined(_key: string, value?: { high?: number; low: number }): unknown {
  return value?.high === undefined
    ? value
    : `${(BigInt(value.high) << 32n) + BigInt(value.low >>> 0)}`;
}

function solveNatively(
  python: string,
  workers: number,
  model: PeerModel,
  read: readonly (PeerTerm | number)[],
): Answer {
  const script = fileURLToPath(new URL("../../field/native.py", import.meta.url));
  const input = JSON.stringify(model.proto(), halvesJoined);
  const output = execFileSync(python, [script, `${job.seconds}`, `${workers}`], {
    input,
    maxBuffer: 2 ** 26,
    encoding: "utf8",
  });
  const { status, solution, ms }: { status: string; solution: number[]; ms: number } =
    JSON.parse(output);
  const valueOf = (term: PeerTerm | number): number => {
    if (typeof term === "number") return term;
    if (!term.terms) return solution[term.index];
    return [...term.terms].reduce((sum, [i, weight]) => sum + weight * solution[i], term.offset);
  };
  return {
    values: solution.length > 0 ? read.map(valueOf) : undefined,
    proved: FINAL.includes(status),
    ms,
  };
}

async function solveOnPeer({ folder, python, workers }: Peer): Promise<Answer> {
  const { CpModel, CpSolver, LinearExpr } = await loadPeer(folder);
  // Loading the WebAssembly is not timed.
  await new CpSolver().solve(new CpModel(), { numWorkers: 1 });
  const start = performance.now();
  const model = new CpModel();
  const { minimize, read } = problem.peer(model, LinearExpr, data);
  if (minimize) model.minimize(minimize);
  if (python) return solveNatively(python, workers, model, read);
  const solver = new CpSolver();
  const status = solver.statusName(
    await solver.solve(model, { numWorkers: workers, maxTimeInSeconds: job.seconds }),
  );
  const values = ["OPTIMAL", "FEASIBLE"].includes(status)
    ? read.map((term) => solver.value(term))
    : undefined;
  return { values, proved: FINAL.includes(status), ms: performance.now() - start };
}

const answer = job.peer ? await solveOnPeer(job.peer) : solveHere();
// The peer's workers would keep the process alive.
process.stdout.write(`${JSON.stringify(answer)}\n`, () => process.exit(0));
