import { expect, it, onTestFinished } from "vitest";
import { adlc, BROKEN, DIFFERENT, enterProject, RISING } from "./session.js";

function pretendTerminal() {
  Object.assign(process.stderr, { isTTY: true, hasColors: () => true });
  onTestFinished(() => void Object.assign(process.stderr, { isTTY: false }));
}

it("reads folders at any depth, and a file that is named twice once", async () => {
  enterProject({ "règles du jeu/a.adl": RISING, "règles du jeu/more/b.adl": DIFFERENT });
  const result = await adlc("check", ".", "règles du jeu/a.adl");
  expect(result).toMatchObject({ status: 0, output: "Checked 2 definitions.\n" });
});

it("prints errors with their place on standard error, without colour", async () => {
  enterProject({ "a.adl": BROKEN });
  const { status, stdout, stderr } = await adlc("check", "a.adl");
  expect({ status, stdout }).toEqual({ status: 1, stdout: "" });
  expect(stderr).toMatch(/^a\.adl:3:35: error: /);
  expect(stderr).not.toContain("\x1b");
});

it("has colour and progress on a terminal", async () => {
  enterProject({ "a.adl": BROKEN + RISING });
  pretendTerminal();
  const { stderr } = await adlc("build", "a.adl", "--keep-going");
  expect(stderr).toContain("\x1b[1;31merror");
  expect(stderr).toContain("Compiled 1 of 1");
});

it.each(["check", "build"])("prints nothing but JSON for %s --json", async (command) => {
  enterProject({ "a.adl": BROKEN, "b.adl": RISING });
  const { status, stdout } = await adlc(command, "a.adl", "--json");
  expect(status).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject([
    { severity: "error", file: "a.adl", line: 3, column: 35, endLine: 3, endColumn: 36 },
  ]);
  expect(await adlc(command, "b.adl", "--json")).toMatchObject({ status: 0, stdout: "[]\n" });
});

it("exits 0 on a warning", async () => {
  enterProject({ "a.adl": RISING.replace("(Xs), [", "(N, Xs), [N-int, ") });
  const { status, stderr } = await adlc("check", "a.adl");
  expect(status).toBe(0);
  expect(stderr).toContain("warning");
});
