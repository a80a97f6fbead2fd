import { existsSync, readdirSync, rmSync } from "node:fs";
import { publint } from "publint";
import { expect, it } from "vitest";
import {
  adlc,
  BROKEN,
  DIFFERENT,
  enterProject,
  install,
  node,
  read,
  RISING,
  runProgram,
  write,
} from "../cli/session.js";

const CALLER = `
global(rows(Rows), [Rows-collection(row-collection(x-dvar))], [required(Rows.row), required(Rows.row.x)],
    [Rows], self, {R} => rising(R.row) #/\\ among(1, R.row, [2]), narc = all).`;

const pack = (name: string, ...flags: string[]) =>
  adlc("pack", `${name}.adl`, "--name", name, "-o", name, ...flags);
const manifestOf = (name: string) => JSON.parse(read(`${name}/package.json`));

async function expectPublishable(pkgDir: string) {
  expect((await publint({ pkgDir, pack: false, level: "warning" })).messages).toEqual([]);
}

it("makes a package with declarations, sources and a README", async () => {
  enterProject({ "one.adl": DIFFERENT });
  expect(await pack("one")).toMatchObject({ status: 0, output: "Packed 1 constraint into one.\n" });
  expect(manifestOf("one")).toMatchObject({
    sideEffects: false,
    peerDependencies: { "adl-compiler": expect.any(String) },
  });
  expect(read("one/adl/one.adl")).toBe(DIFFERENT);
  expect(read("one/modules/different.d.ts")).toContain("No two are equal.");
  expect(read("one/README.md")).toContain("different(Xs-collection(x-dvar))");
  expect((await adlc("check", ".")).status).toBe(0);
  await expectPublishable("one");
});

it("lets packs call each other, and share a model", async () => {
  enterProject({
    "one.adl": RISING,
    "two.adl": CALLER,
    "main.ts": `import { Model } from "adl-compiler/runtime";
      import { rising } from "one";
      import { rows } from "two";
      const model = new Model();
      const [a, b, c] = model.intVars(3, 1, 4);
      model.post(rows([{ row: [a, b] }]));
      model.post(rising([b, c]));
      console.log(model.count().count);`,
  });
  for (const name of ["one", "two"]) {
    await pack(name);
    install(name, name);
  }
  expect(Object.keys(manifestOf("two").peerDependencies)).toEqual(["adl-compiler", "one"]);
  expect(runProgram("main.ts")).toBe("3\n");
});

it("makes a standalone pack that runs with nothing installed", async () => {
  enterProject({ "one.adl": RISING, "two.adl": CALLER + DIFFERENT.replace("different", "sum") });
  await pack("one");
  install("one", "one");
  expect((await pack("two", "--standalone")).status).toBe(0);
  rmSync("node_modules", { recursive: true });
  write({
    "main.js": `import { constraints, Model, rows, sum } from "./two/index.js";
      const model = new Model();
      model.post(rows([{ row: model.intVars(2, 1, 4) }]));
      console.log(model.count().count, sum.holds([1, 1]), Object.keys(constraints).join());`,
  });
  expect(node(["main.js"])).toBe("3 false rows,sum\n");
  expect(manifestOf("two")).not.toHaveProperty("peerDependencies");
  await expectPublishable("two");
});

it("says so when it loads under an older runtime, even one that lacks its imports", async () => {
  enterProject({ "one.adl": RISING });
  await pack("one");
  write({
    "one/node_modules/adl-compiler/package.json":
      '{ "type": "module", "exports": { "./runtime/v1": "./v1.js" } }',
    "one/node_modules/adl-compiler/v1.js": read(
      "node_modules/adl-compiler/dist/runtime/revision.js",
    )
      .replace(/import .*/, "const SolverError = Error;")
      .replace(/RUNTIME_REVISION = \d+/, "RUNTIME_REVISION = 0"),
  });
  expect(() => node(["one/index.js"])).toThrow(
    /one needs revision \d+ of the adl-compiler runtime/,
  );
});

it("packs again without losing what the author added", async () => {
  enterProject({ "one.adl": DIFFERENT + RISING });
  await pack("one", "--version", "2.1.0", "--license", "MIT", "--standalone");
  write({
    "one.adl": RISING + BROKEN,
    "one/modules/notes.txt": "mine",
    "one/package.json": JSON.stringify({ ...manifestOf("one"), repository: "mine" }),
  });
  expect((await pack("one")).status).toBe(1);
  expect(existsSync("one/modules/different.js")).toBe(true);

  expect((await pack("one", "--keep-going")).status).toBe(1);
  expect(manifestOf("one")).toMatchObject({ version: "2.1.0", license: "MIT", repository: "mine" });
  expect(readdirSync("one/modules")).toEqual([
    "index.d.ts",
    "index.js",
    "notes.txt",
    "rising.d.ts",
    "rising.js",
  ]);
  expect(readdirSync("one/runtime")).toEqual(["v1.d.ts", "v1.js"]);
});

it("never overwrites a project, or removes what lies outside its folder", async () => {
  enterProject({ "one.adl": RISING, "one/package.json": '{ "name": "mine" }' });
  expect((await pack("one")).stderr).toContain("package.json is in the way");
  expect(readdirSync("one")).toEqual(["package.json"]);

  write({
    "one/package.json": JSON.stringify({ adlc: { sources: [], generated: ["../one.adl"] } }),
  });
  expect((await pack("one")).status).toBe(0);
  expect(read("one.adl")).toBe(RISING);
});

it("keeps the user's text as text", async () => {
  const doc = "*/ process.exit(3); /* `${process.exit(4)}` <script> ../up";
  enterProject({
    "one.adl": `%% ${doc}
      global(index(Class), [Class-collection(store-dvar, constructor-atom)],
        [required(Class.store), in_list(Class, constructor, ['*/"\`'])], [Class], self, {Args} => Args.store #> 0, narc = all).`,
    "main.js": `import { index } from "./one/index.js";
      console.log(index.holds([{ store: 1, constructor: '*/"\`' }]));`,
  });
  expect(await pack("one")).toMatchObject({ status: 0, stderr: "" });
  expect(node(["main.js"])).toBe("true\n");
  expect(read("one/README.md")).toContain(String.raw`\<script\>`);
});
