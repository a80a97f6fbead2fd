/**
 * A thread that reads the file, builds the model and searches. The build makes one file of it,
 * since Node takes longer to load some hundred modules than many problems take to solve.
 */
import { parentPort, workerData } from "node:worker_threads";
import { Build, predicatesOf } from "../build/index.js";
import { FlatZincError } from "../problem.js";
import { decode, placeOf, readProblem } from "../read/index.js";
import type { Event, Flags } from "../report.js";
import { solve } from "../solve.js";
import { loadLibrary } from "./library.js";

// A user's modules import this file, so that they share its copy of the runtime.
export * from "../../../runtime/v1.js";

export interface Job {
  readonly file: string;
  readonly bytes: Uint8Array;
  readonly flags: Flags;
  /** 0 for the first of the searches that race. */
  readonly rank: number;
  /** In milliseconds: the start of the process, since 1970, and the time that it may take. */
  readonly started: number;
  readonly timeLimit: number;
  readonly definitions: string | undefined;
  /** Counts the events that the main thread has yet to take. */
  readonly unread: Int32Array;
}

/** Beyond this the search waits, so that a slow reader of solutions does not fill the memory. */
const MOST_UNREAD = 256;
/** The search ends a little early, to report its last bound before the process stops. */
const MARGIN_MS = 20;

const { file, bytes, flags, rank, started, timeLimit, definitions, unread }: Job = workerData;
const text = decode(bytes);

function withMemory(event: Event & { kind: "progress" }): Event {
  const peakMem = Math.round(process.resourceUsage().maxRSS / 1024);
  return { ...event, statistics: { ...event.statistics, peakMem } };
}

function tell(event: Event): void {
  const count = Atomics.add(unread, 0, 1) + 1;
  parentPort!.postMessage(event.kind === "progress" ? withMemory(event) : event);
  if (count > MOST_UNREAD) Atomics.wait(unread, 0, count);
}

function complain(kind: "error" | "warning", { message, at }: FlatZincError): void {
  tell({ kind, text: `${file}:${placeOf(text, at)}: ${kind}: ${message}` });
}

async function work(): Promise<void> {
  const problem = readProblem(text);
  // Searches that race would list the same solutions.
  if (rank > 0 && problem.goal.method === "satisfy" && flags.solutions > 1) return;
  const build = new Build(problem, await loadLibrary(predicatesOf(problem), definitions));
  const elapsed = performance.timeOrigin + performance.now() - started;
  const clock = { elapsed, remaining: Math.max(0, timeLimit - elapsed - MARGIN_MS) };
  const own = { ...flags, seed: flags.seed + rank, free: flags.free || rank > 0 };
  solve(build, own, clock, { tell, warn: (warning) => complain("warning", warning) });
}

// Not awaited, or those modules would wait for this one for ever.
work().catch((thrown) => {
  if (thrown instanceof FlatZincError) complain("error", thrown);
  else tell({ kind: "error", text: `${file}: error: ${(thrown as Error).message}` });
});
