/**
 * Signs that a definition reads a row from left to right with little to remember. They decide only
 * whether the post tries to unroll it: its limits catch the rules that would remember too much.
 */
import { analyse } from "../../analysis/analyse.js";
import { conjunctsOf } from "../../analysis/build.js";
import { differenceOf, linearise } from "../../analysis/linear.js";
import type { NormalGraph } from "../../analysis/lower.js";
import { forcedArc } from "../../analysis/properties.js";
import * as terms from "../../analysis/terms.js";
import type * as ir from "../../check/definition.js";
import { termsOf, type Parts } from "./parts.js";

const ALONG = ["path", "stride", "path_1", "path_n", "chain", "circuit", "cycle"];

export interface Evidence {
  /** A sentence for the author of the definition. */
  readonly fact: string;
  /** The order of the items matters. If not, only a small graph pays. */
  readonly isOrdered: boolean;
}

function termsIn({ restrictions, graphs }: Parts): terms.Term[] {
  return [...restrictions, ...graphs.flatMap(termsOf)].flatMap(terms.subterms);
}

/** The collection that each name of an item ranges over. */
function rangesIn(parts: Parts): Map<string, ir.Collection> {
  const binders = termsIn(parts).flatMap((term): readonly ir.Binder[] => {
    if (term.kind === "comprehension") return term.parts.flatMap((part) => part.binders);
    return "binder" in term ? [term.binder] : "binders" in term ? term.binders : [];
  });
  const ends = parts.graphs.flatMap((graph) => graph.ends);
  return new Map([...ends, ...binders].map(({ name, collection }) => [name, collection]));
}

function keysIn(root: terms.Term): string[] {
  const names = terms
    .subterms(root)
    .flatMap((term) => (term.kind === "key" && term.item.kind === "bound" ? [term.item.name] : []));
  return [...new Set(names)].sort();
}

function atomsOf(condition: ir.Condition): ir.Condition[] {
  return conjunctsOf(condition)
    .filter(terms.isVariable)
    .flatMap((part) => (part.kind === "forall" ? atomsOf(part.body) : [part]));
}

/** Bounds alone serve one linear inequality on every arc, or any number of precedences. */
function isMonotone(conditions: readonly ir.Condition[]): boolean {
  const atoms = conditions.flatMap(atomsOf);
  const isPrecedence = (atom: ir.Compare): boolean => {
    const open = differenceOf(atom).terms.filter((it) => terms.isVariable(it.atom));
    const isPlain = open.every((it) => terms.isPlainVariable(it.atom));
    return (
      isPlain &&
      open.filter(({ factor }) => factor < 0).length <= 1 &&
      (open.length === 1 || open.some(({ factor }) => factor < 0))
    );
  };
  return atoms.every(
    (atom) =>
      atom.kind === "compare" &&
      atom.operator === "<=" &&
      (isPrecedence(atom) || (atoms.length === 1 && isLinear(atom.left) && isLinear(atom.right))),
  );
}

/** What every arc of the graphs must meet, if that is all that they say. */
function forcedArcs(graphs: readonly NormalGraph[]): ir.Condition[] | undefined {
  const arcs = graphs.map((graph) =>
    graph.properties.length === 1 ? forcedArc(graph)?.arc : undefined,
  );
  return arcs.every((arc) => arc !== undefined) ? arcs : undefined;
}

function isLinear(expression: ir.Expression): boolean {
  return linearise(expression).terms.every(({ atom }) => {
    if (!terms.isVariable(atom) || terms.isPlainVariable(atom)) return true;
    if (atom.kind === "aggregate") return atom.operator === "sum" && isLinear(atom.value);
    if (atom.kind !== "binary" || atom.operator !== "*") return false;
    return (
      [atom.left, atom.right].every(isLinear) && ![atom.left, atom.right].every(terms.isVariable)
    );
  });
}

function runsAlong({ generators, inputs }: NormalGraph): boolean {
  return generators.some(({ kind }) => ALONG.includes(kind)) && inputs.some(terms.isVariable);
}

/** `Days@(D.key + 1)`, or a slice that starts at a key. */
function readsByKey(term: terms.Term): boolean {
  if (term.kind !== "indexed" || !terms.isVariable(term.collection)) return false;
  return (
    !terms.isVariable(term.index) && term.index.kind !== "key" && keysIn(term.index).length > 0
  );
}

/** Items are related by their keys, and are near each other or are each tested alone. */
function comparesKeys(parts: Parts): boolean {
  const ranges = rangesIn(parts);
  const ofRow = (name: string): boolean => ranges.has(name) && terms.isVariable(ranges.get(name)!);
  const comparisons = termsIn(parts).filter((term) => term.kind === "compare");
  const isDifference = (it: ir.Compare): boolean => {
    const keys = differenceOf(it).terms.filter(({ atom }) => atom.kind === "key");
    return keys.length === 2 && keys[0].factor === -keys[1].factor && keysIn(it).every(ofRow);
  };
  const between = comparisons.filter((it) => !terms.isVariable(it) && isDifference(it));
  const pairs = new Set(between.map((it) => keysIn(it).join()));
  for (const { generators, ends } of parts.graphs) {
    const isOrder = generators.some((it) => "comparison" in it && /[<>]/.test(it.comparison ?? ""));
    const names = ends.map(({ name }) => name);
    if (isOrder && names.every(ofRow)) pairs.add(names.sort().join());
  }
  const hasDistance = between.some((it) => {
    const { terms: atoms, constant } = differenceOf(it);
    return atoms.length > 2 || Math.abs(constant) > (it.operator === "<=" ? 1 : 0);
  });
  const testsAlone = comparisons.every(
    (it) => !terms.isVariable(it) || terms.freeNames(it).filter(ofRow).length <= 1,
  );
  const calls = termsIn(parts).some((term) => term.kind === "call");
  return hasDistance || pairs.size > 1 || (pairs.size === 1 && testsAlone && !calls);
}

/** The attributes of an argument whose values stand for keys of another, as `Clues.start` does. */
export function placesIn(parts: Parts): (readonly [argument: string, attribute: string])[] {
  const ranges = rangesIn(parts);
  const argumentOf = (item: string): string | undefined => {
    const collection = ranges.get(item);
    return collection?.kind === "argument" && terms.isVariable(collection)
      ? collection.name
      : undefined;
  };
  return termsIn(parts).flatMap((term) => {
    const isIndex =
      term.kind === "indexed" &&
      term.collection.kind === "argument" &&
      terms.isVariable(term.collection);
    if (term.kind !== "compare" && !isIndex) return [];
    const rows =
      term.kind === "indexed"
        ? [term.collection.name]
        : keysIn(term).flatMap((it) => argumentOf(it) ?? []);
    return terms.subterms(term.kind === "indexed" ? term.index : term).flatMap((it) => {
      if (it.kind !== "attribute" || it.type.kind !== "dvar" || it.item.kind !== "bound") return [];
      const owner = argumentOf(it.item.name);
      return owner && rows.some((row) => row !== owner) ? [[owner, it.name] as const] : [];
    });
  });
}

/** What each item adds to the sums over a whole row; undefined for a count. */
function sharesIn(parts: Parts): (ir.Expression | undefined)[] {
  const ofGraphs = parts.graphs
    .filter(
      ({ generators, forEach }) =>
        !forEach && generators.every(({ kind }) => kind === "self" || kind === "loop"),
    )
    .filter((graph) => !forcedArc(graph) && graph.inputs.some(terms.isVariable))
    .flatMap(({ properties }) =>
      terms.uniqueTerms(
        properties.flatMap((it) => ("condition" in it ? terms.parametersIn(it.condition) : [])),
      ),
    )
    .map((it) =>
      it.kind === "sum_weight_arc" ? it.weight : it.kind === "sum" ? it.value : undefined,
    );
  const sums = parts.restrictions
    .flatMap(terms.subterms)
    .filter((term) => term.kind === "aggregate");
  const own = terms
    .uniqueTerms(sums)
    .filter((it) => it.operator === "sum" && terms.isVariable(it.value));
  return [...ofGraphs, ...own.map(({ value }) => value)];
}

/** A table that all the items share turns a value into an amount. */
function isTariff(share: ir.Expression | undefined): boolean {
  const isOwnConstant = (term: terms.Term): boolean =>
    term.kind === "key" ||
    (term.kind === "attribute" && term.item.kind === "bound" && !terms.hasVariables(term.type));
  if (!share || isLinear(share) || terms.subterms(share).some(isOwnConstant)) return false;
  return terms.contains(share, "indexed") || terms.contains(share, "conditional");
}

function orderedFact(parts: Parts): string | undefined {
  const along = forcedArcs(parts.graphs.filter(runsAlong));
  if (!along || !isMonotone(along)) return "Arcs join items that follow each other.";
  const forced = forcedArcs(parts.graphs);
  if (forced && isMonotone([...forced, ...parts.restrictions])) return undefined;
  const all = termsIn(parts);
  if (all.some(readsByKey) || comparesKeys(parts)) return "Items are related by their keys.";
  if (placesIn(parts).length > 0) return "Variables name places in the row.";
  const callee = all
    .flatMap((term) => (term.kind === "call" && terms.isVariable(term) ? [term.callee] : []))
    .find((it) => orderedFact(analyse(it)));
  return callee && `It calls \`${callee.name}\`, which reads a row in order.`;
}

export function evidenceIn(parts: Parts): Evidence | undefined {
  const fact = orderedFact(parts);
  if (fact) return { fact, isOrdered: true };
  const shares = sharesIn(parts);
  if (shares.some(isTariff))
    return { fact: "Each value adds a fixed amount to a total.", isOrdered: false };
  const hasCount = shares.some((share) => !share || !isLinear(share));
  return shares.length > 1 && hasCount
    ? { fact: "Several totals are taken over one row.", isOrdered: false }
    : undefined;
}
