/** What a user pays before any search: start-up times and bundle sizes. */
import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { ADLC, inProject, median, type Settings } from "../measure.js";
import type { Rows } from "../results.js";

export function* startup({ runs }: Settings): Generator<Rows["startup"]> {
  const output = inProject("bench/dist/startup");
  const commands = {
    "Node alone": ["--eval", ""],
    "adlc --help": [ADLC, "--help"],
    "adlc build catalog/look-up.adl": [ADLC, "build", "catalog/look-up.adl", "-o", output],
    "import the catalog": ["--input-type=module", "--eval", 'import "adl-compiler/catalog"'],
  };
  for (const [name, args] of Object.entries(commands)) {
    const time = (): Rows["startup"] => {
      rmSync(output, { recursive: true, force: true });
      const start = performance.now();
      execFileSync(process.execPath, args, { cwd: inProject("."), stdio: "pipe" });
      return { name, ms: performance.now() - start };
    };
    yield median(Array.from({ length: runs }, time));
  }
}

const MODEL = 'export { Model } from "adl-compiler/runtime";';
const RUNTIME = 'export * from "adl-compiler/runtime";';
const ALLDIFFERENT = 'export { alldifferent } from "adl-compiler/catalog";';

export function* bundles(): Generator<Rows["bundle"]> {
  const entries = {
    "Model and alldifferent": MODEL + ALLDIFFERENT,
    "every runtime export and alldifferent": RUNTIME + ALLDIFFERENT,
    "every runtime export and the whole catalog": `${RUNTIME} export { constraints } from "adl-compiler/catalog";`,
  };
  for (const [name, contents] of Object.entries(entries)) {
    const stdin = { contents, resolveDir: inProject(".") };
    const { outputFiles } = buildSync({
      stdin,
      bundle: true,
      minify: true,
      format: "esm",
      write: false,
    });
    const code = outputFiles[0].contents;
    yield { name, bytes: code.length, gzippedBytes: gzipSync(code).length };
  }
}
