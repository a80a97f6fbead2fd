/**
 * The elementary-constraint compiler. Each function takes a normal condition and gives an
 * expression. With every variable fixed, a status is decided and an enforcement fails if it should.
 * One enforcement need not reach a fixpoint.
 */
import { allOf, anyOf } from "../analysis/build.js";
import { negate } from "../analysis/normalise.js";
import { isVariable } from "../analysis/terms.js";
import type { Condition } from "../check/definition.js";
import { and, countNodes, expr, or, stmts, type Expr } from "../tree/index.js";
import { callStatus, decideCall } from "./calls.js";
import {
  comparisonStatus,
  enforceComparison,
  enforceRelation,
  hasExactStatus,
  isDomainConsistent,
} from "./comparisons.js";
import * as connectives from "./connectives.js";
import { asMembership, enforceMembership, membershipStatus } from "./membership.js";
import type { Scope } from "./scope.js";
import { asInterval, enforceByValue, statusByValue, variablesToTry } from "./supports.js";
import { stored } from "./tables.js";

/** A junction's constant operands as one test, and its others as one condition. */
function splitConstants(
  scope: Scope,
  condition: Condition,
): { guard: Expr; rest: Condition } | undefined {
  if (condition.kind !== "and" && condition.kind !== "or") return undefined;
  const join = condition.kind === "and" ? allOf : anyOf;
  const constants = condition.operands.filter((operand) => !isVariable(operand));
  if (constants.length === 0) return undefined;
  return { guard: scope.test(join(constants)), rest: join(condition.operands.filter(isVariable)) };
}

/** For a condition that puts a variable inside an interval, the variable and the two ends. */
function intervalOf(scope: Scope, condition: Condition): Expr[] | undefined {
  const interval = condition.kind === "and" ? asInterval(condition) : undefined;
  return (
    interval && [stored(scope, interval.x), scope.value(interval.low), scope.value(interval.high)]
  );
}

/** An expression of more nodes than this reads better as a function of its own. */
const LONGEST_INLINE = 32;

function readably(
  scope: Scope,
  source: Condition,
  outline: { hint: string; returns: string },
  compile: (scope: Scope, condition: Condition) => Expr,
): Expr {
  const condition = scope.resolve(source);
  const inline = compile(scope, condition);
  if (countNodes(inline) <= LONGEST_INLINE) return inline;
  return scope.helper(condition, outline, (inner) => stmts`return ${compile(inner, condition)};`);
}

/** A word for the condition, to name its functions by. */
function nounFor(condition: Condition): string {
  if (condition.kind === "not") return `not ${nounFor(condition.operand)}`;
  if (condition.kind === "call") return condition.callee.name;
  if (condition.kind !== "compare") return condition.kind === "and" ? "conjunction" : "condition";
  if (typeof condition.operator !== "string") return "relation";
  return condition.operator === "=" ? "equation" : "inequality";
}

/** A `Status` under the current domains. */
export function status(scope: Scope, condition: Condition): Expr {
  const outline = { hint: `judge ${nounFor(condition)}`, returns: "Status" };
  return readably(scope, condition, outline, inlineStatus);
}

function inlineStatus(scope: Scope, condition: Condition): Expr {
  if (condition.kind === "truth") return condition.value ? expr`HOLDS` : expr`FAILS`;
  if (!isVariable(condition)) return expr`${scope.test(condition)} ? HOLDS : FAILS`;
  const split = splitConstants(scope, condition);
  if (split && condition.kind === "and")
    return expr`${split.guard} ? ${status(scope, split.rest)} : FAILS`;
  if (split) return expr`${split.guard} ? HOLDS : ${status(scope, split.rest)}`;
  const inside = intervalOf(scope, condition);
  const outside = condition.kind === "or" && intervalOf(scope, negate(condition));
  if (inside) return expr`intervalStatus(store, ${inside})`;
  if (outside) return expr`HOLDS - intervalStatus(store, ${outside})`;
  const variables = variablesToTry(scope, condition, hasExactStatus);
  if (variables.length > 0) return statusByValue(scope, condition, variables);
  const membership = asMembership(scope, condition);
  if (membership) return membershipStatus(scope, condition, membership);
  switch (condition.kind) {
    case "compare":
      return comparisonStatus(scope, condition);
    case "not":
      return expr`HOLDS - ${status(scope, condition.operand)}`;
    case "and":
    case "or":
      return connectives.junctionStatus(scope, condition);
    case "iff":
      return expr`iffStatus(${status(scope, condition.left)}, ${status(scope, condition.right)})`;
    case "forall":
    case "exists":
    case "forallElements":
      return connectives.quantifierStatus(scope, condition);
    case "call":
      return callStatus(scope, condition);
    default:
      throw new TypeError(`${condition.kind} is not in normal form`);
  }
}

function enforceNegation(scope: Scope, operand: Condition): Expr {
  if (operand.kind === "call") return decideCall(scope, operand, "refute");
  if (operand.kind === "forallElements") return connectives.refuteForEachElement(scope, operand);
  if (operand.kind === "compare" && typeof operand.operator !== "string") {
    return enforceRelation(scope, operand, operand.operator, true);
  }
  return scope.refute(operand);
}

/** A boolean: prunes toward the condition, and is false if it cannot hold. */
export function enforce(scope: Scope, condition: Condition): Expr {
  const outline = { hint: `impose ${nounFor(condition)}`, returns: "boolean" };
  return readably(scope, condition, outline, inlineEnforcement);
}

function inlineEnforcement(scope: Scope, condition: Condition): Expr {
  if (!isVariable(condition)) return scope.test(condition);
  const split = splitConstants(scope, condition);
  if (split) return (condition.kind === "and" ? and : or)(split.guard, enforce(scope, split.rest));
  const inside = intervalOf(scope, condition);
  const outside = condition.kind === "or" && intervalOf(scope, negate(condition));
  if (inside) return expr`store.setRange(${inside})`;
  if (outside) return expr`store.removeRange(${outside})`;
  const variables = variablesToTry(scope, condition, isDomainConsistent);
  if (variables.length > 0) return enforceByValue(scope, condition, variables);
  const membership = asMembership(scope, condition);
  if (membership) return enforceMembership(scope, condition, membership);
  switch (condition.kind) {
    case "compare":
      return enforceComparison(scope, condition);
    case "not":
      return enforceNegation(scope, condition.operand);
    case "and":
      return and(...condition.operands.map((operand) => enforce(scope, operand)));
    case "or":
      return connectives.enforceDisjunction(scope, condition);
    case "iff":
      return connectives.enforceEquivalence(scope, condition);
    case "forall":
    case "exists":
    case "forallElements":
      return connectives.enforceQuantifier(scope, condition);
    case "call":
      return decideCall(scope, condition, "enforce");
    default:
      throw new TypeError(`${condition.kind} is not in normal form`);
  }
}
