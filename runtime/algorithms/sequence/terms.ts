/** Makes terms in their simplest form, and puts a value in for the variable of a layer. */
import * as arithmetic from "../../elementary/arithmetic.js";
import { Lists } from "./lists.js";
import { cellsOf, Kind, maxOf, minOf, TooLarge, type Node, type Term } from "./nodes.js";

type Bound = (aMin: number, aMax: number, bMin: number, bMax: number) => number;

export const enum Operation {
  Product,
  Quotient,
  Modulo,
  Remainder,
}

/** The value and the bounds of each operation. */
const OPERATIONS: readonly (readonly [(a: number, b: number) => number, Bound, Bound])[] = [
  [(a, b) => a * b + 0, arithmetic.productMin, arithmetic.productMax],
  [arithmetic.quotient, arithmetic.quotientMin, arithmetic.quotientMax],
  [arithmetic.modulo, arithmetic.moduloMin, arithmetic.moduloMax],
  [arithmetic.remainder, arithmetic.remainderMin, arithmetic.remainderMax],
];

/** Deeper rewriting could overflow the stack. */
const DEEPEST = 1000;

function isCondition({ min, max }: Node): boolean {
  return min === 0 && max === 1;
}

function isExtreme({ kind, min, max }: Node): boolean {
  return (kind === Kind.Least || kind === Kind.Greatest) && max - min > 1;
}

export class Terms extends Lists {
  private readonly entries: (readonly number[])[] = [];
  private readonly entryNumbers = new Map<string, number>();
  // The pass under way gives the variable of `layer` a value from `low` to `high`.
  private pass = 0;
  private layer = 0;
  private low = 0;
  private high = 0;
  private depth = 0;

  read(layer: number, min: number, max: number): Term {
    return min === max ? min : this.node(Kind.Read, layer, 0, 0, 0, min, max);
  }

  not(condition: Term): Term {
    return this.atMost(condition, 0);
  }

  atMost(term: Term, limit: number): Term {
    if (maxOf(term) <= limit) return 1;
    if (typeof term === "number" || term.min > limit) return 0;
    const { kind, k, a, b } = term;
    if (kind === Kind.Sum && typeof a === "number") return this.atMost(b, limit - a);
    if (kind === Kind.Sum && b === 0) {
      if (k > 0) return this.atMost(a, Math.floor(limit / k));
      return this.not(this.atMost(a, Math.ceil(limit / k) - 1));
    }
    if (kind === Kind.AtMost && isCondition(a as Node)) return a;
    if (!isExtreme(term)) return this.node(Kind.AtMost, limit + 0, term, 0, 0, 0, 1);
    // Item by item, the states need not remember the extreme so far.
    const each = cellsOf(term).map((cell) => this.atMost(cell.a, limit));
    return this.list(kind === Kind.Least ? Kind.Greatest : Kind.Least, each);
  }

  equals(term: Term, value: number): Term {
    if (typeof term === "number") return Number(term === value);
    if (value < term.min || value > term.max) return 0;
    const { kind, k, a, b } = term;
    if (kind === Kind.Sum && typeof a === "number") return this.equals(b, value - a);
    if (kind === Kind.Sum && b === 0) return value % k === 0 ? this.equals(a, value / k) : 0;
    if (!isExtreme(term) && term.max - term.min > 1) {
      return this.node(Kind.Equals, value + 0, term, 0, 0, 0, 1);
    }
    const reaches = this.not(this.atMost(term, value - 1));
    return this.list(Kind.Least, [this.atMost(term, value), reaches]);
  }

  choose(condition: Term, then: Term, otherwise: Term): Term {
    if (typeof condition === "number") return condition === 1 ? then : otherwise;
    if (then === otherwise) return then;
    if (typeof then === "number" && typeof otherwise === "number") {
      return this.list(Kind.Sum, [otherwise, condition], [1, then - otherwise]);
    }
    const min = Math.min(minOf(then), minOf(otherwise));
    const max = Math.max(maxOf(then), maxOf(otherwise));
    return this.node(Kind.If, 0, condition, then, otherwise, min, max);
  }

  operate(operation: Operation, a: Term, b: Term): Term {
    const [apply, least, most] = OPERATIONS[operation];
    if (typeof a === "number" && typeof b === "number") return apply(a, b);
    if (operation === Operation.Product) {
      if (typeof a === "number") return this.list(Kind.Sum, [b], [a]);
      if (typeof b === "number") return this.list(Kind.Sum, [a], [b]);
    }
    const bounds = [minOf(a), maxOf(a), minOf(b), maxOf(b)] as const;
    const [min, max] = [least(...bounds), most(...bounds)];
    return min === max ? min + 0 : this.node(Kind.Operation, operation, a, b, 0, min, max);
  }

  /** The entry at an index that counts from 1, or 0 if there is none. */
  entry(index: Term, entries: readonly number[]): Term {
    const key = entries.join();
    if (!this.entryNumbers.has(key)) this.entryNumbers.set(key, this.entries.push(entries) - 1);
    return this.entryOf(index, this.entryNumbers.get(key)!);
  }

  /** Starts a pass that gives the variable of a layer some value from `low` to `high`. */
  assign(layer: number, low: number, high: number): void {
    this.pass++;
    this.layer = layer;
    this.low = low;
    this.high = high;
  }

  /**
   * What this pass leaves of a term that reads no earlier layer. It still reads the layer if the
   * values of the pass would leave different terms.
   */
  residual(term: Term): Term {
    if (typeof term === "number" || term.first !== this.layer) return term;
    if (term.pass !== this.pass) {
      this.spend(1);
      if (++this.depth > DEEPEST) throw new TooLarge();
      term.residual = this.rewrite(term);
      this.depth--;
      term.pass = this.pass;
    }
    return term.residual;
  }

  /** The values of a layer's variable at which a comparison with a number, in the terms, turns. */
  thresholds(terms: readonly Term[], layer: number): number[] {
    const found = new Set<number>();
    const pending = [...terms];
    this.pass++;
    for (let term = pending.pop(); term !== undefined; term = pending.pop()) {
      if (typeof term === "number" || term.first !== layer || term.pass === this.pass) continue;
      term.pass = this.pass;
      const compares = term.kind === Kind.AtMost || term.kind === Kind.Equals;
      if (compares && (term.a as Node).kind === Kind.Read) {
        found.add(term.k + 1);
        if (term.kind === Kind.Equals) found.add(term.k);
      } else pending.push(term.a, term.b, term.c);
    }
    return [...found].sort((a, b) => a - b);
  }

  private rewrite(node: Node): Term {
    const { k, a, b } = node;
    const { low, high } = this;
    const isOfVariable = typeof a !== "number" && a.kind === Kind.Read;
    switch (node.kind) {
      case Kind.Read:
        return low === high ? low : node;
      case Kind.AtMost:
        if (isOfVariable && (high <= k || low > k)) return Number(high <= k);
        return this.atMost(this.residual(a), k);
      case Kind.Equals:
        return isOfVariable && (k < low || k > high) ? 0 : this.equals(this.residual(a), k);
      case Kind.If: {
        const condition = this.residual(a);
        if (typeof condition === "number") return this.residual(condition === 1 ? b : node.c);
        return this.choose(condition, this.residual(b), this.residual(node.c));
      }
      case Kind.Operation:
        return this.operate(k, this.residual(a), this.residual(b));
      case Kind.Entry:
        return this.entryOf(this.residual(a), k);
      default:
        return this.rewriteList(node.kind, node);
    }
  }

  private rewriteList(kind: Kind.Sum | Kind.Least | Kind.Greatest, list: Node): Term {
    const decisive = kind === Kind.Sum ? NaN : kind === Kind.Least ? list.min : list.max;
    const parts: Term[] = [];
    const factors: number[] = [];
    let cell: Term = list;
    for (; typeof cell !== "number" && cell.first === this.layer; cell = cell.b) {
      const part = this.residual(cell.a);
      if (part === decisive) return part;
      parts.push(part);
      factors.push(cell.k);
    }
    if (cell !== 0) {
      parts.push(cell);
      factors.push(1);
    }
    this.spend(parts.length >> 2);
    return this.list(kind, parts, factors);
  }

  private entryOf(index: Term, table: number): Term {
    const entries = this.entries[table];
    if (typeof index === "number") return entries[index - 1] ?? 0;
    const reached = entries.slice(Math.max(index.min - 1, 0), Math.max(index.max, 0));
    if (index.min < 1 || index.max > entries.length) reached.push(0);
    this.spend(reached.length >> 4);
    const min = reached.reduce((a, b) => Math.min(a, b));
    const max = reached.reduce((a, b) => Math.max(a, b));
    return min === max ? min : this.node(Kind.Entry, table, index, 0, 0, min, max);
  }
}
