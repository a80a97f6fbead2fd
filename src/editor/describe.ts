/** Declarations as a line of text. */
import type { Declaration } from "../syntax/ast.js";
import type { Source } from "../syntax/source.js";
import { textOf } from "../syntax/terms.js";
import type { Binding } from "./names.js";
import { extentOfParts } from "./outline.js";

/** As it is declared, which needs no check. */
export function declaredSignature({ name, head, arguments: typed, source }: Declaration): string {
  const parameters = head.map((argument) => {
    const type = typed.find((it) => it.name.name === argument.name)?.type;
    return type ? `${argument.name}-${textOf(source, type)}` : argument.name;
  });
  return `${name.name}(${parameters.join(", ")})`;
}

/** `Xs-collection(x-dvar)`, or `A in Xs`. */
export function describeBinding(source: Source, { name, type = [], over = [] }: Binding): string {
  if (type.length > 0) return `${name.name}-${textOf(source, extentOfParts(type))}`;
  const origins = over.filter((it) => it.length > 0).map((it) => textOf(source, extentOfParts(it)));
  return origins.length > 0 ? `${name.name} in ${[...new Set(origins)].join(", ")}` : name.name;
}
