import { expect, it } from "vitest";
import { Model } from "../../runtime/index.js";
import type { Definition } from "../../src/check/definition.js";
import { planDefinition } from "../../src/rules/plan.js";
import { loadConstraints } from "../support/compile.js";
import { expectAgreement } from "../support/agreement.js";
import { catalogDefinition, checkedDefinitions, readSources } from "../support/compile.js";

const wordings = checkedDefinitions(readSources(new URL("loaded.adl", import.meta.url).pathname));
const constraints = await loadConstraints([
  ...wordings,
  ...["cumulative", "diffn"].map(catalogDefinition),
]);

const ALGORITHMS: Record<string, string> = {
  packing: "load bounds",
  sweep: "time-table sweep",
  bounds: "bounds of the sum",
  order: "order of each two",
  edge: "edge finding",
};

function expectAlgorithm(definition: Definition, word: string) {
  const { shapes, graphs } = planDefinition(definition);
  const steps = graphs.flatMap((graph) => graph.steps).filter((it) => it.shape === "loaded sets");
  const names = steps.flatMap(({ algorithms }) => algorithms.map(({ name }) => name));
  expect(shapes).not.toContain("general");
  expect(names.join()).toContain(ALGORITHMS[word]);
}

it.each([
  ["bin_packing", "packing"],
  ["cumulative", "sweep"],
  ["cumulatives", "sweep"],
  ["disjunctive", "order"],
  ["all_min_dist", "order"],
  ["diffn", "sweep"],
])("%s gets the %s rules", (name, word) => expectAlgorithm(catalogDefinition(name), word));

it.each(wordings)("$name gets its algorithm and agrees with its definition", async (definition) => {
  expectAlgorithm(definition, definition.name.split("_")[0]);
  await expectAgreement(definition, { runs: 6, constraint: constraints[definition.name] });
});

it.each(["fast", "full"] as const)("at %s, an empty task may be above the limit", (strength) => {
  const model = new Model();
  const task = { origin: model.intVar(0, 5), duration: 0, height: 2 };
  model.post(constraints.cumulative([task], 1), { strength });
  expect(model.count({}).count).toBe(6);
});

it("shortens and lowers a task next to a fixed one, whichever time is hidden", () => {
  const model = new Model();
  const [end, height] = [model.intVar(2, 10 ** 9), model.intVar(2, 9)];
  const tasks = [
    { origin: 0, end, height },
    { origin: 10 ** 6, duration: 5, height: 3 },
  ];
  model.post(constraints.cumulative(tasks, 4));
  expect(model.propagate() && [end.ranges(), height.ranges()]).toEqual([[[2, 10 ** 6]], [[2, 4]]]);
});

it("refutes, without search, what no single bin or pair rules out", () => {
  const refuted = (make: (model: Model) => Parameters<Model["post"]>[0]) => {
    const model = new Model();
    model.post(make(model));
    return !model.propagate();
  };
  const five = <T>(make: () => T) => Array.from({ length: 5 }, make);
  const items = (model: Model) => five(() => ({ bin: model.intVar(1, 2), weight: 4 }));
  const bins = [
    { id: 1, room: 11 },
    { id: 2, room: 10 },
  ];
  const side = (model: Model) => ({ ori: model.intVar(0, 2), siz: 2 });
  expect([
    refuted((m) => constraints.packing_listed(bins, items(m))),
    refuted((m) => constraints.packing_for_each([m.intVar(0, 11), m.intVar(0, 11)], items(m))),
    refuted((m) =>
      constraints.order_with_setup(
        five(() => ({ start: m.intVar(0, 11), time: 2 })),
        1,
      ),
    ),
    refuted((m) => constraints.diffn(five(() => ({ orth: [side(m), side(m)] })))),
  ]).toEqual([true, true, true, true]);
});

it("packs once keys with too many values have few", () => {
  const model = new Model();
  const bins = [model.intVar(1, 10 ** 6), model.intVar(1, 10 ** 6), model.intVar(1, 10 ** 6)];
  const items = bins.map((bin) => ({ bin, weight: 2 }));
  model.post(constraints.packing_except_0(3, items));
  for (const bin of bins) model.post(bin.le(2));
  expect(model.propagate()).toBe(false);
});
