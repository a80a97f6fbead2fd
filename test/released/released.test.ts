// The modules in `generated` were made by the compiler of release 0.1.0. Only their import of the
// runtime is changed, and they are never made again: users keep such modules.
import { readdirSync } from "node:fs";
import { expect, it } from "vitest";
import { exportName } from "../../src/check/names.js";
import { catalogDefinition, expectAgreement } from "../support/index.js";
import * as names from "./names.js";

const modules = readdirSync(new URL("generated", import.meta.url)).map((it) => it.slice(0, -3));

it.each(modules)("the released module %s agrees with its definition", async (name) => {
  const constraint = (await import(`./generated/${name}.ts`))[exportName(name)];
  const consistency = { full: "none", fast: "none" } as const;
  const options = { constraint, consistency, runs: 12, gauge: "nothing" } as const;
  expect((await expectAgreement(catalogDefinition(name), options)).satisfiable).toBeGreaterThan(2);
});

it("runtime/v1 still exports every released name", () => {
  expect(Object.keys(names)).toHaveLength(189);
  expect(Object.entries(names).filter(([, value]) => value === undefined)).toEqual([]);
});
