import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";
import { Model, max } from "../../runtime/index.js";
import { checking } from "../../runtime/search/checker.js";
import { Random } from "../../runtime/search/random.js";
import { holds } from "../../src/reference/index.js";
import { planDefinition } from "../../src/rules/plan.js";
import { checkedDefinitions, loadConstraints, readSources } from "../support/compile.js";

const wordings = checkedDefinitions(
  readSources(fileURLToPath(new URL("scheduling.adl", import.meta.url))),
);
const constraints = await loadConstraints(wordings);

const ALGORITHMS = {
  setups: "cheapest set-ups",
  edges: "edge finding",
  sweep: "time-table sweep",
  level: "least level",
};

it.each(wordings)("$name gets its algorithm", (definition) => {
  const { shapes, graphs } = planDefinition(definition);
  const names = graphs.flatMap(({ steps }) =>
    steps.flatMap((it) => it.algorithms.map(({ name }) => name)),
  );
  expect(shapes).not.toContain("general");
  expect(names.join()).toContain(ALGORITHMS[definition.name.split("_")[0]]);
});

/** More tasks than the harness draws, with at most about 300 assignments. */
function drawArguments(seed, variable) {
  const random = new Random(seed);
  const int = (low, high) => low + random.below(high - low + 1);
  let room = 300;
  const range = (low, width) => {
    const size = Math.min(width, Math.floor(room));
    room /= size;
    return variable(low, low + size - 1);
  };
  const limit = range(int(1, 4), int(1, 2));
  const tasks = Array.from({ length: int(3, 5) }, () => ({
    on: int(0, 2) ? range(1, 1) : range(0, 2),
    size: range(int(0, 3), int(0, 3) ? 1 : 2),
    at: range(int(-2, 8), int(1, 5)),
    time: int(0, 3),
    kind: int(1, 3),
  }));
  return [tasks, [1, 2, 3].map((f) => [1, 2, 3].map((g) => (f === g ? 0 : int(0, 2)))), limit];
}

function countByReference(definition, seed) {
  const ranges = [];
  drawArguments(seed, (low, high) => ranges.push([low, high]));
  const count = (values) => {
    if (values.length === ranges.length) {
      let next = 0;
      return Number(
        holds(
          definition,
          drawArguments(seed, () => values[next++]),
        ),
      );
    }
    const [low, high] = ranges[values.length];
    let total = 0;
    for (let value = low; value <= high; value++) total += count([...values, value]);
    return total;
  };
  return count([]);
}

it.each(wordings)("$name has the solutions of its definition, and right reasons", (definition) => {
  const audit = { reasons: 0, fallbacks: 0, nogoods: 0 };
  let satisfiable = 0;
  for (let seed = 1; seed <= Number(process.env.LOAD_RUNS ?? 16); seed++) {
    const expected = countByReference(definition, seed);
    satisfiable += Number(expected > 0);
    const model = new Model();
    const values = drawArguments(seed, (low, high) => model.intVar(low, high));
    model.post(constraints[definition.name](...values), { strength: seed % 4 ? "full" : "fast" });
    expect(model.count({ order: "input" }).count, `seed ${seed}`).toBe(expected);
    const learning = { ...checking(audit), seed, valueOrder: "random" } as const;
    expect(model.count(learning).count, `seed ${seed}`).toBe(expected);
  }
  expect(satisfiable).toBeGreaterThan(2);
  expect(audit.reasons).toBeGreaterThan(0);
});

function tasksIn(model, times, latest, on = () => 1) {
  return times.map((time, i) => {
    return { at: model.intVar(0, latest), time, size: time, on: on(i), kind: 1 + (i % 3) };
  });
}

const CHANGES = [
  [0, 9, 2],
  [9, 0, 9],
  [9, 3, 0],
];

it("an optional task is absent where those present leave it no room", () => {
  const model = new Model();
  const on = model.boolVar();
  const tasks = tasksIn(model, [3, 3, 3, 3], 8, (i) => (i === 3 ? on : 1));
  model.post(constraints.edges_when_present(tasks, [], 0));
  expect(on.values()).toEqual([0]);
});

it("a horizon must have room for the cheapest way through the families", () => {
  const fits = (horizon) => {
    const model = new Model();
    model.post(
      constraints.setups_by_table(tasksIn(model, Array(6).fill(4), horizon - 4), CHANGES, 0),
    );
    return model.propagate();
  };
  expect([fits(24 + 4), fits(24 + 5)]).toEqual([false, true]);
});

it("minimises the set-ups of fifteen tasks in few nodes", () => {
  const model = new Model();
  const tasks = tasksIn(model, Array(15).fill(4), 500);
  model.post(constraints.setups_by_table(tasks, CHANGES, 0));
  const result = model.minimize(max(tasks.map(({ at }) => at.plus(4))), { nodeLimit: 5000 });
  expect([result.status, result.bound]).toEqual(["complete", 60 + 5]);
});

it("a withdrawal waits for the deposit that covers it", () => {
  const model = new Model();
  const [deposit, withdrawal] = [model.intVar(1000, 1e9), model.intVar(0, 1e6)];
  const event = (at, change) => ({ at, size: change + 1, kind: 1, on: 1, time: 0 });
  model.post(constraints.level_of_tank([event(deposit, 5), event(withdrawal, -4)], [], 9));
  expect([deposit.ranges(), withdrawal.ranges()]).toEqual([[[1000, 1e6]], [[1000, 1e6]]]);
});
