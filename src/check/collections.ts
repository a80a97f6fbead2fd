/** Terms that stand for a collection: paths, designators, and inline and derived collections. */
import { fail } from "../syntax/diagnostic.js";
import { argumentsOf, isName, match, oneOrMany, splitPair, type Term } from "../syntax/terms.js";
import { eachInteger } from "./aggregates.js";
import { slice } from "./bound.js";
import { readType } from "./declared-types.js";
import type {
  Collection,
  CollectionType,
  Comprehension,
  Loops,
  Type,
  Value,
} from "./definition.js";
import {
  designated,
  findAttribute,
  isDesignator,
  isPath,
  itemIn,
  peekType,
  read,
  resolve,
  settle,
} from "./paths.js";
import { PairedSelection, ZippedSelection } from "./patterns.js";
import { lookUp, show, type Scope } from "./scope.js";
import { Selection } from "./selection.js";
import { checkWidth } from "./size.js";
import { asCollection, attributeNamed, describeType, familyOf } from "./types.js";
import { soleAttribute, typeOf } from "./types.js";
import { anyValueOf, failExpecting, readComparison, valueOf } from "./values.js";
import { extremes } from "./integers.js";
import { type Row, assemble, fieldsOfItem } from "./rows.js";
import { checkIdentifier } from "./namer.js";

/** Gives a collection the attribute names of `type`, so that the items of a derived one are alike. */
export function renamed(value: Value, type: Type, at: Term, scope: Scope): Value {
  const collection = asCollection(value);
  if (familyOf(typeOf(value)) !== familyOf(type)) {
    failExpecting(describeType(type), at, describeType(typeOf(value)), scope);
  }
  if (!collection || type.kind !== "collection") return value;
  const loops = new Selection(scope, "loops");
  const item = itemIn(collection, loops, at);
  const own = item.type.attributes;
  let same = own.length === type.attributes.length;
  const fields = type.attributes.map((wanted, column): [string, Value] => {
    const attribute =
      (own.length === 1 && type.attributes.length === 1
        ? own[0]
        : attributeNamed(item.type, wanted.name)) ??
      fail(at, `${show(scope, at)} lacks the attribute \`${wanted.name}\`.`);
    const field = read(item, attribute, scope);
    const fitted = renamed(field, wanted.type, at, scope);
    same &&= own[column].name === wanted.name && fitted === field;
    return [wanted.name, fitted];
  });
  return same ? value : assemble([{ ...loops.loops(), fields: new Map(fields), at }], type);
}

function readFields(
  terms: readonly Term[],
  check: (name: Term, value: Term) => Value,
): Map<string, Value> {
  checkWidth(terms, "attributes");
  const fields = new Map<string, Value>();
  for (const term of terms) {
    const { name, value } = splitPair(term) ?? fail(term, "Expected `attribute-Value`.");
    if (fields.has(name.name)) fail(name, `The attribute \`${name.name}\` is given twice.`);
    if (name.name === "key") fail(name, "Every item has `key` already: its position.");
    fields.set(checkIdentifier(name), check(name, value));
  }
  return fields;
}

/** A row of `{a-X, b-Y ; ...}`, or an end as in `{A;B}`. */
function inlineRow(terms: readonly Term[], scope: Scope, wanted?: CollectionType): Row {
  const [first] = terms;
  const at = { ...first, end: terms[terms.length - 1].end };
  const meaning =
    terms.length === 1 && first.kind === "variable" ? lookUp(first, scope) : undefined;
  if (meaning?.kind === "item") return { binders: [], fields: fieldsOfItem(meaning, scope), at };
  const fields = readFields(terms, (name, value) => {
    const only = terms.length === 1 && wanted?.attributes.length === 1 && wanted.attributes[0];
    const attribute = only || (wanted && isName(name) && attributeNamed(wanted, name.name));
    return attribute ? valueOf(value, attribute.type, scope) : anyValueOf(value, scope);
  });
  return { binders: [], fields, at };
}

function fillPattern(pattern: Term, type: CollectionType, selection: Selection, outer: Scope): Row {
  if (pattern.kind !== "braces" || pattern.rows.length !== 1) {
    fail(pattern, "Expected the pattern of one item.", "Write `{attribute-Value, ...}`.");
  }
  const scope = { ...outer, selection };
  const given = readFields(pattern.rows[0], (name, value) => {
    const wanted = findAttribute(type, name).type;
    return renamed(valueOf(value, wanted, scope), wanted, value, scope);
  });
  const fields = type.attributes.map(({ name }): [string, Value] => [
    name,
    given.get(name) ?? fail(pattern, `This pattern lacks the attribute \`${name}\`.`),
  ]);
  return { ...selection.loops(), fields: new Map(fields), at: pattern };
}

function patternRow(term: Term, type: CollectionType, scope: Scope): Row {
  if (term.kind === "compound" && term.functor.name === "pairs") {
    const [relation, pattern] = argumentsOf(term, "pairs(Comparison, Pattern)");
    return fillPattern(pattern, type, new PairedSelection(scope, readComparison(relation)), scope);
  }
  const zipped = new ZippedSelection(scope);
  const row = fillPattern(term, type, zipped, scope);
  if (zipped.unindexable.length === 0) return row;
  return fillPattern(term, type, new ZippedSelection(scope, zipped.unindexable), scope);
}

export function derivedCollection(
  type: Type,
  typeTerm: Term,
  patterns: Term,
  outer: Scope,
): Comprehension {
  if (type.kind !== "collection")
    fail(typeTerm, "The type of a derived collection is `collection(...)`.");
  const scope = { ...outer, skipping: undefined, parameter: undefined };
  return assemble(
    oneOrMany(patterns).map((pattern) => patternRow(pattern, type, scope)),
    type,
  );
}

/** In a list of integers, a designator stands for all of its values. */
function isSpliced(item: Term, scope: Scope, wanted?: Type): boolean {
  const type = peekType(item, scope);
  const integers = [type, wanted ?? type].every((each) => each && familyOf(each) === "integer");
  return integers && isDesignator(item, scope);
}

/** The items of `{a-X ; a-Y}`, or of the catalog's `[[a-X], [a-Y]]`. */
export function rowsOf(term: Term, scope: Scope): readonly (readonly Term[])[] | undefined {
  if (term.kind === "braces") return term.rows;
  if (term.kind !== "list" || term.items.length === 0) return undefined;
  const isField = (field: Term): boolean => {
    const name = splitPair(field)?.name;
    return name !== undefined && !isPath(name, scope) && !extremes.has(name.name);
  };
  const rows = term.items.map((item) => (item.kind === "list" ? item.items : []));
  return rows.every((row) => row.length > 0 && row.every(isField)) ? rows : undefined;
}

/** `[X, Y]` or a designator: bare values, under the one attribute that is wanted. */
function bareValues(term: Term, scope: Scope, wanted?: CollectionType): Comprehension {
  const attribute = wanted && soleAttribute(wanted);
  const row = (value: Value, at: Term, loops: Loops = { binders: [] }, name = "value"): Row => ({
    ...loops,
    fields: new Map([[attribute?.name ?? name, value]]),
    at,
  });
  if (term.kind === "list") {
    const rowOf = (item: Term): Row => {
      if (isSpliced(item, scope, attribute?.type)) {
        const loops = new Selection(scope, "loops");
        const value = eachInteger(item, scope, loops);
        return row(value, item, loops.loops());
      }
      return row(attribute ? valueOf(item, attribute.type, scope) : anyValueOf(item, scope), item);
    };
    const list: CollectionType = {
      kind: "collection",
      list: true,
      attributes: [{ name: "value", type: { kind: "int" }, optional: false }],
    };
    return assemble(term.items.map(rowOf), wanted ?? list);
  }
  const loops = new Selection(scope, "loops");
  const value = designated(term, scope, loops);
  return assemble(
    [row(value, term, loops.loops(), value.kind === "attribute" ? value.name : undefined)],
    wanted,
  );
}

export function collectionOf(term: Term, outer: Scope, wanted?: CollectionType): Collection {
  if (isPath(term, outer)) {
    const meaning = settle(resolve(term, outer), term, outer);
    if (meaning.kind === "item") return failExpecting("a collection", term, "an item", outer);
    return (
      asCollection(meaning) ??
      failExpecting("a collection", term, describeType(typeOf(meaning)), outer)
    );
  }
  const scope = { ...outer, skipping: undefined, parameter: undefined };
  const rows = rowsOf(term, scope);
  if (rows)
    return assemble(
      rows.map((row) => inlineRow(row, scope, wanted)),
      wanted,
    );
  if (term.kind === "list" || isDesignator(term, scope)) return bareValues(term, scope, wanted);
  if (term.kind === "compound" && term.functor.name === "slice") return slice(term, scope);
  if (term.kind === "compound" && term.functor.name === "derived") {
    const [type, patterns] = argumentsOf(term, "derived(Type, Patterns)");
    return derivedCollection(readType(type, scope.types), type, patterns, scope);
  }
  // A misspelt name is a likelier fault than a wrong kind of term.
  const [base] = match(term, "/", 2) ?? [];
  if (base) collectionOf(base, scope);
  if (isName(term)) lookUp(term, scope);
  return fail(term, `Expected a collection, but found ${show(scope, term)}.`);
}
