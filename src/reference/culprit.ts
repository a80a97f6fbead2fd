/** Says where, and with what values, a restriction fails. */
import type { Binder, Collection, Condition, Expression } from "../check/definition.js";
import { findClash, isTrue } from "./conditions.js";
import { show } from "./data.js";
import type { Scope } from "./data.js";
import { integerOf, iterate, setOf, valueOf } from "./terms.js";
import { operatorOf } from "./calls.js";

/** A phrase such as "item 2 of Table: 5 <= 3 is false"; empty if there is nothing to add. */
export function describeFailure(
  condition: Condition,
  scope: Scope,
  outer: readonly Binder[] = [],
): string {
  const at = (detail: string, inner = scope, binders = outer): string =>
    [placeOf(binders, inner), detail].filter((part) => part !== "").join(": ");
  const shown = (expression: Expression): string =>
    String(integerOf(expression, scope) ?? "undefined");
  switch (condition.kind) {
    case "and": {
      const failed = condition.operands.find((operand) => !isTrue(operand, scope));
      return failed ? describeFailure(failed, scope, outer) : at("");
    }
    case "forall": {
      const { binder, body } = condition;
      const inner = iterate({ binders: [binder] }, scope).find((turn) => !isTrue(body, turn));
      return inner ? describeFailure(body, inner, [...outer, binder]) : at("");
    }
    case "forallElements": {
      const inner = [...(setOf(condition.set, scope) ?? [])]
        .map((element) => scope.withLocal(condition.name, element))
        .find((turn) => !isTrue(condition.body, turn));
      return inner ? describeFailure(condition.body, inner, outer) : at("");
    }
    case "distinct":
    case "ordered": {
      const clash = findClash(condition, scope);
      if (!clash) return at("");
      const fault =
        condition.kind === "distinct" ? "is repeated" : "does not follow the item before";
      const detail = `${clash.tuple.map(show).join(", ")} ${fault}`;
      return at(detail, clash.scope, [...outer, ...condition.binders]);
    }
    case "compare": {
      const operator = (operatorOf(condition, scope) ?? "?")
        .replace("<=", "=<")
        .replace("!=", "=\\=");
      return at(`${shown(condition.left)} ${operator} ${shown(condition.right)} is false`);
    }
    case "member":
      return at(`${shown(condition.element)} is not in ${show(valueOf(condition.set, scope))}`);
    case "given":
      return at(`fewer than ${condition.count} of ${condition.attributes.join(", ")} are given`);
    default:
      return at("");
  }
}

/** "item 2 of Vectors, item 1 of vec" */
function placeOf(binders: readonly Binder[], scope: Scope): string {
  return binders
    .map(({ name, collection }) => `item ${scope.item(name).key} of ${collectionName(collection)}`)
    .join(", ");
}

export function collectionName(collection: Collection): string {
  return collection.name ?? "the inline collection";
}
