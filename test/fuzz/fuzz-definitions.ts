/** A long run of the campaign. `--seed S --count 1` replays the definition of seed S. */
import { Command } from "commander";
import { wholeNumber } from "../support/selection.js";
import { campaign, describeFaults } from "./campaign.js";
import type { CampaignOptions } from "./campaign.js";

const options = new Command("npm run fuzz:definitions --")
  .option("--count <n>", "how many definitions", wholeNumber, 1000)
  .option("--seed <n>", "the seed of the first; the others follow it", wholeNumber, 1)
  .option("--runs <n>", "instances for each definition", wholeNumber, 4)
  .option("--assignments <n>", "the most assignments of an instance", wholeNumber, 40)
  .option("--items <n>", "the most items in a collection", wholeNumber, 4)
  .option("--patience <seconds>", "the CPU time that counts as hanging", wholeNumber, 30)
  .parse()
  .opts<CampaignOptions>();

const tally = { definitions: 0, instances: 0, satisfiable: 0, faulty: 0 };
const byShape = new Map<string, number>();
for await (const outcome of campaign(options)) {
  tally.definitions++;
  tally.instances += outcome.instances;
  tally.satisfiable += outcome.satisfiable;
  for (const shape of outcome.shapes) byShape.set(shape, (byShape.get(shape) ?? 0) + 1);
  if (outcome.faults.length > 0) {
    tally.faulty++;
    console.log(describeFaults(outcome));
  }
  if (tally.definitions % 100 === 0 || tally.definitions === options.count) {
    const { definitions, instances, satisfiable, faulty } = tally;
    console.log(
      `${definitions} definitions, ${instances} instances (${satisfiable} satisfiable): ${faulty} faulty.`,
    );
  }
}
console.log(`By shape: ${[...byShape].map((entry) => entry.join(" ")).join(", ")}.`);
process.exitCode = tally.faulty > 0 ? 1 : 0;
