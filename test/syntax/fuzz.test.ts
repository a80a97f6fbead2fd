import { expect, it } from "vitest";
import { libraryFor, mutant, ownSeeds, survive } from "./mutate.js";

it("both readers survive mutated sources", () => {
  const seeds = ownSeeds();
  const outcomes = new Set<string>();
  for (let seed = 1; seed <= 1500; seed++) {
    const source = mutant(seeds, seed);
    const run = () => outcomes.add(`${source.name} ${survive(source, libraryFor(source, seeds))}`);
    expect(run, `seed ${seed}`).not.toThrow();
  }
  expect([...outcomes].sort()).toEqual([
    "mutant.adl accepted",
    "mutant.adl refused",
    "mutant.pl accepted",
    "mutant.pl refused",
  ]);
});
