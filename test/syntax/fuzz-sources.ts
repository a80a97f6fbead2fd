/** A long run of the reader fuzzer. */
import { Command } from "commander";
import { readSources } from "../support/compile.js";
import { wholeNumber } from "../support/selection.js";
import { libraryFor, mutant, ownSeeds, seedsFrom, survive } from "./mutate.js";

const program = new Command("npm run fuzz:sources --")
  .argument("[paths...]", "more .adl and .pl files or folders to mutate")
  .option("--runs <n>", "how many mutated sources", wholeNumber, 100_000)
  .option("--seed <n>", "the seed of the first", wholeNumber, 1)
  .parse();
const { runs, seed: first } = program.opts();
const seeds = [...ownSeeds(), ...seedsFrom(readSources(...program.args))];

const tally = { accepted: 0, refused: 0, faults: 0 };
let slowest = 0;
for (let seed = first; seed < first + runs && tally.faults < 10; seed++) {
  const source = mutant(seeds, seed);
  const start = process.cpuUsage();
  try {
    tally[survive(source, libraryFor(source, seeds))]++;
  } catch (error) {
    tally.faults++;
    console.log(`seed ${seed}:\n${source.text}\n`, error);
  }
  slowest = Math.max(slowest, process.cpuUsage(start).user / 1000);
}
const { accepted, refused, faults } = tally;
console.log(
  `${accepted} accepted, ${refused} refused, ${faults} faults; slowest ${Math.ceil(slowest)} ms of CPU`,
);
process.exitCode = faults > 0 ? 1 : 0;
