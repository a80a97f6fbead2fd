/** A long run of type checking. The module `random_S.ts` is that of seed S. */
import { Command } from "commander";
import { wholeNumber } from "../support/selection.js";
import { typeFaults } from "./types.js";

const BATCH_SIZE = 250;

const { count, seed } = new Command("npm run fuzz:types --")
  .option("--count <n>", "how many definitions", wholeNumber, 1000)
  .option("--seed <n>", "the seed of the first; the others follow it", wholeNumber, 1)
  .parse()
  .opts();

let errors = 0;
for (let done = 0; done < count; done += BATCH_SIZE) {
  const size = Math.min(BATCH_SIZE, count - done);
  const faults = await typeFaults(seed + done, size);
  errors += faults.length;
  console.log([...faults, `${done + size} modules: ${errors} errors.`].join("\n"));
}
process.exitCode = errors > 0 ? 1 : 0;
