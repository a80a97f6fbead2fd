/** Brings a folder up to date as a whole, and touches only files that adlc generated. */
import {
  existsSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmdirSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { GENERATED_MARK, type OutputFile } from "../pack/output-file.js";
import { CommandError, printError } from "./terminal.js";

export interface Changes {
  readonly write: readonly OutputFile[];
  readonly remove: readonly string[];
}

/** The modules that an earlier build left in a folder. */
export function builtModules(folder: string): string[] {
  if (!existsSync(folder)) return [];
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && entry.name.endsWith(".ts"))
    .map(({ name }) => name)
    .filter((name) => readFileSync(join(folder, name), "utf8").startsWith(GENERATED_MARK));
}

/** On a disk that ignores letter case, a file that adlc owns also answers to other spellings. */
function isAliasOfOwned(folder: string, fileName: string, owns: readonly string[]): boolean {
  const path = join(folder, fileName);
  return (
    owns.some((owned) => owned.toLowerCase() === fileName.toLowerCase()) &&
    !readdirSync(dirname(path)).includes(basename(path))
  );
}

/** What turns the files that adlc `owns` in the folder into `files`. */
export function planChanges(
  folder: string,
  files: readonly OutputFile[],
  owns: readonly string[],
): Changes {
  const write = files.filter(({ fileName, text }) => {
    const path = join(folder, fileName);
    if (!lstatSync(path, { throwIfNoEntry: false })) return true;
    // Git may have given the file other line ends.
    if (owns.includes(fileName)) return unixLines(readFileSync(path, "utf8")) !== unixLines(text);
    if (isAliasOfOwned(folder, fileName, owns)) return true;
    throw new CommandError(
      `${path} is in the way, and adlc did not generate it. Move it, or choose another folder.`,
    );
  });
  const wanted = new Set(files.map(({ fileName }) => fileName));
  return { write, remove: owns.filter((name) => !wanted.has(name)) };
}

function unixLines(text: string): string {
  return text.replaceAll("\r\n", "\n");
}

/** New files are staged first and then swapped in by renaming, which is undone if it fails. */
export function applyChanges(folder: string, { write, remove }: Changes): void {
  mkdirSync(folder, { recursive: true });
  const staging = mkdtempSync(join(folder, ".adlc-"));
  const moves: (readonly [from: string, to: string])[] = [];
  const move = (from: string, to: string): void => {
    mkdirSync(dirname(to), { recursive: true });
    renameSync(from, to);
    moves.push([from, to]);
  };
  try {
    write.forEach(({ text }, i) => writeFileSync(join(staging, `new-${i}`), text));
    [...remove, ...write.map(({ fileName }) => fileName)].forEach((name, i) => {
      // Asked only now, since two of these names may be one file.
      if (existsSync(join(folder, name))) move(join(folder, name), join(staging, `old-${i}`));
    });
    write.forEach(({ fileName }, i) => move(join(staging, `new-${i}`), join(folder, fileName)));
  } catch (thrown) {
    for (const [from, to] of moves.toReversed()) renameSync(to, from);
    throw thrown;
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
  for (const fileName of remove) removeEmptyFolders(folder, dirname(fileName));
}

/** From `inner` up to `folder`, which stays. */
function removeEmptyFolders(folder: string, inner: string): void {
  const path = join(folder, inner);
  if (inner === "." || !existsSync(path) || readdirSync(path).length > 0) return;
  rmdirSync(path);
  removeEmptyFolders(folder, dirname(inner));
}

/** Lists the files that a build would change, and tells whether there are any. */
export function reportStale(folder: string, { write, remove }: Changes): boolean {
  for (const { fileName } of write) printError(`${join(folder, fileName)} is stale or missing.`);
  for (const fileName of remove)
    printError(`${join(folder, fileName)} is stale: it has no definition.`);
  return write.length + remove.length > 0;
}
