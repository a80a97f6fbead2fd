/** Conditions that put an item's value in a class of constants. */
import type { Facts } from "../../analysis/facts.js";
import { separate } from "../../analysis/linear.js";
import * as terms from "../../analysis/terms.js";
import type { Binder, Condition, Expression } from "../../check/definition.js";
import type { Scope } from "../../code/scope.js";
import { asInterval } from "../../code/supports.js";
import { countOf, setOf } from "../../code/tables.js";
import { expr, type Expr } from "../../tree/index.js";

/** An array with an entry for each item. */
export function mapItems(scope: Scope, binder: Binder, entry: (scope: Scope) => Expr): Expr {
  const index = scope.identifier(binder.name);
  const code = entry(scope.at(binder, index));

  return expr`Array.from({ length: ${countOf(scope, binder.collection)} }, (_, ${index}) => ${code})`;
}

/** The values of a key that belong to the item of a `forEach`. */
export interface ValueClass {
  readonly key: Expression;
  /** An array of pairs, in the scope of that item. */
  ranges(scope: Scope): Expr;
  /** No value belongs to two items. */
  readonly disjoint: boolean;
}

export function valueClassOf(
  member: Condition,
  item: Binder,
  owner: Binder,
  facts: Facts,
): ValueClass | undefined {
  const isKey = (key: Expression): boolean => !terms.mentions(key, owner.name);
  const isListed = (term: terms.Term): boolean =>
    !terms.isVariable(term) && !terms.mentions(term, item.name);
  const interval = asInterval(member);
  if (interval && isKey(interval.x) && isListed(interval.low) && isListed(interval.high)) {
    const ranges = (scope: Scope): Expr =>
      expr`[[${scope.value(interval.low)}, ${scope.value(interval.high)}]]`;
    return { key: interval.x, ranges, disjoint: false };
  }
  if (member.kind === "member" && isKey(member.element) && isListed(member.set)) {
    const ranges = (scope: Scope): Expr =>
      expr`Array.from(${setOf(scope, member.set)}.values, (v) => [v, v])`;
    return { key: member.element, ranges, disjoint: false };
  }
  const equality = member.kind === "exists" ? member.body : member;
  if (equality.kind !== "compare" || equality.operator !== "=") return undefined;
  const sides = separate(equality, item.name, owner.name);
  if (!sides || !isListed(sides.second)) return undefined;
  const range = (scope: Scope): Expr => {
    const listed = scope.value(sides.second);
    return expr`[${listed}, ${listed}]`;
  };
  if (member.kind !== "exists") {
    const disjoint = facts.areDistinct(owner, [sides.second]);
    return { key: sides.first, ranges: (scope) => expr`[${range(scope)}]`, disjoint };
  }
  const { binder } = member;
  if (!isListed(binder.collection) || terms.mentions(sides.first, binder.name)) return undefined;
  const ranges = (scope: Scope): Expr => mapItems(scope, binder, range);
  return { key: sides.first, ranges, disjoint: false };
}
