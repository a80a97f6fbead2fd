/** Recognises sums over each set of neighbours of a pivot, or over each class of equal keys. */
import type { AnalysedDefinition, AnalysedGraph } from "../../analysis/analyse.js";
import { sizeOf } from "../../analysis/build.js";
import { MIRRORED } from "../../analysis/comparisons.js";
import { soleGenerator } from "../../analysis/lower.js";
import {
  contains,
  renameItem,
  renameItems,
  rewrite,
  sameTerm,
  typeOfCollection,
} from "../../analysis/terms.js";
import type { Binder, Comparison, Condition, Property, Reference } from "../../check/definition.js";
import { findPlaces, type Places, type Roles } from "./places.js";
import { SumReader, type SetSums } from "./sums.js";

/** The set of a pivot has the members for which the arc holds. An empty set meets any condition. */
export interface SetReading extends Roles {
  /** The generator joins a pivot only to the members whose position it compares to in this way. */
  readonly comparison?: Comparison;
  readonly places?: Places;
  /** The name of the set in the condition. */
  readonly set: string;
  readonly condition: Condition;
}

export interface LoadedSets extends SetReading, SetSums {
  readonly property: Property;
}

const [PIVOT, MEMBER, COMPONENT] = ["pivot'", "member'", "component'"];

/** Names the ends of an arc by their roles. */
export function rolesOf(arc: Condition, pivot: Binder, member: Binder): Roles {
  const names = new Map([
    [pivot.name, PIVOT],
    [member.name, MEMBER],
  ]);
  return {
    arc: renameItems(arc, names),
    pivot: { ...pivot, name: PIVOT },
    member: { ...member, name: MEMBER },
  };
}

/** A condition on the parameters of a component, as one on the collection of its vertices. */
function onVertices(condition: Condition, { collection }: Binder): Condition {
  const set: Reference = { kind: "local", name: COMPONENT, type: typeOfCollection(collection) };
  return rewrite(condition, (term) => {
    if (term.kind !== "parameter") return undefined;
    const { parameter } = term;
    if (parameter.kind === "nvertex") return sizeOf(set);
    if (parameter.kind !== "sum") return undefined;
    const binders = [{ name: parameter.vertex.name, collection: set }];
    return { kind: "aggregate", operator: "sum", binders, value: parameter.value };
  });
}

/** Where the arc says that two keys are equal, a component is the set of any of its vertices. */
function readComponents(
  definition: AnalysedDefinition,
  { arc, ends: [tail, head] }: AnalysedGraph,
  set: string,
  condition: Condition,
): SetReading | undefined {
  const [roles, reversed] = [rolesOf(arc, tail, head), rolesOf(arc, head, tail)];
  const places = findPlaces(definition, roles);
  const symmetric = places?.key && findPlaces(definition, reversed)?.key;
  return symmetric && { ...roles, places, set, condition };
}

export function readSets(
  definition: AnalysedDefinition,
  graph: AnalysedGraph,
  property: Property,
): SetReading | undefined {
  const generator = soleGenerator(graph);
  const isProduct = generator?.kind === "product" && !generator.within && !generator.symmetric;
  const isClique = generator?.kind === "clique" && graph.inputs.length === 1;
  if (!(isProduct || isClique) || graph.ends.length !== 2 || graph.merged) return undefined;
  const [tail, head] = graph.ends;
  const { comparison } = generator;
  const joinsAll = isClique && (!comparison || comparison === "<=" || comparison === ">=");
  if (property.kind === "eachComponent" && joinsAll) {
    return readComponents(definition, graph, COMPONENT, onVertices(property.condition, head));
  }
  if (property.kind !== "eachSet") return undefined;
  const { generator: sets, members, condition } = property;
  if (sets.kind === "cc" && joinsAll)
    return readComponents(definition, graph, members.name, condition);
  if (!("pivot" in sets)) return undefined;
  const forward = sets.kind === "succ";
  if (isProduct && members.side !== (forward ? 1 : 0)) return undefined;
  const roles = forward ? rolesOf(graph.arc, tail, head) : rolesOf(graph.arc, head, tail);
  const places = findPlaces(definition, roles);
  // The first or the last item of a key then has all the others, and the rest have fewer.
  const nested =
    places?.key &&
    sameTerm(tail.collection, head.collection) &&
    (comparison === "<=" || comparison === ">=");
  return {
    ...roles,
    comparison: comparison && (forward ? comparison : MIRRORED[comparison]),
    places: comparison ? (nested ? { ...places, peaksOnly: true } : undefined) : places,
    set: members.name,
    condition: renameItem(condition, sets.pivot.name, PIVOT),
  };
}

export function findLoadedSets(definition: AnalysedDefinition, graph: AnalysedGraph): LoadedSets[] {
  return graph.properties.flatMap((property) => {
    const reading = readSets(definition, graph, property);
    if (!reading) return [];
    const { set, condition, member } = reading;
    if (contains(condition, "parameter") || contains(condition, "initialArcs")) return [];
    const sums = new SumReader(set, member).read(condition);
    return sums ? [{ ...reading, ...sums, property }] : [];
  });
}
