/** Makes one collection of the rows that give its items. */
import { fail } from "../syntax/diagnostic.js";
import type { Term } from "../syntax/terms.js";
import type { CollectionType, Comprehension, Loops, Type, Value } from "./definition.js";
import { read } from "./paths.js";
import type { Scope, TypedItem } from "./scope.js";
import { commonType, describeType, familyOf } from "./types.js";
import { noteRead, typeOf } from "./types.js";

/** A part of a comprehension, whose values are not yet in order. */
export interface Row extends Loops {
  readonly fields: ReadonlyMap<string, Value>;
  readonly at: Term;
}

/** No attribute of a comprehension is optional, at any depth. */
function complete(type: Type): Type {
  if (type.kind !== "collection") return type;
  const attributes = type.attributes.map((attribute) => {
    noteRead(attribute);
    return { name: attribute.name, type: complete(attribute.type), optional: false };
  });
  return { ...type, attributes };
}

/** The type follows from the values: an attribute is a variable just if one of them is. */
export function assemble(
  rows: readonly Row[],
  declared: CollectionType | undefined,
): Comprehension {
  const names = rows.length > 0 ? [...rows[0].fields.keys()] : [];
  const parts = rows.map(({ fields, at, ...loops }) => {
    const odd =
      names.find((name) => !fields.has(name)) ??
      [...fields.keys()].find((name) => !rows[0].fields.has(name));
    if (odd !== undefined) fail(at, `Some items of this collection lack \`${odd}\`.`);
    return { ...loops, values: names.flatMap((name) => fields.get(name) ?? []) };
  });
  const attributes = names.map((name, column) => {
    const types = parts.map(({ values }) => typeOf(values[column]));
    const odd = types.findIndex((type) => familyOf(type) !== familyOf(types[0]));
    if (odd >= 0)
      fail(
        rows[odd].at,
        `\`${name}\` is ${describeType(types[0])} in the first item, but not here.`,
      );
    return { name, type: complete(commonType(types)), optional: false };
  });
  const list = declared?.list && names.length === 1 && names[0] === "value";
  const type =
    rows.length === 0 && declared ? complete(declared) : { attributes, ...(list && { list }) };
  return { kind: "comprehension", type: { attributes, ...type, kind: "collection" }, parts };
}

export function fieldsOfItem(item: TypedItem, scope: Scope): Map<string, Value> {
  return new Map(item.type.attributes.map((each) => [each.name, read(item, each, scope)]));
}
