import { lstatSync, readdirSync, readFileSync } from "node:fs";
import { join, sep } from "node:path";
import { makePack } from "../pack/index.js";
import type { Manifest } from "../pack/manifest.js";
import type { OutputFile } from "../pack/output-file.js";
import { plural } from "../syntax/suggest.js";
import { checkAll } from "./diagnostics.js";
import { readManifest, readSources } from "./files.js";
import { packageRoot, version as compilerVersion } from "./installation.js";
import { installedPacks } from "./library.js";
import { applyChanges, planChanges } from "./output.js";
import { FAILURE, print, showCompiled, SUCCESS } from "./terminal.js";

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

/** Only what is really inside the folder counts, whatever its manifest lists. */
function packedFiles(folder: string, previous: Manifest | undefined): string[] {
  if (!Array.isArray(previous?.adlc?.generated)) return [];
  const listed = new Set(["package.json", ...previous.adlc.generated]);
  return filesUnder(folder).filter((path) => listed.has(path));
}

export async function pack(files: readonly string[], options: PackOptions): Promise<number> {
  const { name, output, version, license } = options;
  const sources = readSources(files);
  const { program, errors } = checkAll(sources, options);
  const previous = readManifest(output);
  const contents = await makePack(program.definitions, {
    name,
    version,
    license,
    previous,
    sources,
    versions: new Map([
      ...installedPacks().map((it) => [it.name, it.manifest.version] as const),
      ["adl-compiler", compilerVersion],
    ]),
    runtime: options.standalone ? builtRuntime() : undefined,
    onProgress: showCompiled,
  });
  applyChanges(output, planChanges(output, contents, packedFiles(output, previous)));
  print(`Packed ${plural(program.definitions.length, "constraint")} into ${output}.`);
  return errors > 0 ? FAILURE : SUCCESS;
}
