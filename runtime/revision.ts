import { SolverError } from "./errors.js";

/** Goes up with each release that adds to `v1.ts`. */
export const RUNTIME_REVISION = 2;

/** Called by a pack as it loads, with the revision that it was compiled for. */
export function requireRuntime(revision: number, packName: string): void {
  if (revision <= RUNTIME_REVISION) return;
  throw new SolverError(
    `${packName} needs revision ${revision} of the adl-compiler runtime, but the installed one ` +
      `is revision ${RUNTIME_REVISION}. Update adl-compiler.`,
  );
}
