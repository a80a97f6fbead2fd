/** One generated module, as a ts-morph structure. */
import { StructureKind, VariableDeclarationKind } from "ts-morph";
import type { ImportDeclarationStructure, StatementStructures } from "ts-morph";
import * as runtimeEntry from "../../runtime/v1.js";
import type { Definition } from "../check/definition.js";
import { exportName, moduleName } from "../check/names.js";
import { printSignature } from "../check/signature.js";
import { storedType } from "../code/types.js";
import { ModuleContext } from "../code/unit.js";
import { collectImports, type Imports } from "../passes/imports.js";
import { improve } from "../passes/index.js";
import { chooseTexts, spellNames } from "../passes/naming.js";
import { planDefinition } from "../rules/plan.js";
import type { Expr, NodeOf } from "../tree/nodes.js";
import { expr, literal, stmts, tsType } from "../tree/index.js";
import { commentText, headerOf, UNCHECKED, wrapped } from "./comments.js";
import { addFunctions } from "./functions.js";
import { printExpr, printKey, printStmts, printType } from "./print.js";
import { inputsOf } from "./signature.js";

export interface ModuleOptions {
  readonly runtime: string;
  readonly general: boolean;
}

export const WIDTH = 100;

/** As many imports as it takes to keep each on one line. */
function runtimeImports(
  { values, types }: Imports,
  moduleSpecifier: string,
): ImportDeclarationStructure[] {
  const unknown = values.find((name) => !Object.hasOwn(runtimeEntry, name));
  if (unknown) throw new TypeError(`generated code uses ${unknown}, which nothing declares`);
  const own = ["Arguments", "Inputs"];
  return [values, types.filter((name) => !own.includes(name))].flatMap((names) => {
    const isTypeOnly = names !== values;
    const room =
      WIDTH - `import ${isTypeOnly ? "type " : ""}{  } from "${moduleSpecifier}";`.length;
    const rows: string[][] = [];
    for (const name of names) {
      const row = rows.at(-1);
      if (row && [...row, name].join(", ").length <= room) row.push(name);
      else rows.push([name]);
    }
    return rows.map((namedImports) => ({
      kind: StructureKind.ImportDeclaration,
      isTypeOnly,
      namedImports,
      moduleSpecifier,
    }));
  });
}

function pure(call: Expr): Expr {
  return call.kind === "call" ? { ...call, isDroppable: true } : call;
}

function docOf(definition: Definition): string {
  const signature = `\`\`\`adl\n${wrapped(printSignature(definition))}\n\`\`\``;
  return commentText([definition.doc, signature].filter(Boolean).join("\n\n"));
}

function functionStructure(node: NodeOf<"function">): StatementStructures {
  return {
    kind: StructureKind.Function,
    docs: node.doc ? [commentText(wrapped(node.doc))] : [],
    name: node.name.id,
    parameters: node.parameters.map(({ target, type }) => ({
      name: printExpr(target),
      type: type && printType(type),
    })),
    returnType: node.returns && printType(node.returns),
    statements: printStmts(node.body).trim(),
  };
}

export function moduleStatements(
  definition: Definition,
  options: ModuleOptions,
): (string | StatementStructures)[] {
  const module = new ModuleContext();
  const implementation = addFunctions(
    module,
    planDefinition(definition, options.general),
    options.general,
  );
  const former = definition.formerConstants?.map((name) => literal(name));
  const defined = pure(expr`define(${implementation})`);
  const exposed = former ? pure(expr`withFormerConstants(${defined}, [${former}])`) : defined;
  const code = improve(stmts`${exposed}; ${module.functions}`);

  const inputs = inputsOf(definition);
  const stored = definition.arguments.map(({ type }) => storedType(type));
  const type = tsType`ConstraintFunction<Inputs, Arguments>`;
  const imports = collectImports([...code, type, ...stored, ...inputs.map((it) => it.type)]);
  const exported = exportName(definition.name);
  // The export may have the name of something that the module imports.
  const local = imports.values.includes(exported) ? `${exported}Constraint` : exported;
  const taken = new Set([...imports.values, local]);
  const aliases = new Map(
    chooseTexts(imports.madeUp, taken).map((text, i) => [imports.madeUp[i].id, text]),
  );
  const [definer, ...functions] = spellNames(code, aliases, taken) as [
    NodeOf<"evaluate">,
    ...NodeOf<"function">[],
  ];

  return [
    headerOf(definition),
    UNCHECKED,
    ...runtimeImports(imports, options.runtime),
    ...[...module.callees].flatMap(([callee, { id }]): StatementStructures[] => {
      const [name, alias] = [exportName(callee.name), aliases.get(id)];
      if (alias === undefined) return [];
      const namedImports = [{ name, alias: alias === name ? undefined : alias }];
      const moduleSpecifier = callee.importFrom ?? `./${moduleName(callee.name)}.js`;
      return [{ kind: StructureKind.ImportDeclaration, namedImports, moduleSpecifier }];
    }),
    {
      kind: StructureKind.TypeAlias,
      leadingTrivia: "\n",
      name: "Inputs",
      type: `[${inputs.map((it) => `${it.label}: ${printType(it.type)}`).join(", ")}]`,
    },
    {
      kind: StructureKind.Interface,
      isExported: true,
      name: "Arguments",
      properties: definition.arguments.map(({ name }, i) => ({
        name: printKey(name),
        type: printType(stored[i]),
      })),
    },
    {
      kind: StructureKind.VariableStatement,
      docs: [docOf(definition)],
      isExported: local === exported,
      declarationKind: VariableDeclarationKind.Const,
      declarations: [
        {
          name: local,
          type: printType(type),
          initializer: printExpr(definer.value),
        },
      ],
    },
    ...(local === exported ? [] : [`export { ${local} as ${exported} };`]),
    ...functions.map(functionStructure),
  ];
}

/** The index of some modules. */
export function indexStatements(definitions: readonly Definition[]): string[] {
  const names = definitions.map(({ name }) => ({ name, exported: exportName(name) }));
  const entries = (print: (exported: string) => string): string =>
    names.map(({ name, exported }) => `${name}: ${print(exported)},`).join("\n");
  return [
    "// Generated by adlc. Do not edit.",
    ...names.map(({ name, exported }) => `import { ${exported} } from "./${moduleName(name)}.js";`),
    `\nexport { ${names.map(({ exported }) => exported).join(", ")} };`,
    "\n/** Every constraint here, by its ADL name. */",
    `export const constraints: {\n${entries((name) => `typeof ${name}`)}\n} = {\n${entries((name) => name)}\n};`,
  ];
}
