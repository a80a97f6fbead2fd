/** Finds the limits on one sum over the row, which edges can carry as weights and states forget. */
import type { Layout } from "./layout.js";
import { cellsOf, Kind, type Node, type Term } from "./nodes.js";
import type { Terms } from "./terms.js";

/** `sign * total + factor * variable <= most`, for the variable of a layer after the row. */
export interface Limit {
  readonly sign: number;
  /** 0 if there is no variable. */
  readonly factor: number;
  readonly layer: number;
  readonly most: number;
}

export interface Weighted {
  /** The rule without the limits. */
  readonly condition: Term;
  readonly total: Term;
  readonly limits: readonly Limit[];
}

interface Reading {
  readonly conjunct: Node;
  /** Its first factor is positive. */
  readonly total: Node;
  readonly limits: Limit[];
}

function readingOf(terms: Terms, { end }: Layout, conjunct: Node): Reading | undefined {
  const isNegated = conjunct.kind === Kind.AtMost && (conjunct.a as Node).kind === Kind.AtMost;
  const { kind, k, a: sum } = isNegated ? (conjunct.a as Node) : conjunct;
  const compares = kind === Kind.AtMost || kind === Kind.Equals;
  if (!compares || typeof sum === "number" || sum.kind !== Kind.Sum) return undefined;
  const cells = cellsOf(sum);
  const own = cells.filter(({ first }) => first < end);
  const [outer, ...others] = cells.slice(own.length);
  const isPlain = !outer || (others.length === 0 && (outer.a as Node).kind === Kind.Read);
  if (own.length < 2 || !isPlain) return undefined;
  const sign = Math.sign(own[0].k);
  const total = terms.list(
    Kind.Sum,
    own.map((cell) => cell.a),
    own.map((cell) => sign * cell.k),
  );
  const side = (turn: number, most: number): Limit => ({
    sign: turn * sign,
    factor: outer ? turn * outer.k : 0,
    layer: outer?.first ?? 0,
    most,
  });
  const limits = isNegated ? [side(-1, -k - 1)] : [side(1, k)];
  if (kind === Kind.Equals) limits.push(side(-1, -k));
  return { conjunct, total: total as Node, limits };
}

/** Takes the sum that spans the most layers, and of those the one with the most values. */
export function splitTotal(terms: Terms, layout: Layout, rule: Term): Weighted | undefined {
  if (typeof rule === "number") return undefined;
  const conjuncts = rule.kind === Kind.Least ? cellsOf(rule).map(({ a }) => a as Node) : [rule];
  const readings = conjuncts.flatMap((conjunct) => readingOf(terms, layout, conjunct) ?? []);
  const [best] = readings
    .map(({ total }) => ({ total, span: cellsOf(total).at(-1)!.first - total.first }))
    .sort((a, b) => b.span - a.span || b.total.max - b.total.min - (a.total.max - a.total.min));
  if (!best) return undefined;
  const taken = readings.filter(({ total }) => total === best.total);
  const rest = conjuncts.filter((it) => !taken.some(({ conjunct }) => conjunct === it));
  return {
    condition: terms.list(Kind.Least, [1, ...rest]),
    total: best.total,
    limits: taken.flatMap(({ limits }) => limits),
  };
}
