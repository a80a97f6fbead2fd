/** Code that subscribes a propagator to what some terms say of every item. */
import { dependenciesOf, rootOf } from "../analysis/dependencies.js";
import { renameItem, sameTerm, type Term } from "../analysis/terms.js";
import type { Binder } from "../check/definition.js";
import { lines, uniqueCode, type Operand, type Stmts } from "../tree/index.js";
import type { Scope } from "./scope.js";
import { eachItem } from "./tables.js";
import { watchDependency } from "./watch.js";

/** Statements that watch whole domains, without tags. The terms may mention the binders' items. */
export function watchItems(
  scope: Scope,
  binders: readonly Binder[],
  terms: readonly Term[],
  propagator: Operand,
): Stmts {
  const firstAlike = ({ collection }: Binder): string =>
    binders.filter((other) => sameTerm(other.collection, collection))[0].name;
  const merged = binders.reduce((all, b) => renameItem(all, b.name, firstAlike(b)), terms);
  const statements = merged.flatMap(dependenciesOf).map((dependency) => {
    const binder = binders.find(({ name }) => name === rootOf(dependency));
    const watchIn = (inner: Scope): Stmts =>
      watchDependency(inner, dependency, propagator, { events: "ON_DOMAIN" });
    return binder ? eachItem(scope, binder, watchIn) : watchIn(scope);
  });
  return lines(uniqueCode(statements));
}
