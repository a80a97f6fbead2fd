/** Rewrites the terms of a catalog fact in the syntax of ADL. Every term keeps its place. */
import type { GraphNode } from "./ast.js";
import { fail } from "./diagnostic.js";
import {
  callable,
  compound,
  isName,
  itemsOf,
  list,
  match,
  namesIn,
  splitPair,
  variable,
} from "./terms.js";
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
function rewritePattern(term: Term, glossary: Glossary): Term {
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
      return { ...term, functor: rewriteName(term.functor, glossary.atoms), args: each(term.args) };
    default:
      return term;
  }
}

/** Where only a keyword can stand, an argument of the same name does not hide it. */
function rewriteKeyword(term: Term, glossary: Glossary): Term {
  return isName(term) ? rewriteName(term, new Set()) : rewrite(term, glossary);
}

function splitArrow(term: Term): readonly Term[] {
  return match(term, ">>", 2) ?? fail(term, "Expected `Generator>>Names`.");
}

/** `SUCC>>[source, variables-col(...)]` with its constraints, as `for_all(succ(...), ...)`. */
function rewriteSets(entry: Term, constraints: Term, inputs: Term, glossary: Glossary): Term[] {
  const [left, right] = splitArrow(entry);
  const generator =
    callable(rewriteKeyword(left, glossary)) ?? fail(left, "Expected a set generator.");
  const names = itemsOf(right, "names").toReversed();
  if (generator.functor.name !== "pred") names.reverse();
  const last = names.pop() ?? fail(right, "Expected a name for the set.");
  const projection = splitPair(last);
  let [members, inner] = [last, glossary];
  if (projection) {
    const { name, value } = projection;
    const [typed, patterns] =
      match(value, "col", 2) ?? fail(value, "Expected `col(Name-Type, Items)`.");
    const type = splitPair(typed)?.value ?? fail(typed, "Expected `Name-Type`.");
    const inputNames = new Set(namesIn(inputs).map((input) => input.name));
    const read = namesIn(patterns).filter(
      (each) => /^[A-Z]/.test(each.name) && inputNames.has(each.name),
    );
    const other = read.find((each) => each.name !== read[0].name);
    if (other) fail(other, "The items of a set come from one input of the graph.");
    const owners = new Map(glossary.owners);
    const input = read.at(0);
    if (input) owners.set(input.name, name.name);
    members = input ? compound("in", [name, variable(input.name, input)], name) : name;
    const derived = compound(
      "derived",
      [type, rewritePatterns(patterns, { ...glossary, owners })],
      value,
    );
    inner = { ...glossary, aliases: new Map([[name.name, derived]]) };
  }
  const sets = { ...generator, args: [...generator.args, ...names, members] };
  return itemsOf(constraints, "constraints").map((constraint) =>
    compound("for_all", [sets, rewrite(constraint, inner)], constraint),
  );
}

function rewriteGenerator(
  term: Term,
  arity: Term,
  glossary: Glossary,
): { generator: Term; ends: Term } {
  const [left, right] = splitArrow(term);
  const generator = rewriteKeyword(left, glossary);
  if (right.kind === "compound") {
    const rows = right.args.map((end) => [end]);
    return { generator, ends: { kind: "braces", rows, start: right.start, end: right.end } };
  }
  const { functor, args } = callable(generator) ?? fail(left, "Expected an arc generator.");
  if (functor.name !== "path" && functor.name !== "clique") return { generator, ends: right };
  return {
    generator: compound(functor.name, [...args, rewrite(arity, glossary)], left),
    ends: right,
  };
}

export function rewriteGraph(fact: Compound, outer: Glossary): GraphNode {
  if (fact.args.length !== 7 && fact.args.length !== 9)
    fail(fact.functor, "`ctr_graph` has 7 or 9 arguments.");
  const [, inputs, arity, generated, arc, properties, classes, sets, constraints] = fact.args;
  const [collection, repeated] = match(generated, "foreach", 2) ?? [];
  let forEach: GraphNode["forEach"];
  let glossary = outer;
  if (collection) {
    if (!isName(collection)) fail(collection, "Expected the name of a collection.");
    const name = variable(`${collection.name.toLowerCase()}_item`, collection);
    forEach = { name, collection: rewrite(collection, outer) };
    glossary = { ...outer, owners: new Map([[collection.name, name.name]]) };
  }
  const parts = itemsOf(repeated ?? generated, "generators").map((each) =>
    rewriteGenerator(each, arity, glossary),
  );
  if (parts.length === 0) fail(generated, "A graph needs a generator.");
  const spelling = (ends: Term): string =>
    namesIn(ends)
      .map((end) => end.name)
      .join();
  const odd = parts.find(({ ends }) => spelling(ends) !== spelling(parts[0].ends));
  if (odd) fail(odd.ends, "The generators of a graph give their ends the same names.");
  return {
    forEach,
    inputs: rewrite(inputs, glossary),
    generators: parts.map((part) => part.generator),
    ends: parts[0].ends,
    arc: rewrite(arc, glossary),
    properties: [
      ...itemsOf(properties, "properties").map((each) => rewrite(each, glossary)),
      ...itemsOf(classes, "graph classes").map((each) => rewriteKeyword(each, glossary)),
      ...(sets ? itemsOf(sets, "set generators") : []).flatMap((entry) =>
        rewriteSets(entry, constraints, inputs, glossary),
      ),
    ],
    at: { start: fact.start, end: fact.end },
  };
}
