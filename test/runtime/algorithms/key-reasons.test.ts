import { expect, it, vi } from "vitest";
import { Premises } from "../../../runtime/kernel/premises.js";
import { checking } from "../../../runtime/search/checker.js";
import { FAMILIES, keyModel } from "./key-models.js";

const SOLUTION_LIMIT = 30;
/** Their rules prune more than their reasons can show. */
const PARTLY_EXPLAINED = /^(min_nvalue|balance|common|uses|bin_|among_var|.*_with_costs|minimum_)/;

it.each(Object.keys(FAMILIES))("%s gives right reasons, and few take the fallback", (name) => {
  const audit = { reasons: 0, fallbacks: 0, nogoods: 0 };
  const { fallback } = Premises.prototype;
  let fallbacks = 0;
  vi.spyOn(Premises.prototype, "fallback").mockImplementation(function (this: Premises) {
    fallbacks++;
    fallback.call(this);
  });
  try {
    for (let seed = 1; seed <= 4 || (audit.reasons < 200 && seed <= 60); seed++) {
      const { model, vars } = keyModel(name, seed);
      const options = { vars, solutionLimit: SOLUTION_LIMIT };
      const { count } = model.count({ ...options, order: "input" });
      expect(model.count({ ...options, ...checking(audit), seed }).count).toBe(count);
    }
  } finally {
    vi.restoreAllMocks();
  }
  expect(audit.reasons).toBeGreaterThan(0);
  expect(fallbacks / audit.reasons).toBeLessThanOrEqual(PARTLY_EXPLAINED.test(name) ? 0.15 : 0);
});

it("explains that an item needs a listed key, after it has lost the last one", () => {
  const seed = 197;
  const { model, vars } = keyModel("global_cardinality_with_costs", seed);
  const { count } = model.count({ vars, order: "input" });
  expect(model.count({ vars, ...checking(), seed }).count).toBe(count);
});
