/**
 * Runs a folder of definitions against a file of cases, one JSON object a line: ground goals in the
 * reference and in generated code, and solution counts by search.
 */
import { readFileSync } from "node:fs";
import { Command } from "commander";
import { Model, RestrictionError, SolverError } from "../../runtime/index.js";
import type { Strength } from "../../runtime/index.js";
import type { Definition, Ground } from "../../src/check/definition.js";
import { holds } from "../../src/reference/index.js";
import { range } from "../../src/verify/dice.js";
import { spellGoal } from "../../src/verify/goal.js";
import { loadConstraint } from "../../src/verify/load.js";
import type { LoadedConstraint } from "../../src/verify/load.js";
import { commaList, readDefinitions, select, wholeNumber } from "./selection.js";

/** For `n` items over `min..max`; `byParameter` pairs the other argument's values with counts. */
interface Count {
  n: number;
  min: number;
  max: number;
  total: number;
  byParameter?: [number, number][];
}

interface Cases {
  name: string;
  examples: Ground[][];
  holds: Ground[][];
  fails: Ground[][];
  counts: Count[];
}

const program = new Command("npm run cases --")
  .argument("<folder>", ".adl or catalog .pl files")
  .argument("<cases>", "a .jsonl file with a line for each constraint")
  .option("--only <names>", "these constraints, separated by commas", commaList)
  .option("--slice <i/n>", "the i-th of every n constraints")
  .option(
    "--max-n <n>",
    "the largest size to count solutions for; 0 skips the counts",
    wholeNumber,
    6,
  )
  .option(
    "--rename <ours=theirs,...>",
    "give a definition the cases of another name",
    commaList,
    [],
  )
  .option("--partial", "let cases without a definition pass")
  .option("--reference-only", "do not compile")
  .parse();
const { maxN, rename, partial, referenceOnly, ...selection } = program.opts();
const [folder, casesFile] = program.args;

const tally = { constraints: 0, goals: 0, counts: 0, faults: 0 };

function fault(name: string, message: string): void {
  tally.faults++;
  console.log(`${name}: ${message}`);
}

/** A goal that breaks a precondition does not hold. */
function compiledHolds(constraint: LoadedConstraint, values: Ground[]): boolean {
  try {
    return constraint.holds(...values);
  } catch (error) {
    if (error instanceof SolverError) return false;
    throw error;
  }
}

function runGoals(
  definition: Definition,
  constraint: LoadedConstraint | undefined,
  cases: Cases,
): void {
  for (const values of [...cases.examples, ...cases.holds, ...cases.fails]) {
    const expected = !cases.fails.includes(values);
    const wrong = `says ${!expected} of ${spellGoal(definition, values)}`;
    tally.goals++;
    if (holds(definition, values) !== expected) fault(definition.name, `the reference ${wrong}`);
    if (constraint && compiledHolds(constraint, values) !== expected) {
      fault(definition.name, `generated code ${wrong}`);
    }
  }
}

function countSolutions(
  definition: Definition,
  constraint: LoadedConstraint,
  { n, min, max }: Count,
  parameter: number | undefined,
  strength: Strength,
): number {
  const model = new Model();
  const values = definition.arguments.map(({ type }) => {
    if (type.kind !== "collection") return parameter;
    return range(1, n).map((index) =>
      type.attributes.length === 1 ? model.intVar(min, max) : { index, succ: model.intVar(1, n) },
    );
  });
  try {
    model.post(constraint(...values), { strength });
  } catch (error) {
    // A size that a precondition forbids has no solutions.
    if (error instanceof RestrictionError) return 0;
    throw error;
  }
  return model.count({ order: "input" }).count;
}

function runCounts(definition: Definition, constraint: LoadedConstraint, cases: Cases): void {
  for (const count of cases.counts.filter(({ n }) => n <= maxN)) {
    for (const [parameter, expected] of count.byParameter ?? [[undefined, count.total] as const]) {
      for (const strength of ["full", "fast"] as const) {
        const found = countSolutions(definition, constraint, count, parameter, strength);
        const where = `n = ${count.n}${parameter === undefined ? "" : `, parameter ${parameter}`}, ${strength}`;
        tally.counts++;
        if (found !== expected)
          fault(definition.name, `${where}: ${found} solutions, not ${expected}`);
      }
    }
  }
}

const lines = readFileSync(casesFile, "utf8").split("\n");
const published: Cases[] = lines
  .filter((line) => line.trim() !== "")
  .map((line) => JSON.parse(line));
const casesByName = new Map(published.map((cases) => [cases.name, cases]));
for (const [ours, theirs] of rename.map((pair: string) => pair.split("="))) {
  const cases = published.find(({ name }) => name === theirs);
  if (cases) casesByName.set(ours, { ...cases, name: ours });
  else fault(ours, `there are no cases for ${theirs}`);
}

const definitions = readDefinitions([folder]);
for (const cases of select([...casesByName.values()], selection)) {
  const definition = definitions.find(({ name }) => name === cases.name);
  if (!definition) {
    if (!partial) fault(cases.name, "it has no definition that compiles");
    continue;
  }
  const constraint = referenceOnly ? undefined : await loadConstraint(definition);
  tally.constraints++;
  runGoals(definition, constraint, cases);
  if (constraint) runCounts(definition, constraint, cases);
}
console.log(
  `${tally.constraints} constraints, ${tally.goals} goals, ${tally.counts} counts: ${tally.faults} faults.`,
);
process.exitCode = tally.faults > 0 ? 1 : 0;
