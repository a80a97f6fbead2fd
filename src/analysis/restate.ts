/** Restates a graph as the one that the rules know, where both have the same solutions. */
import type { Binder, Condition, Expression, Property } from "../check/definition.js";
import * as build from "./build.js";
import type { Facts } from "./facts.js";
import { separate } from "./linear.js";
import { soleGenerator, type NormalGraph } from "./lower.js";
import { normalise } from "./normalise.js";
import { boundsOn } from "./properties.js";
import { contains, isVariable, mentions, parametersIn, renameItem, replaceTerm } from "./terms.js";
import { renameItems, rewrite, sameTerm, scalarVariables } from "./terms.js";

const { integer, parameter } = build;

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

/** A product of a collection with itself has as many arcs as its clique. */
function squareAsClique(graph: NormalGraph): NormalGraph {
  const generator = soleGenerator(graph);
  if (generator?.kind !== "product" || generator.within || generator.symmetric) return graph;
  const { comparison } = generator;
  const [first, second] = graph.inputs;
  if (comparison === "=" || !sameTerm(first, second) || !countsOnly(graph, ["narc"])) return graph;
  return { ...graph, inputs: [first], generators: [{ kind: "clique", arity: 2, comparison }] };
}

/** Where some loop must stay, and an argument names its vertex, the arguments look up a row. */
function searchAsProduct(graph: NormalGraph, facts: Facts): NormalGraph {
  const [row] = graph.ends;
  const [bound] = boundsOn(graph, "narc");
  if (soleGenerator(graph)?.kind !== "self" || !row || graph.properties.length > 1) return graph;
  if (!bound || !sameTerm(bound.limit, integer(1))) return graph;
  const namesRow = (conjunct: Condition): boolean => {
    if (conjunct.kind !== "compare" || conjunct.operator !== "=") return false;
    const sides = separate(conjunct, row.name, "");
    if (!sides || isVariable(sides.first) || !isVariable(sides.second)) return false;
    if (!mentions(sides.first, row.name)) return false;
    return (
      bound.operator === ">=" || (bound.operator === "=" && facts.areDistinct(row, [sides.first]))
    );
  };
  const values = scalarVariables(graph.arc)?.filter(({ kind }) => kind === "argument");
  if (!values?.length || !build.conjunctsOf(graph.arc).some(namesRow)) return graph;
  const attributes = values.map(({ name, type }) => ({ name, type, optional: false }));
  const item: Binder = {
    name: "sought'",
    collection: {
      kind: "comprehension",
      type: { kind: "collection", attributes },
      parts: [{ binders: [], values }],
    },
  };
  const arc = values.reduce(
    (condition, x) => replaceTerm(condition, x, build.attributeOf(item, x.name)),
    graph.arc,
  );
  return {
    ...graph,
    inputs: [item.collection, row.collection],
    generators: [{ kind: "product", symmetric: false }],
    ends: [item, row],
    arc: normalise(arc, () => true),
  };
}

/** Where no component may have two vertices, only loops may stay. Equal keys have their own shape. */
function singletonsAsPairs(graph: NormalGraph): NormalGraph {
  const generator = soleGenerator(graph);
  const [bound] = boundsOn(graph, "max_ncc", "max_nscc");
  if (generator?.kind !== "clique" || (generator.comparison ?? "!=") !== "!=") return graph;
  if (graph.inputs.length > 1 || graph.ends.length !== 2 || graph.properties.length > 1)
    return graph;
  if (bound?.operator !== "<=" || !sameTerm(bound.limit, integer(1))) return graph;
  const [a, b] = graph.ends.map(({ name }) => name);
  const conjuncts = build.conjunctsOf(graph.arc);
  const orders = (it: Condition): boolean =>
    it.kind === "compare" && it.operator === "<=" && mentions(it, a) && mentions(it, b);
  if (!conjuncts.filter(isVariable).some(orders)) return graph;
  const swap = new Map([
    [a, b],
    [b, a],
  ]);
  const isSymmetric = build
    .conjunctsOf(normalise(renameItems(graph.arc, swap), () => true))
    .every((back) => conjuncts.some((it) => sameTerm(it, back)));
  if (!isSymmetric && bound.parameter.kind === "max_nscc") return graph;
  const condition = build.compare(parameter("narc"), "=", integer(0));
  return {
    ...graph,
    generators: [{ ...generator, comparison: isSymmetric ? "<" : "!=" }],
    properties: [{ ...bound.property, kind: "condition", condition }],
  };
}

const STEPS: readonly ((graph: NormalGraph, facts: Facts) => NormalGraph)[] = [
  readLoopsAtOneEnd,
  withoutEvidentClasses,
  countLoopsAsArcs,
  searchAsProduct,
  productAsMembership,
  squareAsClique,
  singletonsAsPairs,
];

export function restate(graph: NormalGraph, facts: Facts): NormalGraph {
  return STEPS.reduce((simpler, step) => step(simpler, facts), graph);
}
