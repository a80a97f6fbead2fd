/** Membership in a set, however it is written. */
import { bound } from "../analysis/build.js";
import { separate } from "../analysis/linear.js";
import { negate } from "../analysis/normalise.js";
import { freeNames, isPlainVariable, isVariable, keyOf } from "../analysis/terms.js";
import type { Binder, Condition, Expression } from "../check/definition.js";
import { expr, stmts, type Expr } from "../tree/index.js";
import type { Scope } from "./scope.js";
import { setOf, stored, tableOf } from "./tables.js";

export interface Membership {
  readonly element: Expression;
  /** A `SetDomain`. */
  readonly set: Expr;
  readonly negated: boolean;
}

/** Equality with some item's constant attribute is membership in a set that is built once. */
function inColumn(scope: Scope, binder: Binder, body: Condition): Membership | undefined {
  const { collection } = binder;
  if (body.kind !== "compare" || body.operator !== "=" || !scope.isClosed(collection))
    return undefined;
  const sides = separate(body, binder.name, "");
  const listed = sides?.first;
  if (!sides || listed?.kind !== "attribute" || isVariable(listed)) return undefined;
  if (keyOf(listed.item) !== keyOf(bound(binder.name))) return undefined;
  if (freeNames(sides.second).includes(binder.name)) return undefined;
  const column = tableOf(scope, collection).column(listed.name);
  const set = scope.unit.constant(
    `${collection.name ?? "listed"} set`,
    expr`SetDomain.constant(store, ${column})`,
  );
  return { element: sides.second, set, negated: false };
}

export function asMembership(scope: Scope, condition: Condition): Membership | undefined {
  if (condition.kind === "member") {
    return { element: condition.element, set: setOf(scope, condition.set), negated: false };
  }
  if (condition.kind === "exists") return inColumn(scope, condition.binder, condition.body);
  if (condition.kind !== "not" && condition.kind !== "forall") return undefined;
  const opposite = negate(condition);
  const found =
    opposite.kind === "member" || opposite.kind === "exists"
      ? asMembership(scope, opposite)
      : undefined;
  return found && { ...found, negated: true };
}

export function membershipStatus(outer: Scope, condition: Condition, membership: Membership): Expr {
  const { element, set, negated } = membership;
  let status: Expr;
  if (!isVariable(element)) status = expr`${set}.statusOf(${outer.value(element)})`;
  else if (isPlainVariable(element)) status = expr`${set}.status(${stored(outer, element)})`;
  else {
    status = outer.helper(condition, { hint: "member status", returns: "Status" }, (scope) => {
      const { setup, min, max } = scope.bounds(element);
      return stmts`
        ${setup}
        return ${asMembership(scope, condition)?.set}.statusOfRange(${min}, ${max});`;
    });
  }
  return negated ? expr`HOLDS - ${status}` : status;
}

export function enforceMembership(
  outer: Scope,
  condition: Condition,
  membership: Membership,
): Expr {
  const { element, set, negated } = membership;
  const decide = negated ? "exclude" : "include";
  if (!isVariable(element)) return expr`${set}.${decide}(${outer.value(element)})`;
  if (isPlainVariable(element))
    return expr`${set}.${negated ? "refute" : "enforce"}(${stored(outer, element)})`;
  return outer.helper(condition, { hint: "enforce member", returns: "boolean" }, (scope) => {
    const { setup, min, max } = scope.bounds(element);
    const own = asMembership(scope, condition)?.set;
    const otherwise = negated ? true : expr`${own}.statusOfRange(${min}, ${max}) !== FAILS`;
    return stmts`
      ${setup}
      return ${min} === ${max} ? ${own}.${decide}(${min}) : ${otherwise};`;
  });
}
