import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";
import { expectAgreement } from "../support/agreement.js";
import { checkedDefinitions, readSources } from "../support/compile.js";

const paths = ["corners.adl", "../syntax/corners.pl"].map((path) =>
  fileURLToPath(new URL(path, import.meta.url)),
);

it.each(checkedDefinitions(readSources(...paths)))("$name", async (definition) => {
  const { instances } = await expectAgreement(definition, { runs: 25 });
  // A post that is refused is no instance.
  expect(instances).toBeGreaterThan(15);
});
