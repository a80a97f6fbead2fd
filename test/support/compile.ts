/** Checks and compiles ADL text for a test. */
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { Definition } from "../../src/check/definition.js";
import { checkSources } from "../../src/check/index.js";
import { decodeSource } from "../../src/syntax/decode.js";
import { renderDiagnostic } from "../../src/syntax/render.js";
import type { Source } from "../../src/syntax/source.js";
import type { LoadedConstraint, LoadOptions } from "../../src/verify/load.js";

/** The `.adl` and `.pl` files at these paths, which may be folders. */
export function readSources(...paths: string[]): Source[] {
  return paths.flatMap((path) => {
    if (!statSync(path).isDirectory())
      return [{ name: path, text: decodeSource(readFileSync(path)) }];
    const files = readdirSync(path).filter((name) => /\.(adl|pl)$/.test(name));
    return readSources(...files.sort().map((name) => join(path, name)));
  });
}

export const catalogSources = readSources(fileURLToPath(new URL("../../catalog", import.meta.url)));

/** Throws the rendered errors, if there are any. The sources may call the catalog. */
export function checkedDefinitions(sources: Source[], library = catalogSources): Definition[] {
  const { definitions, diagnostics } = checkSources(sources, library);
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  if (errors.length > 0) throw new Error(errors.map((it) => renderDiagnostic(it)).join("\n"));
  return definitions;
}

export function checkText(adl: string): Definition[] {
  return checkedDefinitions([{ name: "test.adl", text: adl }]);
}

/** The last definition of the text: those before it are there to be called. */
export function definitionOf(adl: string): Definition {
  return checkText(adl).reduce((last, it) => (it.span.start > last.span.start ? it : last));
}

let catalog: Definition[] | undefined;

export function catalogDefinition(name: string): Definition {
  catalog ??= checkedDefinitions(catalogSources, []);
  const definition = catalog.find((it) => it.name === name);
  if (!definition) throw new Error(`The catalog has no ${name}.`);
  return definition;
}

/** The constraints by ADL name. */
export async function loadConstraints(
  definitions: readonly Definition[],
  options: LoadOptions = {},
): Promise<Record<string, LoadedConstraint>> {
  // Tests that only check sources are spared the import of the emitter.
  const { loadConstraint } = await import("../../src/verify/load.js");
  const loaded: Record<string, LoadedConstraint> = {};
  for (const it of definitions) loaded[it.name] = await loadConstraint(it, options);
  return loaded;
}

/** The constraints of the text, by ADL name, ready to post. */
export function compileText(
  adl: string,
  options: LoadOptions = {},
): Promise<Record<string, LoadedConstraint>> {
  return loadConstraints(checkText(adl), options);
}
