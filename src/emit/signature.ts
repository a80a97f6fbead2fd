/** The arguments of a constraint: as users pass them, and as the runtime reads them. */
import { subterms } from "../analysis/terms.js";
import type { Attribute, Condition, Definition, Type } from "../check/definition.js";
import { Names } from "../code/names.js";
import { objectOf, propertyName, quote, type Code } from "../code/text.js";

function inputType(type: Type): Code {
  switch (type.kind) {
    case "int":
      return "number";
    case "dvar":
      return "IntInput";
    case "atom":
      return "string";
    case "sint":
      return "readonly number[]";
    case "svar":
      return "SetInput";
    case "collection": {
      const { attributes, list } = type;
      const fields = attributes.map(
        (a) => `${propertyName(a.name)}${a.optional ? "?" : ""}: ${inputType(a.type)}`,
      );
      const item = fields.length > 0 ? `{ ${fields.join("; ")} }` : "object";
      if (attributes.length !== 1) return `readonly ${item}[]`;
      const bare = inputType(attributes[0].type);
      return `readonly (${list ? bare : `${bare} | ${item}`})[]`;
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

/** A labelled tuple. */
export function inputsType(definition: Definition): Code {
  const names = new Names();
  const elements = definition.arguments.map(({ name, type }) => {
    const compares = type.kind === "atom" && isComparison(definition, name);
    return `${names.of(`input ${name}`, name)}: ${compares ? "ComparisonInput" : inputType(type)}`;
  });
  return Names.tidy("")(`[${elements.join(", ")}]`);
}

/** A list of `Field`s. */
export function fieldsOf(
  fields: readonly (Omit<Attribute, "optional"> & { optional?: boolean })[],
): Code {
  const print = ({ name, type, optional }: (typeof fields)[number]): Code =>
    objectOf([
      ["name", quote(name)],
      ["type", type.kind === "collection" ? fieldsOf(type.attributes) : quote(type.kind)],
      ...(optional ? [["optional", "true"] as const] : []),
    ]);
  return `[${fields.map(print).join(", ")}]`;
}
