import { beforeEach, expect, it } from "vitest";
import { adlc, enterProject } from "./session.js";

const QUERY = "[X, Y] in 1..9, X + 2 * Y #= 11, X #< Y + 3";

beforeEach(() => void enterProject());

it("prints the best solution of a query", async () => {
  expect(await adlc("solve", QUERY, "--minimize", "Y")).toMatchObject({
    status: 0,
    stdout: "X = 5, Y = 3\nOptimal.\n",
  });
  expect(await adlc("solve", QUERY, "--maximize", "Y", "-t", "60")).toMatchObject({
    stdout: "X = 1, Y = 5\nOptimal.\n",
  });
  expect(await adlc("solve", `${QUERY}, Y #> 5`, "--minimize", "Y")).toMatchObject({
    status: 1,
    stdout: "No solution.\n",
  });
});

it("says when it stopped early, and refuses an objective that the query lacks", async () => {
  expect((await adlc("solve", QUERY, "--minimize", "Y", "-n", "1")).stdout).toMatch(
    /No solution has Y better than \d/,
  );
  const { status, stderr } = await adlc("solve", QUERY, "--minimize", "Z");
  expect([status, stderr]).toEqual([2, expect.stringContaining("no integer variable Z")]);
});
