import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { infixSymbols, synonyms } from "../../grammar/operators.js";
import { SECTIONS } from "../../src/syntax/adl-reader.js";
import * as words from "../../src/syntax/vocabulary.js";
import { catalogSources } from "../support/compile.js";

interface Rule {
  name?: string;
  match?: string;
  begin?: string;
  end?: string;
  captures?: Record<string, { name: string }>;
}

const path = new URL("../../grammar/adl.tmLanguage.json", import.meta.url);
const rules: Rule[] = JSON.parse(readFileSync(path, "utf8")).patterns;
const patterns = rules.map(
  ({ match, begin, end }) => new RegExp(match ?? `${begin}[^]*?${end}`, "uy"),
);

/** The rules do not nest, so an editor takes the first that matches at each place, as this does. */
function highlight(text: string): [text: string, scope: string][] {
  const tokens: [string, string][] = [];
  for (let at = 0; at < text.length;) {
    const found = patterns.map((pattern) => Object.assign(pattern, { lastIndex: at }).exec(text));
    const first = found.findIndex(Boolean);
    const groups = found[first] ?? [text[at]];
    const { name = "", captures = { 0: { name } } } = rules[first] ?? {};
    for (const [group, scope] of Object.entries(captures))
      tokens.push([groups[Number(group)], scope.name.replace(/\.adl$/, "")]);
    at += groups[0].length;
  }
  return tokens;
}

const scopeOf = (word: string, text = word) => highlight(text).find(([each]) => each === word)?.[1];

describe("the TextMate grammar", () => {
  it.each([
    ["support.function.generator", [...words.generators, ...words.setGenerators]],
    ["support.variable.parameter", [...words.countParameters, ...words.measuredParameters]],
    ["support.class", words.graphClasses],
    ["constant.language", words.constants],
    ["keyword.other.section", SECTIONS],
    ["keyword.operator", [...infixSymbols, ...synonyms.keys()].filter((it) => !"^−".includes(it))],
  ])("knows every %s of the language", (scope, all) => {
    expect(all.filter((word) => scopeOf(word, `${word}(`) !== scope)).toEqual([]);
  });

  it.each([
    ["path", "global(path(Nodes),", "entity.name.function"],
    ["succ", "collection(succ-dvar)", "variable.other.property"],
    ["succ", "{A}.succ", "variable.other.property"],
    ["succ", "distinct(Nodes/succ)", "variable.other.property"],
    ["size", "N/size(Xs)", "entity.name.function.call"],
    ["maxint", "1..maxint", "constant.language"],
    ["narc", "narc-1", "support.variable.parameter"],
    ["Größe", "Größe-int", "variable.other"],
    ["'50% it''s'", "'50% it''s' % why", "string.quoted.single"],
    ["%% narc", "%% narc\nX", "comment.line.documentation"],
    ["/* a\nb */", "1 +/* a\nb */ 2", "comment.block"],
  ])("reads %j in %j as %s", (word, text, scope) => expect(scopeOf(word, text)).toBe(scope));

  it("leaves nothing but punctuation of a catalog file without a scope", () => {
    const bare = highlight(catalogSources[0].text).filter(([, scope]) => scope === "");
    expect(bare.map(([text]) => text).join("")).toMatch(/^[\s()[\]{},;.]+$/);
  });
});
