/** Runs adlc in this process, in a temporary project that has the package installed. */
import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { buildSync } from "esbuild";
import { onTestFinished, vi } from "vitest";
import { packageRoot } from "../../src/cli/installation.js";
import { run } from "../../src/cli/program.js";

/** The built command, for tests that need a process of its own. */
export const MAIN = join(packageRoot, "dist/src/cli/main.js");

export const DIFFERENT = `
%% No two are equal.
global(different(Xs), [Xs-collection(x-dvar)], [required(Xs.x)],
    [Xs], clique(<), {A;B} => A.x #\\= B.x, narc = all).
`;

export const RISING = `
global(rising(Xs), [Xs-collection(x-dvar)], [required(Xs.x)],
    [Xs], path, {A;B} => A.x #< B.x, narc = all).
`;

export const BROKEN = RISING.replace("rising", "broken").replace("B.x", "B.y");

export function write(files: Record<string, string | Uint8Array>) {
  for (const [path, contents] of Object.entries(files)) {
    fs.mkdirSync(dirname(path), { recursive: true });
    fs.writeFileSync(path, contents);
  }
}

export function read(path: string) {
  return fs.readFileSync(path, "utf8");
}

/** The text of every file in a folder, by name. */
export function readFolder(folder: string) {
  return Object.fromEntries(fs.readdirSync(folder).map((name) => [name, read(join(folder, name))]));
}

/** Links a package into the project, and lists it among the dependencies. */
export function install(name: string, folder: string) {
  const manifest = JSON.parse(read("package.json"));
  manifest.dependencies = { ...manifest.dependencies, [name]: "*" };
  write({ "package.json": JSON.stringify(manifest) });
  fs.mkdirSync(dirname(join("node_modules", name)), { recursive: true });
  fs.symlinkSync(fs.realpathSync(folder), join("node_modules", name), "junction");
}

/** An empty folder is the working directory until the test ends. */
export function enterFolder() {
  const [before, folder] = [process.cwd(), fs.mkdtempSync(join(tmpdir(), "adlc-"))];
  process.chdir(folder);
  onTestFinished(() => {
    process.chdir(before);
    fs.rmSync(folder, { recursive: true });
  });
}

export function enterProject(files: Record<string, string | Uint8Array> = {}) {
  enterFolder();
  write({ "package.json": '{ "type": "module" }', ...files });
  install("adl-compiler", packageRoot);
}

/** `output` has both streams, as a terminal shows them. */
export async function adlc(...args: string[]) {
  const printed = { stdout: "", stderr: "", output: "" };
  const spies = (["stdout", "stderr"] as const).map((stream) =>
    vi.spyOn(process[stream], "write").mockImplementation((text) => {
      printed[stream] += text;
      printed.output += text;
      return true;
    }),
  );
  try {
    const status = await run(args);
    return { status, ...printed };
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
}

/** What Node prints for these arguments. It throws if the program fails. */
export function node(args: string[], input?: string) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { input, encoding: "utf8" });
  if (status !== 0) throw new Error(stderr);
  return stdout;
}

/** Runs a TypeScript program of the project, against the installed packages. */
export function runProgram(path: string, ...args: string[]) {
  const { outputFiles } = buildSync({
    absWorkingDir: process.cwd(),
    entryPoints: [path],
    bundle: true,
    packages: "external",
    format: "esm",
    write: false,
  });
  return node(["--input-type=module", "-", ...args], outputFiles[0].text);
}
