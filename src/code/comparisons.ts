/** The status of a normal comparison, and its enforcement: whole domains for = and ≠, else bounds. */
import { againstZero } from "../analysis/comparisons.js";
import { differenceOf, fromLinear, partition, scale } from "../analysis/linear.js";
import { isPlainVariable, isVariable } from "../analysis/terms.js";
import type { Compare, Reference } from "../check/definition.js";
import { and, expr, must, stmts, sum, type Expr } from "../tree/index.js";
import { extreme, narrowAtom, splitSum, variableOf } from "./bounds.js";
import { linearValue } from "./ground.js";
import type { Scope } from "./scope.js";
import { relationOf, stored } from "./tables.js";

/** `x = offset` or `x = y + offset`, as the arguments that the runtime's functions take. */
function asOffset(scope: Scope, comparison: Compare): Expr[] | undefined {
  const [{ terms }, rest] = partition(differenceOf(comparison), isVariable);
  const atoms = terms.map(({ atom }) => atom);
  if (!atoms.every(isPlainVariable) || terms.some(({ factor }) => Math.abs(factor) !== 1))
    return undefined;
  const opposite = terms.length === 2 && terms[0].factor !== terms[1].factor;
  if (terms.length !== 1 && !opposite) return undefined;
  return [
    ...atoms.map((atom) => stored(scope, atom)),
    linearValue(scope, scale(rest, -terms[0].factor)),
  ];
}

/** Whether enforcing it already removes every value without a support. */
export function isDomainConsistent(scope: Scope, comparison: Compare): boolean {
  const plain = differenceOf(comparison).terms.every(
    ({ atom }) => !isVariable(atom) || isPlainVariable(atom),
  );
  return (
    plain &&
    (["<=", "!="].includes(`${comparison.operator}`) || asOffset(scope, comparison) !== undefined)
  );
}

/** Whether its status is already decided whenever all combinations of values agree. */
export function hasExactStatus(scope: Scope, comparison: Compare): boolean {
  const exact = comparison.operator === "<=" || asOffset(scope, comparison) !== undefined;
  return exact && isDomainConsistent(scope, comparison);
}

function fromBounds(
  outer: Scope,
  comparison: Compare,
  judge: (min: Expr, max: Expr, scope: Scope) => Expr,
): Expr {
  const difference = fromLinear(differenceOf(comparison));
  const direct = outer.bounds(difference);
  if (direct.setup.length === 0) return judge(direct.min, direct.max, outer);
  return outer.helper(comparison, { hint: "comparison status", returns: "Status" }, (scope) => {
    const { setup, min, max } = scope.bounds(difference);
    return stmts`
      ${setup}
      return ${judge(min, max, scope)};`;
  });
}

export function comparisonStatus(scope: Scope, comparison: Compare): Expr {
  const { operator } = comparison;
  if (typeof operator !== "string") {
    const equality = againstZero(differenceOf(comparison), "=");
    return fromBounds(
      scope,
      comparison,
      (min, max, inner) =>
        expr`${relationOf(inner, operator)}.status(${min}, ${max}, ${inner.status(equality)})`,
    );
  }
  if (operator === "<=")
    return fromBounds(scope, comparison, (min, max) => expr`nonPositiveStatus(${min}, ${max})`);
  const offset = asOffset(scope, comparison);
  const equal = offset
    ? expr`${offset.length === 2 ? "valueStatus" : "equalStatus"}(store, ${offset})`
    : fromBounds(scope, comparison, (min, max) => expr`zeroStatus(${min}, ${max})`);
  return operator === "=" ? equal : expr`HOLDS - ${equal}`;
}

/** Once all terms but one are fixed, that one loses the value that would make the sum 0. */
function enforceNonZero(outer: Scope, comparison: Compare): Expr {
  return outer.helper(comparison, { hint: "enforce unequal", returns: "boolean" }, (scope) => {
    const { parts, offset } = splitSum(scope, differenceOf(comparison));
    const steps = parts.map(({ factor, atom, min, max }, i) => {
      const others = parts.filter((_, j) => j !== i);
      const rest = sum(...extreme(others, offset, "min", -Math.sign(factor)));
      const x = variableOf(scope, atom);
      const avoid = x
        ? must(expr`store.remove(${x}, banned)`)
        : stmts`if (banned === ${min}) return ${narrowAtom(scope, atom, expr`banned + 1`)};
          if (banned === ${max}) return ${narrowAtom(scope, atom, undefined, expr`banned - 1`)};`;
      const ready = others.map((other) => expr`${other.min} === ${other.max}`);
      if (Math.abs(factor) !== 1) ready.push(expr`${rest} % ${Math.abs(factor)} === 0`);
      const block = stmts`const banned = ${rest} / ${Math.abs(factor)};
        ${avoid}`;
      return ready.length > 0
        ? stmts`if (${and(...ready)}) {
          ${block}
        }`
        : block;
    });
    return stmts`
      ${parts.map((part) => part.setup)}
      ${steps}
      return true;`;
  });
}

/** Enforces the comparison that an atom holds, or its opposite. */
export function enforceRelation(
  scope: Scope,
  comparison: Compare,
  atom: Reference,
  negated: boolean,
): Expr {
  const difference = differenceOf(comparison);
  const relation = relationOf(scope, atom, negated);
  const [equal, unequal] = (["=", "!="] as const).map((op) =>
    scope.enforce(againstZero(difference, op)),
  );
  const ordered = scope.narrow(
    fromLinear(difference),
    expr`${relation}.min`,
    expr`${relation}.max`,
  );
  return expr`${relation}.excludesZero ? ${unequal} : ${relation}.isEquality ? ${equal} : ${ordered}`;
}

export function enforceComparison(scope: Scope, comparison: Compare): Expr {
  const { operator } = comparison;
  if (typeof operator !== "string") return enforceRelation(scope, comparison, operator, false);
  const difference = differenceOf(comparison);
  if (operator === "<=" || !difference.terms.some(({ atom }) => isVariable(atom))) {
    if (operator === "!=") return expr`${linearValue(scope, difference)} !== 0`;
    return scope.narrow(fromLinear(difference), operator === "=" ? expr`0` : undefined, expr`0`);
  }
  const offset = asOffset(scope, comparison);
  if (offset?.length === 2) return expr`store.${operator === "=" ? "fix" : "remove"}(${offset})`;
  if (offset) return expr`${operator === "=" ? "enforceEqual" : "refuteEqual"}(store, ${offset})`;
  return operator === "="
    ? scope.narrow(fromLinear(difference), expr`0`, expr`0`)
    : enforceNonZero(scope, comparison);
}
