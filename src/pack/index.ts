/** Turns definitions into the files of a package that is ready to publish. */
import { ts } from "ts-morph";
import * as runtimeEntry from "../../runtime/v1.js";
import type { Definition } from "../check/definition.js";
import { exportName } from "../check/names.js";
import { emitModules } from "../emit/index.js";
import type { Source } from "../syntax/source.js";
import { calleesOf } from "../verify/mentions.js";
import { borrowCallees } from "./borrow.js";
import { COMPILER, printManifest, type ManifestOptions } from "./manifest.js";
import { GENERATED_MARK, HEADER, inFolder, type OutputFile } from "./output-file.js";
import { printReadme } from "./readme.js";

export interface PackOptions extends ManifestOptions {
  readonly sources: readonly Source[];
  /** The version of adl-compiler, and of each pack that the definitions may call. */
  readonly versions: ReadonlyMap<string, string | undefined>;
  /** The built runtime, if the pack is to stand alone. */
  readonly runtime?: readonly OutputFile[];
  readonly onProgress?: (done: number, total: number) => void;
}

const compilerOptions: ts.CompilerOptions = {
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.ES2022,
  newLine: ts.NewLineKind.LineFeed,
  useDefineForClassFields: false,
  strict: true,
};

/** The JavaScript and the declarations of a TypeScript module. */
function transpile({ fileName, text }: OutputFile): OutputFile[] {
  const outputs = {
    ".js": ts.transpileModule(text, { compilerOptions }).outputText,
    ".d.ts": ts.transpileDeclaration(text, { compilerOptions }).outputText,
  };
  return Object.entries(outputs).map(([extension, output]) => ({
    fileName: fileName.replace(/\.ts$/, extension),
    text: output.startsWith(GENERATED_MARK) ? output : HEADER + output,
  }));
}

/**
 * The modules reach a shared runtime through this file. Named imports from an older runtime would
 * fail to link before any check could say why, and so it reads them from the namespace.
 */
function runtimeGate(name: string): OutputFile[] {
  const specifier = JSON.stringify(`${COMPILER}/runtime/v1`);
  const lines = [
    `import * as runtime from ${specifier};`,
    `runtime.requireRuntime(${runtimeEntry.RUNTIME_REVISION}, ${JSON.stringify(name)});`,
    ...Object.keys(runtimeEntry)
      .sort()
      .map((key) => `export const ${key} = runtime.${key};`),
  ];
  return [
    { fileName: "v1.js", text: `${HEADER}${lines.join("\n")}\n` },
    { fileName: "v1.d.ts", text: `${HEADER}export * from ${specifier};\n` },
  ];
}

function entry(definitions: readonly Definition[], standalone: boolean): OutputFile {
  const lines = ['export * from "./modules/index.js";'];
  if (standalone) {
    // A name that both stars export would be dropped, unless it is also exported by name.
    const names = definitions.map(({ name }) => exportName(name)).join(", ");
    lines.push(
      'export * from "./runtime/index.js";',
      `export { ${names} } from "./modules/index.js";`,
    );
  }
  return { fileName: "index.ts", text: `${lines.join("\n")}\n` };
}

async function compile(
  definitions: readonly Definition[],
  options: PackOptions,
): Promise<OutputFile[]> {
  const { own, borrowed } = options.runtime
    ? borrowCallees(definitions)
    : { own: definitions, borrowed: [] };
  const settings = { runtime: "../runtime/v1.js", onProgress: options.onProgress };
  const modules = await emitModules(own, settings);
  // The index of the borrowed modules is left out, which keeps them private.
  const others = (await emitModules(borrowed, settings)).slice(0, -1);
  // Both may call one variant.
  return [...modules, ...others.filter((it) => !modules.some((m) => m.fileName === it.fileName))];
}

function peersOf(
  definitions: readonly Definition[],
  { versions }: PackOptions,
): Record<string, string> {
  const called = definitions.flatMap(calleesOf).flatMap(({ importFrom }) => importFrom ?? []);
  const names = [COMPILER, ...called.filter((name) => versions.has(name))];
  const rangeOf = (name: string, version?: string): string =>
    // Every later release keeps runtime/v1. Another pack promises no more than its version says.
    version ? `${name === COMPILER ? ">=" : "^"}${version}` : "*";
  return Object.fromEntries(names.map((name) => [name, rangeOf(name, versions.get(name))]));
}

/** Under plain names, which differ even where letter case does not count. */
function copySources(sources: readonly Source[]): OutputFile[] {
  const taken = new Set<string>();
  return sources.map(({ name, text }) => {
    const stem = name.replace(/^.*[/\\]|\.\w+$/gs, "").replace(/[^\w-]/g, "_") || "source";
    const extension = /\.pl$/i.test(name) ? ".pl" : ".adl";
    let fileName = stem + extension;
    for (let n = 2; taken.has(fileName.toLowerCase()); n++) fileName = `${stem}-${n}${extension}`;
    taken.add(fileName.toLowerCase());
    return { fileName, text };
  });
}

export async function makePack(
  definitions: readonly Definition[],
  options: PackOptions,
): Promise<OutputFile[]> {
  const { name, runtime } = options;
  const standalone = runtime !== undefined;
  const sources = inFolder("adl", copySources(options.sources));
  const files = [
    ...transpile(entry(definitions, standalone)),
    ...inFolder("modules", (await compile(definitions, options)).flatMap(transpile)),
    ...inFolder("runtime", runtime ?? runtimeGate(name)),
    ...sources,
    { fileName: "README.md", text: printReadme(name, definitions, standalone) },
  ];
  const manifest = printManifest(options, {
    standalone,
    peers: peersOf(definitions, options),
    sources: sources.map(({ fileName }) => fileName),
    generated: files.map(({ fileName }) => fileName),
  });
  return [...files, { fileName: "package.json", text: manifest }];
}
