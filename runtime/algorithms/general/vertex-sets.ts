/** The sets of vertices that a `for_all` property speaks of, as far as the arcs settle them. */
import { FAILS, HOLDS, UNKNOWN, type Cell, type Status } from "../../kernel/constants.js";
import type { ArcGraph } from "./arc-graph.js";
import { SURE, type Adjacency } from "./partial-graph.js";
import { Reach } from "./reach.js";

/** Each set is certain, or would be if one undecided arc went one way. */
export interface VertexSets {
  readonly count: number;
  update(): void;
  /** Those within the range of vertices that was asked for, counted from its first. */
  members(i: number): Int32Array;
  /** The vertex whose successors or predecessors they are. */
  pivot(i: number): number;
  /** It will be one of the final sets. With no undecided arc, these are all the sets. */
  isCertain(i: number): boolean;
  /** True once in each branch of the search for a certain set. */
  firstTime(i: number): boolean;
  /** Demands that the arc which an uncertain set waits for goes the other way. */
  avoid(i: number): boolean;
}

// What `collect` gives when it waits for no arc.
const CERTAIN = -1;
const NO_SET = -2;

/** Each set belongs to one vertex, its anchor, which has at most one in the final graph. */
abstract class AnchoredSets implements VertexSets {
  count = 0;
  protected readonly collected: Reach;
  protected readonly keepsOrder: boolean = false;
  private readonly anchors: Int32Array;
  private readonly awaited: Int32Array;
  private readonly ways: Uint8Array;
  private readonly seen: Cell;

  constructor(
    protected readonly graph: ArcGraph,
    private readonly first: number,
    private readonly size: number,
    private readonly anchorCount = graph.vertexCount,
  ) {
    this.collected = new Reach(graph);
    this.anchors = new Int32Array(2 * anchorCount);
    this.awaited = new Int32Array(2 * anchorCount);
    this.ways = new Uint8Array(2 * anchorCount);
    this.seen = graph.store.allocate(anchorCount);
  }

  update(): void {
    this.count = 0;
    for (let anchor = 0; anchor < this.anchorCount; anchor++) {
      const arc = this.collectSupposing(anchor, CERTAIN, UNKNOWN);
      if (arc === CERTAIN) this.add(anchor, CERTAIN, UNKNOWN);
      if (arc < 0) continue;
      if (this.collectSupposing(anchor, arc, HOLDS) === CERTAIN) this.add(anchor, arc, HOLDS);
      if (this.collectSupposing(anchor, arc, FAILS) === CERTAIN) this.add(anchor, arc, FAILS);
    }
  }

  members(i: number): Int32Array {
    const { collected, first, size } = this;
    this.collectSupposing(this.anchors[i], this.awaited[i], this.ways[i]);
    const members = collected.found
      .subarray(0, collected.count)
      .filter((v) => v >= first && v < first + size)
      .map((v) => v - first);
    return this.keepsOrder ? members : members.sort();
  }

  pivot(i: number): number {
    return this.anchors[i];
  }

  isCertain(i: number): boolean {
    return this.awaited[i] === CERTAIN;
  }

  firstTime(i: number): boolean {
    const { store } = this.graph;
    const cell = this.seen + this.anchors[i];
    if (!this.isCertain(i) || store.get(cell) !== 0) return false;
    store.set(cell, 1);
    return true;
  }

  avoid(i: number): boolean {
    return !this.isCertain(i) && this.graph.demand(this.awaited[i], HOLDS - this.ways[i]);
  }

  /** Fills `collected`. Gives `CERTAIN`, `NO_SET`, or an undecided arc that the set depends on. */
  protected abstract collect(anchor: number): number;

  /** An undecided arc of `v` in that direction whose other end is not collected, or `CERTAIN`. */
  protected openArc({ start, arcs, far }: Adjacency, v: number): number {
    for (let i = start[v]; i < start[v + 1]; i++) {
      const arc = arcs[i];
      if (this.graph.statuses[arc] === UNKNOWN && !this.collected.has(far[arc])) return arc;
    }
    return CERTAIN;
  }

  /** An undecided arc at a vertex that may or may not be in the final graph. */
  protected arcAt(v: number): number {
    const { graph } = this;
    if (graph.list.hasHyperarcs) return graph.statuses.indexOf(UNKNOWN);
    if (graph.loopStatus(v) === UNKNOWN) return graph.loopAt[v];
    return Math.max(this.openArc(graph.outgoing, v), this.openArc(graph.incoming, v));
  }

  protected collectNeighbours({ start, arcs, far }: Adjacency, v: number): void {
    for (let i = start[v]; i < start[v + 1]; i++) {
      if (this.graph.statuses[arcs[i]] === SURE) this.collected.add(far[arcs[i]]);
    }
  }

  private collectSupposing(anchor: number, arc: number, way: Status): number {
    this.collected.clear();
    if (arc < 0) return this.collect(anchor);
    this.graph.setStatus(arc, way);
    const outcome = this.collect(anchor);
    this.graph.setStatus(arc, UNKNOWN);
    return outcome;
  }

  private add(anchor: number, arc: number, way: Status): void {
    this.anchors[this.count] = anchor;
    this.awaited[this.count] = arc;
    this.ways[this.count++] = way;
  }
}

class NeighbourSets extends AnchoredSets {
  constructor(
    graph: ArcGraph,
    first: number,
    size: number,
    private readonly direction: Adjacency,
  ) {
    super(graph, first, size);
  }

  protected collect(pivot: number): number {
    const arc = this.openArc(this.direction, pivot);
    if (arc >= 0) return arc;
    this.collectNeighbours(this.direction, pivot);
    return this.collected.count > 0 ? CERTAIN : NO_SET;
  }
}

/** Anchored at their least vertex. */
class ComponentSets extends AnchoredSets {
  protected collect(anchor: number): number {
    const { graph, collected } = this;
    const presence = graph.presence(anchor);
    if (presence !== HOLDS) return presence === FAILS ? NO_SET : this.arcAt(anchor);
    collected.add(anchor);
    for (let at = 0; at < collected.count; at++) {
      const v = collected.found[at];
      if (v < anchor) return NO_SET;
      this.collectNeighbours(graph.incoming, v);
      this.collectNeighbours(graph.outgoing, v);
    }
    for (let at = 0; at < collected.count; at++) {
      const v = collected.found[at];
      const arc = Math.max(this.openArc(graph.outgoing, v), this.openArc(graph.incoming, v));
      if (arc >= 0) return arc;
    }
    return CERTAIN;
  }
}

class WholeSet extends AnchoredSets {
  protected collect(): number {
    const { graph } = this;
    for (let v = 0; v < graph.vertexCount; v++)
      if (graph.presence(v) === UNKNOWN) return this.arcAt(v);
    for (let v = 0; v < graph.vertexCount; v++)
      if (graph.presence(v) === HOLDS) this.collected.add(v);
    return CERTAIN;
  }
}

/** Anchored at their first vertex. */
class PathSets extends AnchoredSets {
  protected override readonly keepsOrder = true;

  constructor(
    graph: ArcGraph,
    first: number,
    size: number,
    private readonly length: number,
  ) {
    super(graph, first, size);
  }

  protected collect(anchor: number): number {
    const { graph, collected, length } = this;
    const { outgoing } = graph;
    const presence = graph.presence(anchor);
    if (presence === FAILS || !(length >= 1)) return NO_SET;
    if (presence === UNKNOWN && length === 1) return this.arcAt(anchor);
    collected.add(anchor);
    for (let at = 0; at < length - 1; at++) {
      const v = collected.found[at];
      if (outgoing.sure[v] > 1) return NO_SET;
      if (outgoing.sure[v] < outgoing.possible[v]) return this.openExit(v);
      this.collectNeighbours(outgoing, v);
      if (collected.count === at + 1) return NO_SET;
    }
    return CERTAIN;
  }

  private openExit(v: number): number {
    this.collected.clear();
    this.collected.add(v);
    return this.openArc(this.graph.outgoing, v);
  }
}

export function successorSets(graph: ArcGraph, first: number, size: number): VertexSets {
  return new NeighbourSets(graph, first, size, graph.outgoing);
}

export function predecessorSets(graph: ArcGraph, first: number, size: number): VertexSets {
  return new NeighbourSets(graph, first, size, graph.incoming);
}

export function componentSets(graph: ArcGraph, first: number, size: number): VertexSets {
  return new ComponentSets(graph, first, size);
}

export function allVertexSets(graph: ArcGraph, first: number, size: number): VertexSets {
  return new WholeSet(graph, first, size, 1);
}

export function pathSets(graph: ArcGraph, first: number, size: number, length: number): VertexSets {
  return new PathSets(graph, first, size, length);
}
