import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";
import { checkedDefinitions, readSources } from "../support/compile.js";
import { expectAgreement } from "../support/index.js";

const folder = fileURLToPath(new URL(".", import.meta.url));

it.each(checkedDefinitions(readSources(folder)))("$name", async (definition) => {
  // The fuzzer draws many more instances of the everyday expressions.
  const runs = definition.span.source.name.endsWith("constructs.adl") ? 10 : 3;
  const { examples } = await expectAgreement(definition, { runs });
  expect(new Set(examples.map(({ example }) => example.holds)).size).toBe(2);
});
