/** Walking, comparing and rewriting the terms of a definition. */
import type {
  Collection,
  CollectionType,
  Condition,
  GraphParameter,
  Item,
  Reference,
  Type,
  Value,
} from "../check/definition.js";

export type Term = Value | Condition | Item | GraphParameter;

/** Fields that describe a term and hold no part of it. */
const ANNOTATIONS = new Set(["type", "callee", "span"]);

function isTerm(value: object): value is Term {
  return "kind" in value;
}

function collectParts(value: unknown, skipped: readonly string[], into: Term[]): void {
  if (typeof value !== "object" || value === null) return;
  for (const [field, part] of Object.entries(value) as [string, unknown][]) {
    if (ANNOTATIONS.has(field) || skipped.includes(field)) continue;
    if (typeof part === "object" && part !== null && isTerm(part)) into.push(part);
    else collectParts(part, skipped, into);
  }
}

/** The terms directly inside this one, apart from those in the `skipped` fields. */
export function partsOf(term: Term, skipped: readonly string[] = []): Term[] {
  const parts: Term[] = [];
  collectParts(term, skipped, parts);
  return parts;
}

/** The term and all that is inside it, outermost first. */
export function subterms(term: Term): Term[] {
  return [term, ...partsOf(term).flatMap(subterms)];
}

export function contains(term: Term, kind: Term["kind"]): boolean {
  return term.kind === kind || partsOf(term).some((part) => contains(part, kind));
}

/** Replaces each term, outermost first, for which `change` gives another of the same sort. */
export function rewrite<T>(root: T, change: (term: Term) => Term | undefined): T {
  const visit = (value: unknown): unknown => {
    if (typeof value !== "object" || value === null) return value;
    if (Array.isArray(value)) return value.map(visit);
    const changed = isTerm(value) ? change(value) : undefined;
    if (changed) return changed;
    const fields = Object.entries(value) as [string, unknown][];
    return Object.fromEntries(
      fields.map(([field, part]) => [field, ANNOTATIONS.has(field) ? part : visit(part)]),
    );
  };
  return visit(root) as T;
}

const keys = new WeakMap<object, string>();

/** What tells terms apart, among their annotations. */
function labelOf(term: Term): string {
  if (term.kind === "call") return spell(term.callee.name);
  return term.kind === "comprehension" ? layoutOf(term.type) : "";
}

/** The names and kinds of what a value of this type holds. */
export function layoutOf(type: Type): string {
  if (type.kind !== "collection") return type.kind;
  return `(${type.attributes.map((it) => `${it.name}-${layoutOf(it.type)}`)})`;
}

function spell(value: unknown): string {
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  let key = keys.get(value);
  if (key !== undefined) return key;
  if (Array.isArray(value)) key = `[${value.map(spell).join()}]`;
  else {
    const fields = (Object.entries(value) as [string, unknown][])
      .filter(([field, part]) => !ANNOTATIONS.has(field) && part !== undefined)
      .sort(([a], [b]) => (a < b ? -1 : 1));
    key = `${isTerm(value) ? labelOf(value) : ""}(${fields.map(([, part]) => spell(part)).join()})`;
  }
  keys.set(value, key);
  return key;
}

/** Equal exactly for terms that are written alike. */
export function keyOf(term: Term): string {
  return spell(term);
}

export function sameTerm(a: Term, b: Term): boolean {
  return keyOf(a) === keyOf(b);
}

export function uniqueTerms<T extends Term>(terms: readonly T[]): T[] {
  return [...new Map(terms.map((term) => [keyOf(term), term])).values()];
}

function namesBoundBy(term: Term): string[] {
  if ("binder" in term) return [term.binder.name];
  if ("binders" in term) return term.binders.map((binder) => binder.name);
  if (term.kind === "forallElements") return [term.name];
  if (term.kind !== "comprehension") return [];
  return term.parts.flatMap((part) => part.binders.map((binder) => binder.name));
}

/** The bound items and locals that the term mentions but does not bind. */
export function freeNames(term: Term): string[] {
  if (term.kind === "bound" || term.kind === "local") return [term.name];
  if (term.kind === "given") return [term.item];
  if (term.kind === "parameter") return [];
  const bound = namesBoundBy(term);
  return [...new Set(partsOf(term).flatMap(freeNames))].filter((name) => !bound.includes(name));
}

export function mentions(term: Term, name: string): boolean {
  return freeNames(term).includes(name);
}

/** Renames bound items, all at once, so that two can be swapped. */
export function renameItems<T>(root: T, names: ReadonlyMap<string, string>): T {
  return rewrite(root, (term) => {
    if (term.kind === "given") return { ...term, item: names.get(term.item) ?? term.item };
    if (term.kind === "bound") return { ...term, name: names.get(term.name) ?? term.name };
    return undefined;
  });
}

export function renameItem<T>(root: T, from: string, to: string): T {
  return renameItems(root, new Map([[from, to]]));
}

export function replaceTerm<T>(root: T, from: Term, to: Term): T {
  return rewrite(root, (term) =>
    term.kind === from.kind && sameTerm(term, from) ? to : undefined,
  );
}

export function isReference(term: Term): term is Reference {
  return term.kind === "argument" || term.kind === "local" || term.kind === "attribute";
}

export function hasVariables(type: Type): boolean {
  if (type.kind === "collection") return type.attributes.some((a) => hasVariables(a.type));
  return type.kind === "dvar" || type.kind === "svar";
}

export function typeOfCollection(collection: Collection): CollectionType {
  if (collection.type.kind !== "collection") throw new TypeError("expected a collection");
  return collection.type;
}

/** Whether the term's value can be unknown when the constraint is posted. */
export function isVariable(term: Term): boolean {
  switch (term.kind) {
    case "argument":
    case "local":
    case "comprehension":
      return hasVariables(term.type);
    case "attribute":
      return hasVariables(term.type) || isVariable(term.item);
    case "parameter":
      return true;
    default:
      return partsOf(term, ["collection"]).some(isVariable);
  }
}

/** A reference to one particular `dvar`. */
export function isPlainVariable(term: Term): term is Reference & { type: { kind: "dvar" } } {
  if (!isReference(term) || term.type.kind !== "dvar") return false;
  return term.kind !== "attribute" || !isVariable(term.item);
}

/**
 * The distinct `dvar`s that decide the term, or undefined if it also depends on a set variable, a
 * parameter, or the variables of a whole collection.
 */
export function scalarVariables(root: Term): Reference[] | undefined {
  const free = freeNames(root);
  const found: Reference[] = [];
  const visit = (term: Term): boolean => {
    if (!isVariable(term)) return true;
    if (isPlainVariable(term)) {
      found.push(term);
      return freeNames(term).every((name) => free.includes(name));
    }
    if (term.kind === "attribute") return !hasVariables(term.type) && visit(term.item);
    if (isReference(term) || term.kind === "parameter" || term.kind === "comprehension")
      return false;
    return partsOf(term, ["collection"]).every(visit);
  };
  return visit(root) ? uniqueTerms(found) : undefined;
}

export function parametersIn(term: Term): GraphParameter[] {
  return uniqueTerms(subterms(term).flatMap((t) => (t.kind === "parameter" ? [t.parameter] : [])));
}
