/** The function that finds the first broken precondition. */
import { normalise } from "../analysis/normalise.js";
import { freeNames, isReference, subterms, uniqueTerms, type Term } from "../analysis/terms.js";
import type { Condition, Definition, Restriction } from "../check/definition.js";
import { scanTuples } from "../code/ground.js";
import type { Scope } from "../code/scope.js";
import { atomOf, eachItem, locate } from "../code/tables.js";
import { expr, isTrue, literal, plus, stmts } from "../tree/index.js";
import type { Expr, Stmts } from "../tree/index.js";

/** The integers and atoms that a condition reads from the items in scope. */
function valuesRead(scope: Scope, condition: Term, items: readonly string[]): Expr[] {
  return uniqueTerms(subterms(condition)).flatMap((term) => {
    if (!freeNames(term).every((name) => items.includes(name))) return [];
    if (term.kind === "size") return [scope.value(term)];
    if (!isReference(term) || (term.kind === "attribute" && term.item.kind === "indexed"))
      return [];
    if (term.type.kind === "int") return [scope.value(term)];
    return term.type.kind === "atom" ? [atomOf(scope, term)] : [];
  });
}

function findBreach(outer: Scope, restriction: Restriction): Stmts {
  const argument = subterms(restriction.condition).find((term) => term.kind === "argument");
  const report = (scope: Scope, items: readonly string[], values: readonly Expr[]): Stmts => {
    const keys = items.map((name) => plus(locate(scope, { kind: "bound", name }).index, 1));
    const [where, what] = [
      keys.length > 0 && expr`[${keys}]`,
      values.length + keys.length > 0 && expr`[${values}]`,
    ];
    const subject = argument ? literal(argument.name) : what ? expr`undefined` : undefined;
    return stmts`return broken(${literal(restriction.text)}, ${subject}, ${what || undefined}, ${where || undefined});`;
  };
  const visit = (scope: Scope, condition: Condition, items: readonly string[]): Stmts => {
    switch (condition.kind) {
      case "forall": {
        const { binder, body } = condition;
        return eachItem(scope, binder, (inner) => visit(inner, body, [...items, binder.name]));
      }
      case "distinct":
      case "ordered": {
        const all = [...items, ...condition.binders.map(({ name }) => name)];
        return scanTuples(scope, condition, (inner, values) => report(inner, all, values));
      }
      default: {
        const holds = scope.test(normalise(condition));
        return isTrue(holds)
          ? []
          : stmts`if (!${holds}) ${report(scope, items, valuesRead(scope, condition, items))}`;
      }
    }
  };
  return visit(outer, restriction.condition, []);
}

/** Statements that return a `Violation` if there is one. */
export function emitViolation(scope: Scope, { restrictions }: Definition): Stmts {
  const preconditions = restrictions.filter(({ precondition }) => precondition);
  return preconditions.flatMap((restriction) => findBreach(scope, restriction));
}
