/** Judges a property of a final graph, and records what it measured. */
import type {
  Condition,
  GraphClass,
  GraphParameter,
  Property,
  SetGenerator,
} from "../check/definition.js";
import type { Scope } from "./data.js";
import { distancesFrom, onSide } from "./digraph.js";
import type { Digraph, GraphVertex } from "./digraph.js";
import { bindVertices } from "./graphs.js";
import type { BuiltGraph } from "./graphs.js";
import { parameterValues } from "./parameters.js";
import { integerOf } from "./terms.js";

export interface Verdict {
  readonly holds: boolean;
  /** The parameters that decided it; `order` has a value for each vertex of the rank. */
  readonly measured: ReadonlyMap<GraphParameter, readonly (number | undefined)[]>;
  /** The first component or set of vertices that breaks the property. */
  readonly culprit?: readonly GraphVertex[];
}

export function judgeProperty(property: Property, graph: BuiltGraph): Verdict {
  switch (property.kind) {
    case "condition":
      return judgeCondition(property.condition, graph, graph.scope);
    case "class":
      return { holds: isInClass(property.name, graph), measured: new Map() };
    case "eachComponent":
      for (const final of graph.final.componentGraphs()) {
        const initial = { ...graph.initial, vertices: final.vertices };
        const verdict = judgeCondition(
          property.condition,
          { ...graph, initial, final },
          graph.scope,
        );
        if (!verdict.holds) return { ...verdict, culprit: final.vertices };
      }
      break;
    case "eachSet":
      for (const { vertices, scope } of vertexSets(property.generator, graph)) {
        const members = onSide(vertices, property.members.side);
        const inner = bindVertices(property.members.name, members, scope);
        const verdict = judgeCondition(property.condition, graph, inner);
        if (!verdict.holds) return { ...verdict, culprit: members };
      }
      break;
  }
  return { holds: true, measured: new Map() };
}

/** The condition must hold for some value of its `order` parameter, if it has one. */
function judgeCondition(condition: Condition, graph: BuiltGraph, scope: Scope): Verdict {
  const measured = new Map<GraphParameter, (number | undefined)[]>();
  let choices = 1;
  for (let choice = 0; choice < choices; choice++) {
    const inner = scope.withMeasures({
      initialArcs: graph.initial.arcs.length,
      parameter(parameter, at) {
        const values = parameterValues(parameter, graph, at);
        measured.set(parameter, values);
        choices = Math.max(choices, values.length);
        return values[choice % values.length];
      },
    });
    if (inner.isTrue(condition)) return { holds: true, measured };
  }
  return { holds: false, measured };
}

function isInClass(name: GraphClass, { initial, final }: BuiltGraph): boolean {
  const hasLoop = (vertex: GraphVertex): boolean => final.hasArc(vertex, vertex);
  const everyArc = (test: (from: GraphVertex, to: GraphVertex) => boolean): boolean =>
    final.arcs.every(([from, to = from]) => test(from, to));
  switch (name) {
    case "one_succ":
      return initial.vertices.every((vertex) => final.successors(vertex).length === 1);
    case "no_loop":
      return !final.vertices.some(hasLoop);
    case "acyclic":
      return final.onCircuits().size === 0;
    case "symmetric":
      return everyArc((from, to) => final.hasArc(to, from));
    case "equivalence":
      return (
        final.vertices.every(hasLoop) &&
        everyArc((from, to) => final.hasArc(to, from)) &&
        everyArc((from, to) => final.successors(to).every((next) => final.hasArc(from, next)))
      );
    case "bipartite": {
      const depths = new Map(
        final.components().flatMap(([root]) => [...distancesFrom(root, final.neighbours)]),
      );
      return everyArc((from, to) => depths.get(from) !== depths.get(to));
    }
    case "consecutive_loops_are_connected":
      return initial.vertices.every((vertex, i) => {
        const next = initial.vertices.at(i + 1);
        if (next?.side !== vertex.side || !hasLoop(vertex) || !hasLoop(next)) return true;
        return distancesFrom(vertex, final.neighbours).has(next);
      });
  }
}

interface VertexSet {
  readonly vertices: readonly GraphVertex[];
  /** It binds the pivot, if the generator has one. */
  readonly scope: Scope;
}

function vertexSets(generator: SetGenerator, { final, scope }: BuiltGraph): VertexSet[] {
  switch (generator.kind) {
    case "succ":
    case "pred": {
      const neighbours = generator.kind === "succ" ? final.successors : final.predecessors;
      return onSide(final.vertices, generator.pivot.side)
        .map((pivot) => ({
          vertices: neighbours(pivot),
          scope: scope.withItem(generator.pivot.name, pivot),
        }))
        .filter(({ vertices }) => vertices.length > 0);
    }
    case "cc":
      return final.components().map((vertices) => ({ vertices, scope }));
    case "all_vertices":
      return [{ vertices: final.vertices, scope }];
    case "path_length": {
      const length = integerOf(generator.length, scope) ?? 0;
      return final.vertices
        .map((start) => ({ vertices: follow(final, start, length), scope }))
        .filter(({ vertices }) => vertices.length === length);
    }
  }
}

/** Walks from `start` while there is exactly one way on, over at most `length` vertices. */
function follow(graph: Digraph, start: GraphVertex, length: number): GraphVertex[] {
  const path = [start];
  while (path.length < length) {
    const next = graph.otherSuccessors(path[path.length - 1]);
    if (next.length !== 1 || path.includes(next[0])) break;
    path.push(next[0]);
  }
  return path;
}
