/** Rewrites the terms of a catalog fact in the syntax of ADL. Every term keeps its place. */
import { fail } from "./diagnostic.js";
import { compound, isName, itemsOf, list, match, splitPair, variable } from "./terms.js";
import type { Compound, Name, Term } from "./terms.js";
import * as words from "./vocabulary.js";

const KEYWORDS = new Set<string>([
  ...words.countParameters,
  ...words.measuredParameters,
  ...words.generators,
  ...words.graphClasses,
  ...words.setGenerators,
  ...words.constants,
]);

export interface Glossary {
  /** Names that the description declares. They win over keywords. */
  readonly declared: ReadonlySet<string>;
  /** Those of type `atom`, which alone can be applied. */
  readonly atoms: ReadonlySet<string>;
  /** For a collection `C`, what `C^attribute` reads in its place. */
  readonly owners?: ReadonlyMap<string, string>;
  /** Names that stand for a term, already rewritten. */
  readonly aliases?: ReadonlyMap<string, Term>;
  /** There `'SUM'` measures the final graph, while `sum` still takes the whole collection. */
  readonly inProperty?: boolean;
}

function rewriteName(term: Name, own: ReadonlySet<string>): Name {
  const lower = term.name.toLowerCase();
  if (lower === term.name) return term;
  if (!own.has(term.name) && KEYWORDS.has(lower)) return { ...term, kind: "atom", name: lower };
  return /^[A-Z]/.test(term.name) ? variable(term.name, term) : term;
}

function isNestedSelector(term: Term): boolean {
  const [base] = match(term, ".", 2) ?? [];
  return base !== undefined && match(base, ".", 2) !== undefined;
}

/** `item(a-X)` is `{a-X}`, and `(<)-item(a-X)` is `pairs(<, {a-X})`. */
export function rewritePattern(term: Term, glossary: Glossary): Term {
  const [stated, item = term] = match(term, "-", 2) ?? [];
  const fields = match(item, "item") ?? fail(item, "Expected `item(attribute-Value, ...)`.");
  const row = fields.map((field) => {
    const { name, value } = splitPair(field) ?? fail(field, "Expected `attribute-Value`.");
    return compound("-", [name, rewrite(value, glossary)], field);
  });
  const { start, end } = item;
  const pattern: Term = { kind: "braces", rows: [row], start, end };
  // The catalog gives each nested selector an inner loop of its own, as `pairs` does.
  const apart = row.filter(({ args }) => isNestedSelector(args[1])).length > 1;
  const comparison: Term = stated ?? { kind: "atom", name: "=", start, end };
  const together = !apart && isName(comparison) && comparison.name === "=";
  return together ? pattern : compound("pairs", [comparison, pattern], term);
}

export function rewritePatterns(term: Term, glossary: Glossary): Term {
  const patterns = itemsOf(term, "item patterns").map((each) => rewritePattern(each, glossary));
  return list(patterns, term);
}

function rewriteSelector(term: Compound, glossary: Glossary): Term {
  const [left, right] = term.args;
  const owner = isName(left) ? glossary.owners?.get(left.name) : undefined;
  const base = owner === undefined ? rewrite(left, glossary) : variable(owner, left);
  return compound(".", [base, isName(right) ? right : rewrite(right, glossary)], term);
}

function isPlainAggregate(term: Compound): boolean {
  const [argument] =
    match(term, "sum", 1) ?? match(term, "prod", 1) ?? match(term, "range", 1) ?? [];
  return argument !== undefined && match(argument, "^", 2) !== undefined;
}

export function rewrite(term: Term, glossary: Glossary): Term {
  const each = (terms: readonly Term[]): Term[] => terms.map((inner) => rewrite(inner, glossary));
  switch (term.kind) {
    case "atom":
    case "variable":
      return glossary.aliases?.get(term.name) ?? rewriteName(term, glossary.declared);
    case "list":
      return { ...term, items: each(term.items) };
    case "compound":
      if (match(term, "^", 2)) return rewriteSelector(term, glossary);
      if (glossary.inProperty && isPlainAggregate(term))
        return { ...term, args: [list(each(term.args), term)] };
      return { ...term, functor: rewriteName(term.functor, glossary.atoms), args: each(term.args) };
    default:
      return term;
  }
}

/** Where only a keyword can stand, an argument of the same name does not hide it. */
export function rewriteKeyword(term: Term, glossary: Glossary): Term {
  return isName(term) ? rewriteName(term, new Set()) : rewrite(term, glossary);
}
