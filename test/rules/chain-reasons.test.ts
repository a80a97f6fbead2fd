/** Rows long enough that a reason covers only a part of them, with every reason checked. */
import { describe, expect, it } from "vitest";
import { constraints as c } from "../../generated/index.js";
import { Model } from "../../runtime/index.js";
import { checking } from "../../runtime/search/checker.js";
import { Dice, range } from "../../src/verify/dice.js";

const limits = (dice, longest) =>
  range(0, 2).map((val) => ({ val, lmin: dice.between(1, 3), lmax: dice.between(3, longest) }));

const RULES = {
  stretch_path: (xs, dice) => c.stretch_path(xs, limits(dice, 5)),
  "stretch_path of many states": (xs, dice) =>
    c.stretch_path(xs, [
      ...limits(dice, 15),
      { val: 5, lmin: 2, lmax: 15 },
      { val: 6, lmin: 2, lmax: 15 },
    ]),
  stretch_circuit: (xs, dice) => c.stretch_circuit(xs, limits(dice, 5).slice(dice.between(0, 1))),
  among_seq: (xs, dice) => c.among_seq(dice.between(0, 2), 2, dice.between(3, 5), xs, [0, 2]),
  sliding_sum: (xs, dice) => c.sliding_sum(3, dice.between(3, 5), 4, xs),
  change: (xs, dice, total) => c.change(total, xs, dice.pick(["!=", "<"])),
  circular_change: (xs, _, total) => c.circular_change(total, xs, "!="),
  longest_change: (xs, _, total) => c.longest_change(total, xs, "!="),
  lex_less: (xs) => c.lex_less(xs.slice(0, 8), xs.slice(8)),
};

describe("reasons", () => {
  it.each(Object.keys(RULES))("%s", (name) => {
    const audit = { reasons: 0, fallbacks: 0, nogoods: 0 };
    for (const seed of range(1, 5)) {
      const dice = new Dice(seed);
      const model = new Model();
      const xs = range(1, 16).map(() =>
        model.intVar(dice.chance(0.3) ? [0, 1, 2] : dice.shuffle([0, 1, 2]).slice(1)),
      );
      const total = model.intVar(2, 5);
      model.post(RULES[name](xs, dice, total), { strength: seed % 2 ? "full" : "fast" });
      for (const i of range(0, 7))
        model.post(dice.chance(0.7) ? xs[i].eq(xs[15 - i]) : xs[i].ne(xs[15 - i]));
      const expected = model.count({ order: "input" }).count;
      expect(model.count({ ...checking(audit), seed }).count).toBe(expected);
    }
    expect(audit.reasons).toBeGreaterThan(audit.fallbacks);
  });
});
