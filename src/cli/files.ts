/** From the FILES of a command line to sources. */
import { readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { join } from "node:path";
import { isPack, type Manifest } from "../pack/manifest.js";
import { decodeSource } from "../syntax/decode.js";
import { MAX_SOURCE_LENGTH } from "../syntax/limits.js";
import type { Source } from "../syntax/source.js";
import { CommandError } from "./terminal.js";

/** No encoding that we read needs more than this for one character. */
const MAX_BYTES_PER_CHARACTER = 3;

export function readManifest(folder: string): Manifest | undefined {
  const path = join(folder, "package.json");
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return undefined;
  const text = decodeSource(readFileSync(path));
  try {
    return JSON.parse(text) ?? undefined;
  } catch (thrown) {
    throw new CommandError(`${path} is not valid JSON: ${(thrown as Error).message}`);
  }
}

/** A package.json that cannot be read, such as a template's, makes no pack of its folder. */
function holdsPack(folder: string): boolean {
  try {
    return isPack(readManifest(folder));
  } catch {
    return false;
  }
}

export function isSourceName(name: string): boolean {
  return /\.(adl|pl)$/i.test(name);
}

export function isPassedOver(name: string): boolean {
  return name.startsWith(".") || name === "node_modules";
}

/** A pack keeps copies of its sources, which a scan of its project would take for duplicates. */
export function listFolder(folder: string): { path: string; isFolder: boolean }[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !isPassedOver(name))
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .map((entry) => ({ path: join(folder, entry.name), isFolder: entry.isDirectory() }))
    .filter(({ path, isFolder }) => (isFolder ? !holdsPack(path) : isSourceName(path)));
}

function sourcesUnder(folder: string): string[] {
  return listFolder(folder).flatMap(({ path, isFolder }) => (isFolder ? sourcesUnder(path) : path));
}

function expand(path: string): string[] {
  if (!statSync(path).isDirectory()) return [path];
  const found = sourcesUnder(path);
  if (found.length === 0) throw new CommandError(`${path} holds no .adl or .pl file.`);
  return found;
}

export function readFile(name: string): Source {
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
  return [...byRealPath.values()].map(readFile);
}
