import { spawn } from "node:child_process";
import { readdirSync, renameSync, rmSync, utimesSync } from "node:fs";
import { expect, it, onTestFinished, vi } from "vitest";
import { BROKEN, enterProject, MAIN, RISING, write } from "./session.js";

const named = (name: string) => RISING.replace("rising", name);
const eventually = (check: () => void) => vi.waitFor(check, { timeout: 30_000 });
const built = (...names: string[]) =>
  eventually(() =>
    expect(readdirSync("generated")).toEqual([...names, "index"].sort().map((it) => `${it}.ts`)),
  );

/** Starts a watch, and gives a function that waits for it to say something. */
function watch(path: string) {
  const watcher = spawn(process.execPath, [MAIN, path, "--watch"]);
  onTestFinished(() => void watcher.kill());
  let printed = "";
  watcher.stderr.on("data", (text) => (printed += text));
  return (text: string) => eventually(() => expect(printed).toContain(text));
}

it("builds a file again after each change, and outlives an error and the file's folder", async () => {
  enterProject({ "src/a.adl": named("one") });
  const says = watch("src/a.adl");
  await built("one");
  write({ "src/a.adl": BROKEN });
  await says("a.adl:3:35: error");
  await built("one");
  write({ "src/a.adl": named("two") });
  await built("two");

  rmSync("src", { recursive: true });
  await says("a.adl: no such file or folder");
  write({ "src/a.adl": named("three") });
  await built("three");
});

it("follows a folder whose files are replaced, and that is removed and made again", async () => {
  enterProject({ "top/src/a.adl": named("one"), "outside.adl": named("two") });
  for (const path of ["top/src/a.adl", "outside.adl"]) utimesSync(path, 2e9, 1e9);
  const says = watch("top/src");
  await built("one");
  renameSync("outside.adl", "top/src/a.adl");
  await built("two");
  write({ "top/src/a.adl": named("three") });
  await built("three");
  write({ "top/src/new/deep/b.adl": named("four") });
  await built("three", "four");

  rmSync("top", { recursive: true });
  await says("src: no such file or folder");
  write({ "top/src/a.adl": named("five") });
  await built("five");

  write({ "next/src/a.adl": named("six") });
  renameSync("top", "former");
  renameSync("next", "top");
  await built("six");
});
