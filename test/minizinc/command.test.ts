import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { buildSync } from "esbuild";
import { expect, it, vi } from "vitest";
import { constraints } from "../../generated/index.js";
import { packageRoot } from "../../src/cli/installation.js";
import { Dice, range } from "../../src/verify/dice.js";
import { adlc, BROKEN, DIFFERENT, enterFolder, read, write } from "../cli/session.js";

const FOLDER = "it's a solver";
const launcher = () => resolve(FOLDER, JSON.parse(read(join(FOLDER, "adlc.msc"))).executable);
const solver = (...args: string[]) => spawnSync(launcher(), args, { encoding: "utf8" });
const onUnix = it.skipIf(process.platform === "win32");

onUnix("writes a solver that runs the user's definitions, outside any project", async () => {
  enterFolder();
  write({
    "rules.adl": DIFFERENT,
    "model.fzn": `var 1..2: x :: output_var; var bool: b :: output_var;
      constraint adl_user_different_reif([x, 1], b); solve maximize x;`,
  });
  expect(await adlc("minizinc", "rules.adl", "-o", FOLDER)).toMatchObject({ status: 0 });
  expect(read(join(FOLDER, "adlc-library/adl.mzn"))).toContain(
    "/** No two are equal. */\npredicate different(array[int] of var int: Xs) =",
  );
  expect(solver("-r", "-3", "-p", "2", "model.fzn")).toMatchObject({
    status: 0,
    stdout: "x = 2;\nb = true;\n----------\n==========\n",
  });
  expect(solver("-n", "many", "model.fzn")).toMatchObject({ status: 2, stdout: "" });
  expect(solver("no.fzn")).toMatchObject({ status: 1, stderr: "no.fzn: error: no such file\n" });

  write({ [join(FOLDER, "adlc-library/mine.mzn")]: "% mine" });
  await adlc("minizinc", "-o", FOLDER);
  expect(existsSync(join(FOLDER, "adlc-library/mine.mzn"))).toBe(true);
  expect(solver("model.fzn").stderr).toMatch(/^model.fzn:2:18: error: unknown predicate/);
});

onUnix("keeps the best solution when it is interrupted or its time is up", async () => {
  enterFolder();
  await adlc("minizinc", "-o", FOLDER);
  // To fill six knapsacks exactly is easy to start on, and far too hard to prove.
  const dice = new Dice(1);
  const items = range(1, 60).map((i) => `x${i}`);
  const gaps = range(1, 6).map((i) => `gap${i}`);
  const weights = () => items.map(() => dice.between(1, 99_999));
  write({
    "hard.fzn": [
      ...items.map((name) => `var 0..1: ${name};`),
      ...gaps.map((name) => `var 0..1500000: ${name};`),
      "var int: total :: output_var;",
      ...gaps.map((gap) => `constraint int_lin_eq([${weights()},1], [${items},${gap}], 1500000);`),
      `constraint int_lin_eq([${gaps.map(() => 1)},-1], [${gaps},total], 0);`,
      "solve minimize total;",
    ].join("\n"),
  });
  const child = spawn(launcher(), ["-i", "-s", "hard.fzn"]);
  let output = "";
  child.stdout.on("data", (text) => (output += text)).once("data", () => child.kill("SIGINT"));
  expect(await once(child, "close")).toEqual([0, null]);
  expect(output).toMatch(/total = (\d+);\n-{10}\n%%%mzn-stat[^]*objective=\1\n/);
  expect(solver("-t", "1", "hard.fzn")).toMatchObject({ stdout: "=====UNKNOWN=====\n" });
});

onUnix("installs the solver for the user, and writes nothing after an error", async () => {
  enterFolder();
  vi.stubEnv("HOME", resolve("home"));
  write({ "broken.adl": BROKEN });
  const results = [await adlc("minizinc"), await adlc("minizinc", "broken.adl", "--install")];
  expect(readdirSync(".")).toEqual(["broken.adl"]);
  results.push(await adlc("minizinc", "--install"));
  vi.unstubAllEnvs();
  expect(results.map(({ status }) => status)).toEqual([2, 1, 0]);
  const { executable, mznlib } = JSON.parse(read("home/.minizinc/solvers/adlc.msc"));
  expect([executable, join(mznlib, "fzn_circuit.mzn")].map(existsSync)).toEqual([true, true]);
});

it("maps only to constraints that the catalog has", () => {
  const folder = join(packageRoot, "catalog/minizinc");
  const mapping = readdirSync(folder)
    .map((name) => read(join(folder, name)))
    .join("");
  const helpers = mapping.match(/(?<=^(predicate|function .*:) adl_)\w+/gm)!;
  const called = mapping.match(/(?<=\badl_)\w+?(?=(_reif)?\()|(?<=": ")\w+/g)!;
  expect(called.filter((name) => !(name in constraints) && !helpers.includes(name))).toEqual([]);
  expect(helpers.filter((name) => name in constraints)).toEqual([]);
});

it("the solver's process imports only the runtime, the compiled catalog and Node", () => {
  const { metafile } = buildSync({
    absWorkingDir: packageRoot,
    entryPoints: ["src/flatzinc/process/main.ts", "src/flatzinc/process/worker.ts"],
    bundle: true,
    platform: "node",
    format: "esm",
    outdir: "unused",
    write: false,
    metafile: true,
  });
  const inputs = Object.keys(metafile.inputs);
  expect(inputs.filter((path) => !/^(runtime|generated|src\/flatzinc)\//.test(path))).toEqual([]);
});
