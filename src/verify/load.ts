/** Compiles definitions and loads the generated modules in this process, with no files. */
import { transform } from "sucrase";
import type { ConstraintFunction } from "../../runtime/index.js";
import * as runtime from "../../runtime/v1.js";
import type { Definition } from "../check/definition.js";
import { exportName, moduleName } from "../check/names.js";
import { emitModules } from "../emit/index.js";
import { calleesOf } from "./mentions.js";

export type LoadedConstraint = ConstraintFunction<unknown[]>;

export interface LoadOptions {
  /** Uses the general shape in place of the chosen rules. */
  readonly general?: boolean;
}

type Exports = Record<string, LoadedConstraint>;

const RUNTIME = "adl-compiler/runtime/v1";

/** What the definition calls is compiled too, also from a library. */
export async function loadConstraint(
  definition: Definition,
  { general = false }: LoadOptions = {},
): Promise<LoadedConstraint> {
  return (await load(definition, general))[exportName(definition.name)];
}

const cache = {
  general: new WeakMap<Definition, Exports>(),
  chosen: new WeakMap<Definition, Exports>(),
};

async function load(definition: Definition, general: boolean): Promise<Exports> {
  const modules = general ? cache.general : cache.chosen;
  const cached = modules.get(definition);
  if (cached) return cached;
  // Whichever module or package a callee is imported from, its export name is the same.
  const callees: Exports = {};
  for (const callee of calleesOf(definition)) Object.assign(callees, await load(callee, general));
  const [{ text }] = await emitModules([definition], { runtime: RUNTIME, general, format: false });
  const exports = evaluateModule(text, moduleName(definition.name), callees);
  modules.set(definition, exports);
  return exports;
}

/** Runs the text of a generated module, and gives what it exports. */
export function evaluateModule(text: string, name: string, callees: Exports = {}): Exports {
  const { code } = transform(text, {
    transforms: ["typescript", "imports"],
    disableESTransforms: true,
  });
  const exports: Exports = {};
  const require = (specifier: string): unknown => (specifier === RUNTIME ? runtime : callees);
  new Function("exports", "require", `${code}\n//# sourceURL=${name}.ts`)(exports, require);
  return exports;
}
