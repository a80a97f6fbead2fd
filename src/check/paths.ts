/** Names, selectors (`Coll.attr`), indexing (`Coll@(I)`) and designators (`Coll/attr`). */
import { fail } from "../syntax/diagnostic.js";
import { suggest } from "../syntax/suggest.js";
import { isName, match, type Term } from "../syntax/terms.js";
import type {
  Attribute,
  Collection,
  CollectionType,
  Reference,
  Type,
  Value,
} from "./definition.js";
import {
  readExpression,
  readCollection,
  isDeclared,
  lookUp,
  meaningOf,
  show,
  type Meaning,
  type Scope,
  type TypedItem,
} from "./scope.js";
import type { Selection } from "./selection.js";
import {
  asCollection,
  attributeNamed,
  describeType,
  familyOf,
  itemType,
  noteRead,
  typeOf,
} from "./types.js";
import { hasVariableIndex } from "./variables.js";

/** The paper writes `{A}.index` for `A.index`. */
function unwrap(term: Term): Term {
  const only = term.kind === "braces" && term.rows.length === 1 && term.rows[0].length === 1;
  return only && isName(term.rows[0][0]) ? term.rows[0][0] : term;
}

export function isPath(term: Term, scope: Scope): boolean {
  if (isName(term)) return term.kind === "variable" || isDeclared(term.name, scope);
  const [, attribute] = match(term, ".", 2) ?? [];
  return attribute ? attribute.kind !== "compound" : match(term, "@", 2) !== undefined;
}

const elementType = (type: Type | undefined): Type | undefined =>
  type?.kind === "collection" && type.list ? type.attributes[0].type : type;

/** The type of a path or a designator, found without checking it. An item has its collection's. */
export function peekType(term: Term, scope: Scope): Type | undefined {
  if (isName(term)) {
    const meaning = meaningOf(term.name, scope);
    return meaning?.kind === "item" ? elementType(meaning.type) : meaning && typeOf(meaning);
  }
  const [whole] = match(term, "slice", 3) ?? [];
  if (whole) return isDesignator(whole, scope) ? undefined : peekType(whole, scope);
  const [indexed] = match(term, "@", 2) ?? [];
  if (indexed) return elementType(peekType(indexed, scope));
  const [base, attribute] = match(term, ".", 2) ?? match(term, "/", 2) ?? [];
  if (!base || !isName(attribute)) return undefined;
  const type = elementType(peekType(unwrap(base), scope));
  if (type?.kind !== "collection") return undefined;
  const key: Type | undefined = attribute.name === "key" ? { kind: "int" } : undefined;
  return attributeNamed(type, attribute.name)?.type ?? key;
}

/** An end, a quantified item or an indexed one. */
export function isItem(term: Term, scope: Scope): boolean {
  const inner = unwrap(term);
  if (isName(inner)) return meaningOf(inner.name, scope)?.kind === "item";
  return match(inner, "@", 2) !== undefined;
}

export function isCollectionTerm(term: Term, scope: Scope): boolean {
  const written =
    term.kind === "list" ||
    term.kind === "braces" ||
    match(term, "derived") ||
    match(term, "slice");
  return Boolean(written) || peekType(term, scope)?.kind === "collection";
}

export function isDesignator(term: Term, scope: Scope): boolean {
  const [base, attribute] = match(term, "/", 2) ?? [];
  if (attribute?.kind !== "atom") return false;
  return isDesignator(base, scope) || isCollectionTerm(base, scope);
}

export function findAttribute(type: CollectionType, term: Term): Attribute {
  if (!isName(term)) fail(term, "Expected the name of an attribute.");
  if (term.name === "key") fail(term, "Every item has `key` already: its position.");
  const names = type.attributes.map((attribute) => attribute.name);
  return (
    attributeNamed(type, term.name) ??
    fail(
      term,
      `Unknown attribute \`${term.name}\`.`,
      suggest(term.name, [...names, "key"], "The attributes are"),
    )
  );
}

export function read({ item }: TypedItem, attribute: Attribute, scope: Scope): Reference {
  const { name, type, optional } = attribute;
  const mayLack = optional && type.kind !== "dvar" && item.kind === "bound";
  if (!mayLack || !scope.skipping?.get(item.name)?.skipWithout(item.name, attribute))
    noteRead(attribute);
  return { kind: "attribute", item, name, type };
}

function reach(item: TypedItem, attribute: Attribute, at: Term, scope: Scope): Value {
  if (hasVariableIndex(item.item) && familyOf(attribute.type) !== "integer") {
    fail(
      at,
      `An index that is a variable reaches only integers, not ${describeType(attribute.type)}.`,
    );
  }
  return read(item, attribute, scope);
}

/** The item of a list stands for its value. */
export function settle(meaning: Meaning, at: Term, scope: Scope): Meaning {
  if (meaning.kind !== "item" || !meaning.type.list) return meaning;
  return reach(meaning, meaning.type.attributes[0], at, scope);
}

export function attributeOf(item: TypedItem, term: Term, scope: Scope): Value {
  if (isName(term) && term.name === "key") return { kind: "key", item: item.item };
  return reach(item, findAttribute(item.type, term), term, scope);
}

export function itemIn(collection: Collection, selection: Selection, at: Term): TypedItem {
  return { kind: "item", item: selection.select(collection, at), type: itemType(collection) };
}

/** The item that a selector on `meaning` speaks of. */
export function selectItem(meaning: Meaning, at: Term, scope: Scope): TypedItem {
  if (meaning.kind === "item") return meaning;
  const collection =
    asCollection(meaning) ??
    fail(at, `${show(scope, at)} is ${describeType(typeOf(meaning))}, which has no attributes.`);
  const { selection } = scope;
  const inner =
    collection.kind === "comprehension" ? !collection.name : collection.kind !== "argument";
  if (!selection || (selection.form === "inner" && !inner)) {
    const item = [...scope.locals].find(([, each]) => each.kind === "item")?.[0];
    fail(
      at,
      `${show(scope, at)} is a collection, but one item is needed here.`,
      `Name the item${item ? `, as \`${item}\` does,` : ""} or index it with \`@(Position)\`.`,
    );
  }
  return itemIn(collection, selection, at);
}

/** Steps through lists, whose items have no attributes of their own. */
function itemWith(name: Term, meaning: Meaning, at: Term, scope: Scope): TypedItem {
  const item = selectItem(meaning, at, scope);
  const through = item.type.list && !(isName(name) && name.name === "key");
  return through ? itemWith(name, settle(item, at, scope), at, scope) : item;
}

/** The item whose attribute `name` is meant by `base.name`. */
export function ownerOf(base: Term, name: Term, scope: Scope): TypedItem {
  const inner = unwrap(base);
  const meaning = isPath(inner, scope) ? resolve(inner, scope) : readCollection(inner, scope);
  return itemWith(name, meaning, inner, scope);
}

export function resolve(term: Term, scope: Scope): Meaning {
  if (isName(term)) return lookUp(term, scope);
  const [base, attribute] = match(term, ".", 2) ?? [];
  if (base) return attributeOf(ownerOf(base, attribute, scope), attribute, scope);
  const [indexed, position] = match(term, "@", 2) ?? fail(term, "Expected a name or a selector.");
  const collection = readCollection(indexed, scope);
  const index = readExpression(position, scope);
  return { kind: "item", item: { kind: "indexed", collection, index }, type: itemType(collection) };
}

/** The last step of a designator: the item that holds the attribute. `loops` takes the slashes. */
export function designatedOwner(
  term: Term,
  scope: Scope,
  loops: Selection,
): { item: TypedItem; name: Term } {
  const [base, name] = match(term, "/", 2) ?? fail(term, "Expected a designator.");
  const outer = isDesignator(base, scope)
    ? designated(base, scope, loops)
    : readCollection(base, scope);
  return { item: itemWith(name, outer, base, { ...scope, selection: loops }), name };
}

/** One of the values that a designator lists. */
export function designated(term: Term, scope: Scope, loops: Selection): Value {
  const { item, name } = designatedOwner(term, scope, loops);
  return attributeOf(item, name, scope);
}

/** One of the values of a designator, or of a collection with one attribute. */
export function listed(term: Term, scope: Scope, loops: Selection): Value {
  if (isDesignator(term, scope)) return designated(term, scope, loops);
  const item = itemIn(readCollection(term, scope), loops, term);
  const { attributes } = item.type;
  if (attributes.length === 1) return read(item, attributes[0], scope);
  const example = show(scope, term).replace(/`$/, `/${attributes.at(0)?.name ?? "key"}\``);
  return fail(
    term,
    `${show(scope, term)} has several attributes.`,
    `Choose one, as in ${example}.`,
  );
}
