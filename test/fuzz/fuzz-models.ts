/** A long run of random models. `--seed S --count 1`, with the same `--only`, replays that of seed S. */
import { Command } from "commander";
import { commaList, wholeNumber } from "../support/selection.js";
import { checkLearning, emptyTally, shippedConstraints } from "./learning.js";

const { count, seed, only } = new Command("npm run fuzz:models --")
  .option("--count <n>", "how many models", wholeNumber, 2000)
  .option("--seed <n>", "the seed of the first; the others follow it", wholeNumber, 1)
  .option("--only <names>", "draw from these constraints, separated by commas", commaList)
  .parse()
  .opts<{ count: number; seed: number; only?: string[] }>();

const pool = shippedConstraints().filter(
  ({ definition }) => only?.includes(definition.name) ?? true,
);
const unknown = only?.find((name) => !pool.some(({ definition }) => definition.name === name));
if (unknown) {
  console.error(`The catalog has no ${unknown}.`);
  process.exit(2);
}

const tally = emptyTally();
let faulty = 0;
for (let done = 1; done <= count; done++) {
  const fault = checkLearning(pool, seed + done - 1, tally);
  if (fault) console.log(fault);
  if (fault) faulty++;
  if (done % 1000 !== 0 && done !== count) continue;
  const { models, satisfiable, reasons, fallbacks, nogoods } = tally;
  console.log(
    `${done} drawn, ${models} compared (${satisfiable} satisfiable), ${reasons} reasons ` +
      `(${fallbacks} the fallback), ${nogoods} nogoods: ${faulty} faulty.`,
  );
}
process.exitCode = faulty > 0 ? 1 : 0;
