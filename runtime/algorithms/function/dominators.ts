import type { Neighbours } from "./digraph.js";

/**
 * A node dominates another if every path from the roots to that one passes through it. Found by
 * lifting each node of a breadth-first tree to the common ancestor of its predecessors, until
 * nothing moves (Cooper, Harvey and Kennedy). Nodes go by their rank in that search; rank 0 is an
 * added node above the roots.
 */
export class Dominators {
  private readonly rankOf: Int32Array;
  private readonly nodeAt: Int32Array;
  private readonly parent: Int32Array;
  /** The ranks that one dominates are those whose `entry` is within `size` of its own. */
  private readonly entry: Int32Array;
  private readonly size: Int32Array;
  private readonly nextEntry: Int32Array;
  private rootCount = 0;

  constructor(private readonly count: number) {
    this.rankOf = new Int32Array(count);
    this.nodeAt = new Int32Array(count + 1);
    this.parent = new Int32Array(count + 1);
    this.entry = new Int32Array(count + 1);
    this.size = new Int32Array(count + 1);
    this.nextEntry = new Int32Array(count + 1);
  }

  clearRoots(): void {
    for (let v = 0; v < this.count; v++) this.rankOf[v] = 0;
    this.rootCount = 0;
  }

  addRoot(v: number): void {
    const rank = (this.rankOf[v] = ++this.rootCount);
    this.nodeAt[rank] = v;
    this.parent[rank] = 0;
  }

  /** False if the roots do not reach every node. */
  find(forward: Neighbours, backward: Neighbours): boolean {
    const { rankOf, nodeAt, parent, count } = this;
    const { start, ends } = forward;
    let last = this.rootCount;
    for (let rank = 1; rank <= last && last < count; rank++) {
      for (let at = start[nodeAt[rank]], end = start[nodeAt[rank] + 1]; at < end; at++) {
        if (rankOf[ends[at]] !== 0) continue;
        rankOf[(nodeAt[++last] = ends[at])] = last;
        parent[last] = rank;
      }
    }
    if (last < count) return false;
    while (this.lift(backward));
    this.number();
    return true;
  }

  /** A node that the last `find` did not reach. */
  get unreached(): number {
    return this.rankOf.indexOf(0);
  }

  /** Whether `v` dominates some other node. */
  isCut(v: number): boolean {
    return this.size[this.rankOf[v]] > 1;
  }

  dominates(v: number, w: number): boolean {
    const { rankOf, entry } = this;
    const distance = entry[rankOf[w]] - entry[rankOf[v]];
    return distance >= 0 && distance < this.size[rankOf[v]];
  }

  private lift({ start, ends }: Neighbours): boolean {
    const { rankOf, nodeAt, parent } = this;
    let moved = false;
    for (let rank = this.rootCount + 1; rank <= this.count; rank++) {
      let common = parent[rank];
      for (let at = start[nodeAt[rank]]; at < start[nodeAt[rank] + 1] && common > 0; at++) {
        for (let other = rankOf[ends[at]]; other !== common;) {
          if (other > common) other = parent[other];
          else common = parent[common];
        }
      }
      if (common !== parent[rank]) moved = true;
      parent[rank] = common;
    }
    return moved;
  }

  private number(): void {
    const { parent, entry, size, nextEntry, count } = this;
    for (let rank = 0; rank <= count; rank++) size[rank] = 1;
    for (let rank = count; rank > 0; rank--) size[parent[rank]] += size[rank];
    nextEntry[0] = 1;
    for (let rank = 1; rank <= count; rank++) {
      entry[rank] = nextEntry[parent[rank]];
      nextEntry[rank] = entry[rank] + 1;
      nextEntry[parent[rank]] += size[rank];
    }
  }
}
