import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { packageRoot } from "../../src/cli/installation.js";
import { adlc, enterProject, install, runProgram } from "../cli/session.js";

function enterExample(name: string) {
  enterProject();
  cpSync(join(packageRoot, "examples", name), ".", { recursive: true });
}

async function printedRows(example: string, ...adl: string[]) {
  enterExample(example);
  if (adl.length > 0) expect(await adlc("build", ...adl)).toMatchObject({ status: 0, stderr: "" });
  return runProgram("main.ts", "6").trimEnd().split("\n");
}

it("places ten amazons", async () => {
  const [heading, , ...board] = await printedRows("amazons", "amazons.adl");
  expect(heading).toContain("in 4 ways");
  expect(board.map((row) => row.indexOf("A") / 2 + 1)).toEqual([3, 6, 9, 1, 4, 7, 10, 2, 5, 8]);
});

it("finds the sudoku's one solution", async () => {
  const grid = (await printedRows("sudoku")).map((row) => row.split(" "));
  const cells = grid.flatMap((row, r) => row.map((digit, c) => ({ r, c, digit })));
  const places = cells.flatMap(({ r, c, digit }) =>
    [`row ${r}`, `column ${c}`, `box ${Math.floor(r / 3)} ${Math.floor(c / 3)}`].map(
      (unit) => `${unit}: ${digit}`,
    ),
  );
  expect(cells).toHaveLength(81);
  expect(new Set(places).size).toBe(3 * 81);
  expect(grid[0].join("")).toMatch(/^2...6.1..$/);
});

it("makes a roster that covers every night and counts its quick returns", async () => {
  const rows = await printedRows("roster", "house-rules.adl");
  const months = rows.slice(0, 20).map((row) => row.slice(3).replaceAll(" ", ""));
  const quick = months.flatMap((month) => month.match(/L(?=E)|N(?=[EL])/g) ?? []);
  for (let day = 0; day < 28; day++)
    expect(months.filter((month) => month[day] === "N")).toHaveLength(3);
  expect(months.join()).not.toMatch(/[ELN]{6}/);
  expect(rows[20]).toMatch(`${quick.length} quick returns`);
});

it("schedules the houses within the size of each crew", async () => {
  const rows = await printedRows("schedule");
  const loads = rows.slice(-4, -1).map((row) => [...row.slice(9)].map(Number));
  expect(loads.map((load) => Math.max(...load) <= [8, 5, 1][loads.indexOf(load)])).toEqual([
    true,
    true,
    true,
  ]);
  expect(rows.at(-1)).toMatch(`Finished after ${loads[0].length} days`);
});

it("calls a pack from ADL and from TypeScript", async () => {
  enterExample("pack/consumer");
  const rules = join(packageRoot, "examples/pack/seating-rules.adl");
  await adlc("pack", rules, "--name", "seating-rules", "-o", "pack");
  install("seating-rules", "pack");
  expect(await adlc("build", "banquet.adl")).toMatchObject({ status: 0, stderr: "" });
  expect(runProgram("main.ts")).toBe("1 2 1 3: mingled\n1 2 1 2 3: mingled\n");
});
