import { statSync, watch } from "node:fs";
import { dirname } from "node:path";

/** An editor saves a file in several steps. */
const SETTLE_MS = 100;

/** Runs `react` now and after each burst of changes near `paths`, until the process is stopped. */
export async function watchPaths(
  paths: readonly string[],
  react: () => Promise<void>,
): Promise<never> {
  let changed = true;
  let wake = (): void => {};
  const notice = (): void => {
    changed = true;
    wake();
  };
  // Saving may replace a file, so it is watched through its folder.
  const targets = paths.map((path) =>
    statSync(path).isDirectory() ? { folder: path, recursive: true } : { folder: dirname(path) },
  );
  for (const { folder, recursive } of targets)
    watch(folder, { recursive }, notice).on("error", notice);
  for (;;) {
    if (!changed) await new Promise<void>((resolve) => (wake = resolve));
    await new Promise((resolve) => setTimeout(resolve, SETTLE_MS));
    changed = false;
    await react();
  }
}
