import { describe, expect, it } from "vitest";
import {
  among,
  atleast,
  increasing,
  lexLess,
  minimum,
  nvalue,
  sumCtr,
} from "../../generated/index.js";
import { Model, not, reify } from "../../runtime/index.js";
import { planNegation, resultsOf } from "../../src/rules/negation.js";
import { planDefinition } from "../../src/rules/plan.js";
import { definitionOf, expectAgreement } from "../support/index.js";

const variables = (model, count, min, max) =>
  Array.from({ length: count }, () => model.intVar(min, max));

function pruned(count, min, max, make) {
  const model = new Model();
  const xs = variables(model, count, min, max);
  model.post(make(xs, model));
  return model.propagate() && xs.map((x) => x.values().join(""));
}

describe("under not", () => {
  it("a count is still a count", () => {
    expect(pruned(3, 0, 2, (xs) => not(atleast(1, xs, 2)))).toEqual(["01", "01", "01"]);
    expect(pruned(1, 0, 2, ([x]) => not(among(1, [x, 2], [2])))).toEqual(["2"]);
  });

  it("a sum, an order and a number of values keep their rules", () => {
    expect(pruned(2, 0, 5, (xs) => not(sumCtr(xs, "<=", 8)))).toEqual(["45", "45"]);
    expect(pruned(2, 0, 3, (xs) => not(lexLess(xs, [2, 0])))).toEqual(["23", "0123"]);
    expect(pruned(1, 0, 3, ([x]) => not(nvalue(2, [1, 2, x])))).toEqual(["03"]);
    expect(pruned(2, 0, 2, (xs) => not(minimum(0, xs)))).toEqual(["12", "12"]);
  });

  it("the last arc that can break does", () => {
    expect(pruned(1, 0, 5, ([x]) => not(increasing([1, 3, x])))).toEqual(["012"]);
  });
});

it("a reified count does work for each change, not for each item", () => {
  const model = new Model();
  const xs = variables(model, 20_000, 0, 1);
  const truth = model.intVar(0, 1);
  model.post(reify(truth, atleast(15_000, xs, 0)));
  const { solution } = model.solve({ vars: xs, order: "input" });
  expect(solution.value(truth)).toBe(1);
  expect(model.statistics.propagations).toBeLessThan(15_100);
});

const define = (more, arc, properties) =>
  definitionOf(`constraint(sample(N, Xs), [
    arguments([N-dvar, Xs-collection(x-dvar)]), restrictions([required(Xs.x)${more}]),
    graph([Xs], ${arc}, ${properties})]).`);
const SAME = "clique, {A;B} => A.x #= B.x";

it.each([
  ["results", "", SAME, "nscc = N"],
  ["negation", "", SAME, "nscc =< N"],
  ["negation", "", SAME, "[nscc = N, max_nscc =< N]"],
  ["negation", "", "self, {A} => A.x #> 0", "sum(Xs.x) >= N"],
  ["check", ", N >= 2", SAME, "nscc = N"],
  ["check", ", Xs.x >= 1", "path, {A;B} => A.x mod 3 #< abs(B.x)", "[narc >= 1, narc < N]"],
  ["check", ", N =\\= 1", "clique(<), {A;B} => A.x + B.x #= N", "narc =\\= N + 1"],
])("by %s: %s %s, %s", async (way, more, arc, properties) => {
  const definition = define(more, arc, properties);
  const plan = planDefinition(definition);
  expect(resultsOf(plan) ? "results" : planNegation(plan) ? "negation" : "check").toBe(way);
  await expectAgreement(definition, { runs: 5 });
});
