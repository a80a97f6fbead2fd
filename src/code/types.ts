/** The TypeScript types in which generated code holds its arguments. */
import type { Type } from "../check/definition.js";
import { tsType, type TypeNode } from "../tree/index.js";

export function isNumeric(type: Type): boolean {
  return type.kind === "int" || type.kind === "dvar";
}

export function storedType(type: Type): TypeNode {
  switch (type.kind) {
    case "int":
      return tsType`number`;
    case "dvar":
      return tsType`Var`;
    case "atom":
      return tsType`string`;
    case "sint":
    case "svar":
      return tsType`SetDomain`;
    case "collection": {
      const fields = type.attributes.map(({ name, type: cell }) => {
        return { kind: "fieldType", key: name, optional: false, type: columnType(cell) } as const;
      });
      return tsType`Table<${{ kind: "objectType", fields }}>`;
    }
  }
}

export function columnType(cell: Type): TypeNode {
  return isNumeric(cell) ? tsType`Int32Array` : tsType`readonly ${storedType(cell)}[]`;
}
