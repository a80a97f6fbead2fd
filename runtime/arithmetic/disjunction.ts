/** Turns a disjunction of linear comparisons into decisions that a search can learn about. */
import type { Advisor } from "../kernel/advice.js";
import { FAILS, HOLDS, UNKNOWN, type Var } from "../kernel/constants.js";
import { negation, type Fact } from "../kernel/facts.js";
import type { Store } from "../kernel/store.js";
import { isFalse, isOne, isZero } from "./clause.js";
import { postConditional } from "./conditional.js";
import { Linear, type Relation } from "./linear.js";
import { Terms } from "./terms.js";

/** `Σ coefficients · variables (relation) rhs`. A variable may be fixed, or occur twice. */
export interface LinearComparison {
  readonly coefficients: readonly number[];
  readonly variables: readonly Var[];
  readonly relation: Relation;
  readonly rhs: number;
}

function normalise(store: Store, comparison: LinearComparison): Linear {
  return new Linear(new Terms(store, "a disjunction").addRow(1, comparison), comparison.relation);
}

/** How far the sum lies above its limit when every variable is as small as it can be. */
function excessAtLeast(branch: readonly Linear[]): number {
  let excess = -Infinity;
  for (const { store, coefficients, variables, rhs } of branch) {
    const total = variables.reduce((sum, x, i) => sum + coefficients[i] * store.min(x), 0);
    excess = Math.max(excess, total - rhs);
  }
  return excess;
}

/** A variable that one branch pushes up and another down, as the start of a task, follows the choice. */
export function deferContested(advisor: Advisor, comparisons: readonly Linear[]): void {
  const signs = new Map<Var, number>();
  for (const { relation, coefficients, variables } of comparisons) {
    if (relation !== "<=" || variables.length < 2) continue;
    variables.forEach((x, i) => {
      if (signs.get(x) === -Math.sign(coefficients[i])) advisor.defer(x);
      signs.set(x, Math.sign(coefficients[i]));
    });
  }
}

function imply(advisor: Advisor, chosen: Var, value: number, linear: Linear): void {
  const condition = value === 1 ? isOne(chosen) : isZero(chosen);
  const difference = linear.asDifference();
  if (difference) advisor.precedence(...difference, chosen, value);
  else if (linear.variables.length === 1) advisor.clause([negation(condition), linear.asFact()]);
  else postConditional(linear, condition, false);
}

/**
 * At least one branch holds, where a branch is a conjunction. This enforces it in full, though only
 * by bounds, so the caller may dismiss a propagator of its own.
 */
export function offerDisjunction(
  store: Store,
  advisor: Advisor,
  branches: readonly (readonly LinearComparison[])[],
): void {
  const escapes: Fact[] = [];
  const open: Linear[][] = [];
  for (const branch of branches) {
    const all = branch.map((comparison) => normalise(store, comparison));
    const status = Math.min(HOLDS, ...all.map((linear) => linear.status()));
    if (status === HOLDS) return;
    if (status === FAILS) continue;
    const left = all.filter((linear) => linear.status() === UNKNOWN);
    if (left.length === 1 && left[0].variables.length === 1) escapes.push(left[0].asFact());
    else open.push(left);
  }
  deferContested(advisor, open.flat());
  const about = [
    ...open.flat().flatMap(({ variables }) => variables),
    ...escapes.map(({ variable }) => variable),
  ];
  const isNearest = (i: number): boolean => {
    const excess = open.map(excessAtLeast);
    return excess.indexOf(Math.min(...excess)) === i;
  };
  if (open.length === 2 && escapes.length === 0) {
    const first = store.variable(0, 1);
    open.forEach((branch, i) => branch.forEach((linear) => imply(advisor, first, 1 - i, linear)));
    return advisor.decide(first, () => Number(isNearest(0)), about);
  }
  // Where two branches would do, one is chosen, and none while an escape holds.
  const chosen = open.map((branch, i) => {
    const x = store.variable(0, 1);
    for (const linear of branch) imply(advisor, x, 1, linear);
    for (const escape of escapes) advisor.clause([isZero(x), negation(escape)]);
    advisor.decide(
      x,
      () => Number(escapes.every((it) => isFalse(store, it)) && isNearest(i)),
      about,
    );
    return x;
  });
  if (chosen.length === 2) advisor.clause(chosen.map(isZero));
  advisor.clause([...escapes, ...chosen.map(isOne)]);
}
