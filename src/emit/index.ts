/** Prints the modules of some definitions. */
import * as estree from "prettier/plugins/estree";
import * as babel from "prettier/plugins/babel";
import { format as prettify } from "prettier/standalone";
import { Project, type StatementStructures } from "ts-morph";
import type { Definition } from "../check/definition.js";
import { moduleName } from "../check/names.js";
import { indexStatements, moduleStatements } from "./module.js";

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
    ? prettify(text, { parser: "babel-ts", plugins: [babel, estree], printWidth: 100 })
    : text;
}

/** A module for each definition, in their order, and then `index.ts`. */
export async function emitModules(
  definitions: readonly Definition[],
  options: EmitOptions = {},
): Promise<EmittedModule[]> {
  const { runtime = "adl-compiler/runtime/v1", general = false, format = true } = options;
  const modules: EmittedModule[] = [];
  for (const definition of definitions) {
    const text = await print(moduleStatements(definition, { runtime, general }), format);
    modules.push({ fileName: `${moduleName(definition.name)}.ts`, text });
    options.onProgress?.(modules.length, definitions.length);
  }
  const sorted = definitions.toSorted((a, b) => (a.name < b.name ? -1 : 1));
  return [...modules, { fileName: "index.ts", text: await print(indexStatements(sorted), format) }];
}
