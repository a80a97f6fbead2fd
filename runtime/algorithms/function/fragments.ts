/** The components of the fixed arcs of a function graph, read anew from the domains. */
import { END } from "../../kernel/constants.js";
import type { Reason } from "../../kernel/reasons.js";
import type { Store } from "../../kernel/store.js";
import type { Successors } from "./successors.js";

export const enum Next {
  Open = -1,
  None = -2,
}

const enum Visit {
  Never = -1,
  OnPath = -2,
}

/** Every arc is tried while nodes × arcs is at most the first, and closing arcs up to the second. */
const MOST_WORK_ON_ALL_ARCS = 2 ** 15;
const MOST_WORK = 2 ** 20;

/**
 * A fragment is a tree of fixed arcs under a top that is open or has no arc, or else trees around a
 * circuit. It goes by its top, or by one node of the circuit.
 */
export class Fragments {
  readonly count: number;
  /** A node, or a `Next`. */
  readonly next: Int32Array;
  readonly topOf: Int32Array;
  /** The fixed arcs from a node to its top or circuit. */
  readonly depth: Int32Array;
  /** By top: the nodes, those on its longest path, and those on its circuit. */
  readonly size: Int32Array;
  readonly height: Int32Array;
  readonly circuit: Int32Array;
  /** The fixed arcs from other nodes, and at most how many more there may be. */
  readonly entered: Int32Array;
  readonly offers: Int32Array;
  /** Whether a node is sure to be in the final graph. */
  readonly isSure: Uint8Array;
  openCount = 0;
  private arcCount = 0;
  private readonly path: Int32Array;
  private readonly closingTop: Int32Array;

  constructor(
    readonly store: Store,
    readonly successors: Successors,
  ) {
    const count = (this.count = successors.vars.length);
    const perNode = (): Int32Array => new Int32Array(count);
    this.next = perNode();
    this.topOf = perNode();
    this.depth = perNode();
    this.size = perNode();
    this.height = perNode();
    this.circuit = perNode();
    this.entered = perNode();
    this.offers = perNode();
    this.path = perNode();
    this.closingTop = perNode();
    this.isSure = new Uint8Array(count);
  }

  mayLack(v: number): boolean {
    return this.store.max(this.successors.vars[v]) === this.successors.base + this.count;
  }

  /** Whether every node must have an arc. */
  isTotal(): boolean {
    for (let v = 0; v < this.count; v++) if (this.mayLack(v)) return false;
    return true;
  }

  mayLoop(v: number): boolean {
    return this.store.has(this.successors.vars[v], this.successors.base + v);
  }

  /** At most how many open nodes may yet point to this one. */
  offersTo(v: number): number {
    return Math.min(this.offers[v], this.openCount);
  }

  mayBePresent(v: number): boolean {
    return this.isSure[v] === 1 || this.next[v] === Next.Open || this.offersTo(v) > 0;
  }

  /** Counts the undecided arcs into each node. The counts stay upper bounds as domains shrink. */
  countOffers(): void {
    const { store, offers, count } = this;
    const { vars, base } = this.successors;
    offers.fill(0);
    this.arcCount = 0;
    for (let v = 0; v < count; v++) {
      const x = vars[v];
      if (store.isFixed(x)) continue;
      this.arcCount += store.size(x);
      for (let w = store.min(x); w !== END && w - base < count; w = store.next(x, w)) {
        if (w - base !== v) offers[w - base]++;
      }
    }
  }

  update(): void {
    const { store, count, next, topOf, size, height, circuit, entered, isSure } = this;
    const { vars, base } = this.successors;
    this.openCount = 0;
    for (let v = 0; v < count; v++) {
      const w = store.min(vars[v]) - base;
      next[v] = !store.isFixed(vars[v]) ? Next.Open : w === count ? Next.None : w;
      if (next[v] === Next.Open) this.openCount++;
      topOf[v] = Visit.Never;
      size[v] = height[v] = circuit[v] = entered[v] = 0;
      isSure[v] = this.mayLack(v) ? 0 : 1;
    }
    for (let v = 0; v < count; v++) {
      if (topOf[v] === Visit.Never) this.climb(v);
      size[topOf[v]]++;
      height[topOf[v]] = Math.max(height[topOf[v]], this.depth[v] + 1);
      if (next[v] < 0 || next[v] === v) continue;
      entered[next[v]]++;
      isSure[next[v]] = 1;
    }
  }

  /**
   * Removes each arc under which `holds` fails, as many as the size of the graph allows: all, or
   * those that close a circuit or end a fragment, or none.
   */
  shave(holds: () => boolean): boolean {
    const { store, count, closingTop } = this;
    const { vars, base } = this.successors;
    if (count * count > MOST_WORK) return true;
    this.countOffers();
    this.update();
    closingTop.set(this.topOf);
    const triesAll = count * this.arcCount <= MOST_WORK_ON_ALL_ARCS;
    for (let v = 0; v < count; v++) {
      const x = vars[v];
      for (let w = store.min(x); w !== END && !store.isFixed(x); w = store.next(x, w)) {
        if (!triesAll && w - base < count && closingTop[w - base] !== v) continue;
        const outer = store.beginTrial();
        const isPossible = store.fix(x, w) && holds();
        store.endTrial(outer);
        if (!isPossible) store.remove(x, w);
      }
    }
    return true;
  }

  /**
   * For the bounds that rest on the fixed arcs, on loops and lacks, and on the nodes that no open arc
   * can enter. In a permutation, a fixed arc into a node says the last already.
   */
  reason(isPermutation: boolean, countsOffers: boolean): Reason {
    const { store, count } = this;
    const { vars, base } = this.successors;
    return store.reason((why) => {
      this.update();
      this.countOffers();
      for (let v = 0; v < count; v++) {
        if (store.isFixed(vars[v])) {
          why.equals(vars[v], store.min(vars[v]));
          continue;
        }
        for (let w = 0; w <= count; w++) {
          const isClosed =
            w < count && this.offers[w] === 0 && !(isPermutation && this.isEntered(w));
          const matters = w === v || w === count || countsOffers || isClosed;
          if (matters && !store.has(vars[v], base + w)) why.differs(vars[v], base + w);
        }
      }
    });
  }

  private isEntered(v: number): boolean {
    return this.entered[v] > 0 || this.next[v] === v;
  }

  private climb(from: number): void {
    const { next, topOf, depth, path } = this;
    let length = 0;
    let v = from;
    for (; topOf[v] === Visit.Never && next[v] >= 0; v = next[v]) {
      topOf[(path[length++] = v)] = Visit.OnPath;
    }
    if (topOf[v] === Visit.Never) depth[(topOf[v] = v)] = 0;
    while (topOf[v] === Visit.OnPath) {
      const member = path[--length];
      topOf[member] = v;
      depth[member] = 0;
      this.circuit[v]++;
    }
    while (length > 0) {
      const member = path[--length];
      topOf[member] = topOf[v];
      depth[member] = depth[next[member]] + 1;
    }
  }
}
