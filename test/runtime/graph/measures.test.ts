import assert from "node:assert";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import * as runtime from "../../../runtime/v1.js";
import type { CountParameter } from "../../../src/check/definition.js";
import type { Scope } from "../../../src/reference/data.js";
import { distancesFrom, type Digraph } from "../../../src/reference/digraph.js";
import type { BuiltGraph } from "../../../src/reference/graphs.js";
import { parameterValues } from "../../../src/reference/parameters.js";
import { build, completions, drawings, forAll, rangesAround, takeDemands } from "./drawing.js";
import type { Completion } from "./drawing.js";

const MEASURES = {
  narc: runtime.measureNarc,
  narc_no_loop: runtime.measureNarcNoLoop,
  nvertex: runtime.measureNvertex,
  nsource: runtime.measureNsource,
  nsink: runtime.measureNsink,
  nsink_nsource: runtime.measureNsinkNsource,
  ncc: runtime.measureNcc,
  nscc: runtime.measureNscc,
  ntree: runtime.measureNtree,
  min_ncc: runtime.measureMinNcc,
  max_ncc: runtime.measureMaxNcc,
  range_ncc: runtime.measureRangeNcc,
  min_nscc: runtime.measureMinNscc,
  max_nscc: runtime.measureMaxNscc,
  range_nscc: runtime.measureRangeNscc,
  min_drg: runtime.measureMinDrg,
  max_drg: runtime.measureMaxDrg,
  range_drg: runtime.measureRangeDrg,
  min_id: runtime.measureMinId,
  max_id: runtime.measureMaxId,
  min_od: runtime.measureMinOd,
  max_od: runtime.measureMaxOd,
};

function referenceValue(kind: string, final: Digraph) {
  const parameter = { kind: kind as CountParameter };
  return parameterValues(parameter, { final } as BuiltGraph, {} as Scope)[0]!;
}

/** Checks the bounds and every `narrow`, and gives the number of demands made. */
function checkMeasure(
  graph: runtime.ArcGraph,
  measure: runtime.Measure,
  all: Completion[],
  valueOf: (completion: Completion) => number,
) {
  const values = all.map(valueOf);
  measure.update();
  const { min, max } = measure;
  assert(min <= Math.min(...values) && max >= Math.max(...values), "a value is out of bounds");
  assert(all.length > 1 || min === max, "not exact");
  let demanded = 0;
  for (const [low, high] of rangesAround(min, max)) {
    const possible = measure.narrow(low, high);
    const demands = takeDemands(graph);
    const wanted = all.filter((_, i) => values[i] >= low && values[i] <= high);
    assert(wanted.length === 0 || possible, `refuses ${low}..${high}`);
    assert(wanted.every(demands.metBy), `loses a graph in ${low}..${high}`);
    assert(!possible || (low <= max && high >= min), `accepts ${low}..${high}`);
    demanded += demands.count;
  }
  return demanded;
}

describe.each(Object.entries(MEASURES))("%s", (kind, measureOf) => {
  it("bounds every completion, and demands arcs without losing one", () => {
    let demanded = 0;
    forAll(drawings(), (drawing) => {
      const graph = build(drawing);
      demanded += checkMeasure(graph, measureOf(graph), completions(drawing), ({ final }) =>
        referenceValue(kind, final),
      );
    });
    expect(demanded).toBeGreaterThan(0);
  });

  it("does so for the final component around each sure one", () => {
    forAll(drawings(), (drawing) => {
      const graph = build(drawing);
      const all = completions(drawing);
      const sure = all.at(-1)!.final.components();
      const view = new runtime.ComponentView(graph);
      const measure = measureOf(view);
      view.update();
      assert.equal(view.count, sure.length);
      sure.forEach(([root], i) => {
        view.focus(i);
        checkMeasure(graph, measure, all, ({ final }) => {
          const around = final.componentGraphs().find(({ vertices }) => vertices.includes(root));
          return referenceValue(kind, around!);
        });
      });
    });
  });
});

it.each(["narc", "nvertex"] as const)("measures %s over arcs of three ends", (kind) => {
  forAll(drawings(3), (drawing) => {
    const graph = build(drawing);
    checkMeasure(graph, MEASURES[kind](graph), completions(drawing), ({ final }) =>
      referenceValue(kind, final),
    );
  });
});

it("measures path_from_to, with repeated and missing labels", () => {
  const labelling = fc.array(fc.nat(3), { minLength: 6, maxLength: 6 });
  const wanted = fc.array(fc.tuple(fc.nat(3), fc.nat(3)), { maxLength: 2 });
  let demanded = 0;
  forAll(fc.tuple(drawings(), labelling, wanted), ([drawing, labels, pairs]) => {
    const graph = build(drawing);
    const measure = runtime.measurePathFromTo(graph, labels.slice(0, drawing.size), pairs.flat());
    demanded += checkMeasure(graph, measure, completions(drawing), ({ final }) => {
      const joined = ([from, to]: number[]) =>
        final.vertices
          .filter(({ id }) => labels[id] === from)
          .flatMap((start) => [...distancesFrom(start, final.successors).keys()])
          .some(({ id }) => labels[id] === to);
      return Number(pairs.every(joined));
    });
  });
  expect(demanded).toBeGreaterThan(0);
});
