/** Runs the harness on the definitions of some files, and prints a line for each. */
import { Command } from "commander";
import { verifyDefinition } from "../../src/verify/index.js";
import { disagreements } from "./agreement.js";
import { commaList, readDefinitions, select, wholeNumber } from "./selection.js";

const program = new Command()
  .argument("<files...>", ".adl files, catalog .pl files, or folders of them")
  .option("--only <names>", "these constraints, separated by commas", commaList)
  .option("--slice <i/n>", "the i-th of every n constraints")
  .option("--runs <n>", "instances for each constraint", wholeNumber, 50)
  .option("--seed <n>", "the seed of the draws", wholeNumber, 1)
  .option("--general", "test the general shape")
  .parse();
const { runs, seed, general, ...selection } = program.opts();

for (const definition of select(readDefinitions(program.args), selection)) {
  process.stdout.write(`${definition.name}: `);
  const started = performance.now();
  const result = await verifyDefinition(definition, { runs, seed, general });
  const { instances, satisfiable, removable, removed, examples } = result;
  const share = (count: number): string => `${Math.round((100 * count) / Math.max(1, removable))}%`;
  const faults = disagreements(result);
  const notes = [
    faults.length > 0
      ? `FAILED ${faults.join("\n  ")}`
      : `${instances} instances, ${satisfiable} satisfiable, full ${share(removed.full)}, fast ${share(removed.fast)}`,
    ...(examples.every((it) => it.definitionAgrees) ? [] : ["rejects its own example"]),
    `${Math.round(performance.now() - started)} ms`,
  ];
  console.log(notes.join("; "));
  if (!result.passed) process.exitCode = 1;
}
