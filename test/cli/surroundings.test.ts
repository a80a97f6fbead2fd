// The commands among closed pipes, broken packages and disks that ignore letter case.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { basename, dirname, join } from "node:path";
import { expect, it, onTestFinished, vi } from "vitest";
import { adlc, enterProject, install, MAIN, read, RISING, write } from "./session.js";

it.each([
  [["test", "alldifferent([1,1])"], 1],
  [["verify", "wrong.adl", "--runs", "1"], 1],
  [["check", "unused.adl"], 0],
  [["solve", "[X, Y] in 1..1000000, labeling([X, Y])"], 0],
])("keeps the status of adlc %j when nobody reads its output", async (args, status) => {
  enterProject({
    "wrong.adl": `${RISING} constraint(wrong(X), [arguments([X-dvar]), restrictions([X > 0]), holds(wrong(0))]).`,
    "unused.adl": RISING.replace("rising(Xs), [", "rising(Xs, N), [N-int, "),
  });
  const child = spawn(process.execPath, [MAIN, ...args]);
  onTestFinished(() => void child.kill());
  child.stdout.destroy();
  child.stderr.destroy();
  expect((await once(child, "exit"))[0]).toBe(status);
});

it.each([
  ["src/template/package.json", '{ "name": {{name}} }'],
  ["src/template/package.json", ""],
  ["src/template/package.json", '{ "adlc": true }'],
  ["src/template/package.json/notes.txt", ""],
])("scans a folder in which %s is %j", async (path, text) => {
  enterProject({ "src/template/a.adl": RISING, [path]: text });
  expect(await adlc("check", "src")).toMatchObject({ output: "Checked 1 definition.\n" });
});

it.each([
  ["package.json", "{", "package.json is not valid JSON"],
  ["other/package.json", "{", "package.json is not valid JSON"],
  ["other/package.json", '{ "adlc": { "sources": ["lost.adl"] } }', "lost.adl: no such file"],
])("warns and goes on if the project's %s is %s", async (path, text, warning) => {
  enterProject({ "a.adl": RISING, "other/package.json": "{}" });
  install("other", "other");
  write({ [path]: text });
  const { status, stderr } = await adlc("check", "a.adl");
  expect(status).toBe(0);
  expect(stderr).toContain(warning);
});

/** Until the test ends, each path finds the file that differs from it only in letter case. */
function ignoreCase() {
  const { existsSync, readdirSync } = fs;
  const onDisk = (path: string): string => {
    if (typeof path !== "string" || existsSync(path) || dirname(path) === path) return path;
    const [folder, name] = [onDisk(dirname(path)), basename(path)];
    const entries = existsSync(folder) ? readdirSync(folder) : [];
    return join(folder, entries.find((it) => it.toLowerCase() === name.toLowerCase()) ?? name);
  };
  const calls = ["existsSync", "lstatSync", "statSync", "readFileSync", "renameSync"] as const;
  const spies = calls.map((call) => {
    const real = fs[call] as (...args: unknown[]) => never;
    const twoPaths = call === "renameSync";
    return vi
      .spyOn(fs, call)
      .mockImplementation(((path: string, next: string) =>
        real(onDisk(path), twoPaths ? onDisk(next) : next)) as never);
  });
  syncBuiltinESMExports();
  onTestFinished(() => {
    for (const spy of spies) spy.mockRestore();
    syncBuiltinESMExports();
  });
}

const named = (name: string) => ({ "a.adl": RISING.replace("rising", name) });

it("builds a rename that changes only letter case, on a disk that ignores case", async () => {
  enterProject(named("goesUp"));
  await adlc("a.adl");
  ignoreCase();
  write(named("goesup"));
  expect((await adlc("a.adl", "--check")).stderr).toContain("goesup.ts is stale");
  expect((await adlc("a.adl")).status).toBe(0);
  expect(fs.readdirSync("generated")).toEqual(["goesup.ts", "index.ts"]);
});

it("packs such a rename, also of a file whose spelling Git has changed", async () => {
  const pack = () => adlc("pack", "a.adl", "--name", "a", "-o", "a");
  enterProject(named("goesUp"));
  await pack();
  fs.renameSync("a/adl/a.adl", "a/adl/A.adl");
  ignoreCase();
  write(named("goesup"));
  expect(await pack()).toMatchObject({ status: 0, stderr: "" });
  expect(fs.readdirSync("a/adl")).toEqual(["a.adl"]);
  expect(fs.readdirSync("a/modules").join()).toBe("goesup.d.ts,goesup.js,index.d.ts,index.js");
});

it("leaves alone a user's file that differs from a module only in letter case", async () => {
  enterProject({ ...named("goesup"), "generated/goesUp.ts": "mine" });
  ignoreCase();
  expect((await adlc("a.adl")).stderr).toContain("is in the way");
  expect(read("generated/goesUp.ts")).toBe("mine");
});
