/** docs/language.md shows only what the checker accepts, and names all that it does. */
import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { MAX_TOKENS } from "../../grammar/clauses.js";
import { holds } from "../../src/reference/index.js";
import { SECTIONS } from "../../src/syntax/adl-reader.js";
import * as limits from "../../src/syntax/limits.js";
import * as words from "../../src/syntax/vocabulary.js";
import { checkText } from "../support/compile.js";

const manual = readFileSync(new URL("../../docs/language.md", import.meta.url), "utf8");
const blocks = [...manual.matchAll(/```prolog\n([^]*?)```/g)].map(([, text]) => text);
const sample = blocks.find((text) => text.includes("sample(")) ?? "";

/** The code in the first column of the tables with this heading. */
function samplesUnder(heading: string): string[] {
  const tables = manual.split("\n\n").filter((part) => part.startsWith(`| ${heading} `));
  const cells = tables.flatMap((table) => table.split("\n").map((row) => row.split("|")[1]));
  return cells.flatMap((cell) => [...cell.matchAll(/`(.*?)`/g)].map(([, code]) => code));
}

function graphOf(generator: string): string {
  const product = generator.includes("product");
  return `graph([Xs${product ? ", Ys" : ""}], ${generator}, ${product ? "{A;B}" : "W"} => true, [])`;
}

const withProperty = (code: string) => `graph([Xs], clique, {A;B} => true, ${code})`;
const sections: Record<string, (code: string) => string> = {
  restriction: (code) => `restrictions([${code}])`,
  condition: (code) => `restrictions([${code}])`,
  expression: (code) => `restrictions([${code} = 1])`,
  generator: graphOf,
  parameter: (code) => withProperty(`${code} = 1`),
  property: withProperty,
};

describe("the language reference", () => {
  it("has definitions that check, and examples that are right", () => {
    const definitions = checkText(blocks.join("\n"));
    expect(definitions).toHaveLength(blocks.length);
    for (const definition of definitions) {
      for (const example of definition.examples)
        expect(holds(definition, example.arguments), definition.name).toBe(example.holds);
    }
  });

  it.each(Object.keys(sections))("has a table in which each %s checks", (heading) => {
    const all = samplesUnder(heading).map(sections[heading]);
    expect(all.length).toBeGreaterThan(5);
    expect(checkText(sample.replace(/\]\)\.\n$/, () => `, ${all.join(",\n")}]).`))).toHaveLength(1);
  });

  it("names every word of the language", () => {
    const all = [...Object.values(words).filter(Array.isArray).flat(), ...SECTIONS];
    const code = new Set(manual.match(/`.*?`/g)?.join().match(/\w+/g));
    expect(all.filter((word) => !code.has(word))).toEqual([]);
  });

  it("states every limit", () => {
    const [, table] = manual.split("## Limits");
    for (const limit of [...Object.values(limits), MAX_TOKENS])
      expect(table).toContain(` ${limit.toLocaleString("en")} `);
  });
});
