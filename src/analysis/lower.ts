/** Rewrites a graph so that each end of an arc is an item of one known collection. */
import type {
  Attribute,
  Binder,
  Collection,
  Comprehension,
  Condition,
  Expression,
  Generator,
  Graph,
  Property,
  Side,
  Type,
  Value,
  Vertex,
} from "../check/definition.js";
import { commonArity, makesStretches } from "../check/generators.js";
import { attributeOf, conjunctsOf, keyOfItem } from "./build.js";
import { negate, normalise, type Known } from "./normalise.js";
import { hasVariables, layoutOf, parametersIn, rewrite, subterms } from "./terms.js";
import { typeOfCollection } from "./terms.js";

/** A graph whose conditions are normal, with one conjunct in each property and no twin. */
export interface NormalGraph extends Omit<Graph, "twinInputs" | "ends"> {
  /** The named ends of an arc, each with the collection that it ranges over; none for a window. */
  readonly ends: readonly Binder[];
  /** The name of the collection of an arc's ends. */
  readonly window?: string;
  /** The items of both inputs as one collection, with their `key`, if a vertex can be of either. */
  readonly merged?: Comprehension;
}

function commonType(a: Type, b: Type): Type | undefined {
  const kinds = [a.kind, b.kind];
  const within = (...family: Type["kind"][]): boolean => kinds.every((k) => family.includes(k));
  if (a.kind === b.kind || within("int", "dvar") || within("sint", "svar")) {
    return hasVariables(b) ? b : a;
  }
  return undefined;
}

function mergeInputs(inputs: readonly Collection[]): Comprehension {
  const [first, second] = inputs.map((input) => typeOfCollection(input).attributes);
  const shared = first.flatMap(({ name, type }): Attribute[] => {
    const other = second.find((attribute) => attribute.name === name);
    const common = other && commonType(type, other.type);
    return common && name !== "key" ? [{ name, type: common, optional: false }] : [];
  });
  const key: Attribute = { name: "key", type: { kind: "int" }, optional: false };
  return {
    kind: "comprehension",
    name: "Vertices",
    type: { kind: "collection", attributes: [...shared, key] },
    parts: inputs.map((collection, side) => {
      const binder = { name: `vertex'${side}`, collection };
      const values: Value[] = shared.map(({ name }) => attributeOf(binder, name));
      return { binders: [binder], values: [...values, keyOfItem(binder.name)] };
    }),
  };
}

/** The names that a property gives to vertices or to sets of them. */
export function verticesOf(property: Property): Vertex[] {
  if (property.kind === "class") return [];
  if (property.kind === "eachSet") {
    const { generator, members } = property;
    return "pivot" in generator ? [members, generator.pivot] : [members];
  }
  return subterms(property.condition).flatMap((term) => ("vertex" in term ? [term.vertex] : []));
}

function namedVertices({ ends, properties }: Graph): Vertex[] {
  return [...(ends.kind === "named" ? ends.vertices : []), ...properties.flatMap(verticesOf)];
}

/** The collection that the vertices on one side come from. */
export function collectionOf(
  graph: Pick<NormalGraph, "inputs" | "merged">,
  side: Side,
): Collection {
  if (graph.inputs.length === 1) return graph.inputs[0];
  return side === "either" ? (graph.merged ?? mergeInputs(graph.inputs)) : graph.inputs[side];
}

/** Two graphs differ in an arc exactly if its constraint holds in one of them. */
function arcOfDifference(graph: Graph, twins: readonly Collection[], known: Known): Condition {
  const ends = graph.ends.kind === "named" ? graph.ends.vertices : [];
  const arc = normalise(graph.arc, known);
  const twinArc = rewrite(arc, (term) => {
    if (term.kind !== "attribute" || term.item.kind !== "bound") return undefined;
    const { name } = term.item;
    const end = ends.find((vertex) => vertex.name === name);
    if (!end) return undefined;
    const collection = collectionOf({ inputs: twins }, end.side);
    const { type } = attributeOf({ name, collection }, term.name);
    return { ...term, type, item: { kind: "indexed", collection, index: keyOfItem(name) } };
  });
  return { kind: "iff", left: arc, right: negate(twinArc) };
}

function normalProperties(property: Property, known: Known): Property[] {
  if (property.kind === "class") return [property];
  const counted = rewrite(property.condition, (term) =>
    term.kind === "distance" ? { kind: "narc" } : undefined,
  );
  const condition = normalise(counted, known);
  // One vertex of the rank must meet all that is said of `order`.
  const ranks = parametersIn(condition).some(({ kind }) => kind === "order");
  if (property.kind === "eachSet" || ranks) return [{ ...property, condition }];
  return conjunctsOf(condition).map((conjunct) => ({ ...property, condition: conjunct }));
}

/** Reads the vertices that can be of either input from the merged collection. */
function throughMerged(graph: Graph, merged: Comprehension): Graph {
  const either = namedVertices(graph).filter((vertex) => vertex.side === "either");
  return rewrite(graph, (term): Expression | undefined => {
    if ((term.kind !== "key" && term.kind !== "attribute") || term.item.kind !== "bound") return;
    const { name } = term.item;
    if (!either.some((vertex) => vertex.name === name)) return;
    return attributeOf({ name, collection: merged }, term.kind === "key" ? "key" : term.name);
  });
}

/** A window is a stretch of one input. The ends of any other arc get names, and are gathered. */
function withNamedEnds(graph: Graph): Graph {
  const { ends, generators, inputs, twinInputs } = graph;
  if (ends.kind !== "window" || (!twinInputs && generators.every(makesStretches))) return graph;
  const vertices = Array.from({ length: commonArity(generators) ?? 0 }, (_, i): Vertex => ({
    name: `end${i + 1}'`,
    side: 0,
  }));
  const named = rewrite(graph, (term): Comprehension | undefined => {
    if (term.kind !== "local" || term.name !== ends.name || term.type.kind !== "collection") return;
    const { attributes } = term.type;
    const parts = vertices.map(({ name }) => ({
      binders: [],
      values: attributes.map((it) => attributeOf({ name, collection: inputs[0] }, it.name)),
    }));
    return { kind: "comprehension", type: term.type, parts };
  });
  return { ...named, ends: { kind: "named", vertices } };
}

/** The arc constraint reads both graphs alike, so what is a variable in one must be in the other. */
function withTwinsAlike(graph: Graph): Graph {
  const { inputs, twinInputs } = graph;
  if (!twinInputs) return graph;
  const pairs = inputs.map((input, side): Collection[] => {
    const pair = [input, twinInputs[side]];
    if (layoutOf(pair[0].type) === layoutOf(pair[1].type)) return pair;
    const { type, parts } = mergeInputs(pair);
    return parts.map((part) => ({ kind: "comprehension", type, parts: [part] }));
  });
  return { ...graph, inputs: pairs.map(([own]) => own), twinInputs: pairs.map(([, twin]) => twin) };
}

export function lowerGraph(written: Graph, known: Known = () => false): NormalGraph {
  const source = withNamedEnds(withTwinsAlike(written));
  const { inputs, twinInputs, ends } = source;
  const mixes = inputs.length > 1 && namedVertices(source).some((v) => v.side === "either");
  const merged = mixes ? mergeInputs(inputs) : undefined;
  const graph = merged ? throughMerged(source, merged) : source;
  const generators = graph.generators.filter((generator) => generator.kind !== "void");
  return {
    forEach: graph.forEach,
    span: graph.span,
    inputs,
    merged,
    generators: generators.length > 0 ? generators : graph.generators,
    window: ends.kind === "window" ? ends.name : undefined,
    ends: (ends.kind === "named" ? ends.vertices : []).map(({ name, side }) => ({
      name,
      collection: collectionOf({ inputs, merged }, side),
    })),
    arc: twinInputs ? arcOfDifference(graph, twinInputs, known) : normalise(graph.arc, known),
    properties: graph.properties.flatMap((property) => normalProperties(property, known)),
  };
}

/** The generator of a graph that is no union. */
export function soleGenerator({ generators }: NormalGraph): Generator | undefined {
  return generators.length === 1 ? generators[0] : undefined;
}
