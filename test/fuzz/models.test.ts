import { expect, it } from "vitest";
import { range } from "../../src/verify/dice.js";
import { loadConstraints } from "../support/compile.js";
import { catalogDefinition } from "../support/index.js";
import { checkRandomModel } from "./models.js";

const NAMES =
  "alldifferent among nvalue element_var change minimum increasing global_cardinality lex_lesseq cycle sum_ctr bin_packing";

it("random models of catalog constraints have the solutions of brute force", async () => {
  const definitions = NAMES.split(" ").map(catalogDefinition);
  const constraints = await loadConstraints(definitions);
  const pool = definitions.map((definition) => ({
    definition,
    constraint: constraints[definition.name],
  }));
  const counts = range(1, 60).map((seed) => checkRandomModel(pool, seed));
  expect(counts.filter((count) => count > 0).length).toBeGreaterThan(30);
});
