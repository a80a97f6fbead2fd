/** A set of arcs and the vertices that they touch, with textbook questions answered plainly. */
import type { Side } from "../check/definition.js";
import type { KeyedItem } from "./data.js";

export interface GraphVertex extends KeyedItem {
  /** Its position among the vertices of all inputs, from 0. */
  readonly id: number;
  readonly side: number;
}

/** Its ends in order. An arc with one end is a loop. */
export type Arc = readonly GraphVertex[];

type Neighbours = (vertex: GraphVertex) => readonly GraphVertex[];

export function onSide(vertices: readonly GraphVertex[], side: Side): GraphVertex[] {
  return vertices.filter((vertex) => side === "either" || vertex.side === side);
}

function inInputOrder(vertices: Iterable<GraphVertex>): GraphVertex[] {
  return [...vertices].sort((a, b) => a.id - b.id);
}

/** The fewest steps from `start` to everything that it reaches, itself included. */
export function distancesFrom<T>(start: T, next: (from: T) => Iterable<T>): Map<T, number> {
  const distances = new Map([[start, 0]]);
  for (const [from, distance] of distances) {
    for (const to of next(from)) if (!distances.has(to)) distances.set(to, distance + 1);
  }
  return distances;
}

export class Digraph {
  readonly vertices: readonly GraphVertex[];
  private readonly outgoing: GraphVertex[][] = [];
  private readonly incoming: GraphVertex[][] = [];

  constructor(readonly arcs: readonly Arc[]) {
    const touched = new Set<GraphVertex>();
    for (const arc of arcs) {
      for (const end of arc) touched.add(end);
      const [from, to] = [arc[0], arc[arc.length - 1]];
      (this.outgoing[from.id] ??= []).push(to);
      (this.incoming[to.id] ??= []).push(from);
    }
    this.vertices = inInputOrder(touched);
  }

  /** A loop makes a vertex its own successor and predecessor. */
  readonly successors: Neighbours = (vertex) => inInputOrder(this.outgoing[vertex.id] ?? []);
  readonly predecessors: Neighbours = (vertex) => inInputOrder(this.incoming[vertex.id] ?? []);

  readonly otherSuccessors: Neighbours = (vertex) =>
    this.successors(vertex).filter((other) => other !== vertex);
  readonly otherPredecessors: Neighbours = (vertex) =>
    this.predecessors(vertex).filter((other) => other !== vertex);

  readonly neighbours: Neighbours = (vertex) => [
    ...(this.outgoing[vertex.id] ?? []),
    ...(this.incoming[vertex.id] ?? []),
  ];

  hasArc(from: GraphVertex, to: GraphVertex): boolean {
    return this.outgoing[from.id]?.includes(to) ?? false;
  }

  sources(): GraphVertex[] {
    return this.vertices.filter((vertex) => this.incoming[vertex.id] === undefined);
  }

  sinks(): GraphVertex[] {
    return this.vertices.filter((vertex) => this.outgoing[vertex.id] === undefined);
  }

  components(): GraphVertex[][] {
    return this.partition((vertex) => distancesFrom(vertex, this.neighbours).keys());
  }

  /** Each connected component as a graph of its own. */
  componentGraphs(): Digraph[] {
    return this.components().map((component) => {
      const members = new Set(component);
      return new Digraph(this.arcs.filter(([from]) => members.has(from)));
    });
  }

  strongComponents(): GraphVertex[][] {
    return this.partition((vertex) => {
      const reached = distancesFrom(vertex, this.successors);
      const reaching = distancesFrom(vertex, this.predecessors);
      return [...reached.keys()].filter((other) => reaching.has(other));
    });
  }

  /** The vertices on a circuit; a loop is one. */
  onCircuits(): Set<GraphVertex> {
    const cyclic = this.strongComponents().filter(
      (component) => component.length > 1 || this.hasArc(component[0], component[0]),
    );
    return new Set(cyclic.flat());
  }

  private partition(classOf: (vertex: GraphVertex) => Iterable<GraphVertex>): GraphVertex[][] {
    const classes: GraphVertex[][] = [];
    const left = new Set(this.vertices);
    for (const vertex of left) {
      const members = inInputOrder(classOf(vertex));
      for (const member of members) left.delete(member);
      classes.push(members);
    }
    return classes;
  }
}
