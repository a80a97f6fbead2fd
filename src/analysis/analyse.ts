/** Brings a definition into the form that the rules recognise. */
import type { Condition, Definition, Expression, Graph, Restriction } from "../check/definition.js";
import { agreeOnLargeSizes, arcCount } from "./arc-count.js";
import * as build from "./build.js";
import { Facts } from "./facts.js";
import { lowerGraph, soleGenerator, type NormalGraph } from "./lower.js";
import { normalise } from "./normalise.js";
import { loopsAsSets, pairsAsGraph, restrictionAsSets } from "./pairs.js";
import { asBound, type ParameterBound } from "./properties.js";
import { restate } from "./restate.js";
import { countAsGraph, separateDefinedness, separateFilters, type Restated } from "./sums.js";
import { isVariable, renameItem, rewrite, sameTerm } from "./terms.js";

const { compare, integer, parameter } = build;

/**
 * A graph simplified with the help of the preconditions. That every arc must stay is spelt
 * `narc = all`, that none may `narc = 0`; elsewhere `all` is replaced by its formula if it has one.
 */
export interface AnalysedGraph extends NormalGraph {
  /** Constant conditions on which the simplification rests. Small sizes may break them. */
  readonly assumptions: readonly Condition[];
  /** The graph as written, which needs neither preconditions nor assumptions. */
  readonly literal: NormalGraph;
}

export interface AnalysedDefinition {
  readonly source: Definition;
  readonly facts: Facts;
  /** The normal restrictions that mention a variable. */
  readonly restrictions: readonly Condition[];
  readonly graphs: readonly AnalysedGraph[];
}

const ALL: Expression = { kind: "initialArcs" };
const ZERO_ONLY_WHEN_EMPTY = ["narc", "nvertex", "ncc", "nscc", "max_ncc", "max_nscc"];

/** `distinct` on the variables of one collection is a graph in all but name. */
function asGraph({ condition, text, span }: Restriction): Graph | undefined {
  if (condition.kind !== "distinct" || condition.where) return undefined;
  if (condition.binders.length !== 1 || condition.values.length !== 1) return undefined;
  const [{ name, collection }] = condition.binders;
  const [value] = condition.values;
  const other = `${name}'`;
  return {
    inputs: [collection],
    generators: [{ kind: "clique", arity: 2, comparison: "<" }],
    ends: { kind: "named", vertices: [name, other].map((end) => ({ name: end, side: 0 })) },
    arc: compare(value, "=", renameItem(value, name, other)),
    properties: [
      { kind: "condition", condition: compare(parameter("narc"), "=", integer(0)), text, span },
    ],
    span,
  };
}

/** Whether the bound says that one component holds every item of a path. */
function spansPath(
  graph: NormalGraph,
  { parameter, operator, limit }: Omit<ParameterBound, "property">,
): boolean {
  const generator = soleGenerator(graph);
  if (generator?.kind !== "path" || graph.inputs.length > 1) return false;
  const isSize =
    sameTerm(limit, build.sizeOf(graph.inputs[0])) && sameTerm(generator.arity, integer(2));
  return (
    isSize &&
    ["min_ncc", "max_ncc"].includes(parameter.kind) &&
    (operator === "=" || operator === ">=")
  );
}

function spellForcedArcs(graph: NormalGraph, facts: Facts): Omit<AnalysedGraph, "literal"> {
  const count = arcCount(graph);
  const assumptions: Condition[] = [];
  const simplify = (condition: Condition): Condition => {
    const bound = asBound(condition);
    if (bound && (bound.operator === "=" || bound.operator === "<=")) {
      const none = sameTerm(bound.limit, integer(0));
      if (none && ZERO_ONLY_WHEN_EMPTY.includes(bound.parameter.kind)) {
        return compare(parameter("narc"), "=", integer(0));
      }
    }
    if (bound && spansPath(graph, bound)) {
      assumptions.push(compare(bound.limit, ">=", integer(2)));
      return compare(parameter("narc"), "=", ALL);
    }
    if (bound?.parameter.kind === "narc" && (bound.operator === "=" || bound.operator === ">=")) {
      const equal = count && agreeOnLargeSizes(bound.limit, count, facts);
      if (equal && !sameTerm(bound.limit, count))
        assumptions.push(compare(bound.limit, "=", count));
      if (equal || bound.limit.kind === "initialArcs") return compare(parameter("narc"), "=", ALL);
    }
    return rewrite(condition, (term) => (term.kind === "initialArcs" ? count : undefined));
  };
  const properties = graph.properties.map((property) =>
    property.kind === "condition"
      ? { ...property, condition: simplify(property.condition) }
      : property,
  );
  return { ...graph, properties, assumptions };
}

function analyseGraph(source: Graph, facts: Facts): AnalysedGraph {
  const known = (condition: Condition): boolean =>
    !isVariable(condition) && facts.proves(condition);
  return {
    ...spellForcedArcs(restate(lowerGraph(source, known), facts), facts),
    literal: lowerGraph(source),
  };
}

/** Many a restriction on variables is a graph in all but name. */
function restateRestriction(restriction: Restriction): Restated {
  const sets = restrictionAsSets(restriction);
  if (sets) return sets;
  const graph = asGraph(restriction) ?? countAsGraph(restriction) ?? pairsAsGraph(restriction);
  return { graphs: graph ? [graph] : [], conditions: graph ? [] : [restriction.condition] };
}

const analyses = new WeakMap<Definition, AnalysedDefinition>();

export function analyse(source: Definition): AnalysedDefinition {
  let analysis = analyses.get(source);
  if (analysis) return analysis;
  const facts = new Facts(source);
  const onVariables = source.restrictions.filter((restriction) => !restriction.precondition);
  const found = [
    ...onVariables.map(restateRestriction),
    ...source.graphs.map((graph) => loopsAsSets(graph) ?? { graphs: [graph], conditions: [] }),
  ];
  const guarded = found.flatMap((it) => it.graphs).map(separateDefinedness);
  const graphs = guarded.flatMap((it) => it.graphs).flatMap(separateFilters);
  const conditions = [...found, ...guarded].flatMap((it) => it.conditions);
  analysis = {
    source,
    facts,
    restrictions: conditions.map((condition) => normalise(condition)),
    graphs: graphs.map((graph) => analyseGraph(graph, facts)),
  };
  analyses.set(source, analysis);
  return analysis;
}
