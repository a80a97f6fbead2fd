import { describe, expect, it } from "vitest";
import { holds } from "../../src/reference/index.js";
import { compileText, definitionOf, expectAgreement } from "../support/index.js";

/** The successors of each vertex, from 1. */
const GRAPHS = {
  mixed: [[2], [1, 3], [4], [4], [3], [7], [], [8], []],
  strong: [[2, 3, 4], [3], [1], [1]],
  layered: [[2, 4], [3], [4], [], [6], [7], [8], [], [8]],
  empty: [[], []],
};

/** Some parameters, then their values on each graph above. */
const PARAMETERS: [string[], ...number[][]][] = [
  [
    ["narc", "narc_no_loop", "nvertex"],
    [8, 6, 8],
    [6, 6, 4],
    [8, 8, 9],
    [0, 0, 0],
  ],
  [
    ["nsource", "nsink", "nsink_nsource"],
    [2, 1, 1],
    [0, 0, 0],
    [3, 2, 2],
    [0, 0, 0],
  ],
  [
    ["ncc", "nscc", "ntree"],
    [3, 7, 1],
    [1, 1, 0],
    [2, 9, 0],
    [0, 0, 0],
  ],
  [
    ["min_ncc", "max_ncc", "range_ncc"],
    [1, 5, 4],
    [4, 4, 0],
    [4, 5, 1],
    [0, 0, 0],
  ],
  [
    ["min_nscc", "max_nscc", "range_nscc"],
    [1, 2, 1],
    [4, 4, 0],
    [1, 1, 0],
    [0, 0, 0],
  ],
  [
    ["min_drg", "max_drg", "range_drg"],
    [0, 2, 2],
    [0, 0, 0],
    [1, 3, 2],
    [0, 0, 0],
  ],
  [
    ["min_id", "max_id", "min_od", "max_od"],
    [0, 2, 0, 2],
    [1, 2, 1, 3],
    [0, 2, 0, 2],
    [0, 0, 0, 0],
  ],
  [
    ["sum(Nodes.id)", "prod(Nodes.id)", "range(Nodes.id)"],
    [36, 40320, 7],
    [10, 24, 3],
    [45, 362880, 8],
    [0, 1, 0],
  ],
  [["sum_weight_arc(B.id - A.id)"], [1], [2], [8], [0]],
  [["order(3, -1, id)"], [-1], [-1], [4], [-1]],
  [
    ["path_from_to(id, 1, 4)", "path_from_to(id, 4, 1)"],
    [1, 0],
    [1, 1],
    [1, 0],
    [0, 0],
  ],
];

/** Each class, with graphs that are in it and graphs that are not. */
const CLASSES: [string, number[][][], number[][][]][] = [
  [
    "one_succ",
    [[[2], [2]]],
    [
      [[2], []],
      [[1, 2], [1]],
    ],
  ],
  ["symmetric", [[[2], [1], [3]]], [[[2], []]]],
  ["bipartite", [[[2], [3], [4], [1]]], [[[2], [3], [1]], [[1]]]],
  ["acyclic", [[[2, 3], [3], []]], [[[2], [1]], [[1]]]],
  ["no_loop", [[[2], [1]]], [[[2], [2]]]],
  [
    "equivalence",
    [[[1, 2], [1, 2], [], [4]]],
    [
      [[2], [1]],
      [
        [1, 2],
        [1, 2, 3],
        [2, 3],
      ],
    ],
  ],
  ["consecutive_loops_are_connected", [[[1, 2], [2], [], [4]]], [[[1], [2]]]],
  ["for_all(cc, nsource >= nsink)", [[[3], [3], [], [4]]], [[[3], [3], [], [5, 6], [], []]]],
];

function adlOf(outputs: string[], properties: string[]): string {
  return `
    global(measure(${["Nodes", ...outputs]}),
      [${["Nodes-collection(id-int, succ-svar)", ...outputs.map((it) => `${it}-dvar`)]}],
      [required(Nodes, [id, succ]), distinct(Nodes/id)],
      [Nodes], clique, {A;B} => B.key in A.succ, [${properties}]).`;
}

const nodesOf = (graph: number[][]) => graph.map((succ, i) => ({ id: i + 1, succ }));

/** The verdict of the reference, then that of generated code. */
async function judgeOf(adl: string) {
  const [definition, { measure }] = [definitionOf(adl), await compileText(adl, { general: true })];
  return {
    verdicts: (...values: unknown[]) => [holds(definition, values), measure.holds(...values)],
    harness: () => expectAgreement(definition, { runs: 10, constraint: measure, general: true }),
  };
}

describe("graph parameters", () => {
  it.each(PARAMETERS)("%s", async (names, ...rows) => {
    const outputs = names.map((_, i) => `P${i}`);
    const { verdicts, harness } = await judgeOf(
      adlOf(
        outputs,
        names.map((it, i) => `${it} = P${i}`),
      ),
    );
    Object.entries(GRAPHS).forEach(([name, graph], i) => {
      const values = rows[i];
      expect(verdicts(nodesOf(graph), ...values), name).toEqual([true, true]);
      values.forEach((value, at) => {
        expect(verdicts(nodesOf(graph), ...values.with(at, value + 1)), name).toEqual([
          false,
          false,
        ]);
      });
    });
    await harness();
  });
});

describe("graph classes", () => {
  it.each(CLASSES)("%s", async (name, members, others) => {
    const { verdicts, harness } = await judgeOf(adlOf([], [name]));
    for (const graph of members) expect(verdicts(nodesOf(graph))).toEqual([true, true]);
    for (const graph of others) expect(verdicts(nodesOf(graph))).toEqual([false, false]);
    await harness();
  });
});
