/** Type-checks generated modules in memory, under the project's own strict settings. */
import { fileURLToPath } from "node:url";
import ts from "typescript";
import type { Definition } from "../../src/check/definition.js";
import { UNCHECKED } from "../../src/emit/comments.js";
import { emitModules, type EmittedModule } from "../../src/emit/index.js";

const root = fileURLToPath(new URL("../..", import.meta.url)).replaceAll("\\", "/");

function anyKeywords(node: ts.Node): ts.Node[] {
  const found = node.kind === ts.SyntaxKind.AnyKeyword ? [node] : [];
  ts.forEachChild(node, (child) => void found.push(...anyKeywords(child)));
  return found;
}

const ownSettings = ts.readConfigFile(`${root}tsconfig.json`, ts.sys.readFile).config
  .compilerOptions;

/** A line for each error and each `any`. What the definitions call must be among them. */
export async function typeErrors(definitions: readonly Definition[]): Promise<string[]> {
  const modules = await emitModules(definitions, { runtime: "../runtime/v1.js", format: false });
  return errorsIn(modules.map(withBodyChecked));
}

export function withBodyChecked({ fileName, text }: EmittedModule): EmittedModule {
  return { fileName, text: text.replace(UNCHECKED, "") };
}

export function errorsIn(
  modules: readonly EmittedModule[],
  settings: object = ownSettings,
): string[] {
  const texts = new Map(modules.map(({ fileName, text }) => [`${root}test/${fileName}`, text]));

  const { options } = ts.convertCompilerOptionsFromJson(settings, root);
  const host = ts.createCompilerHost(options);
  host.fileExists = (path) => texts.has(path) || ts.sys.fileExists(path);
  host.readFile = (path) => texts.get(path) ?? ts.sys.readFile(path);
  const program = ts.createProgram([...texts.keys()], { ...options, types: [] }, host);
  return [...texts.keys()].flatMap((path) => {
    const file = program.getSourceFile(path)!;
    const describe = (start: number, message: string): string => {
      const { line } = file.getLineAndCharacterOfPosition(start);
      return `${path.slice(path.lastIndexOf("/") + 1)}: ${message}\n  ${file.text.split("\n")[line].trim()}`;
    };
    const errors = [
      ...program.getSyntacticDiagnostics(file),
      ...program.getSemanticDiagnostics(file),
    ];
    return [
      ...errors.map((it) =>
        describe(it.start ?? 0, ts.flattenDiagnosticMessageText(it.messageText, " ")),
      ),
      ...anyKeywords(file).map((node) => describe(node.getStart(file), "any")),
    ];
  });
}
