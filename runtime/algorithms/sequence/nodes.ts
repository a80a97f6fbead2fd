/**
 * Integer terms over the layers of a row; a condition is a term that is 0 or 1. Equal terms are one
 * object, which is what lets the unrolling see that two prefixes leave the same to be done.
 */

/** A number is a term whose value is known. */
export type Term = number | Node;

export const enum Kind {
  /** The variable of layer `k`. */
  Read,
  // Cells of a list: the item `a`, times `k` in a sum, then the rest `b` or 0. A number stands
  // first, and the other items in the order of their first layers.
  Sum,
  Least,
  Greatest,
  /** `a <= k` */
  AtMost,
  /** `a = k` */
  Equals,
  /** `a ? b : c` */
  If,
  /** Operation number `k` on `a` and `b`. */
  Operation,
  /** Entry `a` of table number `k`. */
  Entry,
}

/** The rule does not unroll within the limits. */
export class TooLarge extends Error {}

export class Node {
  /** The length of a list from this cell on. */
  length = 1;
  /** The next node with the same hash. */
  sibling: Node | undefined = undefined;
  /** The last pass that came by, and what it made of the node. */
  pass = 0;
  residual: Term = 0;

  constructor(
    readonly id: number,
    readonly kind: Kind,
    readonly k: number,
    readonly a: Term,
    readonly b: Term,
    readonly c: Term,
    /** The first layer that it reads. */
    readonly first: number,
    readonly min: number,
    readonly max: number,
  ) {}
}

export function minOf(term: Term): number {
  return typeof term === "number" ? term : term.min;
}

export function maxOf(term: Term): number {
  return typeof term === "number" ? term : term.max;
}

export function firstOf(term: Term): number {
  return typeof term === "number" ? Infinity : term.first;
}

/** The cells of a list. */
export function cellsOf(list: Node): Node[] {
  const cells: Node[] = [];
  for (let cell: Term = list; typeof cell !== "number"; cell = cell.b) cells.push(cell);
  return cells;
}

function mix(hash: number, term: Term): number {
  const mixed = Math.imul(hash ^ (typeof term === "number" ? ~term : term.id), 0x9e3779b1);
  return mixed ^ (mixed >>> 15);
}

/** Makes each node once, and counts the work. */
export class NodePool {
  /** By first layer, so that those of a layer can be forgotten once it has been read. */
  private readonly tables: (Map<number, Node> | undefined)[] = [];
  private count = 0;

  constructor(private budget: number) {}

  spend(steps: number): void {
    if ((this.budget -= steps) < 0) throw new TooLarge();
  }

  forget(layer: number): void {
    this.tables[layer] = undefined;
  }

  /** The term of this form, whose values lie from `min` to `max`. */
  protected node(kind: Kind, k: number, a: Term, b: Term, c: Term, min: number, max: number): Node {
    this.spend(1);
    const first = kind === Kind.Read ? k : Math.min(firstOf(a), firstOf(b), firstOf(c));
    const hash = mix(mix(mix(mix(kind, k), a), b), c) >> 2;
    const table = (this.tables[first] ??= new Map());
    const head: Node | undefined = table.get(hash);
    for (let old = head; old; old = old.sibling) {
      if (old.kind === kind && old.k === k && old.a === a && old.b === b && old.c === c) return old;
    }
    if (Math.max(-min, max) > Number.MAX_SAFE_INTEGER) throw new TooLarge();
    const node = new Node(++this.count, kind, k, a, b, c, first, min, max);
    node.sibling = head;
    table.set(hash, node);
    return node;
  }
}
