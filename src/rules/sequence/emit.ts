/** The function that spells a definition as a formula, and the description of its row. */
import { hasVariables, subterms } from "../../analysis/terms.js";
import type { Argument, Attribute, Definition } from "../../check/definition.js";
import { scopeOf } from "../../code/fragments.js";
import { eachItem } from "../../code/tables.js";
import { storedType } from "../../code/types.js";
import { Unit, type ModuleContext } from "../../code/unit.js";
import { expr, lines, member, objectOf, stmts, typeNamed } from "../../tree/index.js";
import type { Expr, Name, TypeNode } from "../../tree/index.js";
import { placesIn } from "./evidence.js";
import { GraphSpeller } from "./graphs.js";
import { calleeParts, termsOf, type Parts } from "./parts.js";
import { Speller } from "./spell.js";

function argumentsType({ arguments: formals }: Definition): TypeNode {
  const fields = formals.map(
    ({ name, type }) =>
      ({ kind: "fieldType", key: name, optional: false, type: storedType(type) }) as const,
  );
  return { kind: "objectType", fields };
}

/** Adds a function for the parts, and one for each definition that they call. */
function addRule(module: ModuleContext, parts: Parts): Name {
  const callees = new Map<Definition, Name>();
  const speller: Speller = new Speller((callee) => {
    if (!callees.has(callee)) {
      const name = module.names.fresh(`spell ${callee.name}`);
      add(name, calleeParts(callee), argumentsType(callee), `What \`${callee.name}\` says.`);
      callees.set(callee, name);
    }
    return callees.get(callee)!;
  });
  const add = (name: Name, { restrictions, graphs }: Parts, type: TypeNode, doc: string): void => {
    const scope = scopeOf(new Unit(module, expr`true`)).naming(
      (inner, expression) => expr`f.name(${speller.value(inner, expression)})`,
    );
    const said = graphs.map((graph) =>
      graph.forEach
        ? eachItem(scope, graph.forEach, (inner) =>
            new GraphSpeller(speller, inner, graph).statements(),
          )
        : new GraphSpeller(speller, scope, graph).statements(),
    );
    const body = lines(
      stmts`const conditions: Term[] = [${restrictions.map((it) => speller.condition(scope, it))}];`,
      said,
      stmts`return f.all(conditions);`,
    );
    const parameters = [
      ["args", type],
      ["f", "Formula"],
      ["store", "Store"],
    ] as const;
    scope.unit.finish(name, { doc, parameters, returns: "Term", body });
  };
  const name = module.names.fresh("spell rule");
  add(
    name,
    parts,
    typeNamed("Arguments"),
    "What the definition says of its row. It runs once for all rows with the same constants.",
  );
  return name;
}

function attributesOf({ type }: Argument): readonly Attribute[] {
  return type.kind === "collection" ? type.attributes : [];
}

function columnOf({ name }: Argument, attribute: Attribute): Expr {
  return member(expr`${member(expr`args`, name)}.columns`, attribute.name);
}

/** All that the parts can read of an argument, apart from its variables. */
function constantsOf(argument: Argument): Expr[] {
  const whole = member(expr`args`, argument.name);
  if (!hasVariables(argument.type)) return [whole];
  const attributes = attributesOf(argument);
  return [
    ...attributes.filter(({ type }) => !hasVariables(type)).map((it) => columnOf(argument, it)),
    ...(attributes.some(({ optional }) => optional) ? [expr`${whole}.absent`] : []),
  ];
}

/** A `Sequence`, for `postSequence`. */
export function emitSequence(
  module: ModuleContext,
  source: Definition,
  parts: Parts,
  isOrdered: boolean,
): Expr {
  const read = [...parts.restrictions, ...parts.graphs.flatMap(termsOf)].flatMap(subterms);
  const used = source.arguments.filter(({ name }) =>
    read.some((it) => it.kind === "argument" && it.name === name),
  );
  const places = placesIn(parts);
  // What is hidden follows from what is given, so it is read second.
  const columns = used
    .flatMap((argument) => attributesOf(argument).map((attribute) => ({ argument, attribute })))
    .filter(({ attribute }) => attribute.type.kind === "dvar")
    .sort((a, b) => Number(a.attribute.optional) - Number(b.attribute.optional));
  const columnsThat = (arePlaces: boolean): Expr[] =>
    columns
      .filter(
        ({ argument, attribute }) =>
          places.some(([a, b]) => a === argument.name && b === attribute.name) === arePlaces,
      )
      .map(({ argument, attribute }) => columnOf(argument, attribute));
  const listed = (items: readonly Expr[]): Expr | undefined =>
    items.length > 0 ? expr`[${items}]` : undefined;
  return objectOf([
    ["rule", addRule(module, parts)],
    ["args", "args"],
    ["constants", expr`[${used.flatMap(constantsOf)}]`],
    ["columns", expr`[${columnsThat(false)}]`],
    ["places", listed(columnsThat(true))],
    [
      "scalars",
      listed(
        used.filter(({ type }) => type.kind === "dvar").map(({ name }) => member(expr`args`, name)),
      ),
    ],
    ["onlyIfSmall", isOrdered ? undefined : true],
  ]);
}
