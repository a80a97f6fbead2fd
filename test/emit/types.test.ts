import { readdirSync, readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { errorsIn, withBodyChecked } from "../support/type-errors.js";

const folder = new URL("../../generated/", import.meta.url);
const catalog = readdirSync(folder)
  .filter((fileName) => fileName.endsWith(".ts"))
  .map((fileName) => ({ fileName, text: readFileSync(new URL(fileName, folder), "utf8") }));

/** The checks that `tsc --init` turns on. */
const FRESH = {
  ...{ module: "nodenext", target: "esnext", strict: true, skipLibCheck: true },
  ...{ noUncheckedIndexedAccess: true, exactOptionalPropertyTypes: true },
  ...{ verbatimModuleSyntax: true, isolatedModules: true, declaration: true },
};

it("the bodies of the catalog pass strict type checking", () => {
  expect(errorsIn(catalog.map(withBodyChecked))).toEqual([]);
});

it("the catalog compiles in a fresh project, which still checks the calls", () => {
  const text = `import { among } from "./index.js";
    among(1, [1, 2], [2]);
    among(1, ["one"], [2]);`;
  const errors = errorsIn([...catalog, { fileName: "caller.ts", text }], FRESH);
  expect(errors).toEqual([expect.stringMatching(/^caller.ts: .*\n.*"one"/)]);
});
