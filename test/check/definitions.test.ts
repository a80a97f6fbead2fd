import { fileURLToPath } from "node:url";
import { describe, expect, it } from "vitest";
import type { CollectionType } from "../../src/check/definition.js";
import { checkSources, printSignature } from "../../src/check/index.js";
import { exportName, moduleName } from "../../src/check/names.js";
import { holds } from "../../src/reference/index.js";
import {
  catalogSources,
  checkedDefinitions,
  definitionOf,
  readSources,
} from "../support/compile.js";
import { illFormed } from "./well-formed.js";

const corners = checkedDefinitions(
  readSources(fileURLToPath(new URL("meaning.adl", import.meta.url))),
);
const define = (head: string, sections: string) => `constraint(${head}, [${sections}]).\n`;

describe("a checked definition", () => {
  it.each(corners)("means what its examples say: $name", (definition) => {
    const { examples } = definition;
    expect(examples.map((each) => holds(definition, each.arguments))).toEqual(
      examples.map((each) => each.holds),
    );
  });

  it("is well formed", () => {
    expect([...corners, ...checkedDefinitions(catalogSources)].flatMap(illFormed)).toEqual([]);
  });

  it("has one restriction for each statement, and knows its preconditions", () => {
    const { restrictions } = definitionOf(
      define(
        "c(N, Xs, Ys, Op)",
        `arguments([N-int, Xs-list(dvar), Ys-list(dvar), Op-atom]),
         restrictions([N > 0 #/\\ Xs >= N, [size(Xs)  % two at least
                                            > 1]]),
         graph([[Xs], [Ys]], path, {A;B} => Op(A, B), distance = N)`,
      ),
    );
    expect(restrictions.map(({ text, precondition }) => [text, precondition])).toEqual([
      ["N > 0", true],
      ["Xs >= N", false],
      ["size(Xs) > 1", true],
      ["in_list(Op, [=, =\\=, <, =<, >, >=])", true],
      ["size(Xs) = size(Ys)", true],
    ]);
  });

  it("takes over the demand for a comparison from its callee", () => {
    const { restrictions } = definitionOf(
      define(
        "c(Xs, Op)",
        "arguments([Xs-list(dvar), Op-atom]), restrictions([sum_ctr(Xs, Op, 3)])",
      ),
    );
    expect(restrictions.filter(({ precondition }) => precondition)).toHaveLength(1);
  });

  it("leaves optional only what is neither required nor a constant that a graph reads", () => {
    const definition = definitionOf(
      define(
        "c(C)",
        `arguments([C-collection(wanted-dvar, hidden-dvar, read-int, tested-int)]),
         restrictions([required(C.wanted), C.tested > 0]),
         graph([C], self, {A} => A.hidden #= A.wanted + A.read, narc = all)`,
      ),
    );
    const { attributes } = definition.arguments[0].type as CollectionType;
    expect(attributes.filter(({ optional }) => optional).map(({ name }) => name)).toEqual([
      "hidden",
      "tested",
    ]);
    expect(printSignature(definition)).toBe(
      "c(C-collection(wanted-dvar, hidden-dvar, read-int, tested-int))",
    );
  });
});

describe("the library", () => {
  const calling = (name: string, body: string) =>
    define(`${name}(X)`, `arguments([X-dvar]), restrictions([${body}])`);
  const library = [
    { name: "shipped.adl", text: calling("outer", "inner(X)") + calling("inner", "X > 0") },
    {
      name: "pack.adl",
      text: calling("packed", "outer(X)") + calling("broken", "Y > 0"),
      importFrom: "a-pack",
    },
  ];
  const check = (text: string) => checkSources([{ name: "a.adl", text }], library);

  it("resolves its own calls inside itself, while the sources win for theirs", () => {
    const { definitions } = check(calling("inner", "X < 5") + calling("c", "packed(X), inner(X)"));
    expect([0, 3, 5].map((value) => holds(definitions[1], [value]))).toEqual([false, true, false]);
    const origins = definitions[1].restrictions.map(
      ({ condition }) => condition.kind === "call" && condition.callee.importFrom,
    );
    expect(origins).toEqual(["a-pack", undefined]);
  });

  it("shows an error of its own only to a caller", () => {
    expect(check(calling("c", "outer(X)")).diagnostics).toEqual([]);
    const { definitions, diagnostics } = check(calling("c", "broken(X)"));
    expect([definitions, diagnostics.map(({ span }) => span.source.name)]).toEqual([
      [],
      ["pack.adl"],
    ]);
  });

  it("is not read while every call is resolved", () => {
    const unreadable = {
      name: "b.adl",
      get text(): string {
        throw new Error("The library was read.");
      },
    };
    const text = calling("c", "X in 1..3, d(X)") + calling("d", "X > 0");
    expect(checkSources([{ name: "a.adl", text }], [unreadable]).definitions).toHaveLength(2);
  });
});

it.each([
  ["alldifferent_except_0", "alldifferentExcept0", "alldifferent_except_0"],
  ["in", "in_", "in"],
  ["class_", "class_", "class_"],
  ["index", "index", "index_"],
  ["constraints", "constraints_", "constraints"],
  ["sources", "sources_", "sources"],
  ["then", "then_", "then"],
  ["aux", "aux", "aux_"],
])("%s is exported as %s from the module %s", (name, exported, module) => {
  expect([exportName(name), moduleName(name)]).toEqual([exported, module]);
});
