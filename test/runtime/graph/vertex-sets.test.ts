import assert from "node:assert";
import { expect, it } from "vitest";
import * as runtime from "../../../runtime/v1.js";
import type { Digraph, GraphVertex } from "../../../src/reference/digraph.js";
import { build, completions, drawings, forAll, takeDemands } from "./drawing.js";

type Sets = (final: Digraph) => (readonly GraphVertex[])[];

const neighbours =
  (direction: "successors" | "predecessors"): Sets =>
  (final) =>
    final.vertices.map(final[direction]).filter((set) => set.length > 0);

const paths =
  (length: number): Sets =>
  (final) => {
    let found = final.vertices.map((vertex) => [vertex]);
    for (let i = 1; i < length; i++) {
      found = found.flatMap((path) => {
        const next = final.otherSuccessors(path.at(-1)!);
        return next.length === 1 && !path.includes(next[0]) ? [[...path, next[0]]] : [];
      });
    }
    return found;
  };

const pathsOf =
  (length: number): typeof runtime.successorSets =>
  (graph, first, size) =>
    runtime.pathSets(graph, first, size, length);

it.each<[string, typeof runtime.successorSets, Sets]>([
  ["succ", runtime.successorSets, neighbours("successors")],
  ["pred", runtime.predecessorSets, neighbours("predecessors")],
  ["cc", runtime.componentSets, (final) => final.components()],
  ["all_vertices", runtime.allVertexSets, (final) => [final.vertices]],
  ["path_length 1", pathsOf(1), paths(1)],
  ["path_length 3", pathsOf(3), paths(3)],
])("%s gives sets that the completions have", (_, setsOf, expected) => {
  let uncertain = 0;
  const namesIn = (final: Digraph) =>
    expected(final).map((set) => set.flatMap(({ id }) => (id > 0 ? [id - 1] : [])).join());
  forAll(drawings(), (drawing) => {
    const graph = build(drawing);
    const sets = setsOf(graph, 1, drawing.size - 1);
    const all = completions(drawing);
    sets.update();
    const names = Array.from({ length: sets.count }, (_, i) => sets.members(i).join());
    if (all.length === 1) assert.deepEqual(names, namesIn(all[0].final));
    names.forEach((name, i) => {
      assert.equal(sets.firstTime(i), sets.isCertain(i));
      assert(!sets.firstTime(i));
      let having = all;
      if (!sets.isCertain(i)) {
        assert(sets.avoid(i));
        const demands = takeDemands(graph);
        having = all.filter((completion) => !demands.metBy(completion));
        uncertain++;
      }
      assert(having.length > 0 && having.every(({ final }) => namesIn(final).includes(name)));
    });
  });
  expect(uncertain).toBeGreaterThan(0);
});
