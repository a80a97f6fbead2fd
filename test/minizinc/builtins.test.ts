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

it("looks up an entry by the terms of its index", async () => {
  const dice = new Dice(2);
  const draw = (count: number, low: number, high: number) =>
    Array.from({ length: count }, () => dice.between(low, high));
  for (let round = 0; round < 40 * ROUNDS; round++) {
    const [entries, places] = [draw(dice.between(4, 9), -2, 3), draw(12, -1, 10)];
    const [[a, b], [shift], sign] = [draw(2, -1, 3), draw(1, -2, 3), dice.pick([1, -1])];
    const result = dice.pick(["z", "z", "x", "1"]);
    const text = `var -1..1: x :: output_var; var {0, 1, 3}: y :: output_var;
      var -2..2: z :: output_var; var {${places}}: i;
      constraint int_lin_eq([${[a, b, -1].map((k) => sign * k)}], [x, y, i], ${-sign * shift});
      constraint array_int_element(i, [${entries}], ${result});
      solve satisfy;`;
    const solutions: string[] = [];
    for (const x of [-1, 0, 1])
      for (const y of [0, 1, 3])
        for (const z of [-2, -1, 0, 1, 2]) {
          const i = a * x + b * y + shift;
          if (places.includes(i) && entries[i - 1] === ({ x, z }[result] ?? 1))
            solutions.push(`x=${x};y=${y};z=${z};`);
        }
    expect(solutionsIn(await solveText(text, ALL)), text).toEqual(solutions.sort());
  }
});
