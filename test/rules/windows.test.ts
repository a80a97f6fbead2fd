import { expect, it } from "vitest";
import { Model } from "../../runtime/index.js";
import { compileText } from "../support/compile.js";

it("fails at once if the least sum of a window is above the greatest", async () => {
  const { between } = await compileText(`
    global(between(Low, High, Xs), [Low-int, High-int, Xs-list(dvar)], [],
      [Xs], path(3), W => sum(W) #>= Low #/\\ sum(W) #=< High, narc = all).`);
  const model = new Model();
  model.post(between(2, 1, [model.intVar(0, 1), model.intVar(0, 1), model.intVar(0, 1)]));
  expect(model.propagate()).toBe(false);
});
