/** Definitions in other words than the catalog's get the same shapes, and keep their claims. */
import { fileURLToPath } from "node:url";
import { describe, expect, it } from "vitest";
import { planDefinition } from "../../src/rules/plan.js";
import { expectAgreement } from "../support/agreement.js";
import { checkedDefinitions, readSources } from "../support/compile.js";

const FILES = [
  {
    file: "equivalence.adl",
    shape: /^equivalence/,
    domainConsistent: /^(distinct_(?!on)|many_|few_clashes|small_|quotas|same_|supplied)/,
  },
  {
    file: "chain.adl",
    shape: /^(chain|sequence|counted)$/,
    domainConsistent: /^(?!round_table|busiest)/,
  },
  { file: "decomposed.adl", shape: /^decomposed$/, domainConsistent: /^$/, runs: 2 },
  { file: "function-look-ups.adl", shape: /^function$/, domainConsistent: /^domain_/ },
  { file: "function-graphs.adl", shape: /^function$/, domainConsistent: /^domain_/ },
  { file: "function-routes.adl", shape: /^(equivalence,)?function$/, domainConsistent: /^domain_/ },
];

describe.each(FILES)("$file", ({ file, shape, domainConsistent, runs = 20 }) => {
  const wordings = checkedDefinitions(readSources(fileURLToPath(new URL(file, import.meta.url))));

  it.each(wordings)("$name", async (definition) => {
    const { shapes, consistency } = planDefinition(definition);
    expect(shapes.join()).toMatch(shape);
    expect(shapes).not.toContain("general");
    expect(consistency.full).toBe(domainConsistent.test(definition.name) ? "domain" : "none");
    await expectAgreement(definition, { runs });
  });
});
