/** A comparison as a sum of parts: for a proof whose slack weakens its premises, or for a row. */
import { binary, conjunctsOf, integer, TRUE } from "../analysis/build.js";
import { asMultiple } from "../analysis/cases.js";
import { shareOf } from "../analysis/conditionals.js";
import { differenceOf, linearise, partition, scale, type Linear } from "../analysis/linear.js";
import { negate, normalise } from "../analysis/normalise.js";
import { contains, isPlainVariable, isVariable, scalarVariables } from "../analysis/terms.js";
import { unfoldAggregate } from "../analysis/unfold.js";
import type { Compare, Condition, Expression } from "../check/definition.js";
import {
  expr,
  lines,
  literal,
  numberIn,
  or,
  stmts,
  sum as times,
  type Expr,
  type Stmts,
} from "../tree/index.js";
import { variableOf } from "./bounds.js";
import { linearValue } from "./ground.js";
import { citeDomains, proofOf, readingStore, triedValues } from "./proof.js";
import type { Scope } from "./scope.js";
import { eachTuple, relationOf, stored } from "./tables.js";

function variableAtoms({ terms }: Linear): Expression[] {
  return terms.map(({ atom }) => atom).filter(isVariable);
}

function isHeld(atom: Expression): boolean {
  return isPlainVariable(atom) || atom.kind === "cardinality" || atom.kind === "parameter";
}

function isSeparableAtom(atom: Expression): boolean {
  if (isHeld(atom) || scalarVariables(atom)?.length === 1) return true;
  const { filter, height } = shareOf(atom);
  if (filter !== TRUE) return variableAtoms(linearise(height)).every(isSeparableAtom);
  if (atom.kind !== "aggregate" || atom.operator !== "sum") return false;
  return unfoldAggregate(atom).every(({ value }) =>
    variableAtoms(linearise(value)).every(isSeparableAtom),
  );
}

export function isLinear(comparison: Compare): boolean {
  return variableAtoms(differenceOf(comparison)).every(isHeld);
}

/** Each part of the sum depends on one variable, or on one condition. */
export function isSeparable(comparison: Compare): boolean {
  return variableAtoms(differenceOf(comparison)).every(isSeparableAtom);
}

/** Whether its bounds follow from those of its variables. */
function isArithmetic(atom: Expression): boolean {
  if (!isVariable(atom) || isPlainVariable(atom)) return true;
  if (atom.kind === "aggregate")
    return unfoldAggregate(atom).every(({ value }) => isArithmetic(value));
  if (atom.kind === "unary") return isArithmetic(atom.operand);
  return atom.kind === "binary" && isArithmetic(atom.left) && isArithmetic(atom.right);
}

/** Adds `factor × atom` to a `Sum`. */
function addAtom(scope: Scope, sum: Expr, factor: number, atom: Expression): Expr {
  const held = atom.kind === "parameter" ? scope.measure(atom.parameter) : variableOf(scope, atom);
  if (held) return expr`${sum}.add(${factor}, ${held})`;
  const [multiple, multiplied] = asMultiple(atom) ?? [];
  if (multiple && multiplied)
    return expr`${sum}.add(${times([factor, scope.value(multiple)])}, ${stored(scope, multiplied)})`;
  const [x, ...others] = scalarVariables(atom) ?? [];
  if (x && others.length === 0) {
    const [v] = triedValues(scope);
    const value = linearValue(scope.assuming(x, v), { terms: [{ factor, atom }], constant: 0 });
    return expr`${sum}.addValue(${stored(scope, x)}, (${v}) => ${value})`;
  }
  const { filter, height } = shareOf(atom);
  if (filter !== TRUE) {
    const [holds, fails] = [normalise(filter), negate(normalise(filter))].map((it) =>
      scope.because(it),
    );
    const weight = addTo(scope, expr`sum`, binary(integer(factor), "*", height));
    return expr`${sum}.addEach(1, () => ${holds}, () => ${fails}, () => ${weight})`;
  }
  if (atom.kind === "aggregate" && atom.operator === "sum") {
    const loops = unfoldAggregate(atom).map((part) =>
      eachTuple(scope, part, (inner) => lines(stmts`${addTo(inner, expr`sum`, part.value)};`)),
    );
    return expr`${sum}.add(${factor}, () => {
      ${loops}
    })`;
  }
  const { setup, min, max } = readingStore(scope).bounds(atom);
  const readsHoles = !isArithmetic(atom);
  return expr`${sum}.add(${factor}, () => {
    ${setup}
    sum.addBetween(${min}, ${max}, () => ${citeDomains(scope, atom, readsHoles ? "domains" : "bounds")});
  })`;
}

function addVariables(scope: Scope, start: Expr, { terms }: Linear): Expr {
  return terms.reduce((sum, { factor, atom }) => addAtom(scope, sum, factor, atom), start);
}

/** Adds an expression to the runtime's `Sum`, which must be named `sum`. */
export function addTo(scope: Scope, start: Expr, expression: Expression): Expr {
  const [varying, rest] = partition(linearise(scope.resolve(expression)), isVariable);
  const sum = addVariables(scope, start, varying);
  const constant = linearValue(scope, rest);
  return numberIn(constant) === 0 ? sum : expr`${sum}.addConstant(${constant})`;
}

/** One variable against a constant, or against another. */
function plainProof(
  scope: Scope,
  { operator }: Compare,
  varying: Linear,
  rest: Linear,
): Expr | undefined {
  const { terms } = varying;
  const isUnit = terms.every(({ factor, atom }) => Math.abs(factor) === 1 && isPlainVariable(atom));
  if (!isUnit || typeof operator !== "string" || terms.length > 2) return undefined;
  const [first, second] = terms.toSorted((a, b) => b.factor - a.factor);
  if (first.factor === second?.factor) return undefined;
  const why = proofOf(scope);
  const [x, y] = [variableOf(scope, first.atom), second && variableOf(scope, second.atom)];
  const limit = linearValue(scope, scale(rest, -first.factor));
  if (!y) {
    const bound = first.factor > 0 ? "atMost" : "atLeast";
    return expr`${why}.${operator === "<=" ? bound : operator === "=" ? "equals" : "differs"}(${x}, ${limit})`;
  }
  if (operator === "<=") return expr`${why}.precedes(${x}, ${linearValue(scope, rest)}, ${y})`;
  const offset = numberIn(limit) === 0 ? [] : [limit];
  return expr`${why}.${operator === "=" ? "same" : "apart"}(${[x, y, ...offset]})`;
}

/** `byValue` gives a proof that also sees holes, for a comparison that they can settle. */
export function becauseOfSum(
  scope: Scope,
  comparison: Compare,
  negated: boolean,
  byValue: () => Expr | undefined = () => undefined,
): Expr {
  const { operator } = comparison;
  const [varying, rest] = partition(differenceOf(comparison), isVariable);
  if (varying.terms.some(({ atom }) => !isHeld(atom) && contains(atom, "parameter")))
    return literal(false);
  const plain = plainProof(scope, comparison, varying, rest);
  if (plain) return plain;
  const relation =
    typeof operator === "string" ? literal(operator) : relationOf(scope, operator, negated);
  const terms = addVariables(scope, expr`sum`, varying);
  const byBounds = expr`${proofOf(scope)}.compares((sum) => ${terms}, ${relation}, ${linearValue(scope, scale(rest, -1))})`;
  return or(byBounds, (operator !== "<=" && operator !== "=" && byValue()) || literal(false));
}

/** Whether the relaxation can hold it, as a sum of variables and of functions of one. */
export function fitsRow(expression: Expression): boolean {
  return variableAtoms(linearise(expression)).every((atom) => {
    if (isHeld(atom) || scalarVariables(atom)?.length === 1) return true;
    const isSum = atom.kind === "aggregate" && atom.operator === "sum";
    return isSum && unfoldAggregate(atom).every(({ value }) => fitsRow(value));
  });
}

/** Statements that give the relaxation a row for each conjunct that fits, among those that `matter`. */
export function offerRows(
  scope: Scope,
  condition: Condition,
  matters: (comparison: Compare) => boolean,
): Stmts {
  const rows = conjunctsOf(scope.resolve(condition)).map((it) => {
    if (it.kind !== "compare" || it.operator === "!=" || !matters(it)) return [];
    if (!fitsRow(it.left) || !fitsRow(it.right)) return [];
    const [varying, rest] = partition(differenceOf(it), isVariable);
    const relation =
      typeof it.operator === "string" ? literal(it.operator) : relationOf(scope, it.operator);
    const limit = linearValue(scope, scale(rest, -1));
    return stmts`offerRow(store, ${relation}, ${limit}, (sum) => ${addVariables(scope, expr`sum`, varying)});`;
  });
  return lines(rows);
}
