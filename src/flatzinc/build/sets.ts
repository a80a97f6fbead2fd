/** The built-in predicates on sets, as clauses on the Booleans of their elements. */
import { IntSet, type Range } from "../int-set.js";
import { Sum, type Encoder, type Formula } from "./encoder.js";
import { allClauses, either, memberOf } from "./formulas.js";
import { equals, not, type Integer, type Literal } from "./literals.js";
import type { SetTerm } from "./variables.js";

/** Clauses on whether one element is in each of some sets. */
export type Law = (...members: Literal[]) => Literal[][];

export const SUBSET: Law = (a, b) => [[not(a), b]];
export const EQUAL: Law = (a, b) => [...SUBSET(a, b), ...SUBSET(b, a)];
export const UNION: Law = (a, b, c) => [...SUBSET(a, c), ...SUBSET(b, c), [a, b, not(c)]];
export const INTERSECTION: Law = (a, b, c) => UNION(not(a), not(b), not(c));
export const DIFFERENCE: Law = (a, b, c) => INTERSECTION(a, not(b), c);
export const SYMMETRIC_DIFFERENCE: Law = (a, b, c) => [
  ...EQUAL(b, c).map((clause) => [a, ...clause]),
  ...EQUAL(not(b), c).map((clause) => [not(a), ...clause]),
];

/** Stands for an open end of a constant set. */
const FAR = 2 ** 52;

/** The elements of the variables, ascending, and one for each stretch on which the constants are alike. */
function elementsOf(sets: readonly SetTerm[]): number[] {
  const point = (at: number): Range => {
    const finite = Math.max(-FAR, Math.min(at, FAR));
    return [finite, finite];
  };
  const ranges = sets.flatMap(({ possible, variable }) =>
    possible.ranges.flatMap((range) => [variable ? range : point(range[0]), point(range[1] + 1)]),
  );
  return IntSet.union(ranges).values();
}

export function elementwise(encoder: Encoder, law: Law, ...sets: SetTerm[]): Formula {
  const clauses = elementsOf(sets).flatMap((element) => law(...sets.map((it) => it.has(element))));
  return allClauses(encoder, clauses);
}

/** By their sorted lists of elements, lexicographically. */
export function precedes(encoder: Encoder, a: SetTerm, b: SetTerm, orEqual: boolean): Formula {
  const both = (x: Literal, y: Literal): Literal => not(either(encoder, [not(x), not(y)]));
  let before: Literal = orEqual;
  let [moreInA, moreInB]: Literal[] = [false, false];
  for (const element of elementsOf([a, b]).reverse()) {
    const [inA, inB] = [a.has(element), b.has(element)];
    const [onlyA, onlyB] = [both(inA, not(inB)), both(inB, not(inA))];
    const clauses = [
      [not(onlyA), moreInB],
      [not(onlyB), not(moreInA)],
      [onlyA, onlyB, before],
    ];
    before = encoder.truth(allClauses(encoder, clauses));
    [moreInA, moreInB] = [either(encoder, [inA, moreInA]), either(encoder, [inB, moreInB])];
  }
  return encoder.literal(before);
}

export function contains(encoder: Encoder, x: Integer | number, set: SetTerm): Formula {
  if (typeof x === "number") return encoder.literal(set.has(x));
  const possibly = memberOf(encoder, x, set.possible);
  if (!set.variable) return possibly;
  return (condition, holds) => {
    if (holds) possibly(condition, true);
    for (const element of set.possible.intersect(x.domain).values()) {
      const member = holds ? set.has(element) : not(set.has(element));
      encoder.clause([not(condition), not(equals(x, element)), member]);
    }
  };
}

export function cardinality(encoder: Encoder, set: SetTerm): Sum {
  const sum = new Sum();
  if (!set.variable) return sum.add(1, set.possible.size);
  for (const element of set.possible.values()) encoder.addLiteral(sum, 1, set.has(element));
  return sum;
}

export function postSetElement(
  encoder: Encoder,
  index: Integer | number,
  sets: readonly SetTerm[],
  result: SetTerm,
): void {
  memberOf(encoder, index, IntSet.range(1, sets.length))(true, true);
  sets.forEach((set, i) => elementwise(encoder, EQUAL, set, result)(equals(index, i + 1), true));
  if (!result.variable || sets.some(({ variable }) => variable)) return;
  // With constant sets, an element is in the result exactly at some indices.
  for (const element of result.possible.values()) {
    const indices = IntSet.of(sets.flatMap((set, i) => (set.has(element) ? [i + 1] : [])));
    encoder.reify(result.has(element), memberOf(encoder, index, indices));
  }
}
