import { FAILS, HOLDS, UNKNOWN, type Status } from "../../kernel/constants.js";
import { ArcList } from "./arc-list.js";

/** The arcs of the sure graph have at least this status. */
export const SURE = HOLDS;
/** The arcs of the possible graph have at least this status. */
export const POSSIBLE = UNKNOWN;
export type Level = typeof SURE | typeof POSSIBLE;

/** The arcs that leave each vertex, or those that enter it. */
export interface Adjacency {
  /** Those of vertex `v`, its loop included, lie in `arcs` from `start[v]` up to `start[v + 1]`. */
  readonly start: Int32Array;
  readonly arcs: Int32Array;
  /** For each arc, its other end. */
  readonly far: Int32Array;
  /** For each vertex, how many of its arcs are sure and possible, loops aside. */
  readonly sure: Int32Array;
  readonly possible: Int32Array;
}

export function groupArcs(
  near: Int32Array,
  far: Int32Array,
  arcCount: number,
  vertexCount: number,
): Adjacency {
  const start = new Int32Array(vertexCount + 1);
  for (let arc = 0; arc < arcCount; arc++) start[near[arc]]++;
  for (let v = 0; v < vertexCount; v++) start[v + 1] += start[v];
  const arcs = new Int32Array(arcCount);
  for (let arc = arcCount - 1; arc >= 0; arc--) arcs[--start[near[arc]]] = arc;
  return withDegrees(start, arcs, far);
}

export function withDegrees(start: Int32Array, arcs: Int32Array, far: Int32Array): Adjacency {
  const vertexCount = start.length - 1;
  const [sure, possible] = [new Int32Array(vertexCount), new Int32Array(vertexCount)];
  return { start, arcs, far, sure, possible };
}

/**
 * A graph whose arcs hold, fail or are undecided. The final graph lies between the sure graph, of
 * the arcs that hold, and the possible graph, of those that do not fail.
 */
export abstract class PartialGraph {
  arcCount = 0;
  sureArcs = 0;
  undecided = 0;
  /** Changes with every status, so that what was computed from them can be kept until then. */
  version = 0;
  tail!: Int32Array;
  head!: Int32Array;
  statuses!: Uint8Array;
  outgoing!: Adjacency;
  incoming!: Adjacency;
  /** For each vertex, its loop or −1. */
  loopAt!: Int32Array;
  /** For each vertex, how many sure and possible arcs it is an end of. */
  sureEnds!: Int32Array;
  possibleEnds!: Int32Array;

  constructor(
    readonly vertexCount: number,
    readonly list = new ArcList(),
  ) {}

  /** Asks for an arc to hold or to fail. False if it has, or was asked for, the opposite. */
  abstract demand(arc: number, status: Status): boolean;

  status(arc: number): Status {
    return this.statuses[arc];
  }

  end(arc: number, i: number): number {
    return this.list.end(arc, i);
  }

  /** Whether the vertex is in the final graph. */
  presence(v: number): Status {
    if (this.sureEnds[v] > 0) return HOLDS;
    return this.possibleEnds[v] > 0 ? UNKNOWN : FAILS;
  }

  loopStatus(v: number): Status {
    return this.loopAt[v] < 0 ? FAILS : this.statuses[this.loopAt[v]];
  }

  /** Changes a status without a trail: whoever supposes one puts the old one back. */
  setStatus(arc: number, status: Status): void {
    const old = this.statuses[arc];
    if (old === status) return;
    const sure = (status >> 1) - (old >> 1);
    const possible = ((status + 1) >> 1) - ((old + 1) >> 1);
    this.statuses[arc] = status;
    this.version++;
    this.sureArcs += sure;
    this.undecided += possible - sure;
    const { list, outgoing, incoming } = this;
    for (let i = list.arity(arc) - 1; i >= 0; i--) {
      const v = list.end(arc, i);
      this.sureEnds[v] += sure;
      this.possibleEnds[v] += possible;
    }
    const tail = this.tail[arc];
    const head = this.head[arc];
    if (tail === head) return;
    outgoing.sure[tail] += sure;
    outgoing.possible[tail] += possible;
    incoming.sure[head] += sure;
    incoming.possible[head] += possible;
  }

  /** Takes the finished list of arcs, all of them failed. */
  protected layOut(outgoing: Adjacency, incoming: Adjacency): void {
    const { count, tail, head } = this.list;
    this.arcCount = count;
    this.tail = tail;
    this.head = head;
    this.outgoing = outgoing;
    this.incoming = incoming;
    this.statuses = new Uint8Array(count);
    this.sureEnds = new Int32Array(this.vertexCount);
    this.possibleEnds = new Int32Array(this.vertexCount);
    this.loopAt = new Int32Array(this.vertexCount).fill(-1);
    for (let arc = 0; arc < count; arc++) if (tail[arc] === head[arc]) this.loopAt[tail[arc]] = arc;
  }
}
