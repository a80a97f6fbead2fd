/** Code that gives conditions their facts and aggregates their variables, by way of `Gates`. */
import { compare, integer } from "../../analysis/build.js";
import { differenceOf, fromLinear, partition, scale } from "../../analysis/linear.js";
import { normalise } from "../../analysis/normalise.js";
import { isPlainVariable, isVariable } from "../../analysis/terms.js";
import type { Condition, Expression, Reference } from "../../check/definition.js";
import { variableFor } from "../../code/derive.js";
import { force } from "../../code/force.js";
import type { Scope } from "../../code/scope.js";
import { stored } from "../../code/tables.js";
import { expr, lines, must, stmts, type Expr, type Stmts } from "../../tree/index.js";
import { fitsVariable } from "../loaded/columns.js";

export function gatesOf(scope: Scope): Expr {
  return scope.unit.constant("gates", expr`new Gates(store)`);
}

export function localVariable(name: string): Reference {
  return { kind: "local", name: `${name}'`, type: { kind: "dvar" } };
}

/** A `Fact` that needs no new variable: a constant, or a comparison of one variable with one. */
function plainFact(scope: Scope, condition: Condition): Expr | undefined {
  const gates = gatesOf(scope);
  if (!isVariable(condition)) return expr`${gates}.constant(${scope.test(condition)})`;
  if (condition.kind !== "compare" || typeof condition.operator !== "string") return undefined;
  const [own, rest] = partition(differenceOf(condition), isVariable);
  if (own.terms.length !== 1) return undefined;
  const [{ factor, atom }] = own.terms;
  if (Math.abs(factor) !== 1 || !isPlainVariable(atom)) return undefined;
  const kinds = { "=": "EQUALS", "!=": "DIFFERS", "<=": factor > 0 ? "AT_MOST" : "AT_LEAST" };
  const kind = kinds[condition.operator as keyof typeof kinds];
  const value = scope.value(fromLinear(scale(rest, -factor)));
  return expr`${gates}.fact(${stored(scope, atom)}, ${kind}, ${value})`;
}

/** A `Fact` that is true exactly if the normal condition is. */
export function factFor(outer: Scope, source: Condition): Expr {
  const condition = outer.resolve(source);
  const gates = gatesOf(outer);
  const plain = plainFact(outer, condition);
  if (plain) return plain;
  if (condition.kind === "and" || condition.kind === "or") {
    const parts = condition.operands.flatMap((operand) => plainFact(outer, operand) ?? []);
    const join = condition.kind === "and" ? "all" : "any";
    if (parts.length === condition.operands.length) return expr`${gates}.${join}([${parts}])`;
  }
  const truth = localVariable("truth");
  const tie: Condition = {
    kind: "iff",
    left: normalise(compare(truth, ">=", integer(1))),
    right: condition,
  };
  const call = outer.bind(truth.name, { kind: "number", code: expr`truth` }).helper(
    tie,
    { hint: "tie", returns: "boolean" },
    (scope) => stmts`
      ${force(scope, tie)}
      return true;`,
  );
  return expr`${gates}.define((truth) => ${call})`;
}

/** A `Var` that equals the expression, if one can. */
export function valueFor(scope: Scope, expression: Expression): Expr {
  const gates = gatesOf(scope);
  if (!isVariable(expression)) return expr`${gates}.number(${scope.value(expression)})`;
  return expr`${fitsVariable(scope, expression)} ? ${variableFor(scope, expression)} : ${gates}.number(Infinity)`;
}

/** As `force`, but a comparison of two variables is a linear constraint, which a search sees through. */
export function forceOnResults(scope: Scope, condition: Condition): Stmts {
  if (condition.kind === "compare" && (condition.operator === "=" || condition.operator === "<=")) {
    const { terms, constant } = differenceOf(condition);
    const [x, y] = [1, -1].map((sign) => terms.find(({ factor }) => factor === sign)?.atom);
    if (
      terms.length === 2 &&
      constant === 0 &&
      x &&
      y &&
      isPlainVariable(x) &&
      isPlainVariable(y)
    ) {
      const [left, right] = [stored(scope, x), stored(scope, y)];
      return must(expr`${gatesOf(scope)}.compare(${left}, "${condition.operator}", ${right})`);
    }
  }
  return lines(force(scope, condition));
}
