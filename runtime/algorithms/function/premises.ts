/**
 * The parts of which reasons on a successor graph are made: paths of fixed arcs, and the removed arcs
 * that leave a set of nodes. All are read from the domains, which are rewound while a reason is given.
 */
import type { Why } from "../../kernel/reasons.js";
import type { Store } from "../../kernel/store.js";
import type { Successors } from "./successors.js";

export class Premises {
  private readonly isInside: Uint8Array;
  private readonly queue: Int32Array;

  constructor(
    private readonly store: Store,
    private readonly successors: Successors,
  ) {
    this.isInside = new Uint8Array(successors.vars.length);
    this.queue = new Int32Array(successors.vars.length);
  }

  /** Where the fixed arc from `v` leads, or −1. */
  next(v: number): number {
    const { vars, base } = this.successors;
    const w = this.store.min(vars[v]) - base;
    return this.store.isFixed(vars[v]) && w < vars.length ? w : -1;
  }

  arc(why: Why, v: number): void {
    const x = this.successors.vars[v];
    why.equals(x, this.store.min(x));
  }

  /** The fixed arcs from `first` on, up to `last`. */
  path(why: Why, first: number, last: number): void {
    for (let v = first; v !== last; v = this.next(v)) this.arc(why, v);
  }

  fixedArcs(why: Why): void {
    for (let v = 0; v < this.queue.length; v++) if (this.next(v) >= 0) this.arc(why, v);
  }

  domains(why: Why): void {
    for (const x of this.successors.vars) why.domain(x);
  }

  /** Each loop that is fixed or, if not `present`, each that is removed. */
  loops(why: Why, present: boolean): void {
    const { vars, base } = this.successors;
    for (let v = 0; v < vars.length; v++) {
      if (present && this.next(v) === v) this.arc(why, v);
      if (!present && !this.store.has(vars[v], base + v)) why.differs(vars[v], base + v);
    }
  }

  /**
   * Up to `wanted` circuits of fixed arcs with at least `shortest` nodes, none through `avoided`.
   * They are those of a permutation.
   */
  circuits(why: Why, wanted: number, avoided = -1, shortest = 1): void {
    const seen = this.isInside.fill(0);
    for (let root = 0, left = wanted; root < seen.length && left > 0; root++) {
      let [v, length, isAvoided] = [root, 0, false];
      for (; v >= 0 && seen[v] === 0; v = this.next(v), length++) {
        seen[v] = 1;
        isAvoided ||= v === avoided;
      }
      if (v !== root || length < shortest || isAvoided) continue;
      this.arc(why, root);
      this.path(why, this.next(root), root);
      left--;
    }
  }

  /**
   * Takes as the inside what `root` reaches, or if `isBackward` what reaches it, without passing
   * `gate`. Gives its size.
   */
  surround(root: number, isBackward: boolean, gate = -1): number {
    const { store, queue } = this;
    const { vars, base } = this.successors;
    const isInside = this.isInside.fill(0);
    let count = 1;
    isInside[(queue[0] = root)] = 1;
    for (let i = 0; i < count; i++) {
      const v = queue[i];
      for (let w = 0; w < vars.length; w++) {
        if (isInside[w] === 1 || w === gate) continue;
        if (isBackward ? store.has(vars[w], base + v) : store.has(vars[v], base + w))
          isInside[(queue[count++] = w)] = 1;
      }
    }
    return count;
  }

  /** Why no arc leaves the inside, or if `isBackward` enters it, other than at `gate`. */
  border(why: Why, isBackward: boolean, gate = -1): void {
    const { isInside } = this;
    const { vars, base } = this.successors;
    const tailSide = isBackward ? 0 : 1;
    for (let v = 0; v < vars.length; v++) {
      if (isInside[v] !== tailSide || v === gate) continue;
      if (this.store.isFixed(vars[v])) this.arc(why, v);
      else {
        for (let w = 0; w < vars.length; w++)
          if (isInside[w] !== tailSide && w !== gate) why.differs(vars[v], base + w);
      }
    }
  }

  /** Why what `root` reaches without passing `gate` has no other way out. */
  enclosure(why: Why, root: number, isBackward = false, gate = -1): void {
    this.surround(root, isBackward, gate);
    this.border(why, isBackward, gate);
  }

  /** Why no node of the inside, but for `exempt`, can have a loop or lack an arc. */
  noRoots(why: Why, exempt = -1): void {
    const { vars, base } = this.successors;
    for (let v = 0; v < vars.length; v++) {
      if (this.isInside[v] === 0 || v === exempt) continue;
      why.differs(vars[v], base + v);
      why.differs(vars[v], base + vars.length);
    }
  }
}
