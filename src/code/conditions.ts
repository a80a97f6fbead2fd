/**
 * The elementary-constraint compiler. Each function takes a normal condition and gives an
 * expression. With every variable fixed, a status is decided and an enforcement fails if it should.
 * One enforcement need not reach a fixpoint.
 */
import { allOf, anyOf } from "../analysis/build.js";
import { negate } from "../analysis/normalise.js";
import { isVariable } from "../analysis/terms.js";
import type { Condition } from "../check/definition.js";
import { callStatus, decideCall } from "./calls.js";
import {
  comparisonStatus,
  enforceComparison,
  enforceRelation,
  hasExactStatus,
  isDomainConsistent,
} from "./comparisons.js";
import * as connectives from "./connectives.js";
import { test, value } from "./ground.js";
import { asMembership, enforceMembership, membershipStatus } from "./membership.js";
import type { Scope } from "./scope.js";
import { asInterval, enforceByValue, statusByValue, variablesToTry } from "./supports.js";
import { stored } from "./tables.js";
import { and, or, type Code } from "./text.js";

/** A junction's constant operands as one test, and its others as one condition. */
function splitConstants(
  scope: Scope,
  condition: Condition,
): { guard: Code; rest: Condition } | undefined {
  if (condition.kind !== "and" && condition.kind !== "or") return undefined;
  const join = condition.kind === "and" ? allOf : anyOf;
  const constants = condition.operands.filter((operand) => !isVariable(operand));
  if (constants.length === 0) return undefined;
  return { guard: test(scope, join(constants)), rest: join(condition.operands.filter(isVariable)) };
}

/** For a condition that puts a variable inside an interval, the variable and the two ends. */
function intervalOf(scope: Scope, condition: Condition): Code | undefined {
  const interval = condition.kind === "and" ? asInterval(condition) : undefined;
  return (
    interval &&
    [stored(scope, interval.x), value(scope, interval.low), value(scope, interval.high)].join(", ")
  );
}

/** An expression of more characters than this reads better as a function of its own. */
const LONGEST_INLINE = 140;

function readably(
  scope: Scope,
  source: Condition,
  outline: { hint: string; returns: Code },
  compile: (scope: Scope, condition: Condition) => Code,
): Code {
  const condition = scope.resolve(source);
  const inline = compile(scope, condition);
  if (inline.length <= LONGEST_INLINE) return inline;
  return scope.helper(condition, outline, (inner) => `return ${compile(inner, condition)};`);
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
export function status(scope: Scope, condition: Condition): Code {
  const outline = { hint: `judge ${nounFor(condition)}`, returns: "Status" };
  return readably(scope, condition, outline, inlineStatus);
}

function inlineStatus(scope: Scope, condition: Condition): Code {
  if (condition.kind === "truth") return condition.value ? "HOLDS" : "FAILS";
  if (!isVariable(condition)) return `(${test(scope, condition)} ? HOLDS : FAILS)`;
  const split = splitConstants(scope, condition);
  if (split && condition.kind === "and")
    return `(${split.guard} ? ${status(scope, split.rest)} : FAILS)`;
  if (split) return `(${split.guard} ? HOLDS : ${status(scope, split.rest)})`;
  const inside = intervalOf(scope, condition);
  const outside = condition.kind === "or" && intervalOf(scope, negate(condition));
  if (inside) return `intervalStatus(store, ${inside})`;
  if (outside) return `(HOLDS - intervalStatus(store, ${outside}))`;
  const variables = variablesToTry(scope, condition, hasExactStatus);
  if (variables.length > 0) return statusByValue(scope, condition, variables);
  const membership = asMembership(scope, condition);
  if (membership) return membershipStatus(scope, condition, membership);
  switch (condition.kind) {
    case "compare":
      return comparisonStatus(scope, condition);
    case "not":
      return `(HOLDS - ${status(scope, condition.operand)})`;
    case "and":
    case "or":
      return connectives.junctionStatus(scope, condition);
    case "iff":
      return `iffStatus(${status(scope, condition.left)}, ${status(scope, condition.right)})`;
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

function enforceNegation(scope: Scope, operand: Condition): Code {
  if (operand.kind === "call") return decideCall(scope, operand, "refute");
  if (operand.kind === "forallElements") return connectives.refuteForEachElement(scope, operand);
  if (operand.kind === "compare" && typeof operand.operator !== "string") {
    return enforceRelation(scope, operand, operand.operator, true);
  }
  return refute(scope, operand);
}

/** A boolean: prunes toward the condition, and is false if it cannot hold. */
export function enforce(scope: Scope, condition: Condition): Code {
  const outline = { hint: `impose ${nounFor(condition)}`, returns: "boolean" };
  return readably(scope, condition, outline, inlineEnforcement);
}

function inlineEnforcement(scope: Scope, condition: Condition): Code {
  if (!isVariable(condition)) return test(scope, condition);
  const split = splitConstants(scope, condition);
  if (split) return (condition.kind === "and" ? and : or)(split.guard, enforce(scope, split.rest));
  const inside = intervalOf(scope, condition);
  const outside = condition.kind === "or" && intervalOf(scope, negate(condition));
  if (inside) return `store.setRange(${inside})`;
  if (outside) return `store.removeRange(${outside})`;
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

/** A boolean: prunes toward the opposite of the condition. */
export function refute(scope: Scope, condition: Condition): Code {
  return enforce(scope, negate(condition));
}
