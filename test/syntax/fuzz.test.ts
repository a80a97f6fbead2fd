import { expect, it } from "vitest";
import { mutant, ownSeeds, survive } from "./mutate.js";

it("both readers survive mutated sources", () => {
  const seeds = ownSeeds();
  const outcomes = new Set<string>();
  for (let seed = 1; seed <= 2000; seed++) {
    const source = mutant(seeds, seed);
    expect(() => outcomes.add(`${source.name} ${survive(source)}`), `seed ${seed}`).not.toThrow();
  }
  expect([...outcomes].sort()).toEqual([
    "mutant.adl accepted",
    "mutant.adl refused",
    "mutant.pl accepted",
    "mutant.pl refused",
  ]);
});
