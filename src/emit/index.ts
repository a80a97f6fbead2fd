/** Prints the modules of some definitions. */
import * as estree from "prettier/plugins/estree";
import * as babel from "prettier/plugins/babel";
import { format as prettify } from "prettier/standalone";
import { Project, type StatementStructures } from "ts-morph";
import { rewrite } from "../analysis/terms.js";
import type { Definition } from "../check/definition.js";
import { moduleName } from "../check/names.js";
import { indexStatements, moduleStatements, WIDTH } from "./module.js";

export interface EmitOptions {
  /** What the modules import the runtime from. */
  readonly runtime?: string;
  /** Uses the general shape only. */
  readonly general?: boolean;
  /** False skips the formatter, for modules that nobody will read. */
  readonly format?: boolean;
  readonly onProgress?: (done: number, total: number) => void;
}

export interface EmittedModule {
  readonly fileName: string;
  readonly text: string;
}

/** A variant is compiled beside its callers, since no package exports it. */
function withVariants(definitions: readonly Definition[]): Definition[] {
  const all = new Set(definitions);
  for (const { restrictions, graphs } of all) {
    rewrite([restrictions, graphs], (term) => {
      if (term.kind === "call" && term.callee.variantOf) all.add(term.callee);
      return undefined;
    });
  }
  return [...all];
}

let project: Project | undefined;

async function print(
  statements: (string | StatementStructures)[],
  format: boolean,
): Promise<string> {
  project ??= new Project({ useInMemoryFileSystem: true, skipLoadingLibFiles: true });
  const file = project.createSourceFile("module.ts", { statements }, { overwrite: true });
  const text = file.getFullText();
  project.removeSourceFile(file);
  return format
    ? prettify(text, { parser: "babel-ts", plugins: [babel, estree], printWidth: WIDTH })
    : text;
}

/** A module for each definition, in their order, one for each variant that they call, and `index.ts`. */
export async function emitModules(
  definitions: readonly Definition[],
  options: EmitOptions = {},
): Promise<EmittedModule[]> {
  const { runtime = "adl-compiler/runtime/v1", general = false, format = true } = options;
  const modules: EmittedModule[] = [];
  const all = withVariants(definitions);
  for (const definition of all) {
    const text = await print(moduleStatements(definition, { runtime, general }), format);
    modules.push({ fileName: `${moduleName(definition.name)}.ts`, text });
    options.onProgress?.(modules.length, all.length);
  }
  const sorted = definitions.toSorted((a, b) => (a.name < b.name ? -1 : 1));
  return [...modules, { fileName: "index.ts", text: await print(indexStatements(sorted), format) }];
}
