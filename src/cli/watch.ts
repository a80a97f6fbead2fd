/** Watches FILES, which may be replaced, removed and made again meanwhile. */
import { existsSync, statSync, type Stats } from "node:fs";
import { basename, dirname, resolve, sep } from "node:path";
import { setTimeout } from "node:timers/promises";
import { watch, type FSWatcher } from "chokidar";
import { isPassedOver, isSourceName } from "./files.js";
import { reportFailure } from "./terminal.js";

/** An editor saves a file in several steps. */
const SETTLE_MS = 100;

function isWithin(path: string, folder: string): boolean {
  return (path + sep).startsWith(folder.endsWith(sep) ? folder : folder + sep);
}

function existingParent(path: string): string {
  const parent = dirname(path);
  return parent === path || existsSync(parent) ? parent : existingParent(parent);
}

/** What a scan of the target reads, and the folders on the way to it. */
function concerns(target: string, path: string, stats?: Stats): boolean {
  if (isWithin(target, path)) return true;
  if (!isWithin(path, target) || isPassedOver(basename(path))) return false;
  return !stats?.isFile() || isSourceName(path);
}

/** A watch dies with its inode, so each target is watched from the folder above it. */
async function open(targets: readonly string[], notice: () => void): Promise<FSWatcher> {
  const steps = new Set(targets.flatMap((target) => target.split(sep)));
  const watcher = watch([...new Set(targets.map(existingParent))], {
    ignoreInitial: true,
    ignorePermissionErrors: true,
    ignored: (path, stats) => !targets.some((target) => concerns(target, resolve(path), stats)),
  })
    .on("all", notice)
    // Chokidar compares times, which a file that is moved in may share with the one it replaces.
    .on("raw", (_, name) => name && (isSourceName(name) || steps.has(basename(name))) && notice())
    .on("error", reportFailure);
  await new Promise<void>((ready) => watcher.once("ready", ready));
  return watcher;
}

/** Runs `react` now and after each burst of changes to `paths`, until the process is stopped. */
export async function watchPaths(
  paths: readonly string[],
  react: () => Promise<void>,
): Promise<never> {
  // A path that is missing from the start is a slip, and nothing to wait for.
  for (const path of paths) statSync(path);
  const home = process.cwd();
  const targets = paths.map((path) => resolve(path));
  for (;;) {
    let notice = (): void => {};
    const change = new Promise<void>((changed) => (notice = changed));
    const watcher = await open(targets, notice);
    // The working folder may be one of those that were made again.
    if (existsSync(home)) process.chdir(home);
    await react();
    await change;
    await setTimeout(SETTLE_MS);
    await watcher.close();
  }
}
