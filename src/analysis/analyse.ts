/** Brings a definition into the form that the rules recognise. */
import type {
  Condition,
  Definition,
  Expression,
  Graph,
  Property,
  Restriction,
} from "../check/definition.js";
import { agreeOnLargeSizes, arcCount } from "./arc-count.js";
import * as build from "./build.js";
import { Facts } from "./facts.js";
import { separate } from "./linear.js";
import { lowerGraph, soleGenerator, type NormalGraph } from "./lower.js";
import { normalise } from "./normalise.js";
import { asBound, type ParameterBound } from "./properties.js";
import {
  contains,
  isVariable,
  mentions,
  parametersIn,
  renameItem,
  rewrite,
  sameTerm,
} from "./terms.js";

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

function withParameter(graph: NormalGraph, from: string, to: Expression): readonly Property[] {
  return rewrite(graph.properties, (term) =>
    term.kind === "parameter" && term.parameter.kind === from ? to : undefined,
  );
}

function countsOnly(graph: NormalGraph, kinds: readonly string[]): boolean {
  return graph.properties.every(
    (property) =>
      property.kind === "condition" &&
      !contains(property.condition, "initialArcs") &&
      parametersIn(property.condition).every(({ kind }) => kinds.includes(kind)),
  );
}

/** Both ends of a loop are one item. */
function readLoopsAtOneEnd(graph: NormalGraph): NormalGraph {
  if (soleGenerator(graph)?.kind !== "loop" || graph.ends.length !== 2) return graph;
  const [first, second] = graph.ends;
  return { ...graph, arc: normalise(renameItem(graph.arc, second.name, first.name), () => true) };
}

/** Where each vertex has at most its own loop, vertices and components are as many as arcs. */
function countLoopsAsArcs(graph: NormalGraph): NormalGraph {
  const kind = soleGenerator(graph)?.kind;
  if (kind !== "self" && kind !== "loop") return graph;
  if (graph.properties.some((property) => property.kind === "eachComponent")) return graph;
  return ["nvertex", "ncc", "nscc"].reduce(
    (simpler, name) => ({
      ...simpler,
      properties: withParameter(simpler, name, parameter("narc")),
    }),
    graph,
  );
}

/** Equality with one of a list of distinct constants is a test on the other end alone. */
function productAsMembership(graph: NormalGraph, facts: Facts): NormalGraph {
  const generator = soleGenerator(graph);
  if (generator?.kind !== "product" || generator.comparison || graph.merged) return graph;
  if (generator.within || generator.symmetric || graph.ends.length !== 2) return graph;
  for (const [own, row, counted] of [
    [0, 1, "nsource"],
    [1, 0, "nsink"],
  ] as const) {
    const [end, binder] = [graph.ends[own], graph.ends[row]];
    const [equality, ...others] = build
      .conjunctsOf(graph.arc)
      .filter((c) => mentions(c, binder.name));
    if (equality?.kind !== "compare" || equality.operator !== "=" || others.length > 0) continue;
    const listed = separate(equality, binder.name, end.name)?.first;
    if (!listed || isVariable(listed)) continue;
    const oneArcEach = facts.areDistinct(binder, [listed]);
    if (!countsOnly(graph, oneArcEach ? ["narc", counted] : [counted])) continue;
    const guards = build.conjunctsOf(graph.arc).filter((c) => !mentions(c, binder.name));
    return {
      ...graph,
      inputs: [end.collection],
      generators: [{ kind: "self" }],
      ends: [end],
      arc: build.allOf([...guards, { kind: "exists", binder, body: equality }]),
      properties: withParameter(graph, counted, parameter("narc")),
    };
  }
  return graph;
}

/** Drops the classes that the generator alone ensures. */
function withoutEvidentClasses(graph: NormalGraph): NormalGraph {
  const generator = soleGenerator(graph);
  const forward = ["acyclic", "no_loop", "consecutive_loops_are_connected"];
  let evident: string[] = [];
  if (generator?.kind === "path" && sameTerm(generator.arity, integer(2))) {
    evident = [...forward, "bipartite"];
  } else if (generator?.kind === "product" && !generator.within) {
    evident = generator.symmetric ? ["bipartite", "no_loop"] : [...forward, "bipartite"];
  } else if (generator?.kind === "clique" && generator.comparison) {
    if (generator.comparison === "!=") evident = ["no_loop"];
    else if (!generator.comparison.endsWith("=")) evident = forward;
  }
  const properties = graph.properties.filter(
    (p) => p.kind !== "class" || !evident.includes(p.name),
  );
  return { ...graph, properties };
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
  const lowered = readLoopsAtOneEnd(lowerGraph(source, known));
  const plain = countLoopsAsArcs(withoutEvidentClasses(lowered));
  return {
    ...spellForcedArcs(productAsMembership(plain, facts), facts),
    literal: lowerGraph(source),
  };
}

const analyses = new WeakMap<Definition, AnalysedDefinition>();

export function analyse(source: Definition): AnalysedDefinition {
  let analysis = analyses.get(source);
  if (analysis) return analysis;
  const facts = new Facts(source);
  const onVariables = source.restrictions.filter((restriction) => !restriction.precondition);
  const graphs = [
    ...onVariables.flatMap((restriction) => asGraph(restriction) ?? []),
    ...source.graphs,
  ];
  analysis = {
    source,
    facts,
    restrictions: onVariables.filter((r) => !asGraph(r)).map((r) => normalise(r.condition)),
    graphs: graphs.map((graph) => analyseGraph(graph, facts)),
  };
  analyses.set(source, analysis);
  return analysis;
}
