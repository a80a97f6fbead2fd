/** Splitting a condition on its constant parts, so that each case is as simple as it can be. */
import { FALSE, TRUE } from "../../analysis/build.js";
import { mergeBounds } from "../../analysis/comparisons.js";
import { differenceOf } from "../../analysis/linear.js";
import { negate, normalise } from "../../analysis/normalise.js";
import { isVariable, sameTerm } from "../../analysis/terms.js";
import type { Condition, Expression } from "../../check/definition.js";
import type { Scope } from "../../code/scope.js";
import { expr, sameCode, type Expr } from "../../tree/index.js";

/** A condition is split on at most this many parts, one inside another. */
const DEEPEST_SPLIT = 3;

function leavesOf(condition: Condition): Condition[] {
  if (condition.kind === "and" || condition.kind === "or")
    return condition.operands.flatMap(leavesOf);
  return condition.kind === "iff"
    ? [condition.left, condition.right].flatMap(leavesOf)
    : [condition];
}

/** Normalises a condition in which `decide` has replaced the leaves that it knows. */
function fold(condition: Condition, decide: (leaf: Condition) => boolean | undefined): Condition {
  const visit = (part: Condition): Condition => {
    if (part.kind === "and" || part.kind === "or")
      return { ...part, operands: part.operands.map(visit) };
    if (part.kind === "iff") {
      const [left, right] = [fold(part.left, decide), fold(part.right, decide)];
      const [known, other] = left.kind === "truth" ? [left, right] : [right, left];
      if (known.kind !== "truth") return { ...part, left, right };
      return known.value ? other : negate(other);
    }
    const verdict = decide(part);
    return verdict === undefined ? part : verdict ? TRUE : FALSE;
  };
  return normalise(visit(condition), () => true);
}

/** The normal form of a condition, given that `positive` is at least 1. */
export function simplified(condition: Condition, positive: Expression): Condition {
  return fold(
    normalise(condition, () => true),
    (leaf) => {
      if (leaf.kind !== "compare" || typeof leaf.operator !== "string") return undefined;
      const { terms, constant } = differenceOf(leaf);
      if (terms.length !== 1 || !sameTerm(terms[0].atom, positive)) return undefined;
      const [{ factor }] = terms;
      const atOne = factor + constant;
      if (leaf.operator === "<=") return factor > 0 === atOne > 0 ? factor < 0 : undefined;
      return factor * atOne > 0 ? leaf.operator === "!=" : undefined;
    },
  );
}

/** Whether the constant conditions that are `known` decide a leaf. */
function verdictOn(leaf: Condition, known: readonly Condition[]): boolean | undefined {
  if (isVariable(leaf)) return undefined;
  const contradicts = (part: Condition): boolean =>
    known.some((fact) => sameTerm(fact, negate(part))) ||
    mergeBounds([...known, part]).some((merged) => sameTerm(merged, FALSE));
  return contradicts(leaf) ? false : contradicts(negate(leaf)) ? true : undefined;
}

/** A condition, or a test of one of its constant parts with what is left either way. */
export type Cases =
  | { readonly whole: Condition }
  | { readonly guard: Condition; readonly holds: Cases; readonly fails: Cases };

export function splitCases(source: Condition, known: readonly Condition[], depth = 0): Cases {
  const whole = fold(source, (leaf) => verdictOn(leaf, known));
  const guard = leavesOf(whole).find((leaf) => !isVariable(leaf));
  if (!guard || !isVariable(whole) || depth === DEEPEST_SPLIT) return { whole };
  const [holds, fails] = [guard, negate(guard)].map((fact) =>
    splitCases(whole, [...known, fact], depth + 1),
  );
  return { guard, holds, fails };
}

export function conditionsIn(cases: Cases): Condition[] {
  return "whole" in cases ? [cases.whole] : [cases.holds, cases.fails].flatMap(conditionsIn);
}

/** An expression that tests the constant parts, and goes on with the code for what is left. */
export function byCases(scope: Scope, cases: Cases, code: (part: Condition) => Expr): Expr {
  if ("whole" in cases) return code(cases.whole);
  const [holds, fails] = [cases.holds, cases.fails].map((rest) => byCases(scope, rest, code));
  return sameCode(holds, fails) ? holds : expr`${scope.test(cases.guard)} ? ${holds} : ${fails}`;
}
