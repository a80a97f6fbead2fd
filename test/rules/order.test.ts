import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Model } from "../../runtime/index.js";
import { planDefinition } from "../../src/rules/plan.js";
import { assignmentsOf } from "../../src/verify/instance.js";
import { loadConstraints } from "../support/compile.js";
import { expectAgreement } from "../support/agreement.js";
import { catalogDefinition, checkedDefinitions, readSources } from "../support/compile.js";

const wordings = checkedDefinitions(readSources(new URL("order.adl", import.meta.url).pathname));
const extrema = ["minimum", "maximum"].map(catalogDefinition);
const constraints = await loadConstraints([...wordings, ...extrema]);

it.each(["minimum", "maximum", "min_index", "max_index"])("%s is domain consistent", (name) => {
  expect(planDefinition(catalogDefinition(name))).toMatchObject({
    shapes: ["order"],
    consistency: { full: "domain" },
  });
});

it.each(wordings)("$name gets the shape and keeps its claim", async (definition) => {
  const full = definition.name.startsWith("first_") ? "domain" : "none";
  expect(planDefinition(definition)).toMatchObject({ shapes: ["order"], consistency: { full } });
  await expectAgreement(definition, { runs: 8, constraint: constraints[definition.name] });
});

describe.each([1, 7, 1_000_003])("over values %i apart", (step) => {
  const domain = fc.uniqueArray(fc.integer({ min: -6, max: 6 }), { minLength: 1, maxLength: 6 });
  const domains = fc.array(domain, { minLength: 2, maxLength: 4 });
  const leastExcept0 = (...values: number[]) =>
    values.some(Boolean) ? Math.min(...values.filter(Boolean)) : 0;

  it.each([
    ["minimum", Math.min, []],
    ["maximum", Math.max, []],
    ["first_except_0", leastExcept0, [0]],
  ])("%s keeps exactly the supported values", (name, extreme, more) => {
    const property = fc.property(domains, (drawn) => {
      const values = drawn.map((own) => own.map((value) => value * step + 0));
      const solutions = assignmentsOf(values).filter(
        ([result, ...xs]) => result === extreme(...xs),
      );
      const model = new Model();
      const variables = values.map((own) => model.intVar(own));
      model.post(constraints[name](variables[0], variables.slice(1), ...more));
      expect(model.propagate()).toBe(solutions.length > 0);
      if (solutions.length === 0) return;
      variables.forEach((x, i) => {
        expect(new Set(x.values())).toEqual(new Set(solutions.map((solution) => solution[i])));
      });
    });
    fc.assert(property, { seed: 1, numRuns: 150 });
  });
});

it("prunes the widest domains by their ranges", () => {
  const model = new Model();
  const [least, x, y] = [
    [-5, 10 ** 9],
    [-(10 ** 9), 3],
    [-2, 10 ** 9],
  ].map(([min, max]) => model.intVar(min, max));
  model.post(constraints.first_except_0(least, [x, y], 0));
  expect(model.propagate()).toBe(true);
  expect([least, x, y].map((it) => it.ranges())).toEqual([
    [[-5, 10 ** 9]],
    [[-5, 3]],
    [[-2, 10 ** 9]],
  ]);
});
