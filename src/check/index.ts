import type { Diagnostic } from "../syntax/diagnostic.js";
import type { Source } from "../syntax/source.js";
import type { Definition } from "./definition.js";
import { Program, type LibrarySource } from "./program.js";

export { Program, type Diagnostic, type LibrarySource };
export { printSignature, printType } from "./signature.js";

/**
 * The definitions of `sources` that are free of errors, and whose callees are.
 * `library` is read only if a call names something that `sources` do not define.
 */
export function checkSources(
  sources: readonly Source[],
  library: readonly LibrarySource[] = [],
): { definitions: Definition[]; diagnostics: Diagnostic[] } {
  const { definitions, diagnostics } = new Program(sources, library);
  return { definitions, diagnostics };
}
