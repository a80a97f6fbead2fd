/** The parts of a definition that a formula can spell, and what keeps it from spelling the others. */
import { analyse, type AnalysedGraph } from "../../analysis/analyse.js";
import * as build from "../../analysis/build.js";
import type { NormalGraph } from "../../analysis/lower.js";
import * as terms from "../../analysis/terms.js";
import type * as ir from "../../check/definition.js";
import { canonicalKind } from "../chain/parameters.js";
import { asSequence, type Sequence } from "../chain/sequence.js";

const OVER_ARCS = ["narc", "sum_weight_arc"];
const OVER_COMPONENTS = ["nvertex", "sum", "ncc", "min_ncc", "max_ncc", "range_ncc"];
const WITHIN_COMPONENT = [...OVER_ARCS, "nvertex", "sum"];

/** The graph as written, without the classes that its generator ensures. */
export function asWritten({ literal, properties }: AnalysedGraph): NormalGraph {
  const isEvident = (property: ir.Property): boolean =>
    property.kind === "class" &&
    !properties.some((other) => other.kind === "class" && other.name === property.name);
  return { ...literal, properties: literal.properties.filter((it) => !isEvident(it)) };
}

/** A call skips the preconditions, so only a definition's own graphs may rest on them. */
export function calleeParts(callee: ir.Definition): Parts {
  const { restrictions, graphs } = analyse(callee);
  return { restrictions, graphs: graphs.map(asWritten) };
}

export interface Parts {
  readonly restrictions: readonly ir.Condition[];
  readonly graphs: readonly NormalGraph[];
}

/** Which items an arc may join, if that makes each component a run of them. */
export type Neighbours = Sequence | "apart";

export function neighboursOf(graph: NormalGraph): Neighbours | undefined {
  const { inputs, generators, ends } = graph;
  const isApart = generators.length === 1 && ["self", "loop"].includes(generators[0].kind);
  return isApart && inputs.length === 1 && ends.length > 0 ? "apart" : asSequence(graph);
}

/** The kind of a parameter, with strong components as connected ones where they are. */
export function kindOf(graph: NormalGraph, parameter: ir.GraphParameter): string {
  const neighbours = neighboursOf(graph);
  if (neighbours === "apart") return parameter.kind.replace("nscc", "ncc");
  return neighbours ? canonicalKind(neighbours, parameter) : parameter.kind;
}

/** A condition on each component's vertices, with their number and their sums as parameters. */
export function ofEachComponent(property: ir.Property): ir.Condition | undefined {
  if (property.kind === "eachComponent") return property.condition;
  if (property.kind !== "eachSet" || property.generator.kind !== "cc") return undefined;
  if (terms.contains(property.condition, "parameter")) return undefined;
  const isSet = (it: ir.Collection): boolean =>
    it.kind === "local" && it.name === property.members.name;
  return terms.rewrite(property.condition, (term): ir.Expression | undefined => {
    if (term.kind === "size" && isSet(term.collection)) return build.parameter("nvertex");
    if (term.kind !== "aggregate" || term.operator !== "sum" || term.where) return undefined;
    const { binders, value } = term;
    if (binders.length !== 1 || !isSet(binders[0].collection)) return undefined;
    const [{ name }] = binders;
    // Within the set, a key would count from its first vertex.
    const usesKey = terms.subterms(value).some((it) => terms.sameTerm(it, build.keyOfItem(name)));
    if (usesKey || terms.freeNames(value).some((other) => other !== name)) return undefined;
    return { kind: "parameter", parameter: { kind: "sum", vertex: { name, side: 0 }, value } };
  });
}

export function termsOf({
  arc,
  inputs,
  properties,
  forEach,
  generators,
}: NormalGraph): terms.Term[] {
  const conditions = properties.flatMap((it) => ("condition" in it ? [it.condition] : []));
  const sizes = generators.flatMap((it) => terms.partsOf(it as unknown as terms.Term));
  return [arc, ...inputs, ...conditions, ...sizes, ...(forEach ? [forEach.collection] : [])];
}

function isFlat(type: ir.Type): boolean {
  if (type.kind !== "collection") return type.kind !== "svar";
  return type.attributes.every((it) => it.type.kind === "dvar" || !terms.hasVariables(it.type));
}

function obstacleAt(term: terms.Term): string | undefined {
  if (term.kind === "argument" && !isFlat(term.type)) {
    return `\`${term.name}\` holds sets, or collections of variables`;
  }
  if (term.kind === "comprehension" && terms.contains(term, "parameter")) {
    return "A list holds a parameter of the graph";
  }
  if (term.kind !== "call" || !terms.isVariable(term)) return undefined;
  const obstacle = term.omits ? "It has hidden attributes" : obstacleInCallee(term.callee);
  return obstacle && `The call to \`${term.callee.name}\` does not unroll. ${obstacle}`;
}

const calleeObstacles = new WeakMap<ir.Definition, string | undefined>();

function obstacleInCallee(callee: ir.Definition): string | undefined {
  if (!calleeObstacles.has(callee)) {
    const { restrictions, graphs } = calleeParts(callee);
    const obstacles = [...restrictions.map(obstacleIn), ...graphs.map(obstacleInGraph)];
    calleeObstacles.set(callee, obstacles.find(Boolean));
  }
  return calleeObstacles.get(callee);
}

export function obstacleIn(root: terms.Term): string | undefined {
  return terms.subterms(root).map(obstacleAt).find(Boolean);
}

function isSpelt(graph: NormalGraph, property: ir.Property): boolean {
  if (property.kind === "class") return false;
  const neighbours = neighboursOf(graph);
  const sequence = neighbours === "apart" ? undefined : neighbours;
  // A short circuit has an arc twice, which a count must not.
  const isRing = sequence?.circular === true;
  const repeats = sequence
    ? isRing && (sequence.twoWay || sequence.loops)
    : graph.generators.length > 1 ||
      graph.generators.some((it) => "within" in it || it.kind === "cycle");
  const within = ofEachComponent(property);
  const condition = within ?? property.condition;
  const kinds = terms.parametersIn(condition).map((parameter) => kindOf(graph, parameter));
  const countsArcs = kinds.some((kind) => OVER_ARCS.includes(kind));
  const asksAll = terms.contains(condition, "initialArcs");
  if ((countsArcs || asksAll) && repeats) return false;
  if (property.kind === "condition") {
    return kinds.every(
      (it) => OVER_ARCS.includes(it) || (neighbours && OVER_COMPONENTS.includes(it)),
    );
  }
  const namesSet =
    within && property.kind === "eachSet" && terms.mentions(within, property.members.name);
  if (!within || !neighbours || asksAll || (namesSet && isRing)) return false;
  return kinds.every((kind) => WITHIN_COMPONENT.includes(kind));
}

export function obstacleInGraph(graph: NormalGraph): string | undefined {
  const other = graph.properties.find((property) => !isSpelt(graph, property));
  if (other)
    return `\`${other.text}\` speaks of more than sums over the arcs, and runs of neighbours`;
  return termsOf(graph).map(obstacleIn).find(Boolean);
}
