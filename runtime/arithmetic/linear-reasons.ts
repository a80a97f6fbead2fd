import type { Var } from "../kernel/constants.js";
import type { Why } from "../kernel/reasons.js";

/**
 * Bounds that put `sign · Σ coefficients · variables` above `limit`, and no more than that takes.
 * The variable `pruned`, unless that is 0, is taken to break the bound that is being explained.
 */
export function explainExcess(
  why: Why,
  coefficients: readonly number[],
  variables: readonly Var[],
  sign: number,
  limit: number,
  pruned: Var,
): void {
  let slack = -limit - 1;
  for (let i = 0; i < variables.length; i++) {
    const weight = sign * coefficients[i];
    const x = variables[i];
    if (x === pruned) slack += weight * (weight > 0 ? why.value + 1 : why.value - 1);
    else slack += weight * (weight > 0 ? why.low(x) : why.high(x));
  }
  // Slack first frees whole terms of any premise. What is left weakens the last that stays.
  let last = -1;
  for (let i = 0; i < variables.length; i++) {
    const weight = sign * coefficients[i];
    const x = variables[i];
    if (x === pruned) continue;
    const gain =
      weight * (weight > 0 ? why.low(x) - why.rootLow(x) : why.high(x) - why.rootHigh(x));
    if (gain <= slack) {
      slack -= gain;
      continue;
    }
    if (last >= 0) addBound(why, variables[last], sign * coefficients[last], 0);
    last = i;
  }
  if (last >= 0) addBound(why, variables[last], sign * coefficients[last], slack);
}

function addBound(why: Why, x: Var, weight: number, slack: number): void {
  const give = Math.floor(slack / Math.abs(weight));
  if (weight > 0) why.atLeast(x, why.low(x) - give);
  else why.atMost(x, why.high(x) + give);
}
