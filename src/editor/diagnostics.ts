import { extentOf } from "../../grammar/tokens.js";
import { spanOf, type Diagnostic } from "../syntax/diagnostic.js";
import { placeOf } from "../syntax/render.js";
import { readSource } from "../syntax/read.js";
import { fixFor, type Fix } from "./fixes.js";
import { headOf, namesConstraint } from "./names.js";
import type { OpenFile } from "./open-file.js";

export interface Problem extends Diagnostic {
  readonly fix?: Fix;
}

/** The checker is silent at a call whose callee has errors, and those may be out of sight. */
function faultyCalls(file: OpenFile, elsewhere: readonly Diagnostic[]): Diagnostic[] {
  const { program, source, clauses, declarations, library } = file;
  const own = new Set(clauses.map((clause) => headOf(clause)?.name));
  return clauses
    .flatMap(({ parts }) => parts.filter((part) => namesConstraint(part) && !own.has(part.name)))
    .filter(({ name }) => program.has(name) && !program.find(name))
    .flatMap(({ name, token }) => {
      const home =
        declarations.get(name)?.source ??
        library.find((it) => readSource(it).unreadable.includes(name));
      if (!home) return [];
      const { span, message } = elsewhere.find((it) => it.span.source === home) ?? elsewhere[0];
      return {
        severity: "error" as const,
        message: `\`${name}\` cannot be called until an error elsewhere is mended.`,
        hint: `${placeOf(span)}: ${message}`,
        span: spanOf(source, extentOf(token)),
      };
    });
}

/** The errors and warnings of the file, each with the edit that its hint asks for. */
export function diagnose(file: OpenFile): Problem[] {
  const { diagnostics } = file.program;
  const own = diagnostics.filter(({ span }) => span.source === file.source);
  const elsewhere = diagnostics.filter(({ span }) => span.source !== file.source);
  return [
    ...own.map((diagnostic) => ({ ...diagnostic, fix: fixFor(file, diagnostic) })),
    ...(elsewhere.length > 0 ? faultyCalls(file, elsewhere) : []),
  ];
}
