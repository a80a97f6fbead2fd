/** Runs the FlatZinc solver in this process. */
import { Build, predicatesOf } from "../../src/flatzinc/build/index.js";
import { loadLibrary } from "../../src/flatzinc/process/library.js";
import { FlatZincError } from "../../src/flatzinc/problem.js";
import { placeOf, readProblem } from "../../src/flatzinc/read/index.js";
import { Report, type Event, type Flags } from "../../src/flatzinc/report.js";
import { solve } from "../../src/flatzinc/solve.js";

const DEFAULTS = { solutions: 1, intermediate: false, statistics: false, free: false, seed: 0 };
export const ALL = { solutions: Infinity, intermediate: true };

/** Both streams, as a terminal shows them. */
export async function solveText(text: string, options: Partial<Flags> = {}) {
  const flags = { ...DEFAULTS, ...options };
  let output = "";
  let status: number | undefined;
  const write = (piece: string) => (output += piece);
  const report = new Report(flags, write, write);
  const tell = (event: Event) => (status ??= report.accept(event));
  const complain = (kind: "error" | "warning", { message, at }: FlatZincError) =>
    tell({ kind, text: `${placeOf(text, at)}: ${kind}: ${message}` });
  try {
    const problem = readProblem(text);
    const build = new Build(problem, await loadLibrary(predicatesOf(problem)));
    const clock = { elapsed: 0, remaining: Infinity };
    solve(build, flags, clock, { tell, warn: (warning) => complain("warning", warning) });
  } catch (thrown) {
    if (!(thrown instanceof FlatZincError)) throw thrown;
    complain("error", thrown);
  }
  return output;
}

/** The solutions of a complete listing, sorted, and in one spelling whichever solver printed it. */
export function solutionsIn(output: string) {
  const blocks = output.split("----------\n");
  if (!/^(==========|=====UNSATISFIABLE=====)\n$/.test(blocks.pop()!))
    throw new Error(`The listing is not complete:\n${output.slice(-600)}`);
  const spellOut = (_: string, low: string, high: string) =>
    `{${Array.from({ length: +high - +low + 1 }, (_, i) => +low + i)}}`;
  return blocks
    .map((block) => block.replaceAll(" ", "").replace(/(-?\d+)\.\.(-?\d+)/g, spellOut))
    .map((block) => block.trim().split("\n").sort().join(""))
    .sort();
}
