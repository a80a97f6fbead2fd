/** Checks sources and prints what the checker has to say. */
import type { Definition } from "../check/definition.js";
import { Program, type Diagnostic } from "../check/index.js";
import { positionOf, renderDiagnostic } from "../syntax/render.js";
import type { Source } from "../syntax/source.js";
import { plural } from "../syntax/suggest.js";
import { readSources } from "./files.js";
import { readLibrary } from "./library.js";
import { CommandError, hasColour, print, printError } from "./terminal.js";

export interface DiagnosticOptions {
  readonly json?: boolean;
}

function errorsOf(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return diagnostics.filter(({ severity }) => severity === "error");
}

function toJson({ severity, message, hint, span }: Diagnostic): object {
  const end = positionOf({ ...span, start: span.end });
  const place = {
    file: span.source.name,
    ...positionOf(span),
    endLine: end.line,
    endColumn: end.column,
  };
  return { severity, message, hint, ...place };
}

export function printDiagnostics(
  diagnostics: readonly Diagnostic[],
  { json }: DiagnosticOptions = {},
): void {
  if (json) return print(JSON.stringify(diagnostics.map(toJson), undefined, 2));
  const colour = hasColour(process.stderr);
  for (const diagnostic of diagnostics) printError(`${renderDiagnostic(diagnostic, { colour })}\n`);
}

/** Prints every diagnostic of the sources, and counts the errors. */
export function checkAndReport(
  sources: readonly Source[],
  options: DiagnosticOptions = {},
): { program: Program; errors: number } {
  const program = new Program(sources, readLibrary());
  printDiagnostics(program.diagnostics, options);
  return { program, errors: errorsOf(program.diagnostics).length };
}

/** For the commands that work on all definitions: errors end them, unless they keep going. */
export function checkAll(
  sources: readonly Source[],
  options: DiagnosticOptions & { readonly keepGoing?: boolean },
): { program: Program; errors: number } {
  const { program, errors } = checkAndReport(sources, options);
  if (errors > 0 && !options.keepGoing) {
    throw new CommandError(
      `stopped at ${plural(errors, "error")}; --keep-going skips faulty definitions.`,
    );
  }
  if (program.definitions.length === 0) {
    throw new CommandError(
      `the sources hold no definition${errors > 0 ? " without an error" : ""}.`,
    );
  }
  return { program, errors };
}

/** For the commands that work on a goal, which can do without the definitions that have errors. */
export function openProgram(files: readonly string[]): Program {
  const program = new Program(readSources(files), readLibrary());
  printDiagnostics(errorsOf(program.diagnostics));
  return program;
}

/** A broken clause may have been meant to replace the library's definition, so errors end that. */
export function requireSoundFiles(program: Program, used: readonly Definition[]): void {
  const errors = errorsOf(program.diagnostics).length;
  if (errors > 0 && !used.some((definition) => program.definitions.includes(definition))) {
    throw new CommandError(`stopped at ${plural(errors, "error")}.`);
  }
}

/** Ends a command whose goal cannot be read, perhaps for an error in a pack that it uses. */
export function refuse(program: Program, ofGoal: readonly Diagnostic[]): never {
  printDiagnostics([
    ...errorsOf(program.diagnostics).filter(({ span }) => "importFrom" in span.source),
    ...ofGoal,
  ]);
  throw new CommandError("stopped at the errors above.");
}
