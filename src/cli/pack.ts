import { lstatSync, readdirSync, readFileSync } from "node:fs";
import { join, sep } from "node:path";
import parseVersion from "semver/functions/parse.js";
import validateName from "validate-npm-package-name";
import { makePack } from "../pack/index.js";
import { COMPILER, type Manifest } from "../pack/manifest.js";
import type { OutputFile } from "../pack/output-file.js";
import { plural } from "../syntax/suggest.js";
import { checkAll } from "./diagnostics.js";
import { readManifest, readSources } from "./files.js";
import { packageRoot, version as compilerVersion } from "./installation.js";
import { installedPacks } from "./library.js";
import { applyChanges, planChanges } from "./output.js";
import { CommandError, FAILURE, print, showCompiled, SUCCESS, WRONG_USAGE } from "./terminal.js";

export interface PackOptions {
  readonly name: string;
  readonly output: string;
  readonly version?: string;
  readonly license?: string;
  readonly standalone?: boolean;
  readonly keepGoing?: boolean;
}

/** The plain files at any depth, with `/` between the parts of their paths. */
function filesUnder(folder: string): string[] {
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((path) => lstatSync(join(folder, path)).isFile())
    .map((path) => path.replaceAll(sep, "/"))
    .sort();
}

function builtRuntime(): OutputFile[] {
  const folder = join(packageRoot, "dist", "runtime");
  return [
    ...filesUnder(folder).map((fileName) => ({
      fileName,
      text: readFileSync(join(folder, fileName), "utf8"),
    })),
    { fileName: "LICENSE", text: readFileSync(join(packageRoot, "LICENSE"), "utf8") },
  ];
}

/**
 * Only what is really inside the folder counts, whatever its manifest lists. Git may have kept a
 * file's former spelling on a disk that ignores letter case, so files are told by their inodes.
 */
function packedFiles(folder: string, previous: Manifest | undefined): string[] {
  if (!Array.isArray(previous?.adlc?.generated)) return [];
  const inode = (path: string): bigint | undefined =>
    lstatSync(join(folder, path), { bigint: true, throwIfNoEntry: false })?.ino;
  const listed = new Map(
    ["package.json", ...previous.adlc.generated].map((path) => [path.toLowerCase(), path]),
  );
  return filesUnder(folder).filter((path) => {
    const spelling = listed.get(path.toLowerCase());
    return spelling !== undefined && inode(spelling) === inode(path);
  });
}

function checkName(name: string): void {
  const { errors = [], warnings = [] } = validateName(name);
  const [fault] = [...errors, ...warnings, ...(name === COMPILER ? ["it is the compiler's"] : [])];
  if (fault === undefined) return;
  throw new CommandError(
    `--name must be a name that npm takes, such as my-rules or @me/rules: ${fault}.`,
    WRONG_USAGE,
  );
}

/** The parser forgives a leading `v` and spaces, which npm would rewrite as it publishes. */
function checkVersion(version: string | undefined, origin: string, status: number): void {
  if (version === undefined || (parseVersion(version) && /^\d\S*$/.test(version))) return;
  throw new CommandError(
    `${origin} must be a version such as 1.2.0, not ${JSON.stringify(version)}.`,
    status,
  );
}

export async function pack(files: readonly string[], options: PackOptions): Promise<number> {
  const { name, output, version, license } = options;
  checkName(name);
  checkVersion(version, "--version", WRONG_USAGE);
  const sources = readSources(files);
  const { program, errors } = checkAll(sources, options);
  const previous = readManifest(output);
  checkVersion(
    version ?? previous?.version,
    `"version" in ${join(output, "package.json")}`,
    FAILURE,
  );
  const contents = await makePack(program.definitions, {
    name,
    version,
    license,
    previous,
    sources,
    versions: new Map([
      ...installedPacks().map((it) => [it.name, it.manifest.version] as const),
      [COMPILER, compilerVersion],
    ]),
    runtime: options.standalone ? builtRuntime() : undefined,
    onProgress: showCompiled,
  });
  applyChanges(output, planChanges(output, contents, packedFiles(output, previous)));
  print(`Packed ${plural(program.definitions.length, "constraint")} into ${output}.`);
  return errors > 0 ? FAILURE : SUCCESS;
}
