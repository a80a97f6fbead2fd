import { AlreadyReported, fail, type Reporter } from "../syntax/diagnostic.js";
import { suggest } from "../syntax/suggest.js";
import { quote, type Extent, type Name, type Term } from "../syntax/terms.js";
import { constants, countParameters, oneOf } from "../syntax/vocabulary.js";
import type { Collection, CollectionType, Condition, Definition } from "./definition.js";
import type { Expression, Item, Value } from "./definition.js";
import type { NamedTypes } from "./declared-types.js";
import type { Selection } from "./selection.js";
import type { Place } from "./variants.js";
import { checkIdentifier, type Namer } from "./namer.js";

export interface TypedItem {
  readonly kind: "item";
  readonly item: Item;
  readonly type: CollectionType;
}

/** What a name or a path stands for. */
export type Meaning = Value | TypedItem;

export interface Callees {
  /** Throws `AlreadyReported` for one that has errors. */
  find(name: Name): Definition | undefined;
  names(): Iterable<string>;
  /** The variant of a definition with variables in these places, or why there is none. */
  withVariables(callee: Definition, places: readonly Place[]): Definition | string;
}

/** These hold one another, so the file for one reaches the others through its scope. */
interface Readers {
  expression(term: Term, scope: Scope): Expression;
  condition(term: Term, scope: Scope): Condition;
  collectionOf(term: Term, scope: Scope, wanted?: CollectionType): Collection;
}

export interface Scope {
  readonly readers: Readers;
  readonly reporter: Reporter;
  readonly callees: Callees;
  readonly types: NamedTypes;
  /** Arguments and derived collections; nothing for one whose declaration is faulty. */
  readonly globals: ReadonlyMap<string, Value | undefined>;
  readonly locals: ReadonlyMap<string, Meaning>;
  /** The globals that were looked up. */
  readonly used: Set<string>;
  readonly namer: Namer;
  /** Takes the selectors. Without one, only those of a window, a set or an item are allowed. */
  readonly selection?: Selection;
  /** In a restriction: the owner of each binder, which skips the items that lack an attribute. */
  readonly skipping?: Map<string, Selection>;
  /** In a property: reads a term that is a graph parameter. */
  readonly parameter?: (term: Term, scope: Scope) => Expression | undefined;
}

export function readExpression(term: Term, scope: Scope): Expression {
  return scope.readers.expression(term, scope);
}

export function readCondition(term: Term, scope: Scope): Condition {
  return scope.readers.condition(term, scope);
}

export function readCollection(term: Term, scope: Scope, wanted?: CollectionType): Collection {
  return scope.readers.collectionOf(term, scope, wanted);
}

export function show(scope: Scope, at: Extent): string {
  return quote(scope.reporter.source, at);
}

export function meaningOf(name: string, scope: Scope): Meaning | undefined {
  return scope.locals.get(name) ?? scope.globals.get(name);
}

export function isDeclared(name: string, scope: Scope): boolean {
  return scope.locals.has(name) || scope.globals.has(name);
}

function failUnknown(term: Name, scope: Scope): never {
  const { name } = term;
  if (oneOf([...countParameters, "all"], name)) {
    fail(term, `\`${name}\` measures a graph, so it stands only in a property of one.`);
  }
  const words = scope.parameter ? [...countParameters, "all", ...constants] : constants;
  const hint = suggest(name, [...scope.locals.keys(), ...scope.globals.keys(), ...words]);
  const what = term.kind === "atom" && scope.parameter ? "graph parameter" : "name";
  return fail(term, `Unknown ${what} \`${name}\`.`, hint);
}

export function lookUp(term: Name, scope: Scope): Meaning {
  if (!isDeclared(term.name, scope)) failUnknown(term, scope);
  if (!scope.locals.has(term.name)) scope.used.add(term.name);
  const meaning = meaningOf(term.name, scope);
  if (!meaning) throw new AlreadyReported();
  return meaning;
}

/** A name for the checked form of a local that the user declares. */
export function declare(term: Name, scope: Scope): string {
  if (isDeclared(term.name, scope)) {
    fail(term, `The name \`${term.name}\` is already in use.`, "Choose another one here.");
  }
  return scope.namer.fresh(term.name === "_" ? "vertex" : checkIdentifier(term));
}

export function bind(scope: Scope, name: string, meaning: Meaning): Scope {
  return name === "_" ? scope : { ...scope, locals: new Map(scope.locals).set(name, meaning) };
}

export function boundItem(name: string, type: CollectionType): TypedItem {
  return { kind: "item", item: { kind: "bound", name }, type };
}

/** Checks every item, so that each reports its own fault, and then gives up if one had any. */
export function checkAll<T, R>(items: readonly T[], scope: Scope, check: (item: T) => R): R[] {
  const results = scope.reporter.attemptEach(items, check);
  if (results.length < items.length) throw new AlreadyReported();
  return results;
}
