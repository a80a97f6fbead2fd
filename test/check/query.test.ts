import { describe, expect, it } from "vitest";
import { Program } from "../../src/check/index.js";
import { readGoal, readQuery } from "../../src/check/query.js";
import { holds } from "../../src/reference/index.js";
import { catalogSources } from "../support/compile.js";

const program = new Program([], catalogSources);
const goal = (text: string) => readGoal({ name: "goal", text }, program);
const query = (text: string) => readQuery({ name: "query", text }, program);

describe("a goal", () => {
  it.each(["{var-1 ; var- -2}", "[[var-1], [var- -2]]", "[1, -2]"])(
    "takes the collection %s",
    (items) => {
      expect(goal(`alldifferent(${items}).`).arguments).toEqual([[{ var: 1 }, { var: -2 }]]);
    },
  );

  it.each(["=<", "#=<", "<=", "'<='", "≤"])("takes the comparison %s", (spelling) => {
    expect(goal(`sum_ctr([], ${spelling}, 0)`).arguments).toEqual([[], "<=", 0]);
  });

  it.each([
    ["", "Expected a goal"],
    ["alldiferent([1])", "Unknown constraint"],
    ["alldifferent([1], 2)", "takes 1 argument"],
    ["alldifferent([X])", "is a variable"],
    ["alldifferent({vra-1})", "Unknown attribute"],
  ])("refuses %j", (text, cause) => {
    expect(goal(text).diagnostics.map(({ message }) => message)).toEqual([
      expect.stringContaining(cause),
    ]);
  });
});

describe("a query", () => {
  it("lists its variables in the order of their first appearance", () => {
    const { variables, posts, labeling } = query(
      "B in {2, 9} \\/ 4..5, A #< C + B, alldifferent([C, _, _]), labeling([A])",
    ).query!;
    expect(variables.map(({ name }) => name)).toEqual(["B", "A", "C", "_", "_"]);
    expect(variables[0].domains).toEqual([
      [
        [2, 2],
        [9, 9],
        [4, 5],
      ],
    ]);
    expect(labeling).toEqual([variables[1]]);
    expect(posts[1].arguments).toEqual([variables.slice(2).map((each) => ({ var: each }))]);
  });

  it("makes a definition of a condition", () => {
    const [{ definition, arguments: holes }] = query("A #< B").query!.posts;
    const values = (a: number, b: number) =>
      holes.map((hole) => ((hole as { name: string }).name === "A" ? a : b));
    expect([holds(definition, values(1, 2)), holds(definition, values(2, 1))]).toEqual([
      true,
      false,
    ]);
  });

  it.each([
    ["X in 1..2000000000", "limit on integer range"],
    ["sum_ctr([1], Op, 1)", "an atom must be written"],
    ["labeling([1])", "Expected a variable"],
  ])("refuses %j", (text, cause) => {
    expect(query(text)).toMatchObject({
      query: undefined,
      diagnostics: [{ message: expect.stringContaining(cause) }],
    });
  });
});

it("reads the sure and the possible elements of a set", () => {
  expect(query("S in {1}..{1,3..5}, T in {}..{}").query?.variables).toEqual([
    {
      name: "S",
      kind: "set",
      required: [1],
      domains: [
        [
          [1, 1],
          [3, 5],
        ],
      ],
    },
    { name: "T", kind: "set", required: [], domains: [[]] },
  ]);
});
