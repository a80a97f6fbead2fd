/** The graphs of a called definition, restated in the terms of its caller. */
import { analyse, type AnalysedGraph } from "../../analysis/analyse.js";
import { attributeOf } from "../../analysis/build.js";
import { OPPOSITE } from "../../analysis/comparisons.js";
import { withBindersOf } from "../../analysis/dependencies.js";
import { collectionOf, verticesOf } from "../../analysis/lower.js";
import * as terms from "../../analysis/terms.js";
import type * as ir from "../../check/definition.js";

/** A collection argument: where its items come from, and the callee's attributes of such an item. */
interface Passed {
  readonly source: ir.Collection;
  attribute(item: string, name: string): terms.Term;
}

function passed(actual: ir.Collection, formal: ir.CollectionType): Passed {
  const { attributes } = terms.typeOfCollection(actual);
  const isSole = attributes.length === 1 && formal.attributes.length === 1;
  const positionOf = (name: string): number =>
    isSole ? 0 : attributes.findIndex((attribute) => attribute.name === name);
  const [part, ...others] = actual.kind === "comprehension" ? actual.parts : [];
  if (part && others.length === 0 && part.binders.length === 1 && !part.where) {
    const [{ name: own, collection: source }] = part.binders;
    return {
      source,
      attribute: (item, name) => terms.renameItem(part.values[positionOf(name)], own, item),
    };
  }
  return {
    source: actual,
    attribute: (item, name) =>
      attributeOf({ name: item, collection: actual }, attributes[positionOf(name)].name),
  };
}

function termsOf({ arc, inputs, properties }: ir.Graph): terms.Term[] {
  const conditions = properties.flatMap((p) => ("condition" in p ? [p.condition] : []));
  return [arc, ...inputs, ...conditions].flatMap(terms.subterms);
}

function bindersOf(graph: ir.Graph): (readonly [string, ir.Collection])[] {
  const { ends, forEach, properties } = graph;
  const vertices = [
    ...(ends.kind === "named" ? ends.vertices : []),
    ...properties.flatMap(verticesOf),
  ];
  return [
    ...vertices.map(({ name, side }) => [name, collectionOf(graph, side)] as const),
    ...(forEach ? [[forEach.name, forEach.collection] as const] : []),
    ...termsOf(graph).flatMap((term) => [...withBindersOf(term, new Map())]),
  ];
}

function inline(graph: ir.Graph, call: ir.Call): ir.Graph | undefined {
  const binders = bindersOf(graph);
  const ranges = new Map(binders);
  const outerNames = terms.freeNames(call);
  const isFlat = binders.every(
    ([name, collection]) =>
      collection.kind === "argument" &&
      terms.sameTerm(collection, ranges.get(name) ?? collection) &&
      !outerNames.includes(name),
  );
  const isDirect = termsOf(graph).every(
    ({ kind }) => !["indexed", "given", "conditional"].includes(kind),
  );
  if (!isFlat || !isDirect || graph.twinInputs) return undefined;
  const actualFor = (name: string): ir.Value =>
    call.arguments[call.callee.arguments.findIndex((formal) => formal.name === name)];
  const passedFor = (formal: ir.Reference): Passed =>
    passed(actualFor(formal.name) as ir.Collection, terms.typeOfCollection(formal));
  const substituted = terms.rewrite(graph, (term) => {
    if (term.kind === "argument") {
      return term.type.kind === "collection" ? passedFor(term).source : actualFor(term.name);
    }
    if (term.kind !== "attribute" || term.item.kind !== "bound") return undefined;
    const formal = ranges.get(term.item.name);
    return formal?.kind === "argument"
      ? passedFor(formal).attribute(term.item.name, term.name)
      : undefined;
  });
  return withLiteralComparisons(substituted);
}

/** A literal atom may now stand where only the name of one can. */
function withLiteralComparisons(graph: ir.Graph): ir.Graph | undefined {
  let isComparison = true;
  const spelt = terms.rewrite(graph, (term) => {
    if (term.kind !== "compare") return undefined;
    const operator = term.operator as ir.Comparison | ir.Atom;
    if (typeof operator === "string" || operator.kind !== "atom") return undefined;
    isComparison &&= Object.hasOwn(OPPOSITE, operator.text);
    return { ...term, operator: operator.text as ir.Comparison };
  });
  return isComparison ? spelt : undefined;
}

/**
 * Undefined if a graph cannot be restated. A call skips the callee's preconditions, so only those
 * of the caller help to simplify.
 */
export function inlinedGraphs(
  call: ir.Call,
  caller: ir.Definition,
): readonly AnalysedGraph[] | undefined {
  const graphs = call.callee.graphs.map((graph) => inline(graph, call));
  if (!graphs.every((graph) => graph !== undefined)) return undefined;
  const restrictions = caller.restrictions.filter(({ precondition }) => precondition);
  const inlined = analyse({ ...caller, restrictions, graphs });
  return inlined.restrictions.length === 0 ? inlined.graphs : undefined;
}
