import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import * as prettier from "prettier";
import { expect, it } from "vitest";
import { tokenize } from "../../grammar/tokens.js";
import { formatSource } from "../../src/format/index.js";
import * as plugin from "../../src/format/plugin.js";
import { readSource } from "../../src/syntax/read.js";
import { Dice } from "../../src/verify/dice.js";
import { randomSource } from "../fuzz/random-definition.js";

const RUNS = Number(process.env.FORMAT_RUNS ?? 100);
const LAYOUT = readFileSync("test/format/layout.adl", "utf8");
const files = ["catalog", "examples", "test", "bench"]
  .flatMap((top) =>
    readdirSync(top, { recursive: true, encoding: "utf8" }).map((it) => join(top, it)),
  )
  .filter((path) => path.endsWith(".adl") && !path.includes("node_modules"));

const format = (text: string) => formatSource({ name: "a.adl", text });
const scan = (text: string) => tokenize(text, { start: 0, end: text.length });

/** The declarations with their doc comments, and every other comment, but no positions. */
function treeOf(text: string) {
  const { declarations, diagnostics } = readSource({ name: "a.adl", text });
  const comments = scan(text).comments.map(({ image }) => image.replaceAll("\r", "").trimEnd());
  return JSON.stringify({ declarations, diagnostics, comments }, (key, value) =>
    ["start", "end", "source"].includes(key) ? undefined : value,
  );
}

function expectFaithful(text: string) {
  const { text: once, diagnostics } = format(text);
  expect(diagnostics, text).toEqual([]);
  expect(treeOf(once), text).toBe(treeOf(text));
  expect(format(once).text, text).toBe(once);
}

/** The same tokens, with `gap()` wherever a space may stand. */
function respace(text: string, gap: () => string) {
  const { tokens } = scan(text.replace(/^:-.*/gm, ""));
  return tokens
    .map(({ image, tokenType }) => image + (tokenType.name === "Selector" ? "" : gap()))
    .join("");
}

it("lays each construct out as layout.adl shows", () => {
  const untidy = LAYOUT.replace(/^ {4,}/gm, "\t")
    .replace(/(?<=[)\]],)\n\t(?!%)/g, "")
    .replaceAll("\n\n", "\n\n\n");
  expect(format(untidy).text).toBe(LAYOUT);
});

it("gives one layout however the tokens were spaced", () => {
  const [tall, wide] = ["\n\t", " "].map((gap) => format(respace(LAYOUT, () => gap)));
  expect(tall).toEqual({ text: wide.text, diagnostics: [] });
});

it.each(files)("keeps the tree of %s, and is stable", (path) => {
  expectFaithful(readFileSync(path, "utf8"));
});

it("keeps the tree of the fuzzer's definitions and is stable, with comments anywhere", () => {
  const comments = [
    " % a \n",
    "\n%% b\n ",
    "\n\n\n% c\n\n ",
    " /* d */",
    "\n/** e\n  f */ ",
    " /* g */\n ",
  ];
  for (let seed = 1; seed <= RUNS; seed++) {
    const { text } = randomSource(seed);
    const dice = new Dice(seed);
    const share = dice.pick([0.02, 0.1, 0.6]);
    expectFaithful(text);
    expectFaithful(
      respace(text + (seed % 4 ? "" : LAYOUT), () =>
        dice.chance(share) ? dice.pick(comments) : " ",
      ),
    );
  }
});

it.each([
  ["{op - >, a - -1, b - <}", "{op- >, a--1, b-<}"],
  ["{op->}", "{op- >}"],
  ["- - X - - 1", "--X - -1"],
  ["((X)) in (1 .. 2) \\/ [ ]", "((X)) in (1..2) \\/ []"],
  ["in (X , 'a  b')", "in(X, 'a  b')"],
  ["< - item(a)", "< - item(a)"],
  ["\\+X==007", "\\+ X == 007"],
  ["narc/nvertex+Rows .row / var", "narc / nvertex + Rows.row/var"],
])("spells %s as %s", (written, laidOut) => {
  const clause = (term: string) => `constraint(c(X), [\n    restrictions([ ${term} ])\n]).\n`;
  expect(format(clause(written)).text).toBe(clause(laidOut));
  expect(treeOf(clause(written))).toBe(treeOf(clause(laidOut)));
});

it("takes a file without clauses, and the deepest and longest clauses", () => {
  expect(["", " \n\n", "% a"].map((text) => format(text).text)).toEqual(["", "", "% a\n"]);
  expectFaithful("constraint(c(X), []).");
  expectFaithful(`constraint(c(X), [restrictions([${"f(".repeat(190)}X${")".repeat(190)}])]).`);
  expectFaithful(`constraint(c(X), [holds(c([${Array(24_000).fill(1)}]))]).`);
});

it("gives the same text as a plugin of prettier, whose options it follows", async () => {
  const options = { filepath: "a.adl", plugins: [plugin] };
  const text = readFileSync("catalog/resources.adl", "utf8");
  for (const sample of [text, LAYOUT, LAYOUT.replaceAll("\n", "\r\n")])
    expect(await prettier.format(sample, options)).toBe(format(sample).text);
  const narrow = await prettier.format(text, { ...options, printWidth: 60 });
  expect(narrow.split("\n").length).toBeGreaterThan(text.split("\n").length);
  expect(treeOf(narrow)).toBe(treeOf(text));
  await expect(prettier.format("\nglobal(a", options)).rejects.toThrow("is not closed. (2:7)");
});

it("is found by prettier's command under the package's name", () => {
  const args = ["node_modules/prettier/bin/prettier.cjs", "--plugin=adl-compiler/prettier"];
  const printed = execFileSync(process.execPath, [...args, "--stdin-filepath=a.adl"], {
    input: "constraint(c(X),[arguments([X-int])]).",
  });
  expect(String(printed)).toBe("constraint(c(X), [\n    arguments([ X-int ])\n]).\n");
});
