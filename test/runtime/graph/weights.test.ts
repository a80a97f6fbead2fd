import assert from "node:assert";
import fc from "fast-check";
import { expect, it } from "vitest";
import * as runtime from "../../../runtime/v1.js";
import type { Digraph } from "../../../src/reference/digraph.js";
import { build, completions, drawings, forAll, product, takeDemands } from "./drawing.js";
import type { Completion } from "./drawing.js";

const { FAILS, HOLDS, UNKNOWN } = runtime;
const MOST_OPEN_WEIGHTS = 3;

/** The values that each of twelve weights may take. */
const domains = fc
  .array(fc.tuple(fc.integer({ min: -3, max: 3 }), fc.nat(2)), { minLength: 12, maxLength: 12 })
  .map((ranges) =>
    ranges.map(([low, width], i) =>
      Array.from({ length: i < MOST_OPEN_WEIGHTS ? width + 1 : 1 }, (_, step) => low + step),
    ),
  );

function load(measure: runtime.WeightedMeasure, weights: number[][]) {
  measure.low.forEach((_, i) => {
    measure.low[i] = weights[i][0];
    measure.high[i] = weights[i].at(-1)!;
  });
  measure.update();
}

const isAllowed = ({ low, high }: runtime.WeightedMeasure, weights: number[]) =>
  low.every((bound, i) => bound <= weights[i] && weights[i] <= high[i]);
const sum = (values: number[]) => values.reduce((a, b) => a + b, 0);
// Vertex 0 is left out, as a vertex of the other input would be.
const present = ({ final }: Completion) =>
  final.vertices.map(({ id }) => id - 1).filter((i) => i >= 0);
const onVertices = (factory: typeof runtime.measureSum) => (graph: runtime.ArcGraph) =>
  factory(graph, 1, graph.vertexCount - 1);

it.each([
  ["sum", onVertices(runtime.measureSum), present, sum],
  [
    "prod",
    onVertices(runtime.measureProd),
    present,
    (xs: number[]) => xs.reduce((a, b) => a * b, 1),
  ],
  [
    "range",
    onVertices(runtime.measureRange),
    present,
    (xs: number[]) => (xs.length > 0 ? Math.max(...xs) - Math.min(...xs) : 0),
  ],
  [
    "sum_weight_arc",
    runtime.measureSumWeightArc,
    ({ kept }: Completion) => [...kept.keys()].filter((arc) => kept[arc]),
    sum,
  ],
])("%s bounds every completion and narrows without losing one", (_, measureOf, carriers, total) => {
  let demanded = 0;
  forAll(fc.tuple(fc.oneof(drawings(), drawings(3)), domains), ([drawing, weights]) => {
    const graph = build(drawing);
    const measure = measureOf(graph);
    const cases = completions(drawing).flatMap((completion) =>
      product(weights).map((chosen) => {
        const value = total(carriers(completion).map((i) => chosen[i]));
        return { completion, chosen, value };
      }),
    );
    load(measure, weights);
    assert(cases.every(({ value }) => value >= measure.min && value <= measure.max));
    assert(cases.length > 1 || measure.min === measure.max);
    for (const pivot of new Set(cases.map(({ value }) => value))) {
      for (const [low, high] of [
        [pivot, pivot],
        [pivot, Infinity],
        [-Infinity, pivot],
      ]) {
        load(measure, weights);
        assert(measure.narrow(low, high));
        const demands = takeDemands(graph);
        demanded += demands.count;
        for (const { completion, chosen, value } of cases) {
          if (value < low || value > high) continue;
          assert(demands.metBy(completion) && isAllowed(measure, chosen));
        }
      }
    }
  });
  expect(demanded).toBeGreaterThan(0);
});

it.each([runtime.measureSum, runtime.measureProd])("refuses what could pass 2^53", (factory) => {
  const graph = build({ size: 2, arcs: [{ ends: [0, 1], status: UNKNOWN }] });
  const measure = factory(graph, 0, 2);
  measure.high.fill(2 ** 52);
  expect(() => measure.update()).toThrow(runtime.LimitError);
});

function ofRank(final: Digraph, rank: number) {
  let left = final.vertices;
  const isFree = (vertex: (typeof left)[0]) =>
    final.otherPredecessors(vertex).every((other) => !left.includes(other));
  for (let i = 0; i < rank; i++) left = left.filter((vertex) => !isFree(vertex));
  return left.filter(isFree).map(({ id }) => id);
}

it("order knows who has the rank, and narrows without losing a completion", () => {
  let demanded = 0;
  forAll(fc.tuple(drawings(), domains, fc.nat(2)), ([drawing, weights, rank]) => {
    const graph = build(drawing);
    const none = drawing.size - 1;
    const measure = runtime.measureOrder(graph, 1, none, rank);
    const cases = completions(drawing).map((completion) => {
      const ranked = ofRank(completion.final, rank).flatMap((id) => (id > 0 ? [id - 1] : []));
      return { completion, candidates: ranked.length > 0 ? ranked : [none] };
    });
    load(measure, weights);
    for (let c = 0; c <= none; c++) {
      const status = measure.select(c);
      assert.deepEqual([measure.min, measure.max], [weights[c][0], weights[c].at(-1)]);
      assert(status !== UNKNOWN || cases.length > 1);
      assert(cases.every(({ candidates }) => status !== (candidates.includes(c) ? FAILS : HOLDS)));
    }
    for (let value = -3; value <= 5; value++) {
      load(measure, weights);
      const possible = measure.selectAll() && measure.narrow(value, value);
      const demands = takeDemands(graph);
      demanded += demands.count;
      for (const { completion, candidates } of cases) {
        for (const chosen of product(weights)) {
          if (!candidates.some((c) => chosen[c] === value)) continue;
          assert(possible && demands.metBy(completion) && isAllowed(measure, chosen));
        }
      }
    }
  });
  expect(demanded).toBeGreaterThan(0);
});
