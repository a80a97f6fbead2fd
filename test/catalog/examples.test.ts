import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { constraints } from "../../generated/index.js";
import { catalogSources as shippedTexts } from "../../generated/sources/catalog.js";
import { holds } from "../../src/reference/index.js";
import { catalogSources, checkedDefinitions } from "../support/compile.js";

const definitions = checkedDefinitions(catalogSources, []);

it("ships every definition: compiled, as text and on the catalog page", () => {
  const names = definitions.map(({ name }) => name).sort();
  const page = readFileSync("docs/catalog.md", "utf8");
  expect(Object.keys(constraints).sort()).toEqual(names);
  expect(page.match(/(?<=^### `)\w+/gm)?.sort()).toEqual(names);
  expect(shippedTexts.map(({ text }) => text)).toEqual(
    catalogSources.map(({ text }) => text.replaceAll("\r\n", "\n")),
  );
});

it.each(definitions)("$name has a doc comment, and examples that hold and fail", (definition) => {
  const { name, doc, examples } = definition;
  const stated = examples.map((example) => example.holds);
  expect(doc).toBeTruthy();
  expect(new Set(stated)).toEqual(new Set([true, false]));
  expect(examples.map((example) => holds(definition, example.arguments))).toEqual(stated);
  expect(examples.map((example) => constraints[name].holds(...example.arguments))).toEqual(stated);
});
