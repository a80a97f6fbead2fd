/** One generated module, as a ts-morph structure. */
import { StructureKind, VariableDeclarationKind } from "ts-morph";
import type { ImportDeclarationStructure, StatementStructures } from "ts-morph";
import * as runtimeEntry from "../../runtime/v1.js";
import type { Definition } from "../check/definition.js";
import { exportName, moduleName } from "../check/names.js";
import { printSignature } from "../check/signature.js";
import { Names } from "../code/names.js";
import { identifiersIn, propertyName, quote, type Code } from "../code/text.js";
import { storedType } from "../code/types.js";
import { ModuleContext, type FunctionCode } from "../code/unit.js";
import { planDefinition } from "../rules/plan.js";
import { commentText, headerOf, wrapped } from "./comments.js";
import { addFunctions } from "./functions.js";
import { fieldsOf, inputsType } from "./signature.js";

export interface ModuleOptions {
  readonly runtime: string;
  readonly general: boolean;
}

/** The types that `runtime/v1.ts` exports, apart from its classes. */
const RUNTIME_TYPES = new Set(
  `Cell Check ComparisonInput ConstraintFunction GeneralShape IntInput Measure Propagator SetInput
   Status Store Table Var Violation WeightedMeasure`.split(/\s+/),
);

function runtimeImports(code: Code, moduleSpecifier: string): ImportDeclarationStructure[] {
  const used = [...new Set(identifiersIn(code))].sort();
  const values = used.filter((name) => Object.hasOwn(runtimeEntry, name));
  const types = used.filter((name) => RUNTIME_TYPES.has(name) && !values.includes(name));
  return [values, types].map((namedImports) => ({
    kind: StructureKind.ImportDeclaration,
    isTypeOnly: namedImports === types,
    namedImports,
    moduleSpecifier,
  }));
}

function docOf(definition: Definition): string {
  const signature = `\`\`\`adl\n${wrapped(printSignature(definition))}\n\`\`\``;
  return commentText([definition.doc, signature].filter(Boolean).join("\n\n"));
}

function asText({ name, parameters, returns, body }: FunctionCode): Code {
  return [name, ...parameters.flat(), returns, body].join("\n");
}

export function moduleStatements(
  definition: Definition,
  options: ModuleOptions,
): (string | StatementStructures)[] {
  const module = new ModuleContext();
  addFunctions(module, planDefinition(definition, options.general));
  const inputs = inputsType(definition);
  const properties = definition.arguments.map(({ name, type }) => ({
    name: propertyName(name),
    type: storedType(type),
  }));
  const type = `ConstraintFunction<Inputs, Arguments>`;
  const initializer = `/* @__PURE__ */ defineConstraint({
    name: ${quote(definition.name)}, parameters: ${fieldsOf(definition.arguments)}, violation, post, check })`;
  const code = [type, "defineConstraint", ...module.functions.map(asText)].join("\n");
  const types = [
    inputs.replace(/\w+\??:/g, ""),
    ...properties.map((p) => p.type.replace(/\w+:/g, "")),
  ].join("\n");
  const exported = exportName(definition.name);
  // The export may have the name of something that the module uses.
  const local = identifiersIn(code).includes(exported) ? `${exported}Constraint` : exported;
  const tidy = Names.tidy(`${code} ${local}`);
  const callees = [...module.callees].filter(([, alias]) => identifiersIn(code).includes(alias));

  return [
    headerOf(definition),
    ...runtimeImports(`${code}\n${types}`, options.runtime),
    ...callees.map(([callee, name]): StatementStructures => {
      const [original, alias] = [exportName(callee.name), tidy(name)];
      return {
        kind: StructureKind.ImportDeclaration,
        namedImports: [{ name: original, alias: alias === original ? undefined : alias }],
        moduleSpecifier: callee.importFrom ?? `./${moduleName(callee.name)}.js`,
      };
    }),
    { kind: StructureKind.TypeAlias, leadingTrivia: "\n", name: "Inputs", type: inputs },
    { kind: StructureKind.Interface, isExported: true, name: "Arguments", properties },
    {
      kind: StructureKind.VariableStatement,
      docs: [docOf(definition)],
      isExported: local === exported,
      declarationKind: VariableDeclarationKind.Const,
      declarations: [{ name: local, type, initializer }],
    },
    ...(local === exported ? [] : [`export { ${local} as ${exported} };`]),
    ...module.functions.map(({ name, doc, parameters, returns, body }): StatementStructures => ({
      kind: StructureKind.Function,
      docs: doc ? [commentText(wrapped(doc))] : [],
      name: tidy(name),
      parameters: parameters.map(([own, ownType]) => ({ name: tidy(own), type: ownType })),
      returnType: returns,
      statements: tidy(body),
    })),
  ];
}

/** The index of some modules. */
export function indexStatements(definitions: readonly Definition[]): string[] {
  const names = definitions.map(({ name }) => ({ name, exported: exportName(name) }));
  const entries = (print: (exported: string) => Code): Code =>
    names.map(({ name, exported }) => `${name}: ${print(exported)},`).join("\n");
  return [
    "// Generated by adlc. Do not edit.",
    ...names.map(({ name, exported }) => `import { ${exported} } from "./${moduleName(name)}.js";`),
    `\nexport { ${names.map(({ exported }) => exported).join(", ")} };`,
    "\n/** Every constraint here, by its ADL name. */",
    `export const constraints: {\n${entries((name) => `typeof ${name}`)}\n} = {\n${entries((name) => name)}\n};`,
  ];
}
