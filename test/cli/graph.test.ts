import { existsSync } from "node:fs";
import { expect, it } from "vitest";
import { adlc, enterProject, read } from "./session.js";

async function dotOf(goal: string) {
  return (await adlc("graph", goal, "--format", "dot")).stdout;
}

it("labels vertices with their items, and fades what the final graph drops", async () => {
  const dot = await dotOf("element({index-2,value-3}, {index-1,value-1 ; index-2,value-3})");
  expect(dot).toMatch(/initial0_1 \[label=.*Table 1.*index-1, value-1/);
  expect(dot.match(/\w+ -> \w+(?=.*dashed)/g)).toEqual(["final0_0 -> final0_1"]);
  expect(dot).toContain("narc = 1 holds: narc is 1");
  expect(dot).not.toContain("_part");
});

it("outlines the components that a property counts, and shows what was required", async () => {
  const dot = await dotOf("nvalue(3, [5, 8, 5])");
  expect(dot.match(/(?<=_part.*dashed" ).*(?= })/g)?.sort()).toEqual([
    "final0_0 final0_2",
    "final0_1",
  ]);
  expect(dot).toContain("nscc = N fails: nscc is 2, N is 3");
});

it("takes the format from the file's name", async () => {
  enterProject();
  expect((await adlc("graph", "nvalue(1, [5])", "-o", "new/a.svg")).status).toBe(0);
  expect(read("new/a.svg")).toMatch(/<svg.*Initial graph.*Final graph.*<\/svg>/s);
  await adlc("graph", "nvalue(1, [5])", "-o", "a.dot");
  expect(read("a.dot")).toMatch(/^digraph/);
});

it("keeps the user's text as text", async () => {
  enterProject({
    "a.adl": `global(tagged(Xs), [Xs-collection(tag-atom)], [required(Xs.tag)], [Xs], self, {A} => true, narc = all).`,
  });
  const { status, stdout } = await adlc(
    "graph",
    String.raw`tagged({tag-'<script>&amp;"\\N</td>'})`,
    "a.adl",
  );
  expect(status).toBe(0);
  expect(stdout).not.toContain("<script>");
  expect(stdout).toContain("&lt;script&gt;&amp;amp;&quot;");
  expect(stdout).toMatch(/\\N&lt;\/td&gt;/);
});

it("draws Graphviz's own escapes as they were typed", async () => {
  enterProject({
    "a.adl": `global(tagged(Xs), [Xs-collection(tag-atom)], [required(Xs.tag)], [Xs], self, {A} => true, narc = all).`,
  });
  const typed = String.raw`a\N\G\E\T\H\L\n\l`;
  const { stdout } = await adlc("graph", `tagged({tag-'${typed}'})`, "a.adl");
  // The heading, and the vertex in each of the two graphs.
  expect(stdout.split(typed)).toHaveLength(4);
});

it.each([
  ["element({index-1,value-1}, {index-5,value-1})", "the goal has no graph"],
  [`nvalue(1, [${Array(40).fill(1)}])`, "the limit on a picture is 1000"],
])("writes nothing for a goal that cannot be drawn", async (goal, reason) => {
  enterProject();
  const { status, stderr } = await adlc("graph", goal, "-o", "a.svg");
  expect(status).toBe(1);
  expect(stderr).toContain(reason);
  expect(existsSync("a.svg")).toBe(false);
});
