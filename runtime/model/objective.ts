import { gcd } from "../arithmetic/linear.js";
import { Terms } from "../arithmetic/terms.js";
import type { Scope } from "../constraint/scope.js";
import type { Objective } from "../search/plan.js";
import { Sum, type IntInput } from "./expression.js";

/** The user's objective is `scale · variable + offset`. */
export interface ScaledObjective extends Objective {
  readonly scale: number;
  readonly offset: number;
}

/** Leaves out a sum's constant and common factor, so that a step of 1 is a real improvement. */
export function bindObjective(input: IntInput, sign: number, scope: Scope): ScaledObjective {
  if (!(input instanceof Sum))
    return { variable: scope.variable(input), sign, scale: 1, offset: 0 };
  const terms = input.termsIn(scope);
  let scale = 0;
  terms.coefficients.forEach((coefficient) => (scale = gcd(coefficient, scale)));
  const reduced = new Terms(scope.store, scope.place.callee);
  terms.coefficients.forEach((coefficient, x) => reduced.add(coefficient / scale, x));
  return { variable: input.totalOf(reduced, scope), sign, scale, offset: terms.constant };
}

export function unscaled({ scale, offset }: ScaledObjective, value: number): number {
  return scale * value + offset + 0;
}
