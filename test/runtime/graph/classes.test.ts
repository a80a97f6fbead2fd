import assert from "node:assert";
import { expect, it } from "vitest";
import * as runtime from "../../../runtime/v1.js";
import type { Property } from "../../../src/check/definition.js";
import { judgeProperty } from "../../../src/reference/properties.js";
import { build, completions, drawings, forAll, takeDemands } from "./drawing.js";

it.each([
  ["one_succ", runtime.checkOneSucc],
  ["symmetric", runtime.checkSymmetric],
  ["bipartite", runtime.checkBipartite],
  ["acyclic", runtime.checkAcyclic],
  ["no_loop", runtime.checkNoLoop],
  ["equivalence", runtime.checkEquivalence],
  ["consecutive_loops_are_connected", runtime.checkConsecutiveLoopsAreConnected],
])("%s is judged, enforced and refuted without losing a completion", (name, checkOf) => {
  let demanded = 0;
  forAll(drawings(), (drawing) => {
    const graph = build(drawing);
    const check = checkOf(graph);
    const all = completions(drawing);
    assert(all.length > 1 || check.status() !== runtime.UNKNOWN);
    for (const holds of [true, false]) {
      const wanted = all.filter(
        ({ built }) => judgeProperty({ kind: "class", name } as Property, built).holds === holds,
      );
      const excluded = check.status() === (holds ? runtime.FAILS : runtime.HOLDS);
      const possible = holds ? check.enforce() : check.refute();
      const demands = takeDemands(graph);
      demanded += demands.count;
      assert(!(excluded && possible));
      assert(wanted.length === 0 || (possible && wanted.every(demands.metBy)));
    }
  });
  expect(demanded).toBeGreaterThan(0);
});
