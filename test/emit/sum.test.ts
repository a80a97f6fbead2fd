import fc from "fast-check";
import { expect, it } from "vitest";
import { sum } from "../../src/code/text.js";

it("folds numbers and cancels a double negation", () => {
  expect(sum([-1, sum([-1, "x"], [1, "2"])], [1, "5"])).toBe("((x) + 3)");
});

it("keeps the value of nested sums", () => {
  const leaf = fc.constantFrom(
    "x",
    "f(x, 2)",
    "(x) * (x)",
    "(x > 0 ? 1 : 2)",
    "x - 1",
    "(x) - (2)",
    "3",
    "(-4)",
  );
  const { nested } = fc.letrec((tie) => ({
    nested: fc.oneof(
      { maxDepth: 3 },
      leaf,
      fc.array(fc.tuple(fc.integer({ min: -3, max: 3 }), tie("nested")), { maxLength: 3 }),
    ),
  }));
  const evaluate = (code) => new Function("x", "f", `return ${code}`)(7, Math.max) + 0;
  const print = (tree) =>
    Array.isArray(tree) ? sum(...tree.map(([k, part]) => [k, print(part)])) : tree;
  const value = (tree) =>
    Array.isArray(tree)
      ? tree.reduce((total, [k, part]) => total + k * value(part), 0)
      : evaluate(tree);
  fc.assert(
    fc.property(nested, (tree) => evaluate(print(tree)) === value(tree)),
    { seed: 1, numRuns: 500 },
  );
});
