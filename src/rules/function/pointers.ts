/** A clique in which a variable of each item names the other end of its arc, and what is known of it. */
import type { AnalysedDefinition, AnalysedGraph } from "../../analysis/analyse.js";
import { compare, conjunctsOf } from "../../analysis/build.js";
import type { Facts } from "../../analysis/facts.js";
import { sameOfEach } from "../../analysis/linear.js";
import { normalise } from "../../analysis/normalise.js";
import { forcedArc } from "../../analysis/properties.js";
import { isVariable, renameItem, sameTerm } from "../../analysis/terms.js";
import type { Condition, Property } from "../../check/definition.js";
import type { Scope } from "../../code/scope.js";
import { expr, type Expr, type Operand, type Stmts } from "../../tree/index.js";
import { pairingOf } from "./demand.js";
import * as links from "./links.js";
import { oriented, Statements, traitsOf } from "./traits.js";

export interface Reading {
  readonly property: Property;
  /** The property with the arcs leading from item to row. */
  readonly reading: Property;
}

export interface FunctionGraph {
  readonly pairing: links.Pairing;
  /** The arcs of the definition lead from row to item. */
  readonly isTurned: boolean;
  /** Absent if no single variable tells the row. */
  readonly link?: links.Link;
  /** What the arc constraint says beyond the link. */
  readonly guard: Condition;
  /** The properties that speak of the graph's form. */
  readonly readings: readonly Reading[];
  /** The link always names a row, though the guard may drop the arc. */
  readonly alwaysPoints: boolean;
  /** Every node has an arc. */
  readonly isTotal: boolean;
  readonly lacksLoops: boolean;
}

/** One with a link. */
export type PointerGraph = FunctionGraph & { readonly link: links.Link };

export function statementsOf(
  { pairing }: Pick<FunctionGraph, "pairing">,
  readings: readonly Reading[],
  facts: Facts,
): Statements {
  const properties = readings.map(({ reading }) => reading);
  return new Statements(properties, pairing.rows.collection, facts);
}

/** The graph, if at most one arc leaves each vertex, or at most one enters. */
export function functionGraphOf(graph: AnalysedGraph, facts: Facts): FunctionGraph | undefined {
  const forward = graph.inputs.length === 1 ? pairingOf(graph) : undefined;
  const pairing =
    forward && [forward, links.reversed(forward)].find((it) => links.hasOneRowAtMost(it, facts));
  if (!pairing || !isVariable(pairing.condition)) return undefined;
  const isTurned = pairing !== forward;
  const readings = graph.properties.flatMap((property) => {
    const reading = property !== forcedArc(graph)?.property && oriented(property, isTurned);
    return reading ? [{ property, reading }] : [];
  });
  const link = links.pointerOf(pairing, facts);
  const guard = links.beyond(pairing.condition, link ? [link] : []);
  const alwaysPoints = !!link && links.alwaysPoints(pairing, link, facts);
  const isTotal =
    statementsOf({ pairing }, readings, facts).needEveryArc ||
    (alwaysPoints && conjunctsOf(guard).length === 0);
  const lacksLoops =
    !!link && conjunctsOf(guard).some((it) => links.excludesLoops(it, pairing, link));
  return { pairing, isTurned, link, guard, readings, alwaysPoints, isTotal, lacksLoops };
}

export function hasLink(graph: FunctionGraph | undefined): graph is PointerGraph {
  return graph?.link !== undefined;
}

/** Whether some graph of the definition gives each item a successor of its own by this link. */
export function isPermutation(own: PointerGraph, { graphs, facts }: AnalysedDefinition): boolean {
  const { items, rows } = own.pairing;
  const { index, key } = own.link;
  return graphs.some((graph) => {
    if (graph.forEach || graph.inputs.length > 1) return false;
    if (!sameTerm(graph.inputs[0], items.collection)) return false;
    const other = functionGraphOf(graph, facts);
    if (hasLink(other)) {
      const { pairing, link, readings, isTotal, lacksLoops } = other;
      return (
        sameOfEach(index, items.name, link.index, pairing.items.name) &&
        sameOfEach(key, rows.name, link.key, pairing.rows.name) &&
        traitsOf(statementsOf(other, readings, facts), isTotal, lacksLoops).permutation
      );
    }
    const [generator] = graph.generators;
    const hasAllPairs =
      generator.kind === "clique" && ["<", ">", "!="].includes(generator.comparison ?? "");
    const forced = forcedArc(graph);
    if (!hasAllPairs || !forced || graph.ends.length !== 2) return false;
    const [first, second] = graph.ends.map(({ name }) => renameItem(index, items.name, name));
    return sameTerm(forced.arc, normalise(compare(first, "!=", second)));
  });
}

/** Statements that declare `successors`, or give up. */
export function declareSuccessors(scope: Scope, { pairing, link }: Pointing): Stmts {
  return links.declarePointers(scope, expr`successors`, pairing, link);
}

export type Pointing = Pick<PointerGraph, "pairing" | "link">;

/** The position of the item that is this node. */
export function itemOf(scope: Scope, { pairing, link }: Pointing, node: Operand): Expr {
  if (link.key.kind === "key") return expr`${node}`;
  return expr`${links.labelsOf(scope, pairing.rows, link)}.itemOfNode[${node}]`;
}

/** The scope of the arc between two nodes. */
export function atArc(scope: Scope, graph: Pointing, tail: Operand, head: Operand): Scope {
  const { items, rows } = graph.pairing;
  return scope.atEnds([items, rows], itemOf(scope, graph, tail), itemOf(scope, graph, head));
}
