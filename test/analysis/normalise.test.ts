import { expect, it } from "vitest";
import { analyse } from "../../src/analysis/analyse.js";
import { forcedArc } from "../../src/analysis/properties.js";
import { keyOf } from "../../src/analysis/terms.js";
import { definitionOf } from "../support/index.js";

function graphOf(arc, property = "narc = 2", generator = "clique(<)") {
  const text = `global(probe(Xs), [Xs-collection(x-dvar)], [required(Xs.x)], [Xs], ${generator}, {A;B} => ${arc}, ${property}).`;
  return analyse(definitionOf(text)).graphs[0];
}

it.each([
  ["A.x #\\= B.x", "B.x - A.x #\\= 0"],
  ["A.x #\\= B.x", "#\\ (A.x #= B.x)"],
  ["A.x #\\= B.x", "A.x #< B.x #\\/ A.x #> B.x"],
  ["A.x #\\= B.x", "abs(A.x - B.x) #>= 1"],
  ["A.x #= B.x", "A.x #=< B.x #/\\ B.x #=< A.x"],
  ["A.x #= B.x + 1", "3 * A.x - 3 #= B.x * 3"],
  ["A.x #< B.x", "B.x #>= A.x + 1"],
])("gives %s and %s one normal form", (a, b) => {
  expect(keyOf(graphOf(b).arc)).toBe(keyOf(graphOf(a).arc));
});

it("keeps different conditions apart", () => {
  expect(keyOf(graphOf("A.x #< B.x").arc)).not.toBe(keyOf(graphOf("A.x #=< B.x").arc));
});

it.each([
  ["clique(<)", "A.x #\\= B.x", "narc = (size(Xs) * size(Xs) - size(Xs)) / 2"],
  ["clique(=\\=)", "A.x #\\= B.x", "narc >= size(Xs) * (size(Xs) - 1)"],
  ["clique(<)", "A.x #= B.x", "narc = 0"],
  ["clique(<)", "A.x #= B.x", "nvertex < 1"],
])("sees that %s with %s and %s forces every pair to differ", (generator, arc, property) => {
  const forced = forcedArc(graphOf(arc, property, generator));
  expect(keyOf(forced.arc)).toBe(keyOf(graphOf("A.x #\\= B.x").arc));
});

it("forces nothing when an arc may be dropped", () => {
  expect(forcedArc(graphOf("A.x #< B.x", "narc >= size(Xs) - 2", "path"))).toBeUndefined();
});
