/** The TypeScript types in which generated code holds its arguments. */
import type { Type } from "../check/definition.js";
import { propertyName, type Code } from "./text.js";

export function isNumeric(type: Type): boolean {
  return type.kind === "int" || type.kind === "dvar";
}

export function storedType(type: Type): Code {
  switch (type.kind) {
    case "int":
      return "number";
    case "dvar":
      return "Var";
    case "atom":
      return "string";
    case "sint":
    case "svar":
      return "SetDomain";
    case "collection": {
      const columns = type.attributes.map(({ name, type: cell }) => {
        const column = isNumeric(cell) ? "Int32Array" : `readonly ${storedType(cell)}[]`;
        return `${propertyName(name)}: ${column}`;
      });
      return `Table<${columns.length > 0 ? `{ ${columns.join("; ")} }` : "object"}>`;
    }
  }
}
