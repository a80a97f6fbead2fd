/**
 * The program that MiniZinc runs. Loading and search happen on other threads, so this one is always
 * free to print the best solution when the time is up or a signal comes.
 */
import { readFile } from "node:fs/promises";
import { availableParallelism, totalmem } from "node:os";
import { buffer } from "node:stream/consumers";
import { Worker } from "node:worker_threads";
import { Report, type Event } from "../report.js";
import { readCommand, USAGE, type Command } from "./command-line.js";
import type { Job } from "./worker.js";

const LONGEST_TIMER = 2 ** 31 - 1;
const FILE_FAULTS: Readonly<Record<string, string>> = {
  ENOENT: "no such file",
  EISDIR: "it is a folder",
  EACCES: "permission denied",
  ERR_WORKER_OUT_OF_MEMORY: "the problem does not fit in memory",
};

async function run({ file, flags, timeLimit, threads, definitions }: Command): Promise<void> {
  const { stdout, stderr } = process;
  const report = new Report(flags, stdout.write.bind(stdout), stderr.write.bind(stderr));
  let ended = false;
  const accept = (event: Event): void => {
    const status = ended ? undefined : report.accept(event);
    if (status === undefined) return;
    ended = true;
    stderr.write("", () => stdout.write("", () => process.exit(status)));
  };
  const fail = ({ code = "", message }: NodeJS.ErrnoException): void =>
    accept({ kind: "error", text: `${file}: error: ${FILE_FAULTS[code] ?? message}` });
  const stop = (): void => accept({ kind: "end", outcome: "stopped" });
  process.on("SIGINT", stop).on("SIGTERM", stop);
  if (timeLimit < LONGEST_TIMER) setTimeout(stop, timeLimit - performance.now());
  // A reader that has seen enough is no fault.
  stdout.on("error", ({ code }: NodeJS.ErrnoException) => process.exit(code === "EPIPE" ? 0 : 1));

  const bytes = await (file === "-" ? buffer(process.stdin) : readFile(file)).catch(fail);
  if (!bytes) return;
  for (let rank = 0; rank < Math.min(threads, availableParallelism()); rank++) {
    const unread = new Int32Array(new SharedArrayBuffer(4));
    const started = performance.timeOrigin;
    const workerData: Job = { file, bytes, flags, rank, started, timeLimit, definitions, unread };
    const resourceLimits = {
      maxYoungGenerationSizeMb: 96,
      maxOldGenerationSizeMb: totalmem() / 2 ** 20,
    };
    new Worker(new URL("worker.js", import.meta.url), { workerData, resourceLimits })
      .on("error", fail)
      .on("message", (event: Event) => {
        accept(event);
        Atomics.sub(unread, 0, 1);
        Atomics.notify(unread, 0);
      });
  }
}

try {
  const command = readCommand(process.argv.slice(2));
  if (command) await run(command);
  else console.log(USAGE);
} catch (thrown) {
  console.error(`fzn-adlc: error: ${(thrown as Error).message}\nAdd --help to see the usage.`);
  process.exitCode = 2;
}
