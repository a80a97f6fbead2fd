/** The compiler as a library: `adl-compiler`. Nothing here touches the disk. */
import { catalogSources } from "../generated/sources/catalog.js";
import { checkSources, type Diagnostic, type LibrarySource } from "./check/index.js";
import { emitModules } from "./emit/index.js";
import type { OutputFile } from "./pack/output-file.js";
import type { Source } from "./syntax/source.js";

export type { Diagnostic, LibrarySource, OutputFile, Source };
export { decodeSource } from "./syntax/decode.js";
export { positionOf, renderDiagnostic, type Position } from "./syntax/render.js";
export type { Span } from "./syntax/source.js";

export interface CheckOptions {
  /** The sources of packs that the definitions call. The shipped catalog is always there. */
  readonly library?: readonly LibrarySource[];
}

export interface CompileOptions extends CheckOptions {
  /** Compiles the definitions that have no errors, even if others have. */
  readonly keepGoing?: boolean;
  /** What the modules import in place of `adl-compiler/runtime/v1`. */
  readonly runtime?: string;
  /** Uses the general shape only. */
  readonly general?: boolean;
}

export interface Compilation {
  /** A TypeScript module for each definition, and `index.ts`. None if there is an error. */
  readonly modules: OutputFile[];
  readonly diagnostics: Diagnostic[];
}

/** Text on its own is ADL. */
export type Sources = string | readonly Source[];

function checkAll(
  sources: Sources,
  { library = [] }: CheckOptions,
): ReturnType<typeof checkSources> {
  const named = typeof sources === "string" ? [{ name: "source.adl", text: sources }] : sources;
  const isSource = (it?: Source): boolean =>
    typeof it?.name === "string" && typeof it.text === "string";
  if (!Array.isArray(named) || !named.every(isSource)) {
    throw new TypeError("Expected ADL text, or an array of sources, each { name, text }.");
  }
  return checkSources(named, [...library, ...catalogSources]);
}

/** The errors and warnings of some sources. */
export function check(sources: Sources, options: CheckOptions = {}): Diagnostic[] {
  return checkAll(sources, options).diagnostics;
}

/** A fault in the sources is a diagnostic, never an exception. */
export async function compile(
  sources: Sources,
  options: CompileOptions = {},
): Promise<Compilation> {
  const { keepGoing, runtime, general } = options;
  const { definitions, diagnostics } = checkAll(sources, options);
  const refused = !keepGoing && diagnostics.some(({ severity }) => severity === "error");
  return {
    modules: refused ? [] : await emitModules(definitions, { runtime, general }),
    diagnostics,
  };
}
