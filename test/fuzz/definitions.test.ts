import { expect, it } from "vitest";
import { campaign, describeFaults } from "./campaign.js";

it("random definitions, and random models of them, agree with the reference", async () => {
  const faults: string[] = [];
  let satisfiable = 0;
  for await (const outcome of campaign({ seed: 1, count: 50, runs: 6 })) {
    if (outcome.faults.length > 0) faults.push(describeFaults(outcome));
    satisfiable += outcome.satisfiable;
  }
  expect(faults).toEqual([]);
  expect(satisfiable).toBeGreaterThan(100);
});
