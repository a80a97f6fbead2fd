import { plural } from "../syntax/suggest.js";
import { checkAndReport, type DiagnosticOptions } from "./diagnostics.js";
import { readSources } from "./files.js";
import { FAILURE, print, printError, SUCCESS } from "./terminal.js";

export function check(files: readonly string[], options: DiagnosticOptions): number {
  const { program, errors } = checkAndReport(readSources(files), options);
  if (!options.json) {
    if (errors > 0) printError(`Found ${plural(errors, "error")}.`);
    else print(`Checked ${plural(program.definitions.length, "definition")}.`);
  }
  return errors > 0 ? FAILURE : SUCCESS;
}
