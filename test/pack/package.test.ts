// The entries of adl-compiler itself, as they are built. .ci/install.sh tests installing it.
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { expect, it } from "vitest";
import { check, compile } from "../../src/index.js";
import { BROKEN, RISING } from "../cli/session.js";

function bundle(contents: string) {
  return buildSync({
    stdin: { contents, resolveDir: process.cwd() },
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
    metafile: true,
  });
}

it("loads none of the compiler for the runtime and the catalog", () => {
  const { metafile } = bundle(
    'export * from "adl-compiler/runtime"; export { constraints } from "adl-compiler/catalog";',
  );
  const foreign = Object.keys(metafile.inputs).filter(
    (path) => !/^dist\/(runtime|generated)\//.test(path),
  );
  expect(foreign).toEqual(["<stdin>"]);
});

// The aim is 40 kB. docs/performance.md says what stands in the way.
it("bundles a model with alldifferent in under 60 kB gzipped", () => {
  const { outputFiles } = bundle(
    'export { Model } from "adl-compiler/runtime"; export { alldifferent } from "adl-compiler/catalog";',
  );
  expect(gzipSync(outputFiles[0].contents).length).toBeLessThan(60_000);
});

it("compiles text that calls the catalog", async () => {
  const { modules, diagnostics } = await compile(
    RISING.replace("required(Xs.x)", "required(Xs.x), not_all_equal(Xs)"),
  );
  expect(diagnostics).toEqual([]);
  expect(modules.map(({ fileName }) => fileName)).toEqual(["rising.ts", "index.ts"]);
  expect(modules[0].text).toContain('from "adl-compiler/catalog"');
});

it("gives faults as diagnostics, and modules beside them only if it keeps going", async () => {
  const sources = [{ name: "a.adl", text: RISING + BROKEN }];
  expect(check(sources)).toMatchObject([{ severity: "error", span: { source: sources[0] } }]);
  expect(await compile(sources)).toEqual({ modules: [], diagnostics: check(sources) });
  expect((await compile(sources, { keepGoing: true })).modules).toHaveLength(2);
});

it("refuses what is not a source", async () => {
  expect(() => check([RISING] as never)).toThrow("Expected ADL text");
  await expect(compile(undefined as never)).rejects.toThrow("Expected ADL text");
});
