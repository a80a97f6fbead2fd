/** Finds the compiled definitions that a file calls. */
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { constraints as catalog } from "../../../generated/index.js";
import type { Compiled } from "../build/calls.js";
import type { Library } from "../build/index.js";
import { CATALOG_PREFIX, USER_PREFIX } from "../convention.js";

const manifest = pathToFileURL(createRequire(import.meta.url).resolve("adl-compiler/package.json"));

const shipped = new Map(Object.entries(catalog) as [string, Compiled][]);

async function own(name: string, folder: string | undefined): Promise<Compiled | undefined> {
  if (folder === undefined || !existsSync(folder)) return undefined;
  const { constraints } = await import(pathToFileURL(join(folder, "index.js")).href);
  return Object.hasOwn(constraints, name) ? constraints[name] : undefined;
}

export async function loadLibrary(predicates: Iterable<string>, folder?: string): Promise<Library> {
  const table = readFileSync(new URL("catalog/minizinc/builtins.json", manifest), "utf8");
  const builtins = new Map<string, string>(Object.entries(JSON.parse(table)));
  const find = async (predicate: string): Promise<Compiled | undefined> => {
    if (predicate.startsWith(USER_PREFIX)) return own(predicate.slice(USER_PREFIX.length), folder);
    if (predicate.startsWith(CATALOG_PREFIX))
      return shipped.get(predicate.slice(CATALOG_PREFIX.length));
    return builtins.has(predicate) ? shipped.get(builtins.get(predicate)!) : undefined;
  };
  const library = new Map<string, Compiled>();
  for (const predicate of predicates) {
    const compiled = await find(predicate);
    if (compiled) library.set(predicate, compiled);
  }
  return library;
}
