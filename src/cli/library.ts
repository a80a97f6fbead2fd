/** What definitions may call besides each other: the project's packs, then the shipped catalog. */
import { existsSync, realpathSync } from "node:fs";
import { dirname, join } from "node:path";
import type { LibrarySource } from "../check/index.js";
import { isPack, type Manifest } from "../pack/manifest.js";
import { readManifest, readSources } from "./files.js";
import { packageRoot } from "./installation.js";
import { describeFailure, printError } from "./terminal.js";

export interface InstalledPack {
  readonly name: string;
  readonly folder: string;
  readonly manifest: Manifest;
}

/** The nearest of `folder` and those above it that holds `path`. */
function findUp(folder: string, path: string): string | undefined {
  if (existsSync(join(folder, path))) return folder;
  return dirname(folder) === folder ? undefined : findUp(dirname(folder), path);
}

/** A broken package is no reason to stop a command that may have no need of it. */
function unlessBroken<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (thrown) {
    printError(`adlc: warning: passed over while looking for packs: ${describeFailure(thrown)}`);
    return undefined;
  }
}

/** The packs among the dependencies of the nearest package.json, and those that they call. */
export function installedPacks(from: string = process.cwd()): InstalledPack[] {
  const project = findUp(from, "package.json");
  const packs = new Map<string, InstalledPack>();
  const visit = (dependant: string, manifest: Manifest = {}): void => {
    const { dependencies, peerDependencies, devDependencies } = manifest;
    for (const name of Object.keys({ ...dependencies, ...peerDependencies, ...devDependencies })) {
      const path = join("node_modules", name);
      const home = findUp(realpathSync(dependant), path) ?? findUp(dependant, path);
      if (home === undefined || packs.has(name)) continue;
      const folder = join(home, path);
      const found = unlessBroken(() => readManifest(folder));
      if (isPack(found)) packs.set(name, { name, folder, manifest: found });
    }
  };
  if (project !== undefined)
    visit(
      project,
      unlessBroken(() => readManifest(project)),
    );
  for (const { folder, manifest } of packs.values()) visit(folder, manifest);
  return [...packs.values()];
}

export function catalogSources(): LibrarySource[] {
  return readSources([join(packageRoot, "catalog")]);
}

function sourcesOf({ name, folder, manifest }: InstalledPack): LibrarySource[] {
  const paths = (manifest.adlc?.sources ?? []).map((path) => join(folder, path));
  return readSources(paths).map((source) => ({ ...source, importFrom: name }));
}

export function readLibrary(from?: string): LibrarySource[] {
  const packed = installedPacks(from).flatMap((pack) => unlessBroken(() => sourcesOf(pack)) ?? []);
  return [...packed, ...catalogSources()];
}
