import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";
import { checkedDefinitions, readSources } from "../support/compile.js";
import { expectAgreement } from "../support/index.js";

const folder = fileURLToPath(new URL(".", import.meta.url));

it.each(checkedDefinitions(readSources(folder)))("$name", async (definition) => {
  const { examples } = await expectAgreement(definition, { runs: 10 });
  expect(new Set(examples.map(({ example }) => example.holds)).size).toBe(2);
});
