/**
 * Sums, minima and maxima as sorted lists. Reading a layer changes only the front of a list, so
 * all the states of a layer share what lies ahead, however long the row is.
 */
import { Kind, maxOf, minOf, NodePool, type Node, type Term } from "./nodes.js";

export type ListKind = Kind.Sum | Kind.Least | Kind.Greatest;

interface Item {
  readonly node: Node;
  factor: number;
}

function order(a: Node, b: Node): number {
  return a.first - b.first || a.id - b.id;
}

function fold(kind: ListKind, a: number, b: number): number {
  return kind === Kind.Sum ? a + b : kind === Kind.Least ? Math.min(a, b) : Math.max(a, b);
}

/** Whether the term cannot be the least, or the greatest, beside the other. */
function isIdle(kind: ListKind, term: Term, other: Term): boolean {
  if (kind === Kind.Sum) return term === 0;
  return kind === Kind.Least ? minOf(term) >= maxOf(other) : maxOf(term) <= minOf(other);
}

export class Lists extends NodePool {
  /** The sum, the least or the greatest of the parts. Only a sum has `factors`, or may be empty. */
  list(kind: ListKind, parts: readonly Term[], factors?: readonly number[]): Term {
    let constant = kind === Kind.Sum ? 0 : kind === Kind.Least ? Infinity : -Infinity;
    const items: Item[] = [];
    // The longest list among the parts, which is taken apart only as far as need be.
    let tail: Node | 0 = 0;
    for (let i = 0; i < parts.length; i++) {
      let part = parts[i];
      const factor = factors ? factors[i] : 1;
      if (typeof part === "number") constant = fold(kind, constant, factor * part);
      else if (part.kind !== kind) items.push({ node: part, factor });
      else {
        if (typeof part.a === "number") {
          constant = fold(kind, constant, factor * part.a);
          part = part.b as Node;
        }
        if (factor === 1 && (tail === 0 || part.length > tail.length)) [part, tail] = [tail, part];
        for (; typeof part !== "number"; part = part.b) {
          items.push({ node: part.a as Node, factor: factor * part.k });
        }
      }
    }
    const rest = this.prepend(
      kind,
      items,
      tail !== 0 && isIdle(kind, tail, constant) ? 0 : tail,
      constant,
    );
    if (rest === 0) return constant + 0;
    if (!isIdle(kind, constant, rest)) return this.cell(kind, 1, constant, rest);
    return this.unwrapped(rest);
  }

  /** A list of one plain item is that item. */
  protected unwrapped(list: Node): Term {
    return list.b === 0 && list.k === 1 ? list.a : list;
  }

  private prepend(kind: ListKind, items: Item[], tail: Node | 0, constant: number): Node | 0 {
    if (items.length === 0) return tail;
    let last = items[0].node;
    for (const { node } of items) if (order(node, last) > 0) last = node;
    let list = tail;
    for (; list !== 0 && order(list.a as Node, last) <= 0; list = list.b as Node | 0) {
      items.push({ node: list.a as Node, factor: list.k });
    }
    if (items.length > 1) items.sort((a, b) => order(a.node, b.node));
    for (let i = items.length - 1; i >= 0; i--) {
      const { node, factor } = items[i];
      if (i > 0 && items[i - 1].node === node) {
        if (kind === Kind.Sum) items[i - 1].factor += factor;
      } else if (factor !== 0 && !isIdle(kind, node, constant)) {
        list = this.cell(kind, factor, node, list);
      }
    }
    return list;
  }

  private cell(kind: ListKind, factor: number, item: Term, rest: Node | 0): Node {
    let min = factor * (factor > 0 ? minOf(item) : maxOf(item));
    let max = factor * (factor > 0 ? maxOf(item) : minOf(item));
    if (rest !== 0) [min, max] = [fold(kind, min, rest.min), fold(kind, max, rest.max)];
    const cell = this.node(kind, factor, item, rest, 0, min, max);
    if (rest !== 0) cell.length = rest.length + 1;
    return cell;
  }
}
