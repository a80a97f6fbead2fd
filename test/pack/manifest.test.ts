// The package.json of a pack, and that of adl-compiler itself.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { satisfies, subset } from "semver";
import { expect, it } from "vitest";
import { packageRoot, version } from "../../src/cli/installation.js";
import { adlc, enterProject, install, node, read, RISING, write } from "../cli/session.js";

const own = JSON.parse(read(join(packageRoot, "package.json")));
const pack = (...flags: string[]) => adlc("pack", "a.adl", "--name", "a", "-o", "a", ...flags);
const manifest = () => JSON.parse(read("a/package.json"));
const edit = (fields: object) =>
  write({ "a/package.json": JSON.stringify({ ...manifest(), ...fields }) });

it("admits every later release of the compiler, also when a released pack is packed again", async () => {
  enterProject({ "a.adl": RISING });
  await pack();
  const fresh = manifest();
  for (const later of [version, "0.2.0", "1.0.0", "12.3.4"])
    expect(satisfies(later, fresh.peerDependencies["adl-compiler"])).toBe(true);
  expect(satisfies("0.0.9", fresh.peerDependencies["adl-compiler"])).toBe(false);
  expect(fresh.engines).toEqual(own.engines);

  edit({
    peerDependencies: { "adl-compiler": "^0.1.0" },
    engines: { node: ">=20" },
    adlc: { ...fresh.adlc, peers: undefined },
  });
  await pack();
  expect(manifest()).toEqual(fresh);
});

it("keeps what the author added or changed, and drops only its own", async () => {
  enterProject({ "a.adl": RISING });
  await pack("--standalone");
  const { "./runtime": runtime, ...exports } = manifest().exports;
  const authors = {
    exports: { ...exports, ".": { browser: "./web.js", ...exports["."] }, "./x": "./x.js" },
    peerDependencies: { react: "^19.0.0" },
    sideEffects: ["./x.js"],
    engines: { node: ">=24", npm: ">=11" },
  };
  edit({ ...authors, exports: { ...authors.exports, "./runtime": runtime } });
  await pack();
  expect(manifest()).toMatchObject(authors);
  expect(manifest().exports).toEqual(authors.exports);
  expect(Object.keys(manifest().peerDependencies)).toEqual(["adl-compiler", "react"]);
  await pack("--standalone");
  expect(manifest().peerDependencies).toEqual(authors.peerDependencies);

  edit({ exports: "./mine.js", peerDependencies: { "adl-compiler": ">=0.1.0 <3" } });
  await pack();
  expect(manifest().exports).toEqual({ ".": "./mine.js", "./package.json": "./package.json" });
  expect(manifest().peerDependencies).toEqual({ "adl-compiler": ">=0.1.0 <3" });
});

it("drops a pack that it no longer calls", async () => {
  const caller = RISING.replace("rising", "caller");
  enterProject({ "b.adl": RISING, "a.adl": caller.replace("(Xs.x)", "(Xs.x), rising(Xs)") });
  await adlc("pack", "b.adl", "--name", "b", "-o", "b");
  install("b", "b");
  await pack();
  expect(manifest().peerDependencies.b).toBe("^0.1.0");
  write({ "a.adl": caller });
  await pack();
  expect(manifest().peerDependencies).not.toHaveProperty("b");
});

it.each([
  ...["1.2.3-a..b", "01.2.3", "1.2.3-01", "1.2.3-a_b", "1.2.3+", "v1.2.3"].map((it) => [
    "--version",
    it,
  ]),
  ...["node_modules", "favicon.ico", "http", "Rules", "adl-compiler"].map((it) => ["--name", it]),
])("refuses %s %s", async (option, value) => {
  enterProject({ "a.adl": RISING });
  const { status, stderr } = await pack(option, value);
  expect({ status, written: existsSync("a") }).toEqual({ status: 2, written: false });
  expect(stderr).toContain(option);
});

it("takes what npm takes, and checks the version that the folder has", async () => {
  enterProject({ "a.adl": RISING });
  await pack("--name", "@me/_rules", "--version", "1.2.3-rc.1+build.5");
  expect(manifest()).toMatchObject({ name: "@me/_rules", version: "1.2.3-rc.1+build.5" });
  edit({ version: "1.2" });
  expect((await pack()).stderr).toContain(
    'package.json must be a version such as 1.2.0, not "1.2"',
  );
});

it.each(["prettier", "ts-morph"])("pins %s, which decides the text of a module", (name) => {
  expect(own.dependencies[name]).toMatch(/^\d+\.\d+\.\d+$/);
});

it("asks for a Node that can require() each entry, and that each dependency supports", () => {
  for (const release of ["20.18.3", "21.7.3", "22.11.0"])
    expect(satisfies(release, own.engines.node)).toBe(false);
  for (const name of Object.keys(own.dependencies)) {
    const { engines } = JSON.parse(read(join(packageRoot, "node_modules", name, "package.json")));
    expect(subset(own.engines.node, engines?.node ?? "*"), name).toBe(true);
  }
  enterProject();
  const entries = Object.keys(own.exports).map((path) => `require("adl-compiler${path.slice(1)}")`);
  expect(node(["--input-type=commonjs", "-p", `[${entries}].every(Boolean)`])).toBe("true\n");
});
