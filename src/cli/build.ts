import type { Source } from "../syntax/source.js";
import { plural } from "../syntax/suggest.js";
import { checkAll, type DiagnosticOptions } from "./diagnostics.js";
import { readSources } from "./files.js";
import { applyChanges, builtModules, planChanges, reportStale } from "./output.js";
import { FAILURE, print, printError, reportFailure, showCompiled, SUCCESS } from "./terminal.js";

export interface BuildOptions extends DiagnosticOptions {
  readonly output: string;
  readonly keepGoing?: boolean;
  readonly watch?: boolean;
  readonly check?: boolean;
  readonly general?: boolean;
  readonly runtime?: string;
}

export async function build(files: readonly string[], options: BuildOptions): Promise<number> {
  if (!options.watch) return buildOnce(readSources(files), options);
  const { watchPaths } = await import("./watch.js");
  let previous: string | undefined;
  const isNews = (state: string): boolean => previous !== (previous = state);
  return watchPaths(files, async () => {
    try {
      const sources = readSources(files);
      if (!isNews(JSON.stringify(sources))) return;
      await buildOnce(sources, options).catch(reportFailure);
    } catch (thrown) {
      if (!isNews(String(thrown))) return;
      reportFailure(thrown);
    }
    printError("Watching for changes.");
  });
}

async function buildOnce(sources: readonly Source[], options: BuildOptions): Promise<number> {
  const { output, general, runtime } = options;
  const { program, errors } = checkAll(sources, options);
  const { emitModules } = await import("../emit/index.js");
  const modules = await emitModules(program.definitions, {
    general,
    runtime,
    onProgress: showCompiled,
  });
  const changes = planChanges(output, modules, builtModules(output));
  const tell = options.json ? printError : print;
  if (options.check) {
    if (reportStale(output, changes)) return FAILURE;
    tell(`${output} is up to date.`);
  } else {
    applyChanges(output, changes);
    const skipped = errors > 0 ? `, and skipped those with ${plural(errors, "error")}` : "";
    tell(`Compiled ${plural(program.definitions.length, "constraint")} into ${output}${skipped}.`);
  }
  return errors > 0 ? FAILURE : SUCCESS;
}
