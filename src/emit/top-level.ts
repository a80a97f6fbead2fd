/** Adds a function of `store` and `args` to a module. */
import type { Binder } from "../check/definition.js";
import { scopeOf } from "../code/fragments.js";
import type { Scope } from "../code/scope.js";
import { Unit, type ModuleContext, type Parameter } from "../code/unit.js";
import { expr, type Name, type Stmts, type TypeNode } from "../tree/index.js";

export interface Outline {
  readonly name: Name;
  readonly returns: TypeNode | string;
  readonly doc?: string;
  /** Without it, the function has no `full` parameter. */
  readonly hasStrength?: boolean;
  /** The item of a `forEach`, whose position is the last parameter. */
  readonly item?: Binder;
  /** It seldom needs the store, which therefore comes second. */
  readonly argsFirst?: boolean;
}

export function topScope(
  module: ModuleContext,
  { hasStrength, item }: Partial<Outline> = {},
): Scope {
  const scope = scopeOf(new Unit(module, hasStrength ? expr`full` : expr`true`));
  if (!item) return scope;
  const index = scope.identifier(item.name);
  return scope.bind(item.name, { kind: "item", collection: item.collection, index, ambient: true });
}

export function addFunction(
  module: ModuleContext,
  outline: Outline,
  emit: (scope: Scope) => Stmts,
): Name {
  const { name, returns, doc, hasStrength, item, argsFirst } = outline;
  const scope = topScope(module, outline);
  const parameters: Parameter[] = [
    ["store", "Store"],
    ["args", "Arguments"],
  ];
  if (argsFirst) parameters.reverse();
  if (hasStrength) parameters.push(["full", "boolean"]);
  if (item) parameters.push([scope.identifier(item.name), "number"]);
  scope.unit.finish(name, { doc, parameters, returns, body: emit(scope) });
  return name;
}
