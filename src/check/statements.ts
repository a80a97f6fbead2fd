/** The conditions that speak of a whole collection: `distinct`, `required` and their kin. */
import { fail } from "../syntax/diagnostic.js";
import {
  argumentsOf,
  compound,
  match,
  oneOrMany,
  type Compound,
  type Term,
} from "../syntax/terms.js";
import { failSelector, refuseSelector } from "./aggregates.js";
import { and, compare, not, or } from "./build.js";
import { collectionOf } from "./collections.js";
import type { Attribute, Condition, Expression, Value } from "./definition.js";
import { equality } from "./membership.js";
import {
  attributeOf,
  designated,
  findAttribute,
  isDesignator,
  itemIn,
  ownerOf,
  read,
  selectItem,
} from "./paths.js";
import { show, type Scope, type TypedItem } from "./scope.js";
import { Selection } from "./selection.js";
import { asCollection, describeType, isExpression, typeOf } from "./types.js";
import { failExpecting } from "./values.js";
import { asExpression } from "./integers.js";

/** The values that one item contributes. With no attribute named, all of them count. */
function tuple(term: Compound, scope: Scope, loops: Selection): Value[] {
  const { name } = term.functor;
  const [first, attributes] = argumentsOf(
    term,
    `${name}(Collection/attribute)`,
    `${name}(Collection, Attributes)`,
  );
  const [owner, several] = match(first, "/", 2) ?? [];
  if (!attributes && several?.kind === "list")
    return tuple({ ...term, args: [owner, several] }, scope, loops);
  if (!attributes && isDesignator(first, scope)) return [designated(first, scope, loops)];
  refuseSelector(first, scope, name);
  const item = itemIn(collectionOf(first, scope), loops, first);
  const names = attributes ? oneOrMany(attributes) : [];
  if (names.length > 0) return names.map((each) => attributeOf(item, each, scope));
  return item.type.attributes.map((each) => read(item, each, scope));
}

export function distinct(term: Compound, scope: Scope): Condition {
  const loops = new Selection(scope, "loops");
  const values = tuple(term, scope, loops);
  if (values.every(isExpression)) return { kind: "distinct", ...loops.loops(), values };
  // Sets, atoms and collections are compared pair by pair.
  const others = new Selection(scope, "loops");
  const otherValues = tuple(term, scope, others);
  const key = (name: string): Expression => ({ kind: "key", item: { kind: "bound", name } });
  const sameItem = loops.binders.map(({ name }, depth) =>
    compare("=", key(name), key(others.binders[depth].name)),
  );
  const equal = values.map((value, column) => equality(value, otherValues[column], scope));
  return loops.forAll(others.forAll(or([and(sameItem), not(and(equal))])));
}

export function increasingSequence(term: Compound, scope: Scope): Condition {
  const loops = new Selection(scope, "loops");
  const values = tuple(term, scope, loops).map((value) =>
    asExpression(value, term.args[term.args.length - 1], { ...scope, selection: undefined }),
  );
  return { kind: "ordered", operator: "<", ...loops.loops(), values };
}

export function orderedSizes(operator: "=" | ">=", term: Compound, scope: Scope): Condition {
  const loops = new Selection(scope, "loops");
  const at = term.args[term.args.length - 1];
  const values = tuple(term, scope, loops).map((value): Expression => {
    if (!asCollection(value) && match(at, ".", 2)) failSelector(at, scope, term.functor.name);
    const collection =
      asCollection(value) ?? failExpecting("a collection", at, describeType(typeOf(value)), scope);
    return { kind: "size", collection };
  });
  return { kind: "ordered", operator, ...loops.loops(), values };
}

interface Wanted {
  readonly item: TypedItem;
  readonly attributes: readonly Attribute[];
  readonly at: Term;
}

function attributesIn(collection: Term, names: Term, scope: Scope): Wanted {
  const item = selectItem(collectionOf(collection, scope), collection, scope);
  const attributes = oneOrMany(names).map((name) => findAttribute(item.type, name));
  return { item, attributes: [...new Set(attributes)], at: collection };
}

function selectedAttribute(first: Term, user: string, scope: Scope): Wanted {
  const [base, name] = match(first, ".", 2) ?? [];
  if (!base) {
    const text = show(scope, first);
    const hint = `Write ${match(first, "/", 2) ? text.replaceAll("/", ".") : "`Collection.attribute`"}.`;
    fail(first, `\`${user}\` needs a selector, but ${text} is not one.`, hint);
  }
  const item = ownerOf(base, name, scope);
  return { item, attributes: [findAttribute(item.type, name)], at: first };
}

export function requiredAttributes(term: Compound, scope: Scope): Wanted[] {
  const [first, names] = argumentsOf(
    term,
    "required(Collection.attribute)",
    "required(Collection, Attributes)",
  );
  if (names) return [attributesIn(first, names, scope)];
  return oneOrMany(first).map((each) => selectedAttribute(each, "required", scope));
}

/** `[C.a, C.b]` */
function attributesOfOneItem(term: Term, scope: Scope): Wanted {
  const all = oneOrMany(term).map((each) => selectedAttribute(each, "require_at_least", scope));
  if (all.length === 0) fail(term, "Expected at least one selector.");
  const odd = all.find(({ item }) => item.type !== all[0].item.type);
  if (odd)
    fail(odd.at, "The attributes to count belong to one collection, but this is of another.");
  return { ...all[0], attributes: [...new Set(all.flatMap(({ attributes }) => attributes))] };
}

function given({ item: { item }, attributes, at }: Wanted, count: number): Condition {
  if (item.kind !== "bound") fail(at, "Only a selector can be required, not an indexed item.");
  return { kind: "given", item: item.name, attributes: attributes.map(({ name }) => name), count };
}

/** `required` inside another condition is a test. On its own it is part of the type. */
export function required(term: Compound, scope: Scope): Condition {
  return and(requiredAttributes(term, scope).map((each) => given(each, each.attributes.length)));
}

export function requireAtLeast(term: Compound, scope: Scope): Condition {
  const [count, collection, names] = argumentsOf(
    term,
    "require_at_least(Count, Collection, Attributes)",
    "require_at_least(Count, Selectors)",
  );
  const wanted = names
    ? attributesIn(collection, names, scope)
    : attributesOfOneItem(collection, scope);
  const most = wanted.attributes.length;
  if (count.kind !== "integer" || count.value < 0 || count.value > most) {
    fail(count, `Expected a number from 0 to ${most}, the number of attributes.`);
  }
  return given(wanted, count.value);
}

/** The element and the domain of `in_list`, `in_attr`, `in_set`, `in` or `not_in`. */
export function membershipOperands(term: Compound): readonly Term[] {
  const { name } = term.functor;
  if (name === "in_attr") {
    const [left, own, right, other] = argumentsOf(
      term,
      "in_attr(Collection, attribute, Other, attribute)",
      "in_attr(Collection.attribute, Other/attribute)",
    );
    if (!right) return [left, own];
    return [
      compound(".", [left, own], { ...left, end: own.end }),
      compound("/", [right, other], { ...right, end: other.end }),
    ];
  }
  const long = name === "in_list" ? "in_list(Collection, attribute, List)" : `${name}(X, Low, Up)`;
  const [first, second, third] = argumentsOf(term, `${name}(X, Values)`, long);
  if (!third) return [first, second];
  return name === "in_list"
    ? [compound(".", [first, second], { ...first, end: second.end }), third]
    : [first, compound("..", [second, third], term)];
}
