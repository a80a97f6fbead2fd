/** The arguments of a constraint: as users pass them, and as the runtime reads them. */
import { subterms } from "../analysis/terms.js";
import type { Attribute, Condition, Definition, Type } from "../check/definition.js";
import { Names } from "../code/names.js";
import { chooseTexts } from "../passes/naming.js";
import { expr, literal, objectOf, tsType, type Expr, type TypeNode } from "../tree/index.js";

function inputType(type: Type): TypeNode {
  switch (type.kind) {
    case "int":
      return tsType`number`;
    case "dvar":
      return tsType`IntInput`;
    case "atom":
      return tsType`string`;
    case "sint":
      return tsType`readonly number[]`;
    case "svar":
      return tsType`SetInput`;
    case "collection": {
      const { attributes, list } = type;
      const fields = attributes.map(
        (a) =>
          ({
            kind: "fieldType",
            key: a.name,
            optional: a.optional,
            type: inputType(a.type),
          }) as const,
      );
      const item: TypeNode = { kind: "objectType", fields };
      if (attributes.length !== 1) return tsType`readonly ${item}[]`;
      const bare = fields[0].type;
      return list ? tsType`readonly ${bare}[]` : tsType`readonly (${bare} | ${item})[]`;
    }
  }
}

function conditionsOf({ graphs, restrictions }: Definition): Condition[] {
  return [
    ...restrictions.map(({ condition }) => condition),
    ...graphs.flatMap(({ arc, properties }) => [
      arc,
      ...properties.flatMap((p) => ("condition" in p ? [p.condition] : [])),
    ]),
  ];
}

/** Whether an argument is used as a comparison, here or by a callee. */
function isComparison(definition: Definition, name: string): boolean {
  const isIt = (value: unknown): boolean =>
    typeof value === "object" &&
    value !== null &&
    "kind" in value &&
    value.kind === "argument" &&
    "name" in value &&
    value.name === name;
  return conditionsOf(definition)
    .flatMap(subterms)
    .some((term) => {
      if (term.kind === "compare") return isIt(term.operator);
      if (term.kind !== "call") return false;
      return term.arguments.some(
        (value, i) => isIt(value) && isComparison(term.callee, term.callee.arguments[i].name),
      );
    });
}

/** The label and the type of each argument. */
export function inputsOf(definition: Definition): { label: string; type: TypeNode }[] {
  const names = new Names();
  const labels = chooseTexts(
    definition.arguments.map(({ name }) => names.fresh(name)),
    new Set(),
  );
  return definition.arguments.map(({ name, type }, i) => {
    const compares = type.kind === "atom" && isComparison(definition, name);
    return { label: labels[i], type: compares ? tsType`ComparisonInput` : inputType(type) };
  });
}

type Fields = readonly (Omit<Attribute, "optional"> & { optional?: boolean })[];

/** A `Shape`, unless it takes a list of `Field`s to say that a collection is optional. */
export function shapeOf(fields: Fields): Expr {
  // An object would put a name that is a number first, and has a type for a name that it inherits.
  const isPlain = fields.every(
    ({ name, type, optional }) =>
      !(optional && type.kind === "collection") && !/^\d+$/.test(name) && !(name in {}),
  );
  if (!isPlain) return fieldsOf(fields);
  return objectOf(
    fields.map(({ name, type, optional }) => [
      name,
      type.kind === "collection"
        ? shapeOf(type.attributes)
        : literal(type.kind + (optional ? "?" : "")),
    ]),
  );
}

function fieldsOf(fields: Fields): Expr {
  const print = ({ name, type, optional }: (typeof fields)[number]): Expr =>
    objectOf([
      ["name", literal(name)],
      ["type", type.kind === "collection" ? fieldsOf(type.attributes) : literal(type.kind)],
      ["optional", optional || undefined],
    ]);
  return expr`[${fields.map(print)}]`;
}
