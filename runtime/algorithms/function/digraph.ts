/** A snapshot of the possible arcs, for searches in both directions. */
import { lowestBit } from "../../kernel/bits.js";
import { END } from "../../kernel/constants.js";
import type { Store } from "../../kernel/store.js";
import { grown } from "../../kernel/trail.js";
import type { Successors } from "./successors.js";

/** The rules that search the graph wait until it has no more arcs than this. */
const MOST_ARCS_SEARCHED = 2 ** 22;

/** The neighbours of `v` are the `ends` from `start[v]` up to `start[v + 1]`. */
export class Neighbours {
  readonly start: Int32Array;
  ends: Int32Array = new Int32Array(16);
  /** What the last `spread` reached, nearest first. */
  readonly reached: Int32Array;

  constructor(count: number) {
    this.start = new Int32Array(count + 2);
    this.reached = new Int32Array(count);
  }

  /** Gives this mark to all that `root` reaches through nodes marked −1, and counts them. */
  spread(root: number, marks: Int32Array, mark: number): number {
    const { start, ends, reached } = this;
    let count = 1;
    marks[(reached[0] = root)] = mark;
    for (let i = 0; i < count; i++) {
      for (let at = start[reached[i]], end = start[reached[i] + 1]; at < end; at++) {
        if (marks[ends[at]] < 0) marks[(reached[count++] = ends[at])] = mark;
      }
    }
    return count;
  }
}

/** Loops are left out, and so is the lack of an arc. */
export class Digraph {
  readonly outgoing: Neighbours;
  readonly incoming: Neighbours;

  constructor(
    private readonly store: Store,
    private readonly successors: Successors,
  ) {
    this.outgoing = new Neighbours(successors.vars.length);
    this.incoming = new Neighbours(successors.vars.length);
  }

  /** Reads the domains; false if they are too large. */
  load(): boolean {
    const { store, outgoing, incoming } = this;
    const { vars, base } = this.successors;
    const count = vars.length;
    let room = 0;
    for (let v = 0; v < count && room <= MOST_ARCS_SEARCHED; v++) room += store.size(vars[v]);
    if (room > MOST_ARCS_SEARCHED) return false;
    if (room > outgoing.ends.length) {
      outgoing.ends = grown(outgoing.ends, room);
      incoming.ends = grown(incoming.ends, room);
    }
    const { start, ends } = outgoing;
    const { start: into, ends: tails } = incoming;
    for (let v = 0; v < count + 2; v++) into[v] = 0;
    let arcs = 0;
    for (let v = 0; v < count; v++) {
      const x = vars[v];
      for (let from = store.min(x); from !== END; from = store.next(x, from + 31)) {
        for (let bits = store.bits(x, from); bits !== 0; bits &= bits - 1) {
          const w = from - base + lowestBit(bits);
          if (w !== v && w < count) into[(ends[arcs++] = w) + 2]++;
        }
      }
      start[v + 1] = arcs;
    }
    for (let v = 2; v <= count; v++) into[v] += into[v - 1];
    for (let v = 0; v < count; v++) {
      for (let at = start[v]; at < start[v + 1]; at++) tails[into[ends[at] + 1]++] = v;
    }
    return true;
  }
}
