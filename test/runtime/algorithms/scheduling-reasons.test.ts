/** The reasons of the scheduling algorithms, on more tasks than the harness draws. */
import { expect, it } from "vitest";
import { cumulative, cumulatives, disjunctive } from "../../../generated/index.js";
import { Model, max } from "../../../runtime/index.js";
import { checking } from "../../../runtime/search/checker.js";
import { Random } from "../../../runtime/search/random.js";

const resources = {
  disjunctive: (tasks) => disjunctive(tasks),
  cumulative: (tasks, limit) => cumulative(tasks, limit),
  cumulatives: (tasks, limit) =>
    cumulatives(
      tasks,
      [1, 2].map((id) => ({ id, capacity: limit - 1 })),
      "<=",
    ),
};

/** Fills the search's room for decisions, so that it must branch on times. */
function withoutOrders(model) {
  model.boolVar().owner.space.store.advise((advisor) => (advisor.hasRoom = () => false));
}

it.each(Object.keys(resources))(
  "%s has right reasons, and the optimum of a plain search",
  (name) => {
    const audit = { reasons: 0, fallbacks: 0, nogoods: 0 };
    for (let seed = 1; seed <= Number(process.env.LOAD_RUNS ?? 18); seed++) {
      const random = new Random(seed);
      const int = (low, high) => low + random.below(high - low + 1);
      const model = new Model();
      if (seed % 2) withoutOrders(model);
      const amount = (low, high) =>
        seed % 3 === 0 && int(0, 1) ? model.intVar(low - int(0, 1), high) : int(low, high);
      const tasks = Array.from({ length: int(4, 6) }, () => {
        const from = int(-2, 3);
        const origin = model.intVar(from, from + int(2, name === "disjunctive" ? 14 : 8));
        const machine = name === "cumulatives" ? model.intVar(1, int(1, 2)) : 1;
        return { origin, duration: amount(1, 5), height: amount(1, 3), machine };
      });
      model.post(resources[name](tasks, int(2, 5)));
      const makespan = max(tasks.map(({ origin, duration }) => origin.plus(duration)));
      const options = { ...checking(audit), seed, valueOrder: seed % 4 ? "random" : undefined };
      model.count({ ...options, solutionLimit: 40 });
      expect(model.minimize(makespan, options).bound).toBe(
        model.minimize(makespan, { learning: false }).bound,
      );
    }
    expect(audit.reasons).toBeGreaterThan(1000);
  },
);
