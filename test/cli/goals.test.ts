import { describe, expect, it } from "vitest";
import { adlc, BROKEN, DIFFERENT, enterProject, RISING } from "./session.js";

const FIGURE_6 = `
graphfd:global(element(Item, Table),
    [ Item-collection(index-dvar, value-dvar),
      Table-collection(index-int, value-int) ],
    [ required(Item.index), required(Item.value),
      required(Table.index), required(Table.value),
      size(Item) =:= 1,
      Item.index >= 1, Item.index =< size(Table),
      Table.index >= 1, Table.index =< size(Table),
      distinct(Table/index) ],
    [ Item, Table ],
    product,
    {A;B} => {A}.index #= {B}.index #/\\ {A}.value #= {B}.value,
    narc = 1).
`;
const LOOK_UP = "element({index-A,value-B}, {index-1,value-6 ; index-2,value-2 ; index-3,value-9})";

const lines = (...all: string[]) => all.map((line) => `${line}\n`).join("");

describe.each([[[]], [["element.adl"]]])("the paper's figures, with the files %j", (files) => {
  async function printed(command: string, goal: string) {
    enterProject({ "element.adl": FIGURE_6 });
    return adlc(command, goal, ...files);
  }

  it("Figure 7, a goal that holds", async () => {
    expect(
      await printed("test", "element({index-2,value-3}, {index-1,value-1 ; index-2,value-3})"),
    ).toMatchObject({
      status: 0,
      output: lines(
        "Type checking passed.",
        "Type restrictions held.",
        "Graph properties held.",
        "Relation is sustained.",
      ),
    });
  });

  it("Figure 7, a goal that fails", async () => {
    expect(
      await printed("test", "element({index-2,value-1}, {index-1,value-1 ; index-2,value-3})"),
    ).toMatchObject({
      status: 1,
      stdout: lines(
        "Type checking passed.",
        "Type restrictions held.",
        "Graph properties failed.",
        "Relation is not sustained.",
      ),
      stderr: "  narc = 1 fails: narc is 0\n",
    });
  });

  it.each([
    ["8, domains", LOOK_UP, lines("A in 1..3", "B in {2,6,9}")],
    ["8, labeling", `B in {2,9}, ${LOOK_UP}, labeling([A])`, lines("B = 2, A = 2", "B = 9, A = 3")],
    ["9", `B in {2,9}, ${LOOK_UP}`, lines("B in {2,9}", "A in 2..3")],
  ])("Figure %s", async (_, query, output) => {
    expect(await printed("solve", query)).toMatchObject({ status: 0, output });
  });
});

describe("adlc test", () => {
  it.each([
    ["nvalue(a, [1])", "Type checking failed.", "goal:1:8: error"],
    [
      "element({index-1,value-1}, {index-1,value-1 ; index-1,value-3})",
      "Type restrictions failed.",
      "distinct(Table/index) fails: item 2 of Table",
    ],
    ["nvalue(3, [5, 8, 5])", "Graph properties failed.", "nscc = N fails: nscc is 2, N is 3"],
  ])("says why %s fails", async (goal, stage, reason) => {
    const { status, stdout, stderr } = await adlc("test", goal);
    expect(status).toBe(1);
    expect(stdout.endsWith(lines(stage, "Relation is not sustained."))).toBe(true);
    expect(stderr).toContain(reason);
  });

  it("gives no verdict on an unknown constraint", async () => {
    const { status, stdout, stderr } = await adlc("test", "aldifferent([1])");
    expect({ status, stdout }).toEqual({ status: 1, stdout: "" });
    expect(stderr).toContain("Did you mean `alldifferent`?");
  });

  it("prefers a definition in the files to the shipped one", async () => {
    enterProject({ "a.adl": RISING.replace("rising", "alldifferent") });
    expect((await adlc("test", "alldifferent([2, 1])")).status).toBe(0);
    expect((await adlc("test", "alldifferent([2, 1])", "a.adl")).status).toBe(1);
  });

  it("goes on past errors only for a sound definition of the files", async () => {
    enterProject({ "a.adl": RISING + BROKEN });
    expect((await adlc("test", "rising([1, 2])", "a.adl")).status).toBe(0);
    for (const goal of ["broken([1, 2])", "alldifferent([1, 2])"]) {
      expect(await adlc("test", goal, "a.adl")).toMatchObject({ status: 1, stdout: "" });
    }
  });
});

describe("adlc solve", () => {
  it.each([
    ["X in 1..3, Y in 1..2, X #< Y", lines("X = 1", "Y = 2")],
    ["X in 1..1000000000, X #\\= 5", lines("X in 1..4 \\/ 6..1000000000")],
    ["X in 1..2000000 \\/ 3000000..4000000, X #> 2000000", lines("X in 3000000..4000000")],
    ["alldifferent([1, 2])", lines("Yes.")],
    ["X in 1..2, alldifferent([X, _]), labeling([X])", lines("X = 1", "X = 2")],
    [
      "S in {1}..{1,2,3,4}, roots(S, {7}, [7, 7, 5, X]), X in 6..7",
      lines("S in {1,2}..{1,2,4}", "X in 6..7"),
    ],
    ["S in {1}..{1,2}, labeling([S])", lines("S = {1}", "S = {1,2}")],
  ])("answers %s", async (query, output) => {
    expect(await adlc("solve", query)).toMatchObject({ status: 0, output });
  });

  it.each(["X in 2..1", "[X, Y, Z] in 1..2, alldifferent([X, Y, Z]), labeling([X])"])(
    "exits 1 on %s",
    async (query) => {
      expect(await adlc("solve", query)).toMatchObject({ status: 1, output: "No solution.\n" });
    },
  );

  it("prunes as hard as it is told to", async () => {
    enterProject({ "a.adl": DIFFERENT });
    const solve = async (...flags: string[]) =>
      (await adlc("solve", "[X, Y] in 1..2, Z in 1..3, different([X, Y, Z])", "a.adl", ...flags))
        .stdout;
    expect(await solve("--strength", "exhaustive")).toContain("Z = 3");
    expect(await solve("--strength", "fast")).toContain("Z in 1..3");
    expect(await solve("--general")).toContain("Z in 1..3");
  });

  it("stops at the limit", async () => {
    expect((await adlc("solve", "X in 1..9, labeling([X])", "-n", "2")).output).toBe(
      lines("X = 1", "X = 2"),
    );
  });

  it("names a broken precondition", async () => {
    const { status, stderr } = await adlc("solve", "element({index-A,value-B}, {index-7,value-6})");
    expect(status).toBe(1);
    expect(stderr).toMatch(/^adlc: element.*Table\.index =< size\(Table\).*\n$/);
  });
});
