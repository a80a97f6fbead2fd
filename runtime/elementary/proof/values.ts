/** Proofs that go through the values of a variable. Each cites only removals that its test needs. */
import { END, type Var } from "../../kernel/constants.js";
import type { Evidence } from "./evidence.js";

/** No proof tries more values, or pairs of them. */
export const MOST_TRIED = 4096;
/** A bound is moved outward by this many values at most. */
const MOST_REGAINED = 64;
/** Up to this many values are cited one by one. More of them at one end are cited as a bound. */
const MOST_SINGLED_OUT = 2;

export type Test = (value: number) => boolean;

export function widthOf(evidence: Evidence, x: Var): number {
  return evidence.high(x) - evidence.low(x) + 1;
}

/** Cites what keeps `x` from the values that fail a test, which all its present ones pass. */
export function citeFailing(evidence: Evidence, x: Var, passes: Test): true {
  const low = evidence.low(x);
  const high = evidence.high(x);
  citeBeyond(evidence, x, passes, low, evidence.freeLow(x), -1);
  citeBeyond(evidence, x, passes, high, evidence.freeHigh(x), 1);
  for (let value = low + 1; value < high; value++) {
    if (!evidence.has(x, value) && !passes(value)) evidence.cite(x, value, value);
  }
  return true;
}

function citeBeyond(
  evidence: Evidence,
  x: Var,
  passes: Test,
  bound: number,
  end: number,
  step: number,
): void {
  const { mark } = evidence;
  const reach = Math.min((end - bound) * step, MOST_REGAINED);
  const last = bound + reach * step;
  let nearest = last + step;
  let failing = last === end ? 0 : MOST_SINGLED_OUT + 1;
  for (let value = last; value !== bound; value -= step) {
    if (passes(value)) continue;
    nearest = value;
    failing++;
    evidence.cite(x, value, value);
  }
  if (failing <= MOST_SINGLED_OUT) return;
  evidence.mark = mark;
  if (step < 0) evidence.cite(x, -END, nearest);
  else evidence.cite(x, nearest, END);
}

function allPass(evidence: Evidence, x: Var, passes: Test): boolean {
  for (let value = evidence.low(x), high = evidence.high(x); value <= high; value++) {
    if (evidence.has(x, value) && !passes(value)) return false;
  }
  return true;
}

export function everyValue(evidence: Evidence, x: Var, passes: Test): boolean {
  if (widthOf(evidence, x) > MOST_TRIED) return false;
  return allPass(evidence, x, passes) && citeFailing(evidence, x, passes);
}

/** The narrower variable is cited as it is, and the other as far as that needs. */
export function everyPair(
  evidence: Evidence,
  x: Var,
  y: Var,
  passes: (v: number, w: number) => boolean,
): boolean {
  if (x === y) return everyValue(evidence, x, (v) => passes(v, v));
  if (widthOf(evidence, x) * widthOf(evidence, y) > MOST_TRIED) return false;
  const proves = (narrow: Var, wide: Var, test: typeof passes): boolean =>
    everyValue(evidence, wide, (w) => allPass(evidence, narrow, (v) => test(v, w))) &&
    evidence.domains(narrow);
  const isFree = (z: Var): boolean => evidence.freeLow(z) === evidence.freeHigh(z);
  const xFirst = isFree(x) || (!isFree(y) && widthOf(evidence, x) <= widthOf(evidence, y));
  return xFirst ? proves(x, y, passes) : proves(y, x, (w, v) => passes(v, w));
}
