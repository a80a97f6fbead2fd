import { describe, expect, it } from "vitest";
import { EvaluationError, examine, holds, judge, MAXINT } from "../../src/reference/index.js";
import { catalogDefinition, definitionOf } from "../support/index.js";

const element = catalogDefinition("element");
const cumulative = catalogDefinition("cumulative");
const table = [
  { index: 1, value: 1 },
  { index: 2, value: 3 },
];

describe("types", () => {
  it("takes bare values, extra attributes and each spelling of a comparison", () => {
    const change = catalogDefinition("change");
    for (const spelling of ["!=", "=\\=", "#\\="]) {
      expect(holds(change, [1, [4, { var: 4, note: "extra" }, 5], spelling])).toBe(true);
    }
  });

  it.each([
    [
      [[{ index: 1.5, value: 1 }], table],
      "index in item 1 of Item must be an integer, but it is 1.5.",
    ],
    [
      [[{ index: 1, value: MAXINT + 1 }], table],
      "value in item 1 of Item must be within ±1073741823, but it is 1073741824.",
    ],
    [[[{ index: 1 }], table], "item 1 of Item lacks the required attribute value."],
    [[[7], table], "item 1 of Item must be an item with index, value, but it is 7."],
    [["x", table], "Item must be a collection, but it is the atom x."],
    [[table], "element takes 2 arguments, not 1."],
  ])("names the value at fault in %j", (values, fault) => {
    expect(examine(element, values)).toMatchObject({
      holds: false,
      typeFaults: [fault],
      graphs: [],
    });
  });
});

describe("restrictions", () => {
  it("builds no graph past a broken precondition, and names the item", () => {
    const values = [[table[0]], [table[0], table[0]]];
    expect(judge(element, values).admissible).toBe(false);
    expect(examine(element, values)).toMatchObject({
      brokenRestrictions: [
        {
          restriction: { text: "distinct(Table/index)" },
          detail: "item 2 of Table: 1 is repeated",
        },
      ],
      graphs: [],
    });
  });

  it("counts one on a variable as part of the relation", () => {
    const values = [[{ index: 3, value: 1 }], table];
    expect(judge(element, values)).toMatchObject({ admissible: true, holds: false });
    expect(examine(element, values).brokenRestrictions).toMatchObject([
      { detail: "item 1 of Item: 3 =< 2 is false" },
    ]);
  });
});

describe("graphs", () => {
  it("reports both graphs, and each parameter beside its property", () => {
    const [graph] = examine(element, [[table[1]], table]).graphs;
    expect(graph.vertices.map(({ collection, text, kept }) => [collection, text, kept])).toEqual([
      ["Item", "index-2, value-3", true],
      ["Table", "index-1, value-1", false],
      ["Table", "index-2, value-3", true],
    ]);
    expect(graph.arcs).toEqual([
      { ends: [0, 1], kept: false },
      { ends: [0, 2], kept: true },
    ]);
    expect(graph.components).toEqual([[0, 2]]);
    expect(graph.properties).toMatchObject([
      { property: { text: "narc = 1" }, holds: true, parameters: [{ name: "narc", value: "1" }] },
    ]);
  });

  it("names the set of vertices that breaks a property", () => {
    const tasks = [0, 5, 5].map((origin) => ({ origin, duration: 1, height: 2 }));
    const { graphs } = examine(cumulative, [tasks, 3]);
    const { vertices, properties } = graphs[1];
    expect(properties[0].culprit?.map((vertex) => vertices[vertex].key)).toEqual([2, 3]);
  });
});

describe("hidden attributes", () => {
  it("derives each from an equality that must hold", () => {
    const values = [
      [
        { origin: 1, duration: 2, height: 1 },
        { duration: 4, end: 7, height: 1 },
      ],
      1,
    ];
    expect(judge(cumulative, values)).toEqual({
      admissible: true,
      hides: true,
      holds: true,
      guessed: false,
    });
    expect(examine(cumulative, values).hidden).toEqual([
      { place: "end in item 1 of Tasks", value: 3 },
      { place: "origin in item 2 of Tasks", value: 3 },
    ]);
  });

  it("derives them through calls", () => {
    const boxes = (start: number) => [[0, start].map((ori) => ({ orth: [{ ori, siz: 2 }] }))];
    const diffn = catalogDefinition("diffn");
    expect(judge(diffn, boxes(2))).toMatchObject({ holds: true, guessed: false });
    expect(judge(diffn, boxes(1))).toMatchObject({ holds: false, guessed: false });
  });

  it("keeps them in range", () => {
    expect(holds(cumulative, [[{ origin: MAXINT, duration: 1, height: 1 }], 1])).toBe(false);
  });

  it("guesses those that nothing determines", () => {
    const rising = definitionOf(
      "global(rising(Xs), [Xs-collection(x-dvar)], [], [Xs], path, {A;B} => A.x #< B.x, narc = all).",
    );
    expect(judge(rising, [[1, {}, {}, 4]])).toMatchObject({ holds: true, guessed: true });
    expect(holds(rising, [[1, {}, {}, 3]])).toBe(false);
  });
});

it("gives no verdict where arithmetic would be inexact", () => {
  const product = catalogDefinition("product_ctr");
  expect(() => holds(product, [[MAXINT, MAXINT], ">", 0])).toThrow(EvaluationError);
});
