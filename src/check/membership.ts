/** `X in S`, for every kind of `S`, and the equality of two values of any type. */
import { match, type Term } from "../syntax/terms.js";
import { eachInteger } from "./aggregates.js";
import { and, compare, forall, not, or } from "./build.js";
import { hasValue, operandsHaveValues } from "./definedness.js";
import type { Atom, Collection, Condition, Expression, IntegerSet, Value } from "./definition.js";
import { expression } from "./expressions.js";
import { isDesignator, listed, peekType, read } from "./paths.js";
import { boundItem, type Scope } from "./scope.js";
import { itemName, Selection } from "./selection.js";
import {
  asCollection,
  familyOf,
  isAtom,
  isExpression,
  isSet,
  itemType,
  describeType,
  typeOf,
} from "./types.js";
import { atomOf, elementsOf, failExpecting, isAtomPath, setOf } from "./values.js";
import { LARGEST } from "./integers.js";

function atomMembership(left: Atom, domain: Term, scope: Scope): Condition {
  const choices = elementsOf(domain);
  if (choices)
    return or(choices.map((each) => ({ kind: "sameAtom", left, right: atomOf(each, scope) })));
  const loops = new Selection(scope, "loops");
  const right = listed(domain, scope, loops);
  if (!isAtom(right)) return failExpecting("an atom", domain, describeType(typeOf(right)), scope);
  return loops.exists({ kind: "sameAtom", left, right });
}

function integerMembership(element: Expression, domain: Term, scope: Scope): Condition {
  const union = match(domain, "\\/", 2);
  if (union) return or(union.map((part) => integerMembership(element, part, scope)));
  const [low, high] = match(domain, "..", 2) ?? [];
  if (low) {
    return and([
      compare(">=", element, expression(low, scope)),
      compare("<=", element, expression(high, scope)),
    ]);
  }
  const choices = elementsOf(domain);
  if (choices?.some((choice) => choice.kind !== "integer" || Math.abs(choice.value) > LARGEST)) {
    const equals = (choice: Term): Condition =>
      isDesignator(choice, scope) || match(choice, "..", 2)
        ? integerMembership(element, choice, scope)
        : compare("=", element, expression(choice, scope));
    return or(choices.map(equals));
  }
  const type = peekType(domain, scope);
  const set = type && familyOf(type) === "set" && !isDesignator(domain, scope);
  if (choices || set) return { kind: "member", element, set: setOf(domain, scope) };
  const loops = new Selection(scope, "loops");
  return loops.exists(
    compare("=", element, eachInteger(domain, { ...scope, parameter: undefined }, loops)),
  );
}

/** Like a comparison, it is false either way if the element or a listed value is undefined. */
export function membership(term: Term, domain: Term, scope: Scope, negated = false): Condition {
  const element = isAtomPath(term, scope) ? atomOf(term, scope) : expression(term, scope);
  const among = isExpression(element)
    ? integerMembership(element, domain, scope)
    : atomMembership(element, domain, scope);
  const listed = operandsHaveValues(among, element);
  if (negated) return and([...hasValue(element), ...listed, not(among)]);
  return among.kind === "or" || among.kind === "exists" ? and([...listed, among]) : among;
}

function subset(set: IntegerSet, of: IntegerSet, scope: Scope): Condition {
  const name = scope.namer.fresh("element");
  const element: Expression = { kind: "local", name, type: { kind: "int" } };
  return { kind: "forallElements", name, set, body: { kind: "member", element, set: of } };
}

function equalCollections(left: Collection, right: Collection, scope: Scope): Condition {
  const type = itemType(left);
  const name = scope.namer.fresh(itemName(left));
  const own = boundItem(name, type);
  const index: Expression = { kind: "key", item: own.item };
  const other = { ...own, item: { kind: "indexed", collection: right, index } as const };
  const fields = type.attributes.map((each) =>
    equality(read(own, each, scope), read(other, each, scope), scope),
  );
  const sizes = compare(
    "=",
    { kind: "size", collection: left },
    { kind: "size", collection: right },
  );
  return and([sizes, forall({ name, collection: left }, and(fields))]);
}

/** Of two values of one type. */
export function equality(left: Value, right: Value, scope: Scope): Condition {
  const [first, second] = [asCollection(left), asCollection(right)];
  if (first && second) return equalCollections(first, second, scope);
  if (isExpression(left) && isExpression(right)) return compare("=", left, right);
  if (isAtom(left) && isAtom(right)) return { kind: "sameAtom", left, right };
  if (isSet(left) && isSet(right))
    return and([subset(left, right, scope), subset(right, left, scope)]);
  throw new TypeError("Values of different types are compared.");
}
