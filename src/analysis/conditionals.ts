/** What `if`, `truth` and `count` come to, in the forms that the rules know. */
import type { Compare, Condition, Conditional, Expression } from "../check/definition.js";
import { allOf, binary, integer, TRUE } from "./build.js";
import { isVariable, partsOf, rewrite, sameTerm, uniqueTerms, type Term } from "./terms.js";

export function truthOf(condition: Condition): Expression {
  return { kind: "conditional", condition, whenTrue: integer(1), whenFalse: integer(0) };
}

/** A value that is `height` where `filter` holds, and else 0. The filter is not normal. */
export interface Share {
  readonly filter: Condition;
  readonly height: Expression;
}

const isInteger = (expression: Expression, value: number): boolean =>
  expression.kind === "integer" && expression.value === value;

/** Reads `if(C, H, 0)`, `truth(C)` and `H * truth(C)`. It says nothing of where they are undefined. */
export function shareOf(value: Expression): Share {
  if (value.kind === "binary" && value.operator === "*") {
    const [a, b] = [shareOf(value.left), shareOf(value.right)];
    if (a.filter === TRUE && b.filter === TRUE) return { filter: TRUE, height: value };
    const factors = [a.height, b.height].filter((factor) => !isInteger(factor, 1));
    const height = factors.length === 2 ? binary(a.height, "*", b.height) : factors.at(0);
    return { filter: allOf([a.filter, b.filter]), height: height ?? integer(1) };
  }
  const within = (condition: Condition, inner: Expression): Share => {
    const { filter, height } = shareOf(inner);
    return { filter: allOf([condition, filter]), height };
  };
  if (value.kind === "conditional" && isInteger(value.whenFalse, 0))
    return within(value.condition, value.whenTrue);
  if (value.kind === "conditional" && isInteger(value.whenTrue, 0))
    return within({ kind: "not", operand: value.condition }, value.whenFalse);
  return { filter: TRUE, height: value };
}

/** The variable parts of some arithmetic that are neither operations nor plain values. */
function compoundParts(term: Term): Term[] {
  if (!isVariable(term)) return [];
  const isArithmetic = ["compare", "unary", "binary"].includes(term.kind);
  if (isArithmetic) return partsOf(term).flatMap(compoundParts);
  return ["conditional", "aggregate", "parameter"].includes(term.kind) ? [term] : [];
}

export interface Cases {
  readonly condition: Condition;
  readonly whenTrue: Compare;
  readonly whenFalse: Compare;
}

/**
 * The two comparisons that one comes to, if it has just one variable conditional. With more, the
 * cases would multiply, and with a sum over a collection each case would compute it anew.
 */
export function splitConditional(comparison: Compare): Cases | undefined {
  const [only, ...others] = uniqueTerms(compoundParts(comparison));
  if (only?.kind !== "conditional" || others.length > 0) return undefined;
  const taking = (branch: keyof Conditional & `when${string}`): Compare =>
    rewrite(comparison, (term) => {
      if (term.kind === "conditional" && sameTerm(term, only)) return only[branch];
      return ["compare", "unary", "binary"].includes(term.kind) ? undefined : term;
    });
  return {
    condition: only.condition,
    whenTrue: taking("whenTrue"),
    whenFalse: taking("whenFalse"),
  };
}
