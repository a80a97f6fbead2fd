/** What may stand where an integer is needed. */
import { fail } from "../syntax/diagnostic.js";
import type { Term } from "../syntax/terms.js";
import type { Expression } from "./definition.js";
import { readExpression } from "./scope.js";
import { selectItem, settle } from "./paths.js";
import { show, type Meaning, type Scope } from "./scope.js";
import { asCollection, describeType, isExpression, isSet, itemType, typeOf } from "./types.js";
import { isVariable } from "./variables.js";

export const LARGEST = 2 ** 30 - 1;

export const extremes: ReadonlyMap<string, number> = new Map([
  ["minint", -LARGEST],
  ["maxint", LARGEST],
  ["inf", -LARGEST],
  ["sup", LARGEST],
]);

/** In a restriction, a set or a list stands for each of its elements. */
export function asExpression(given: Meaning, at: Term, scope: Scope): Expression {
  const meaning = settle(given, at, scope);
  const text = (): string => show(scope, at);
  if (meaning.kind === "item") {
    const example = text().replace(/`$/, `.${meaning.type.attributes.at(0)?.name ?? "key"}\``);
    fail(
      at,
      `${text()} is an item, but an integer is needed.`,
      `Name an attribute, as in ${example}.`,
    );
  }
  const type = typeOf(meaning);
  const collection = asCollection(meaning);
  if (scope.selection && collection && itemType(collection).list) {
    return asExpression(selectItem(collection, at, scope), at, scope);
  }
  if (scope.selection?.form === "quantifiers" && isSet(meaning))
    return scope.selection.selectElement(meaning, at);
  if (isExpression(meaning)) return meaning;
  const hint = collection
    ? "`size(...)` is its size."
    : isSet(meaning)
      ? "`card(...)` is its size."
      : undefined;
  return fail(at, `${text()} is ${describeType(type)}, but an integer is needed.`, hint);
}

/** An expression that is known when the constraint is posted. */
export function constant(term: Term, scope: Scope, what: string): Expression {
  const value = readExpression(term, { ...scope, parameter: undefined });
  if (!isVariable(value)) return value;
  return fail(term, `${what} must be a constant, but ${show(scope, term)} is a variable.`);
}
