/** Splitting a condition on its constant parts, so that each case is as simple as it can be. */
import { FALSE, TRUE } from "../../analysis/build.js";
import { differenceOf } from "../../analysis/linear.js";
import { negate, normalise } from "../../analysis/normalise.js";
import { isVariable, sameTerm, uniqueTerms } from "../../analysis/terms.js";
import type { Condition, Expression } from "../../check/definition.js";
import { test } from "../../code/ground.js";
import type { Scope } from "../../code/scope.js";
import type { Code } from "../../code/text.js";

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

function split<T>(
  condition: Condition,
  whole: (part: Condition) => T,
  join: (guard: Condition, holds: T, fails: T) => T,
  depth = 0,
): T {
  const guard = leavesOf(condition).find((leaf) => !isVariable(leaf));
  if (!guard || !isVariable(condition) || depth === DEEPEST_SPLIT) return whole(condition);
  const [holds, fails] = [guard, negate(guard)].map((known) => {
    const rest = fold(condition, (leaf) => {
      const both = normalise({ kind: "and", operands: [known, leaf] }, () => true);
      if (isVariable(leaf)) return undefined;
      if (sameTerm(both, FALSE) || sameTerm(leaf, negate(known))) return false;
      return sameTerm(both, known) ? true : undefined;
    });
    return split(rest, whole, join, depth + 1);
  });
  return join(guard, holds, fails);
}

/** What is left of the condition in each case. */
export function casesOf(condition: Condition): Condition[] {
  return uniqueTerms(
    split(
      fold(condition, () => undefined),
      (part) => [part],
      (_, holds, fails) => [...holds, ...fails],
    ),
  );
}

/** An expression that tests the constant parts, and goes on with the code for what is left. */
export function byCases(scope: Scope, condition: Condition, code: (part: Condition) => Code): Code {
  return split(
    fold(condition, () => undefined),
    (part) => `(${code(part)})`,
    (guard, holds, fails) =>
      holds === fails ? holds : `(${test(scope, guard)} ? ${holds} : ${fails})`,
  );
}
