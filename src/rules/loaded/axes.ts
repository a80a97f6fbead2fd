/** Reads a disjunction on two items as: they lie apart along some axis, unless one is excused. */
import { anyOf, binary, compare, disjunctsOf, integer, keyOfItem } from "../../analysis/build.js";
import * as linear from "../../analysis/linear.js";
import { negate, normalise } from "../../analysis/normalise.js";
import * as terms from "../../analysis/terms.js";
import type { Binder, Compare, Condition, Expression } from "../../check/definition.js";
import { lengthsOf, timingOf, type Timing } from "./timing.js";

export interface Separation {
  /** Each speaks of the first item. */
  readonly axes: readonly Timing[];
  /** What an item must satisfy to be kept apart, besides taking up room. */
  readonly guards: readonly Condition[];
  /** The ways in which the first and the second item, both spelt as the first, are excused for being empty. */
  readonly emptiness: readonly [Condition, Condition];
}

interface Span {
  readonly start: Expression;
  readonly end: Expression;
}

function normal(condition: Condition): Condition {
  return normalise(condition, () => true);
}

export function swapped<T>(term: T, a: string, b: string): T {
  return terms.renameItems(
    term,
    new Map([
      [a, b],
      [b, a],
    ]),
  );
}

/** `abs(E) >= D` and `E != 0` as two inequalities each. */
function bothWays(link: Condition): Condition[] {
  if (link.kind !== "compare") return [link];
  const difference = linear.differenceOf(link);
  const [{ terms: found }, rest] = linear.partition(
    difference,
    (a) => a.kind === "unary" && a.operator === "abs",
  );
  const apart = (gap: Expression, least: Expression): Condition[] =>
    [gap, binary(integer(0), "-", gap)].map((side) => normal(compare(side, ">=", least)));
  if (link.operator === "!=") return apart(linear.fromLinear(difference), integer(1));
  const [{ factor, atom } = { factor: 0, atom: integer(0) }] = found;
  const isDistance = link.operator === "<=" && found.length === 1 && factor === -1;
  return isDistance && atom.kind === "unary"
    ? apart(atom.operand, linear.fromLinear(rest))
    : [link];
}

/** Reads a comparison as `end of a <= start of b`. */
function asPrecedence(link: Compare, a: string, b: string): Span | undefined {
  const [ofLater, rest] = linear.partition(linear.differenceOf(link), (atom) =>
    terms.mentions(atom, b),
  );
  const start = linear.fromLinear(linear.scale(ofLater, -1));
  if (link.operator !== "<=" || terms.mentions(start, a)) return undefined;
  return { start: terms.renameItem(start, b, a), end: linear.fromLinear(rest) };
}

/** One of the two mirrored readings of a pair of precedences: the one with the plainer start. */
function plainer(a: Span, b: Span): Span {
  const isForward = ({ start }: Span): boolean =>
    linear.linearise(start).terms.some(({ factor, atom }) => factor > 0 && terms.isVariable(atom));
  if (terms.isPlainVariable(b.start)) return b;
  return terms.isPlainVariable(a.start) || isForward(a) ? a : b;
}

function spansOf(links: readonly Condition[], a: string, b: string): Span[] | undefined {
  const spans: Span[] = [];
  for (const [i, link] of links.entries()) {
    const at = links.findIndex((other) => terms.sameTerm(other, normal(swapped(link, a, b))));
    const [own, mirrored] = [link, links[at]].map(
      (c) => c?.kind === "compare" && asPrecedence(c, a, b),
    );
    if (!own || !mirrored || at === i) return undefined;
    if (at > i) spans.push(plainer(own, mirrored));
  }
  return spans;
}

/** `identities` are the linear forms that are 0 for every item, said of the first. */
export function findSeparation(
  arc: Condition,
  [{ name: a }, { name: b }]: readonly Binder[],
  identities: readonly linear.Linear[],
): Separation | undefined {
  const same = normal(compare(keyOfItem(a), "=", keyOfItem(b)));
  const disjuncts = disjunctsOf(arc).filter((c) => !terms.sameTerm(c, same));
  const links = disjuncts.filter((c) => terms.mentions(c, a) && terms.mentions(c, b));
  // Disequalities alone say that items are distinct, which has stronger rules of its own.
  if (links.every((link) => link.kind === "compare" && link.operator === "!=")) return undefined;
  const spans = spansOf(links.flatMap(bothWays), a, b);
  if (!spans?.some(({ start }) => terms.isVariable(start))) return undefined;
  const waysToBeEmpty = spans
    .flatMap(({ start, end }) => lengthsOf(start, end, identities))
    .flatMap((length) =>
      (["=", "<="] as const).map((is) => normal(compare(length, is, integer(0)))),
    );
  const isEmptiness = (c: Condition): boolean =>
    waysToBeEmpty.some((way) => terms.sameTerm(way, c));
  const excusesOf = (item: string, other: string): Condition[] =>
    disjuncts
      .filter((c) => !terms.mentions(c, other))
      .map((c) => normal(terms.renameItem(c, item, a)));
  const [first, second] = [excusesOf(a, b), excusesOf(b, a)];
  return {
    axes: spans.map(({ start, end }) => timingOf(start, end, identities)),
    guards: terms.uniqueTerms([...first, ...second].filter((c) => !isEmptiness(c))).map(negate),
    emptiness: [anyOf(first.filter(isEmptiness)), anyOf(second.filter(isEmptiness))],
  };
}
