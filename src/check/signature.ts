import type { Definition, Type } from "./definition.js";

export type Signature = Pick<Definition, "name" | "arguments">;

/** A type as it is declared, with named types written out. */
export function printType(type: Type): string {
  if (type.kind !== "collection") return type.kind;
  if (type.list) return `list(${printType(type.attributes[0].type)})`;
  return `collection(${type.attributes.map(printTyped).join(", ")})`;
}

function printTyped({ name, type }: { name: string; type: Type }): string {
  return `${name}-${printType(type)}`;
}

/** For example `among(N-dvar, Variables-collection(var-dvar), Values-list(int))`. */
export function printSignature(definition: Signature): string {
  return `${definition.name}(${definition.arguments.map(printTyped).join(", ")})`;
}
