/** From the FILES of a command line to sources. */
import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { join } from "node:path";
import type { Manifest } from "../pack/manifest.js";
import { decodeSource } from "../syntax/decode.js";
import { MAX_SOURCE_LENGTH } from "../syntax/limits.js";
import type { Source } from "../syntax/source.js";
import { CommandError } from "./terminal.js";

/** No encoding that we read needs more than this for one character. */
const MAX_BYTES_PER_CHARACTER = 3;

export function readManifest(folder: string): Manifest | undefined {
  const path = join(folder, "package.json");
  if (!existsSync(path)) return undefined;
  const text = readFileSync(path, "utf8").replace(/^\ufeff/, "");
  try {
    return JSON.parse(text) ?? undefined;
  } catch (thrown) {
    throw new CommandError(`${path} is not valid JSON: ${(thrown as Error).message}`);
  }
}

/** A pack keeps copies of its sources, which a scan of its project would take for duplicates. */
function sourcesUnder(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !name.startsWith(".") && name !== "node_modules")
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) return readManifest(path)?.adlc ? [] : sourcesUnder(path);
      return /\.(adl|pl)$/i.test(entry.name) ? [path] : [];
    });
}

function expand(path: string): string[] {
  if (!statSync(path).isDirectory()) return [path];
  const found = sourcesUnder(path);
  if (found.length === 0) throw new CommandError(`${path} holds no .adl or .pl file.`);
  return found;
}

function read(name: string): Source {
  if (statSync(name).size > MAX_BYTES_PER_CHARACTER * MAX_SOURCE_LENGTH) {
    const limit = MAX_SOURCE_LENGTH.toLocaleString("en");
    throw new CommandError(
      `${name} has more than ${limit} characters, which is the limit on source size.`,
    );
  }
  return { name, text: decodeSource(readFileSync(name)) };
}

/** A file that is named twice, under whatever path, is read once. */
export function readSources(paths: readonly string[]): Source[] {
  const byRealPath = new Map(paths.flatMap(expand).map((name) => [realpathSync(name), name]));
  return [...byRealPath.values()].map(read);
}
