// A slice of `adlc verify catalog`, on the modules that are shipped.
import { it } from "vitest";
import { constraints } from "../../generated/index.js";
import { catalogSources, checkedDefinitions } from "../support/compile.js";
import { expectAgreement } from "../support/index.js";

it.each(checkedDefinitions(catalogSources, []))(
  "$name agrees with its definition",
  async (definition) => {
    await expectAgreement(definition, {
      constraint: constraints[definition.name],
      runs: 12,
      gauge: "nothing",
    });
  },
);
