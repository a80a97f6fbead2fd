import { readFileSync } from "node:fs";
import { Command, InvalidArgumentError, Option } from "commander";
import type { Instance } from "./builder.js";
import * as problems from "./field/problems/index.js";
import { largeCases } from "./large-cases.js";
import { inProject, type Settings } from "./measure.js";
import { record } from "./report/record.js";
import { layouts, tableLine } from "./report/tables.js";
import { failed, type Rows, type Suite } from "./results.js";
import { againstCpSat } from "./suites/field.js";
import { bundles, startup } from "./suites/footprint.js";
import { againstGecode, againstGeneral } from "./suites/search.js";
import { growth, largePosts } from "./suites/size.js";

const suites: { [S in Suite]: (settings: Settings) => Iterable<Rows[S]> } = {
  field: againstCpSat,
  gecode: againstGecode,
  post: largePosts,
  startup,
  bundle: bundles,
  growth,
  general: againstGeneral,
};

interface Options extends Pick<Settings, "field" | "peer" | "python"> {
  suite?: Suite[];
  only?: string[];
  runs: number;
  instances: string;
  record?: boolean;
}

function runSuite<S extends Suite>(suite: S, settings: Settings): Rows[S][] {
  const { head, row: print, notes } = layouts[suite];
  console.log(`\n${tableLine(head)}`);
  const rows: Rows[S][] = [];
  for (const row of suites[suite](settings)) {
    console.log(tableLine(print(row)));
    rows.push(row);
    // The general shape is expected to run out of time; nothing else is.
    for (const [side, outcome] of Object.entries(row)) {
      if (typeof outcome !== "object" || !failed(outcome)) continue;
      if (side !== "general" || !outcome.limitMs) process.exitCode = 1;
    }
  }
  for (const note of notes?.(rows) ?? []) console.log(note);
  return rows;
}

function readSettings({ only, runs, instances: file, field, peer, python }: Options): Settings {
  const all: Instance[] = JSON.parse(readFileSync(file, "utf8"));
  const known = new Set([
    ...all.map(({ model }) => model),
    ...Object.keys({ ...largeCases, ...problems }),
  ]);
  const unknown = only?.find((name) => !known.has(name));
  if (unknown) throw new Error(`${unknown} is not one of ${[...known].join(", ")}.`);
  const selects = (name: string): boolean => only?.includes(name) ?? true;
  return {
    runs,
    selects,
    field,
    peer,
    python,
    instances: all.filter(({ model }) => selects(model)),
  };
}

async function run(options: Options): Promise<void> {
  const settings = readSettings(options);
  const all = (Object.keys(suites) as Suite[]).filter(
    (suite) => suite !== "field" || options.field,
  );
  for (const suite of options.suite ?? all) {
    try {
      const rows = runSuite(suite, settings);
      if (options.record) await record(suite, rows, options.runs);
    } catch (error) {
      console.error(`The suite ${suite} stopped: ${(error as Error).message}`);
      process.exitCode = 1;
    }
  }
}

function positive(text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Expected a positive integer.");
}

const program = new Command("npm run bench --")
  .addOption(
    new Option("--suite <names...>", "what to measure (default: all)").choices(Object.keys(suites)),
  )
  .option("--only <names...>", "only these models or constraints")
  .option("--runs <count>", "runs to take the median of", positive, 3)
  .option("--instances <file>", "sizes, seeds and answers", inProject("bench/instances.json"))
  .option("--field <folder>", "published instances, for the suite against CP-SAT")
  .option("--peer <folder>", "where or-tools-wasm is installed")
  .option("--python <program>", "a Python that has OR-Tools, for native CP-SAT")
  .addOption(new Option("--record", "write the results into docs/performance.md").conflicts("only"))
  .action(run);
await program.parseAsync().catch((error: Error) => program.error(error.message));
