/** What definitions may call besides each other: the project's packs, then the shipped catalog. */
import { existsSync, realpathSync } from "node:fs";
import { dirname, join } from "node:path";
import type { LibrarySource } from "../check/index.js";
import type { Manifest } from "../pack/manifest.js";
import { readManifest, readSources } from "./files.js";
import { packageRoot } from "./installation.js";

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

/** The packs among the dependencies of the nearest package.json, and those that they call. */
export function installedPacks(): InstalledPack[] {
  const project = findUp(process.cwd(), "package.json");
  const packs = new Map<string, InstalledPack>();
  const visit = (dependant: string, manifest: Manifest = {}): void => {
    const { dependencies, peerDependencies, devDependencies } = manifest;
    for (const name of Object.keys({ ...dependencies, ...peerDependencies, ...devDependencies })) {
      const path = join("node_modules", name);
      const home = findUp(realpathSync(dependant), path) ?? findUp(dependant, path);
      if (home === undefined || packs.has(name)) continue;
      const folder = join(home, path);
      const found = readManifest(folder);
      if (Array.isArray(found?.adlc?.sources)) packs.set(name, { name, folder, manifest: found });
    }
  };
  if (project !== undefined) visit(project, readManifest(project));
  for (const { folder, manifest } of packs.values()) visit(folder, manifest);
  return [...packs.values()];
}

export function catalogSources(): LibrarySource[] {
  return readSources([join(packageRoot, "catalog")]);
}

export function readLibrary(): LibrarySource[] {
  const packed = installedPacks().flatMap(({ name, folder, manifest }) =>
    readSources((manifest.adlc?.sources ?? []).map((path) => join(folder, path))).map((source) => ({
      ...source,
      importFrom: name,
    })),
  );
  return [...packed, ...catalogSources()];
}
