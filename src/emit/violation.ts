/** The function that finds the first broken precondition. */
import { normalise } from "../analysis/normalise.js";
import { freeNames, isReference, subterms, uniqueTerms, type Term } from "../analysis/terms.js";
import type { Condition, Definition, Restriction } from "../check/definition.js";
import { scanTuples, test, value } from "../code/ground.js";
import type { Scope } from "../code/scope.js";
import { atomOf, eachItem, locate } from "../code/tables.js";
import { lines, objectOf, plus, quote, type Code } from "../code/text.js";

/** The integers and atoms that a condition reads from the items in scope. */
function valuesRead(scope: Scope, condition: Term, items: readonly string[]): Code[] {
  return uniqueTerms(subterms(condition)).flatMap((term) => {
    if (!freeNames(term).every((name) => items.includes(name))) return [];
    if (term.kind === "size") return [value(scope, term)];
    if (!isReference(term) || (term.kind === "attribute" && term.item.kind === "indexed"))
      return [];
    if (term.type.kind === "int") return [value(scope, term)];
    return term.type.kind === "atom" ? [atomOf(scope, term)] : [];
  });
}

function findBreach(outer: Scope, restriction: Restriction): Code {
  const argument = subterms(restriction.condition).find((term) => term.kind === "argument");
  const report = (scope: Scope, items: readonly string[], values: readonly Code[]): Code => {
    const keys = items.map((name) => plus(locate(scope, { kind: "bound", name }).index, 1));
    const fields: [string, Code][] = [["restriction", quote(restriction.text)]];
    if (argument) fields.push(["argument", quote(argument.name)]);
    if (keys.length > 0) fields.push(["items", `[${keys.join(", ")}]`]);
    if (values.length > 0) fields.push(["values", `[${values.join(", ")}]`]);
    return `return ${objectOf(fields)};`;
  };
  const visit = (scope: Scope, condition: Condition, items: readonly string[]): Code => {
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
        const holds = test(scope, normalise(condition));
        return holds === "true"
          ? ""
          : `if (!(${holds})) ${report(scope, items, valuesRead(scope, condition, items))}`;
      }
    }
  };
  return visit(outer, restriction.condition, []);
}

export function emitViolation(scope: Scope, { restrictions }: Definition): Code {
  const preconditions = restrictions.filter(({ precondition }) => precondition);
  return lines(
    ...preconditions.map((restriction) => findBreach(scope, restriction)),
    "return undefined;",
  );
}
