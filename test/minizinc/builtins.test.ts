import { expect, it } from "vitest";
import { Dice } from "../../src/verify/dice.js";
import { ALL, solutionsIn, solveText } from "./solve.js";
import { BUILTINS, drawModel } from "./specification.js";

const signatures = Object.keys(BUILTINS);
const ROUNDS = Number(process.env.FLATZINC_ROUNDS ?? 1);

async function expectSolutions(chosen: string[], seed: number) {
  const { text, solutions } = drawModel(chosen, seed);
  expect(solutionsIn(await solveText(text, ALL)), text).toEqual(solutions);
}

it.each(signatures)("%s has the solutions of the specification", async (signature) => {
  for (let seed = 1; seed <= 12 * ROUNDS; seed++) await expectSolutions([signature], seed);
});

it("keeps the solutions where variables are merged, or stand for facts about others", async () => {
  const merging = signatures.filter((it) =>
    /^(int_.._reif|bool2int|bool_not|bool_eq|int_eq) /.test(it),
  );
  const dice = new Dice(1);
  for (let seed = 1; seed <= 300 * ROUNDS; seed++) {
    const chosen = [merging, merging, signatures, merging].map((list) => dice.pick(list));
    await expectSolutions(chosen.slice(dice.between(0, 1)), seed);
  }
});
