import assert from "node:assert";
import fc from "fast-check";
import { expect, it } from "vitest";
import { Store } from "../../../runtime/kernel/store.js";
import * as runtime from "../../../runtime/v1.js";
import { build, drawings, forAll } from "./drawing.js";

const { ArcGraph, FAILS, HOLDS, MAX_ARCS, UNKNOWN } = runtime;

function stale(graph: runtime.ArcGraph) {
  const arcs = [];
  for (let arc = graph.nextStale(); arc >= 0; arc = graph.nextStale()) arcs.push(arc);
  return arcs.sort((a, b) => a - b);
}

function path(size: number) {
  const graph = new ArcGraph(new Store(), size);
  for (let v = 1; v < size; v++) graph.addArc(v - 1, v);
  graph.seal();
  return graph;
}

it("gives each undecided arc at a touched vertex once", () => {
  const cases = fc.tuple(fc.oneof(drawings(), drawings(3)), fc.array(fc.nat(5)));
  forAll(cases, ([drawing, numbers]) => {
    const graph = build(drawing);
    const touched = numbers.map((v) => v % drawing.size);
    graph.begin();
    for (const v of touched) graph.touch(v);
    const expected = drawing.arcs.flatMap(({ ends, status }, arc) =>
      status === UNKNOWN && ends.some((v) => touched.includes(v)) ? [arc] : [],
    );
    assert.deepEqual(stale(graph), expected);
  });
});

it("follows backtracking, also past its first round", () => {
  const graph = path(3);
  graph.store.push();
  graph.begin();
  graph.decide(0, HOLDS);
  graph.store.push();
  graph.begin();
  expect(stale(graph)).toEqual([]);
  graph.decide(1, FAILS);
  graph.store.pop();
  graph.begin();
  expect([graph.status(0), graph.status(1), graph.undecided]).toEqual([HOLDS, UNKNOWN, 1]);
  graph.store.pop();
  graph.begin();
  expect(stale(graph)).toEqual([0, 1]);
});

it("refuses opposite demands within a round", () => {
  const graph = path(2);
  graph.begin();
  expect([graph.demand(0, HOLDS), graph.demand(0, FAILS)]).toEqual([true, false]);
  graph.begin();
  expect(graph.demand(0, FAILS)).toBe(true);
});

it("drops repeated arcs, however they were added", () => {
  const graph = new ArcGraph(new Store(), 3);
  graph.addArc(0, 1);
  graph.addWindow(0, 2);
  graph.addWindow(0, 3);
  graph.addHyperarc([0, 1, 2]);
  graph.addHyperarc([0, 0, 2]);
  graph.addArc(0, 2);
  graph.seal(true);
  expect([...graph.head]).toEqual([1, 2, 2, 2]);
  expect([graph.end(1, 1), graph.end(2, 1)]).toEqual([1, 0]);
});

it("names the limit on arcs", () => {
  expect(() => ArcGraph.checkSize(MAX_ARCS + 1)).toThrow(/MAX_ARCS/);
  const graph = new ArcGraph(new Store(), 1);
  for (let i = 0; i < MAX_ARCS; i++) graph.addArc(0, 0);
  expect(() => graph.addArc(0, 0)).toThrow(runtime.LimitError);
});

it("searches a path of 100,000 vertices without recursion", () => {
  const graph = path(100_000);
  graph.begin();
  graph.decide(0, HOLDS);
  graph.decide(graph.arcCount - 1, HOLDS);
  const [strong, connected] = [runtime.measureNscc(graph), runtime.measureNcc(graph)];
  strong.update();
  connected.update();
  expect([strong.min, strong.max, connected.min]).toEqual([4, 100_000, 1]);
  expect(connected.narrow(1, 1)).toBe(true);
  expect(graph.demanded(50_000)).toBe(HOLDS);
});
