import { describe, expect, it } from "vitest";
import { checkSources } from "../../src/check/index.js";
import { decodeSource } from "../../src/syntax/decode.js";
import { positionOf } from "../../src/syntax/render.js";
import { sound } from "../check/mistakes.js";

const clean = `%% Zähle\n%% équal pairs.\n${sound}`;
const utf16 = (text: string) => Buffer.from(text, "utf16le");

const savers: Record<string, (text: string) => Buffer> = {
  "a byte-order mark": (text) => Buffer.from(`\ufeff${text}`),
  "UTF-16, little-endian": (text) => utf16(`\ufeff${text}`),
  "UTF-16, big-endian": (text) => utf16(`\ufeff${text}`).swap16(),
  "UTF-16 without a mark": utf16,
  "Latin-1": (text) => Buffer.from(text, "latin1"),
  "Windows-1252 quotes": (text) => Buffer.from(text.replace("[ Xs ]", "[ \x91Xs\x92 ]"), "latin1"),
  "a stray byte in a comment": (text) => Buffer.concat([Buffer.from(`${text}% `), Buffer.of(0xe9)]),
  "a NUL after a comment": (text) => Buffer.from(text.replace("pairs.", "pairs.\0")),
  "decomposed accents": (text) => Buffer.from(text.normalize("NFD")),
  CRLF: (text) => Buffer.from(text.replaceAll("\n", "\r\n")),
  CR: (text) => Buffer.from(text.replaceAll("\n", "\r")),
  "no-break spaces": (text) => Buffer.from(text.replaceAll(" ", "\u00a0")),
  "trailing spaces": (text) => Buffer.from(text.replaceAll("\n", " \t\n")),
  "no final newline": (text) => Buffer.from(text.trimEnd()),
};

const read = (bytes: Buffer) =>
  checkSources([{ name: "été 2/a b.adl", text: decodeSource(bytes) }]);
const without = (keys: string[], value: unknown) =>
  JSON.stringify(value, (key, each) => (keys.includes(key) ? undefined : each));

describe.each(Object.keys(savers))("a file with %s", (name) => {
  it("gives the same definition", () => {
    const expected = read(Buffer.from(clean));
    expect(expected.definitions[0].doc).toBe("Zähle\néqual pairs.");
    expect(without(["span"], read(savers[name](clean)))).toBe(without(["span"], expected));
  });

  it("gives an error the same place", () => {
    const { diagnostics } = read(savers[name](clean.replace("B.var", "B.vra")));
    expect(diagnostics.map(({ span }) => positionOf(span))).toEqual([{ line: 8, column: 25 }]);
  });
});

it("takes typeset comparisons for what they are", () => {
  const typeset = read(Buffer.from(clean.replace("=<", "≤").replace(">=", "≥")));
  expect(without(["span", "text"], typeset)).toBe(
    without(["span", "text"], read(Buffer.from(clean))),
  );
});

it.each([
  ["/** One.\n *\n * Two. */\n", "One.\n\nTwo."],
  ["%% The file.\n\n%% The clause.\n% An aside.\n", "The clause."],
  ["%%%%%%%%\n% Plain.\n/* Plain. */\n", undefined],
])("finds the doc comment in %j", (comments, doc) => {
  expect(read(Buffer.from(comments + sound)).definitions[0].doc).toBe(doc);
});
