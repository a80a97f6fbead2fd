/** Rewrites a `ctr_graph` fact as a graph of ADL. */
import type { GraphNode } from "./ast.js";
import { rewrite, rewriteKeyword, rewritePattern, type Glossary } from "./catalog-terms.js";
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
import { countParameters, oneOf } from "./vocabulary.js";

/** In `'NCC' = 'NCC'`, the left one is the parameter and the right one an argument. */
function rewriteProperty(term: Term, glossary: Glossary): Term {
  const rewritten = rewrite(term, { ...glossary, inProperty: true });
  if (term.kind !== "compound" || rewritten.kind !== "compound") return rewritten;
  const [left, ...rest] = term.args;
  if (!isName(left) || !/^[A-Z]/.test(left.name)) return rewritten;
  const lower = left.name.toLowerCase();
  if (lower === "cc" && match(term, "for_all", 2)) {
    const body = rewriteProperty(rest[0], glossary);
    return { ...rewritten, args: [rewriteKeyword(left, glossary), body] };
  }
  if (!oneOf(countParameters, lower)) return rewritten;
  return { ...rewritten, args: rewritten.args.with(0, rewriteKeyword(left, glossary)) };
}

function splitArrow(term: Term): readonly Term[] {
  return match(term, ">>", 2) ?? fail(term, "Expected `Generator>>Names`.");
}

function alike(a: Term, b: Term): boolean {
  const shape = (term: Term): string =>
    JSON.stringify(term, (key, value: unknown) =>
      key === "start" || key === "end" ? undefined : value,
    );
  return shape(a) === shape(b);
}

/** `name-col(Name-Type, Items)`: the members of the set, and the collection derived from them. */
function rewriteProjection(
  name: Name,
  col: Term,
  inputs: Term,
  glossary: Glossary,
): { members: Term; derived: Term } {
  const [typed, patterns] = match(col, "col", 2) ?? fail(col, "Expected `col(Name-Type, Items)`.");
  const type = splitPair(typed)?.value ?? fail(typed, "Expected `Name-Type`.");
  const inputNames = new Set(namesIn(inputs).map((input) => input.name));
  const inputsIn = (term: Term): Name[] =>
    namesIn(term).filter((each) => /^[A-Z]/.test(each.name) && inputNames.has(each.name));
  const read = inputsIn(patterns);
  const owners = new Map(glossary.owners);
  for (const each of read) owners.set(each.name, name.name);
  const items = itemsOf(patterns, "item patterns");
  const rows = items.map((each) => rewritePattern(each, { ...glossary, owners }));
  const derive = (kept: Term[]): Term => compound("derived", [type, list(kept, patterns)], col);
  const other = read.find((each) => each.name !== read[0].name);
  if (!other) {
    const input = read.at(0);
    const members = input ? compound("in", [name, variable(input.name, input)], name) : name;
    return { members, derived: derive(rows) };
  }
  const apart = items.every((item) => new Set(inputsIn(item).map((each) => each.name)).size === 1);
  if (apart && rows.length === 2 && alike(rows[0], rows[1]))
    return { members: name, derived: derive([rows[0]]) };
  return fail(other, "The items of a set come from one input, or by the same pattern from each.");
}

/** `SUCC>>[source, variables-col(...)]` with its constraints, as `for_all(succ(...), ...)`. */
function rewriteSets(entry: Term, constraints: Term, inputs: Term, glossary: Glossary): Term[] {
  const [left, right] = splitArrow(entry);
  const generator =
    callable(rewriteKeyword(left, glossary)) ?? fail(left, "Expected a set generator.");
  const names = [...itemsOf(right, "names")];
  // The set of predecessors comes before its vertex, unless only the second can be the set.
  const setIsSecond =
    names.length === 2 &&
    (splitPair(names[1]) ?? match(callable(names[0]) ?? right, "destination"));
  if (generator.functor.name === "pred" && !setIsSecond) names.reverse();
  const last = names.pop() ?? fail(right, "Expected a name for the set.");
  const pair = splitPair(last);
  const projection = pair && rewriteProjection(pair.name, pair.value, inputs, glossary);
  const aliases = pair && projection && new Map([[pair.name.name, projection.derived]]);
  const sets = { ...generator, args: [...generator.args, ...names, projection?.members ?? last] };
  return itemsOf(constraints, "constraints").map((constraint) =>
    compound("for_all", [sets, rewrite(constraint, { ...glossary, aliases })], constraint),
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
      ...itemsOf(properties, "properties").map((each) => rewriteProperty(each, glossary)),
      ...itemsOf(classes, "graph classes").map((each) => rewriteKeyword(each, glossary)),
      ...(sets ? itemsOf(sets, "set generators") : []).flatMap((entry) =>
        rewriteSets(entry, constraints, inputs, glossary),
      ),
    ],
    at: { start: fact.start, end: fact.end },
  };
}
