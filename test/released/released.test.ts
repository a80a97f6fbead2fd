// The modules in `generated` were made by the compiler of release 0.1.0. Only their import of the
// runtime is changed, and they are never made again: users keep such modules.
import { readdirSync } from "node:fs";
import { expect, it } from "vitest";
import { constraints } from "../../generated/index.js";
import { exportName } from "../../src/check/names.js";
import { emitModules } from "../../src/emit/index.js";
import { evaluateModule } from "../../src/verify/load.js";
import { catalogSources, checkedDefinitions } from "../support/compile.js";
import { expectAgreement } from "../support/index.js";
import * as names from "./names.js";

const modules = readdirSync(new URL("generated", import.meta.url)).map((it) => it.slice(0, -3));

/** The catalog, with the types that its arguments had then. */
const released = catalogSources.map(({ name, text }) => ({
  name,
  text: text.replace(/(\w+)-dvar \]\),\s*formerly\(.*\),/g, "$1-int ]),"),
}));
const definitions = checkedDefinitions(released, []);
const definitionNamed = (name: string) => definitions.find((it) => it.name === name)!;

it("a module that passes a number for the limit of cumulative still calls it", async () => {
  const text = `constraint(fits(Tasks), [
    arguments([Tasks-collection(origin-dvar, duration-dvar, end-dvar, height-dvar)]),
    restrictions([cumulative(Tasks, 3)]) ]).`;
  const [module] = await emitModules(checkedDefinitions([{ name: "fits.adl", text }], released));
  const { fits } = evaluateModule(module.text, "fits", {
    cumulative: constraints.cumulative as never,
  });
  const tasks = (height: number) => [2, height].map((h) => ({ origin: 0, duration: 1, height: h }));
  expect([1, 2].map((height) => fits.holds(tasks(height)))).toEqual([true, false]);
});

it.each(modules)("the released module %s agrees with its definition", async (name) => {
  const constraint = (await import(`./generated/${name}.ts`))[exportName(name)];
  const consistency = { full: "none", fast: "none" } as const;
  const options = { constraint, consistency, runs: 12, gauge: "nothing" } as const;
  expect((await expectAgreement(definitionNamed(name), options)).satisfiable).toBeGreaterThan(2);
});

it("runtime/v1 still exports every released name", () => {
  expect(Object.keys(names)).toHaveLength(189);
  expect(Object.entries(names).filter(([, value]) => value === undefined)).toEqual([]);
});
