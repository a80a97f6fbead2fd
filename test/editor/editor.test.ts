import { readFileSync } from "node:fs";
import { buildSync } from "esbuild";
import { describe, expect, it } from "vitest";
import { catalogSources } from "../../generated/sources/catalog.js";
import * as editor from "../../src/editor/index.js";
import { RISING } from "../cli/session.js";

/** The file without its `¦`, and the place where that was. */
function open(marked: string, ...others: { name: string; text: string }[]) {
  const library = [...others.map((it) => ({ ...it, importFrom: it.name })), ...catalogSources];
  const file = new editor.OpenFile({ name: "a.adl", text: marked.replace("¦", "") }, library);
  return [file, marked.indexOf("¦")] as const;
}

const START = `constraint(c(N, Xs, Rows), [
    types([ Row-collection(cell-dvar) ]),
    arguments([ N-int, Xs-collection(a-dvar, b-int), Rows-collection(row-Row) ]),
    derived(Gaps-collection(gap-dvar), [ {gap-Xs.a} ]),
    `;
const labelsAt = (marked: string) => editor.complete(...open(marked)).items.map((it) => it.label);

describe("completion, in a clause that is not finished", () => {
  it.each([
    ["restrictions([ Xs.¦", "a b"],
    ["restrictions([ distinct(Xs/¦", "a b"],
    ["restrictions([ N > Xs@(N + 1).¦ ])", "a b"],
    ["restrictions([ Rows.row.c¦", "cell"],
    ["restrictions([ for_all(R in Rows, exists(C in R.row, C.¦", "cell"],
    ["restrictions([ sum(X in slice(Xs, 1, N), X.¦", "a b"],
    ["graph([Xs, Gaps], product, {A;B} => A.¦", "a b"],
    ["graph([Xs, Gaps], product, {A;B} => A.a #= {B}.¦, narc = 1)", "gap"],
    ["graph([{i-N}, Xs], product, {A;B} => A.¦", "i"],
    ["graph([Gaps], path(3), Window => sum(Window/¦", "gap"],
    ["graph([Gaps], clique, {A;B} => true, for_all(succ(_, Set), sum(Set/¦", "gap"],
    ["graph([Gaps], path, {A;B} => true, sum_weight_arc(B.¦", "gap"],
    ["for_each(R in Rows, graph([R.row], self, {A} => A.¦", "cell"],
    ["restrictions([ Unknown.¦", "cell a b row gap"],
  ])("offers attributes at %s", (rest, attributes) => {
    expect(labelsAt(`${RISING}${START}${rest}\n${RISING}`).join(" ")).toBe(`${attributes} key`);
  });

  it.each([
    ["¦", "constraint", "narc"],
    [`${START}re¦`, "restrictions", "narc"],
    [`${START}arguments([ K-¦`, "Row", "Xs"],
    [`${START}graph([¦`, "Gaps", "clique"],
    [`${START}graph([Xs], cl¦`, "clique", "narc"],
    [`${START}graph([Xs], path, {A;B} => ¦`, "B", "narc"],
    [`${START}graph([Xs], path, {A;B} => true, [acyclic, ¦`, "max_nscc", "clique"],
    [`${START}restrictions([ N / ¦`, "size", "key"],
    [`${RISING}${START}restrictions([ ¦`, "rising", "graph"],
    [`${START}restrictions([ alld¦`, "alldifferent", "graph"],
    [`${START}holds(¦`, "c", "alldifferent"],
    ["global(g(Xs), [Xs-list(dvar)], [], [Xs], ¦", "path", "narc"],
    ["graphfd:global(g(Xs), [Xs-list(dvar)], [], [Xs], self, {A} => true, n¦", "narc", "clique"],
  ])("at %j offers %s, but not %s", (text, offered, other) => {
    expect(labelsAt(text)).toContain(offered);
    expect(labelsAt(text)).not.toContain(other);
  });

  it.each([`${START}% Xs.¦`, `${START}holds(c('a¦b'`, `${RISING.trimEnd()}¦`])(
    "offers nothing in a comment or a quote, or after a full stop",
    (text) => expect(labelsAt(text)).toEqual([]),
  );

  it("replaces the whole word", () => {
    const [file, offset] = open(`${START}graph([Xs], cl¦ick`);
    expect(editor.complete(file, offset)).toMatchObject({ start: offset - 2, end: offset + 3 });
  });
});

it.each([
  ["B.x", "B.xx"],
  ["path", "paht"],
  ["narc", "nrac"],
  ["dvar", "dvra"],
  ["required", "requierd"],
  ["A.x #< B.x", "A.x < B.x && true", "A.x < B.x #/\\ true"],
  ["A.x #< B.x", "A.x < B.x or true", "A.x < B.x #\\/ true"],
  ["all).", "all)"],
  ["x)],\n", "x)]\n"],
  ["x)],\n", "x)] % a\n", "x)], % a\n"],
  ["[Xs],", "[Xs,],"],
  ["path,", "path.", "path,"],
  ["\nglobal", "// a\nglobal", "% a\nglobal"],
  ["(Xs.x)]", "(Xs.x), alldifferent(Xs.x)]", "(Xs.x), alldifferent(Xs/x)]"],
  ["(Xs), [", "(Xs, N), [N-int, ", "(Xs, _N), [_N-int, "],
])("has a fix where %j is written %j", (right, wrong, mended = right) => {
  let text = RISING.replace(right, wrong);
  const [{ fix }] = editor.diagnose(open(text)[0]);
  for (const edit of fix!.edits.toSorted((a, b) => b.start - a.start))
    text = text.slice(0, edit.start) + edit.text + text.slice(edit.end);
  expect(text).toBe(RISING.replace(right, mended));
  expect(editor.diagnose(open(text)[0])).toEqual([]);
});

it("has no fix for a hint that shows a pattern", () => {
  const [problem] = editor.diagnose(open(RISING.replace("x-dvar", "x"))[0]);
  expect(problem).toMatchObject({ hint: expect.stringContaining("name-Type"), fix: undefined });
});

const calling = (name: string, callee: string) =>
  RISING.replace("rising", name).replace("(Xs.x)]", `(Xs.x), ${callee}(Xs)]`);

it.each([
  ["an error", RISING.replace("B.x", "B.y"), "b.adl:3:35: Unknown attribute"],
  ["a syntax error", RISING.replace("all)", "all"), "is not closed"],
  ["a call back", calling("rising", "mine"), "form a cycle"],
])("marks a call of a definition that has %s in another file", (_, text, hint) => {
  const [file, offset] = open(calling("mine", "¦rising"), { name: "b.adl", text });
  expect(editor.diagnose(file)).toMatchObject([
    { hint: expect.stringContaining(hint), span: { source: file.source, start: offset } },
  ]);
});

it("describes a constraint, also one with errors, and the names of a clause", () => {
  const hover = (text: string) => editor.hover(...open(text));
  expect(hover(`${START}restrictions([ alldiff¦erent(Xs`)).toMatchObject({
    signature: "alldifferent(Variables-collection(var-dvar))",
    paragraphs: [
      expect.any(String),
      "Shape: equivalence.",
      expect.stringMatching(/^Consistency: domain/),
    ],
  });
  expect(hover(RISING.replace("rising", "¦rising").replace("B.x", "B.y"))).toMatchObject({
    signature: "rising(Xs-collection(x-dvar))",
    paragraphs: ["It has errors, and so no shape yet."],
  });
  expect(hover(`${START}restrictions([ Xs.b¦`)?.signature).toBe("b-int");
  expect(hover(`${START}graph([Xs], self, {A} => ¦A.`)?.signature).toBe("A in Xs");
  expect(hover(`${START}graph([Xs], ¦circuit(2)`)).toBeUndefined();
});

it.each([
  [`${START}restrictions([ ¦Rows.`, "a.adl", "Rows-collection"],
  [`${START}restrictions([ Rows.row.¦cell`, "a.adl", "cell-dvar"],
  [`${START}graph([Xs], path, {A;B} => ¦B.a`, "a.adl", "B} =>"],
  [`${calling("mine", "¦c")}${START}`, "a.adl", "c(N, Xs"],
  [calling("mine", "¦alldifferent"), "catalog/distinct.adl", "alldifferent(Variables), ["],
])("goes to a declaration", (text, name, there) => {
  const { source, start } = editor.definitionAt(...open(text))!;
  expect([source.name, source.text.slice(start, start + there.length)]).toEqual([name, there]);
});

it("lists the constraints, and what each declares", () => {
  const symbols = editor.symbolsOf(open(START + RISING)[0]);
  expect(symbols.map(({ name, children }) => `${name}: ${children.map((it) => it.name)}`)).toEqual([
    "c: Row,N,Xs,Rows,Gaps",
    "rising: Xs",
  ]);
});

it("answers after each keystroke, and with any stretch of the text cut out", () => {
  const whole = readFileSync("test/format/layout.adl", "utf8");
  for (let at = 0; at < whole.length; at += Number(process.env.EDITOR_STEP ?? 23)) {
    for (const text of [whole.slice(0, at), whole.slice(0, at) + whole.slice(at + 1 + (at % 11))]) {
      const [file] = open(text);
      const extents = [
        editor.complete(file, at),
        editor.hover(file, at) ?? [],
        editor.symbolsOf(file),
        editor.diagnose(file).flatMap(({ span, fix }) => [span, ...(fix?.edits ?? [])]),
      ].flat();
      const astray = extents.filter(
        (it) => !(0 <= it.start && it.start <= it.end && it.end <= text.length),
      );
      expect(astray, text).toEqual([]);
    }
  }
});

it("bundles for a browser", () => {
  const { errors, warnings } = buildSync({
    entryPoints: ["src/editor/index.ts"],
    bundle: true,
    platform: "browser",
    format: "esm",
    write: false,
  });
  expect([...errors, ...warnings]).toEqual([]);
});
