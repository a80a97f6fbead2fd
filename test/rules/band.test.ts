/** A limit on how far values lie apart is domain consistent however it is worded. */
import { fileURLToPath } from "node:url";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Model } from "../../runtime/index.js";
import { planDefinition } from "../../src/rules/plan.js";
import { assignmentsOf } from "../../src/verify/instance.js";
import { expectAgreement } from "../support/agreement.js";
import { checkedDefinitions, loadConstraints, readSources } from "../support/compile.js";

const wordings = checkedDefinitions(
  readSources(fileURLToPath(new URL("band.adl", import.meta.url))),
);
const rules = await loadConstraints(wordings);

const PAST = [0, 2, -1];
const loadsOf = (xs, step = 0) => xs.map((load, i) => ({ load, past: PAST[i % 3] * step + 0 }));

describe.each(wordings)("$name", (definition) => {
  const rule = rules[definition.name];

  it("claims domain consistency, and gives sound reasons", async () => {
    expect(planDefinition(definition).consistency.full).toBe("domain");
    await expectAgreement(definition, { runs: 6, constraint: rule });
  });

  it.each([1, 1_000_003])("keeps exactly the supported values, %i apart", (step) => {
    const domain = (max) =>
      fc.uniqueArray(fc.integer({ min: -2, max }), { minLength: 1, maxLength: 4 });
    const loads = fc.array(domain(12), { minLength: 2, maxLength: 4 });
    const property = fc.property(domain(5), loads, (widths, drawn) => {
      const values = [widths, ...drawn].map((own) => own.map((value) => value * step + 0));
      const solutions = assignmentsOf(values).filter(([width, ...xs]) => {
        const totals = loadsOf(xs, step).map(({ load, past }) => load + past);
        return Math.max(...totals) - Math.min(...totals) <= width;
      });
      const model = new Model();
      const variables = values.map((own) => model.intVar(own));
      model.post(rule(variables[0], loadsOf(variables.slice(1), step)));
      expect(variables.map((x) => new Set(x.values()))).toEqual(
        variables.map((_, i) => new Set(solutions.map((solution) => solution[i]))),
      );
    });
    fc.assert(property, { seed: 1, numRuns: 100 });
  });
});

it("finds at once a circle of bounds that goes through the band", () => {
  const model = new Model();
  const xs = model.intVars(3, 0, 10 ** 9);
  model.post([rules.fair_extremes(5, loadsOf(xs)), xs[0].plus(6).le(xs[1])]);
  expect(model.propagate()).toBe(false);
  expect(xs[0].owner.space.store.propagations).toBeLessThan(100_000);
});
