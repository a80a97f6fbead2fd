import { describe, expect, it } from "vitest";
import { Model } from "../../runtime/index.js";
import { planDefinition } from "../../src/rules/plan.js";
import { compileText, definitionOf, expectAgreement } from "../support/index.js";

const ITEMS = "Xs-collection(x-dvar, y-dvar, c-int)";
const REQUIRED = "required(Xs.x), required(Xs.y), required(Xs.c)";

function clause(extra, generator, arc, properties) {
  const names = ["Xs", ...extra.map((argument) => argument.split("-")[0])];
  return `global(probe(${names}), [${[ITEMS, ...extra]}], [${REQUIRED}], [Xs], ${generator}, ${arc}, ${properties}).`;
}

const FORCED = [
  [
    "a linear equation on every step",
    clause([], "path", "{A;B} => 2 * A.x + 3 * B.x #= A.c", "narc = all"),
    "domain",
  ],
  [
    "a function on every step",
    clause([], "path", "{A;B} => abs(A.x) - 1 #= B.x", "narc = all"),
    "domain",
  ],
  [
    "a relation both ways",
    clause([], "chain", "{A;B} => A.x #\\= 2 * B.x", "narc = all"),
    "domain",
  ],
  [
    "one component",
    clause([], "path", "{A;B} => A.x + B.x #\\= 3", "max_ncc = size(Xs)"),
    "domain",
  ],
  [
    "a relation on every step",
    clause([], "path", "{A;B} => abs(A.x - B.x) #> A.c", "narc = size(Xs) - 1"),
    "domain",
  ],
  [
    "a relation on no step",
    clause([], "path", "{A;B} => (A.x + B.x) mod 3 #= 0", "nvertex = 0"),
    "domain",
  ],
  [
    "a disjunction on every step",
    clause([], "path", "{A;B} => A.x #= B.x + 1 #\\/ B.x #= 0", "narc >= all"),
    "domain",
  ],
  [
    "a test of each item",
    clause([], "self", "{A} => A.x * A.x #\\= A.c", "nvertex = size(Xs)"),
    "domain",
  ],
  [
    "a bound shared by all items",
    clause(["Top-dvar"], "self", "{A} => A.x + A.c #> Top", "narc < 1"),
    "domain",
  ],
  [
    "a relation round a circuit",
    clause([], "circuit", "{A;B} => A.x #=< B.y", "narc = size(Xs)"),
    "none",
  ],
  [
    "a relation on all pairs",
    clause(
      ["Gap-dvar"],
      "clique(<)",
      "{A;B} => A.x + Gap #=< B.y",
      "narc = size(Xs) * (size(Xs) - 1) / 2",
    ),
    "none",
  ],
];

const COUNTED = [
  [
    "the parity of a count",
    clause(["N-dvar"], "self", "{A} => A.x #> A.c", "narc mod 2 = N"),
    "none",
  ],
  [
    "an exact count",
    clause(["N-dvar"], "self", "{A} => A.x mod 2 #= 1 #\\/ A.x #> A.c", "narc = N"),
    "domain",
  ],
  [
    "a count within limits",
    clause(["Low-int", "Up-int"], "self", "{A} => abs(A.x) #< 2", "[nvertex >= Low, Up >= narc]"),
    "domain",
  ],
  [
    "a forbidden count",
    clause(["N-dvar"], "loop", "{A;B} => A.x #>= B.c", "ncc =\\= N + 1"),
    "domain",
  ],
  [
    "a count of items with two variables",
    clause(["N-dvar"], "self", "{A} => A.x + A.y #= A.c", "N =< narc"),
    "domain",
  ],
  ["a guarded sum", clause(["N-dvar"], "self", "{A} => A.y #> 0", "sum(Xs.x) = N"), "none"],
  [
    "a weight that may be undefined",
    clause(["N-dvar"], "self", "{A} => A.x #\\= A.c", "sum_weight_arc(6 / A.y) >= N"),
    "none",
  ],
];

describe.each([
  ["forced", FORCED],
  ["counted", COUNTED],
])("the %s shape", (shape, cases) => {
  it.each(cases)("takes %s, and prunes as it claims", async (_, text, consistency) => {
    const definition = definitionOf(text);
    const plan = planDefinition(definition);
    expect(plan.shapes).toEqual([shape]);
    expect(plan.consistency.full).toBe(consistency);
    await expectAgreement(definition);
  });
});

it("keeps a tally for each of two totals, behind the layered graph that joins them", async () => {
  const definition = definitionOf(
    clause(["N-dvar"], "self", "{A} => A.x #\\= A.c", "sum_weight_arc(6 / A.y) >= N + narc"),
  );
  const { shapes, graphs } = planDefinition(definition);
  expect(shapes).toEqual(["sequence"]);
  expect(graphs[0].steps.map(({ shape }) => shape)).toEqual(["counted"]);
  await expectAgreement(definition, { runs: 8 });
});

it("carries bounds both ways along a path of any length", async () => {
  const { probe } = await compileText(clause([], "path", "{A;B} => A.x #< B.x", "narc = all"));
  const model = new Model();
  const xs = model.intVars(5000, 1, 5000);
  model.post(probe(xs.map((x) => ({ x, y: 0, c: 0 }))));
  expect(model.propagate()).toBe(true);
  expect(xs.map((x) => x.value())).toEqual(xs.map((_, i) => i + 1));
});
