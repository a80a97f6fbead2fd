/** Terms that stand for a set, an atom, or a value of a type that is known beforehand. */
import { fail } from "../syntax/diagnostic.js";
import { isName, type Term } from "../syntax/terms.js";
import type { Atom, Comparison, IntegerSet, Type, Value } from "./definition.js";
import { isCollectionTerm, isDesignator, isPath, peekType, resolve, settle } from "./paths.js";
import { readExpression, readCollection, show, type Scope } from "./scope.js";
import {
  atomNamed,
  comparisonNamed,
  describeType,
  familyOf,
  isAtom,
  isSet,
  typeOf,
} from "./types.js";
import { LARGEST } from "./integers.js";

export function failExpecting(wanted: string, term: Term, found: string, scope: Scope): never {
  return fail(term, `${show(scope, term)} is ${found}, but ${wanted} is needed.`);
}

function pathTo<T extends Value>(
  term: Term,
  scope: Scope,
  wanted: string,
  fits: (value: Value) => value is T,
): T {
  if (!isPath(term, scope)) fail(term, `Expected ${wanted}, but found ${show(scope, term)}.`);
  const meaning = settle(resolve(term, scope), term, scope);
  if (meaning.kind === "item") return failExpecting(wanted, term, "an item", scope);
  return fits(meaning)
    ? meaning
    : failExpecting(wanted, term, describeType(typeOf(meaning)), scope);
}

/** The terms of `[a, b]` or `{a, b}`. */
export function elementsOf(term: Term): readonly Term[] | undefined {
  if (term.kind === "list") return term.items;
  return term.kind === "braces" && term.rows.length <= 1 ? term.rows.flat() : undefined;
}

export const ascending = (values: readonly number[]): number[] =>
  [...new Set(values)].sort((a, b) => a - b);

function setElement(term: Term): number {
  if (term.kind !== "integer") fail(term, "A written set holds only numbers.");
  if (Math.abs(term.value) <= LARGEST) return term.value;
  return fail(
    term,
    "Elements of a set lie within ±(2^30 − 1), which is the limit on integer range.",
  );
}

export function setOf(term: Term, scope: Scope): IntegerSet {
  const values = elementsOf(term)?.map(setElement);
  return values ? { kind: "set", values: ascending(values) } : pathTo(term, scope, "a set", isSet);
}

export function atomOf(term: Term, scope: Scope): Atom {
  const literal = isName(term) && !isPath(term, scope);
  return literal ? atomNamed(term.name) : pathTo(term, scope, "an atom", isAtom);
}

export function readComparison(term: Term): Comparison {
  const hint = "The comparisons are `=`, `=\\=`, `<`, `=<`, `>` and `>=`.";
  const comparison = isName(term) ? comparisonNamed(term.name) : undefined;
  return comparison ?? fail(term, "Expected a comparison between keys.", hint);
}

export function isAtomPath(term: Term, scope: Scope): boolean {
  return peekType(term, scope)?.kind === "atom";
}

/** `type` only guides the reading: the value is in its family, but may not fit it. */
export function valueOf(term: Term, type: Type, scope: Scope): Value {
  if (type.kind === "collection") return readCollection(term, scope, type);
  if (type.kind === "atom") return atomOf(term, scope);
  return familyOf(type) === "set" ? setOf(term, scope) : readExpression(term, scope);
}

/** A value whose type nothing foretells. */
export function anyValueOf(term: Term, scope: Scope): Value {
  if (term.kind === "atom" && comparisonNamed(term.name)) return atomNamed(term.name);
  const numbers = term.kind === "braces" && elementsOf(term)?.at(0)?.kind === "integer";
  if (numbers) return setOf(term, scope);
  if (isDesignator(term, scope) || isCollectionTerm(term, scope))
    return readCollection(term, scope);
  return valueOf(term, peekType(term, scope) ?? { kind: "int" }, scope);
}
