/** `npm run generate`: brings generated/ and docs/catalog.md up to date with catalog/. */
import { existsSync } from "node:fs";
import { posix, sep } from "node:path";
import { parseArgs } from "node:util";
import { Program } from "../check/index.js";
import { emitModules } from "../emit/index.js";
import { printCatalogPage } from "../pack/catalog-page.js";
import { HEADER, inFolder } from "../pack/output-file.js";
import type { Source } from "../syntax/source.js";
import { plural } from "../syntax/suggest.js";
import { printDiagnostics } from "./diagnostics.js";
import { readSources } from "./files.js";
import { packageRoot } from "./installation.js";
import { applyChanges, builtModules, planChanges, reportStale } from "./output.js";
import { CommandError, print, reportFailure, showCompiled } from "./terminal.js";

const PAGE = "docs/catalog.md";
/** In a folder of its own, where no constraint's module can take its name. */
const TEXTS = "generated/sources/catalog.ts";

function printTexts(sources: readonly Source[]): string {
  const texts = JSON.stringify(sources, undefined, 2);
  const doc = "/** The catalog's text, for a compiler that has no disk. */";
  return `${HEADER}\n${doc}\nexport const catalogSources = ${texts};\n`;
}

async function generate(check: boolean): Promise<void> {
  process.chdir(packageRoot);
  // The output is the same on every system.
  const sources = readSources(["catalog"]).map(({ name, text }) => ({
    name: name.replaceAll(sep, "/"),
    text: text.replaceAll("\r\n", "\n"),
  }));
  const { definitions, diagnostics } = new Program(sources);
  printDiagnostics(diagnostics);
  if (diagnostics.length > 0) throw new CommandError("the catalog must have no error or warning.");

  const modules = await emitModules(definitions, {
    runtime: "../runtime/v1.js",
    onProgress: showCompiled,
  });
  const files = [
    ...inFolder("generated", modules),
    { fileName: TEXTS, text: printTexts(sources) },
    { fileName: PAGE, text: await printCatalogPage(definitions) },
  ];
  const owned = [
    ...builtModules("generated").map((name) => posix.join("generated", name)),
    ...[TEXTS, PAGE].filter((path) => existsSync(path)),
  ];
  const changes = planChanges(".", files, owned);
  if (!check) applyChanges(".", changes);
  else if (reportStale(".", changes)) throw new CommandError("run `npm run generate`.");
  print(`generated/ and ${PAGE} are up to date, with ${plural(definitions.length, "constraint")}.`);
}

try {
  const { values } = parseArgs({ options: { check: { type: "boolean", default: false } } });
  await generate(values.check === true);
} catch (thrown) {
  process.exitCode = reportFailure(thrown);
}
