/** Everything that the reference found out about a goal, as plain data to print or draw. */
import type {
  Definition,
  Graph,
  GraphParameter,
  Property,
  Restriction,
} from "../check/definition.js";
import { readArguments } from "./arguments.js";
import { isTrue } from "./conditions.js";
import { collectionName, describeFailure } from "./culprit.js";
import { MAXINT, show, showFields } from "./data.js";
import type { Fields, Scope } from "./data.js";
import type { Digraph, GraphVertex } from "./digraph.js";
import { buildGraphs } from "./graphs.js";
import type { BuiltGraph } from "./graphs.js";
import { complete } from "./hidden.js";
import { judgeProperty } from "./properties.js";

export interface Report {
  readonly holds: boolean;
  /** A sentence for each value of the wrong type. If there is any, nothing else is examined. */
  readonly typeFaults: readonly string[];
  /** If a precondition is among them, no graph is built. */
  readonly brokenRestrictions: readonly BrokenRestriction[];
  /** Absent `dvar` attributes, with the values that the graphs were built from. */
  readonly hidden: readonly { readonly place: string; readonly value: number | undefined }[];
  /** In the order of the definition; a `for_each` gives one for each item. */
  readonly graphs: readonly GraphReport[];
}

export interface BrokenRestriction {
  readonly restriction: Restriction;
  /** Such as "item 2 of Table: 1 is repeated". It may be empty. */
  readonly detail: string;
}

export interface ItemReport {
  /** The name of its collection. */
  readonly collection: string;
  readonly key: number;
  /** Such as "index-1, value-6". */
  readonly text: string;
  readonly attributes: readonly { readonly name: string; readonly value: string }[];
}

/** Vertices are named by their position in `vertices`. */
export interface GraphReport {
  readonly description: Graph;
  /** The item of a `for_each`. */
  readonly item?: ItemReport;
  readonly vertices: readonly (ItemReport & { readonly side: number; readonly kept: boolean })[];
  /** The initial arcs; those that are `kept` make the final graph. */
  readonly arcs: readonly { readonly ends: readonly number[]; readonly kept: boolean }[];
  readonly components: readonly (readonly number[])[];
  readonly strongComponents: readonly (readonly number[])[];
  readonly properties: readonly PropertyReport[];
  /** The second graph of a `distance`, with no properties of its own. */
  readonly twin?: GraphReport;
}

export interface PropertyReport {
  readonly property: Property;
  readonly holds: boolean;
  /** `order` has a value for each vertex of the rank, which reads "2 or 3". */
  readonly parameters: readonly { readonly name: GraphParameter["kind"]; readonly value: string }[];
  /** The first component or set of vertices that breaks a `for_all`. */
  readonly culprit?: readonly number[];
}

/** Throws an `EvaluationError` if the goal has no verdict. */
export function examine(definition: Definition, values: readonly unknown[]): Report {
  const { scope, hidden, faults } = readArguments(definition, values);
  const refused = {
    holds: false,
    typeFaults: faults,
    brokenRestrictions: [],
    hidden: [],
    graphs: [],
  };
  if (faults.length > 0) return refused;
  const preconditions = brokenRestrictions(definition, scope, true);
  if (preconditions.length > 0) return { ...refused, brokenRestrictions: preconditions };

  const { holds } = complete(definition, scope, hidden);
  const outOfRange = hidden.filter(({ value = 0 }) => Math.abs(value) > MAXINT);
  if (outOfRange.length > 0) {
    const typeFaults = outOfRange.map(
      (it) => `${it.place} would be ${it.value}, beyond ±${MAXINT}.`,
    );
    return { ...refused, typeFaults };
  }
  return {
    holds,
    typeFaults: [],
    brokenRestrictions: brokenRestrictions(definition, scope, false),
    hidden: hidden.map(({ place, value }) => ({ place, value })),
    graphs: definition.graphs.flatMap((graph) => reportGraphs(graph, scope)),
  };
}

function brokenRestrictions(
  { restrictions }: Definition,
  scope: Scope,
  precondition: boolean,
): BrokenRestriction[] {
  return restrictions
    .filter((it) => it.precondition === precondition && !isTrue(it.condition, scope))
    .map((restriction) => ({ restriction, detail: describeFailure(restriction.condition, scope) }));
}

function reportGraphs(description: Graph, scope: Scope): GraphReport[] {
  const { twinInputs } = description;
  const twin = twinInputs && {
    ...description,
    inputs: twinInputs,
    twinInputs: undefined,
    properties: [],
  };
  const twins = twin ? reportGraphs(twin, scope) : [];
  return buildGraphs(description, scope).map((graph, i) => ({
    ...reportGraph(graph),
    twin: twins.at(i),
  }));
}

function reportGraph(graph: BuiltGraph): GraphReport {
  const { description, scope, initial, final } = graph;
  const { forEach, inputs } = description;
  const [keptArcs, keptVertices] = [new Set(final.arcs), new Set(final.vertices)];
  const binary: Digraph | undefined = initial.arcs.every((arc) => arc.length <= 2)
    ? final
    : undefined;
  return {
    description,
    item: forEach && reportItem(collectionName(forEach.collection), scope.item(forEach.name)),
    vertices: initial.vertices.map((vertex) => ({
      ...reportItem(collectionName(inputs[vertex.side]), vertex),
      side: vertex.side,
      kept: keptVertices.has(vertex),
    })),
    arcs: initial.arcs.map((arc) => ({ ends: ids(arc), kept: keptArcs.has(arc) })),
    components: binary?.components().map(ids) ?? [],
    strongComponents: binary?.strongComponents().map(ids) ?? [],
    properties: description.properties.map((property) => {
      const { holds, measured, culprit } = judgeProperty(property, graph);
      const values = [...measured].map(([{ kind }, all]) => ({
        name: kind,
        value: all.map((value) => `${value}`).join(" or "),
      }));
      const parameters = [...new Map(values.map((it) => [`${it.name} ${it.value}`, it])).values()];
      return { property, holds, parameters, culprit: culprit && ids(culprit) };
    }),
  };
}

function reportItem(
  collection: string,
  { key, fields }: { key: number; fields: Fields },
): ItemReport {
  const attributes = [...fields].map(([name, datum]) => ({ name, value: show(datum) }));
  return { collection, key, text: showFields(fields), attributes };
}

function ids(vertices: readonly GraphVertex[]): number[] {
  return vertices.map(({ id }) => id);
}
