import { Linear, gcd } from "../arithmetic/linear.js";
import { Terms } from "../arithmetic/terms.js";
import { digitsFor, fitsVariable } from "../arithmetic/wide.js";
import type { Scope } from "../constraint/scope.js";
import type { Objective } from "../search/plan.js";
import { estimate, totalOf, type IntInput } from "./expression.js";

/** An objective that could pass the limit of exact arithmetic is only told apart up to this. */
export const MOST_OBJECTIVE = 2 ** 48;

/** A level of the user's objective is the sum of `scale · variable + offset` over its digits. */
export interface Digit extends Objective {
  readonly level: number;
  readonly scale: number;
  readonly offset: number;
  /** From this size on, the level's value is not exact. */
  readonly limit: number;
}

/**
 * Leaves out a sum's constant and common factor, so that a step of 1 is a real improvement. What
 * then fits no variable is optimised digit by digit.
 */
export function bindObjective(input: IntInput, level: number, sign: number, scope: Scope): Digit[] {
  const { store, space } = scope;
  const { range, within } = estimate(input, scope);
  const limit = Math.max(-range[0], range[1]) < 2 ** 52 ? Infinity : MOST_OBJECTIVE;
  const terms = within(-limit, limit);
  const scale = [...terms.coefficients.values()].reduce(gcd, 0);
  const reduced = new Terms(store, scope.place.callee);
  terms.coefficients.forEach((coefficient, x) => reduced.add(coefficient / scale, x));
  let digits = [[0, 1]];
  if (fitsVariable(reduced.bounds())) digits[0][0] = totalOf(input, reduced, scope);
  else {
    space.define([...reduced.coefficients.keys()], () => {
      digits = digitsFor(store, reduced.bounds());
      for (const [x, weight] of digits) reduced.add(-weight, x);
      space.require(space.postLinear(new Linear(reduced, "="), true));
      return digits[0][0];
    });
  }
  return digits.map(([variable, weight], i) => {
    return { variable, sign, level, limit, scale: scale * weight, offset: i ? 0 : terms.constant };
  });
}

/** The value of each level, from those of the digits. */
export function unscaled(digits: readonly Digit[], values: readonly number[]): number[] {
  const levels: number[] = [];
  digits.forEach(({ level, scale, offset }, i) => {
    levels[level] = (levels[level] ?? 0) + scale * values[i] + offset;
  });
  return levels;
}
