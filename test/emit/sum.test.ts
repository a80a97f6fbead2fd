import fc from "fast-check";
import { expect, it } from "vitest";
import { printExpr } from "../../src/emit/print.js";
import { expr, sum } from "../../src/tree/index.js";

it("folds numbers and cancels a double negation", () => {
  expect(printExpr(sum([-1, sum([-1, expr`x`], [1, 2])], [1, 5]))).toBe("x + 3");
});

it("keeps the value of nested sums", () => {
  const leaf = fc.constantFrom(
    ...[expr`x`, expr`f(x, 2)`, expr`x * x`, expr`x > 0 ? 1 : 2`],
    ...[expr`x - 1`, expr`2 * (x - 2)`, expr`3`, expr`-4`],
  );
  const { nested } = fc.letrec((tie) => ({
    nested: fc.oneof(
      { maxDepth: 3 },
      leaf,
      fc.array(fc.tuple(fc.integer({ min: -3, max: 3 }), tie("nested")), { maxLength: 3 }),
    ),
  }));
  const evaluate = (code) => new Function("x", "f", `return ${printExpr(code)}`)(7, Math.max) + 0;
  const build = (tree) =>
    Array.isArray(tree) ? sum(...tree.map(([k, part]) => [k, build(part)])) : tree;
  const value = (tree) =>
    Array.isArray(tree)
      ? tree.reduce((total, [k, part]) => total + k * value(part), 0)
      : evaluate(tree);
  fc.assert(
    fc.property(nested, (tree) => evaluate(build(tree)) === value(tree)),
    { seed: 1, numRuns: 500 },
  );
});
