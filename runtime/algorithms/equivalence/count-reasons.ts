import { witnesses } from "../../elementary/witnesses.js";
import { END, type Var } from "../../kernel/constants.js";
import { DIFFERS, EQUALS } from "../../kernel/facts.js";
import type { Why } from "../../kernel/reasons.js";
import type { Keys } from "./keys.js";
import { stateLacks } from "./premises.js";

/** What the count of a key does. A payload is four times the key's position, plus one of these. */
export const enum Step {
  Rises,
  /** It is at its most, so an item loses the key. */
  Closes,
  Falls,
  /** It is at its least, so an item takes the key. */
  Fills,
}

/** The oldest items that have the key, or that lack it, and no more than the step needs. */
export function explainCount(
  why: Why,
  { vars, offsets, absent }: Keys,
  key: number,
  count: Var,
  step: Step,
): void {
  const kind = step < Step.Falls ? EQUALS : DIFFERS;
  const bound =
    step === Step.Closes ? why.high(count) : step === Step.Fills ? why.low(count) : why.value;
  if (step === Step.Closes) why.max(count);
  if (step === Step.Fills) why.min(count);
  for (let item = 0; item < vars.length; item++) {
    const value = key - offsets[item];
    witnesses.offer(why, vars[item], kind, value === absent ? END : value);
  }
  if (!witnesses.state(why, kind === EQUALS ? bound : vars.length - bound)) why.fallback();
}

/** States that an item has a key in one of the runs or, unless `isListed`, in none. */
export function stateListed(
  why: Why,
  keys: Keys,
  item: number,
  runs: readonly number[],
  isListed: boolean,
): void {
  const x = keys.vars[item];
  const offset = keys.offsets[item];
  if (!isListed) {
    for (let at = 0; at < runs.length; at += 2) stateLacks(why, keys, item, runs[at], runs[at + 1]);
    return;
  }
  why.atLeast(x, runs[0] - offset);
  why.atMost(x, runs[runs.length - 1] - offset);
  for (let at = 2; at < runs.length; at += 2)
    why.outside(x, runs[at - 1] + 1 - offset, runs[at] - 1 - offset);
  if (keys.absent !== END) why.differs(x, keys.absent);
}
