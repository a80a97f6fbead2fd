/** The value of each graph parameter. */
import type {
  CountParameter,
  Expression,
  GraphParameter,
  IntegerSet,
  Vertex,
} from "../check/definition.js";
import { aggregate, spread } from "./arithmetic.js";
import { isSet } from "./data.js";
import type { Scope } from "./data.js";
import { distancesFrom, onSide } from "./digraph.js";
import type { Digraph, GraphVertex } from "./digraph.js";
import { arcName } from "./generators.js";
import { bindEnds } from "./graphs.js";
import type { BuiltGraph } from "./graphs.js";
import { allDefined, integerOf, isDefined, valueOf } from "./terms.js";

/** Only `order` can have several values: one for each vertex of the rank. */
export function parameterValues(
  parameter: GraphParameter,
  graph: BuiltGraph,
  scope: Scope,
): (number | undefined)[] {
  const { final } = graph;
  switch (parameter.kind) {
    case "sum":
    case "prod":
    case "range": {
      const values = onSide(final.vertices, parameter.vertex.side).map((vertex) =>
        integerOf(parameter.value, scope.withItem(parameter.vertex.name, vertex)),
      );
      if (!allDefined(values)) return [undefined];
      return [parameter.kind === "range" ? spread(values) : aggregate(parameter.kind, values)];
    }
    case "sum_weight_arc": {
      const weights = final.arcs.map((arc) =>
        integerOf(parameter.weight, bindEnds(graph.description.ends, arc, scope)),
      );
      return [allDefined(weights) ? aggregate("sum", weights) : undefined];
    }
    case "order": {
      const rank = integerOf(parameter.rank, scope);
      const otherwise = integerOf(parameter.otherwise, scope);
      if (rank === undefined || otherwise === undefined) return [undefined];
      const values = onSide(verticesOfRank(final, rank), parameter.vertex.side).map((vertex) =>
        integerOf(parameter.value, scope.withItem(parameter.vertex.name, vertex)),
      );
      return values.length > 0 ? [...new Set(values)] : [otherwise];
    }
    case "path_from_to": {
      const ends = [parameter.from, parameter.to].filter(
        (it) => !isAttributeOf(parameter.vertex, it),
      );
      if (!ends.every((end) => isDefined(end, scope))) return [undefined];
      return [Number(hasPaths(parameter, graph, scope))];
    }
    default:
      return [count(parameter.kind, graph)];
  }
}

function count(parameter: CountParameter, { final, twin }: BuiltGraph): number {
  switch (parameter) {
    case "narc":
      return final.arcs.length;
    case "narc_no_loop":
      return final.arcs.filter((arc) => arc.some((end) => end !== arc[0])).length;
    case "nvertex":
      return final.vertices.length;
    case "nsource":
      return final.sources().length;
    case "nsink":
      return final.sinks().length;
    case "nsink_nsource":
      return aggregate(
        "sum",
        final.componentGraphs().map((part) => Math.min(part.sources().length, part.sinks().length)),
      );
    case "ncc":
      return final.components().length;
    case "nscc":
      return final.strongComponents().length;
    case "ntree": {
      const cyclic = final.onCircuits();
      return final.vertices.filter(
        (vertex) => !cyclic.has(vertex) && final.successors(vertex).some((to) => cyclic.has(to)),
      ).length;
    }
    case "distance": {
      const [ours, theirs] = [final.arcs, twin?.arcs ?? []].map((arcs) => arcs.map(arcName));
      return 2 * new Set([...ours, ...theirs]).size - ours.length - theirs.length;
    }
    default: {
      const [extreme, measure] = parameter.split("_");
      const values = MEASURES[measure](final);
      if (extreme === "range") return spread(values);
      return aggregate(extreme === "min" ? "min" : "max", values);
    }
  }
}

/** The lists that the `min_`, `max_` and `range_` parameters summarise. */
const MEASURES: Record<string, (graph: Digraph) => number[]> = {
  ncc: (graph) => graph.components().map((component) => component.length),
  nscc: (graph) => graph.strongComponents().map((component) => component.length),
  id: (graph) => graph.vertices.map((vertex) => graph.otherPredecessors(vertex).length),
  od: (graph) => graph.vertices.map((vertex) => graph.otherSuccessors(vertex).length),
  drg: reducedGraphDistances,
};

/** From each source of the graph of strong components to each sink that it reaches. */
function reducedGraphDistances(graph: Digraph): number[] {
  const components = graph.strongComponents();
  const componentOf = new Map(components.flatMap((all, i) => all.map((vertex) => [vertex, i])));
  const next = components.map((members, i) =>
    members
      .flatMap(graph.successors)
      .map((vertex) => componentOf.get(vertex) ?? i)
      .filter((other) => other !== i),
  );
  const entered = new Set(next.flat());
  return [...components.keys()]
    .filter((component) => !entered.has(component))
    .flatMap((source) => [...distancesFrom(source, (component) => next[component])])
    .filter(([component]) => next[component].length === 0)
    .map(([, distance]) => distance);
}

function verticesOfRank(graph: Digraph, rank: number): GraphVertex[] {
  const left = new Set(graph.vertices);
  for (let current = 0; current <= rank; current++) {
    const layer = [...left].filter((vertex) =>
      graph.otherPredecessors(vertex).every((from) => !left.has(from)),
    );
    if (current === rank || layer.length === 0) return layer;
    for (const vertex of layer) left.delete(vertex);
  }
  return [];
}

function hasPaths(
  { vertex: { name, side }, label, from, to }: Extract<GraphParameter, { kind: "path_from_to" }>,
  { initial, final }: BuiltGraph,
  scope: Scope,
): boolean {
  const labelled = (wanted: number | undefined): GraphVertex[] =>
    onSide(final.vertices, side).filter(
      (vertex) => wanted !== undefined && integerOf(label, scope.withItem(name, vertex)) === wanted,
    );
  const joined = (start: number | undefined, end: number | undefined): boolean =>
    labelled(start).some((vertex) => {
      const reached = distancesFrom(vertex, final.successors);
      return labelled(end).some((target) => reached.has(target));
    });
  return onSide(initial.vertices, side).every((vertex) => {
    const inner = scope.withItem(name, vertex);
    const ends = labelsOf(to, inner);
    return labelsOf(from, inner).every((start) => ends.every((end) => joined(start, end)));
  });
}

function isAttributeOf({ name }: Vertex, labels: Expression | IntegerSet): boolean {
  return labels.kind === "attribute" && labels.item.kind === "bound" && labels.item.name === name;
}

function labelsOf(labels: Expression | IntegerSet, scope: Scope): (number | undefined)[] {
  const datum = valueOf(labels, scope);
  return isSet(datum) ? [...datum] : [typeof datum === "number" ? datum : undefined];
}
