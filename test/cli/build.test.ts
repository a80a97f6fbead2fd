import { existsSync, readdirSync, rmSync, statSync, symlinkSync } from "node:fs";
import { expect, it } from "vitest";
import { applyChanges } from "../../src/cli/output.js";
import {
  adlc,
  BROKEN,
  DIFFERENT,
  enterProject,
  read,
  readFolder,
  RISING,
  runProgram,
  write,
} from "./session.js";

const build = (...flags: string[]) => adlc("build", "a.adl", "-o", "out", ...flags);

it("writes a module for each constraint and an index, also without the word build", async () => {
  enterProject({
    "a.adl": DIFFERENT + RISING,
    "main.ts": `import { constraints, rising } from "./generated/index.js";
      console.log(Object.keys(constraints).join(), rising.holds([1, 2]), rising.holds([2, 1]));`,
  });
  expect(await adlc("a.adl")).toMatchObject({
    status: 0,
    output: "Compiled 2 constraints into generated.\n",
  });
  expect(readdirSync("generated")).toEqual(["different.ts", "index.ts", "rising.ts"]);
  expect(runProgram("main.ts")).toBe("different,rising true false\n");
});

it("gives the same modules however the file was saved", async () => {
  const text = DIFFERENT.replace("equal", "égal");
  enterProject({ "a.adl": text });
  await build();
  const saved = [
    Buffer.from(`\ufeff${text}`, "utf16le"),
    Buffer.from(text, "latin1"),
    text.replaceAll("\n", "\r\n"),
  ];
  for (const contents of saved) {
    write({ "a.adl": contents });
    expect((await build("--check")).status).toBe(0);
  }
});

it("writes nothing if a definition has an error", async () => {
  enterProject({ "a.adl": RISING + BROKEN });
  expect((await build()).status).toBe(1);
  expect(existsSync("out")).toBe(false);

  write({ "a.adl": RISING });
  await build();
  const before = readFolder("out");
  write({ "a.adl": DIFFERENT + BROKEN });
  expect((await build()).status).toBe(1);
  expect(readFolder("out")).toEqual(before);
});

it("skips faulty definitions and their callers with --keep-going", async () => {
  const caller = RISING.replace("rising", "caller").replace(
    "required(Xs.x)",
    "required(Xs.x), broken(Xs)",
  );
  enterProject({ "a.adl": RISING + BROKEN + caller });
  expect((await build("--keep-going")).status).toBe(1);
  expect(readdirSync("out")).toEqual(["index.ts", "rising.ts"]);
});

it("removes its own stale modules, and touches nothing else", async () => {
  enterProject({ "a.adl": DIFFERENT + RISING, "out/mine.ts": "mine", "out/notes.txt": "mine" });
  await build();
  const { mtimeMs } = statSync("out/different.ts");
  write({ "a.adl": DIFFERENT });
  await build();
  expect(readdirSync("out")).toEqual(["different.ts", "index.ts", "mine.ts", "notes.txt"]);
  expect(statSync("out/different.ts").mtimeMs).toBe(mtimeMs);
});

it("refuses to overwrite a file or follow a link that it did not make", async () => {
  enterProject({ "a.adl": DIFFERENT + RISING, "out/index.ts": "mine" });
  const { status, stderr } = await build();
  expect(status).toBe(1);
  expect(stderr).toContain("index.ts is in the way");
  expect(readFolder("out")).toEqual({ "index.ts": "mine" });

  rmSync("out/index.ts");
  symlinkSync("../elsewhere.ts", "out/rising.ts");
  expect((await build()).stderr).toContain("rising.ts is in the way");
  expect(existsSync("elsewhere.ts")).toBe(false);
});

it("puts the old files back if a write fails half way", () => {
  const old = { "a.ts": "old a", "b.ts": "old b", file: "not a folder" };
  enterProject(
    Object.fromEntries(Object.entries(old).map(([name, text]) => [`out/${name}`, text])),
  );
  const files = ["a.ts", "file/c.ts"].map((fileName) => ({ fileName, text: "new" }));
  expect(() => applyChanges("out", { write: files, remove: ["b.ts"] })).toThrow();
  expect(readFolder("out")).toEqual(old);
});

it("fails --check on output that is missing, edited or left over, and writes nothing", async () => {
  enterProject({ "a.adl": DIFFERENT + RISING });
  expect((await build("--check")).status).toBe(1);
  expect(existsSync("out")).toBe(false);
  await build();
  expect(await build("--check")).toMatchObject({ status: 0, output: "out is up to date.\n" });
  expect((await build("--check", "--general")).status).toBe(1);

  write({ "a.adl": DIFFERENT, "out/different.ts": `${read("out/different.ts")}// edited\n` });
  const before = readFolder("out");
  const { status, stderr } = await build("--check");
  expect(status).toBe(1);
  expect(stderr).toMatch(/different\.ts is stale.*rising\.ts is stale/s);
  expect(readFolder("out")).toEqual(before);
});
