/** Domain consistency for any condition on one or two variables, by trying their values. */
import { conjunctsOf } from "../analysis/build.js";
import { differenceOf, fromLinear, partition, scale } from "../analysis/linear.js";
import { contains, isVariable, sameTerm, scalarVariables, subterms } from "../analysis/terms.js";
import type { Compare, Condition, Expression, Reference } from "../check/definition.js";
import {
  eachValue,
  expr,
  lines,
  must,
  not,
  or,
  stmts,
  type Expr,
  type Stmts,
} from "../tree/index.js";
import { asMembership } from "./membership.js";
import type { Scope } from "./scope.js";
import { stored } from "./tables.js";

/** The one or two variables whose values are worth trying: none for a comparison that `suffices`. */
export function variablesToTry(
  scope: Scope,
  condition: Condition,
  suffices: (scope: Scope, comparison: Compare) => boolean,
): Reference[] {
  const variables = scope.enumerated ? undefined : scalarVariables(condition);
  if (!variables || variables.length > (contains(condition, "call") ? 1 : 2)) return [];
  const positive = condition.kind === "not" ? condition.operand : condition;
  if (positive.kind === "compare" && suffices(scope, positive)) return [];
  const element = asMembership(scope, condition)?.element;
  return element && variables.length === 1 && sameTerm(element, variables[0]) ? [] : variables;
}

/** A call that leaves variables out takes a search for each value that is tried. */
export function searchesPerValue(condition: Condition): boolean {
  return subterms(condition).some((term) => term.kind === "call" && term.omits);
}

const MOST_VALUES_SEARCHED = 64;

function tooManyValues(condition: Condition): Expr {
  const most = searchesPerValue(condition) ? MOST_VALUES_SEARCHED : expr`MOST_VALUES_TRIED`;
  return expr`store.size(x) > ${most}`;
}

/** `low <= x` and `x <= high`, with constant bounds. */
export function asInterval(
  condition: Condition,
): { x: Reference; low: Expression; high: Expression } | undefined {
  const [x, ...others] = scalarVariables(condition) ?? [];
  const conjuncts = conjunctsOf(condition);
  if (!x || others.length > 0 || conjuncts.length !== 2) return undefined;
  const limit = (sign: number): Expression | undefined => {
    for (const conjunct of conjuncts) {
      if (conjunct.kind !== "compare" || conjunct.operator !== "<=") continue;
      const [{ terms }, rest] = partition(differenceOf(conjunct), isVariable);
      const alone = terms.length === 1 && terms[0].factor === sign && sameTerm(terms[0].atom, x);
      if (alone) return fromLinear(scale(rest, -sign));
    }
    return undefined;
  };
  const [low, high] = [limit(-1), limit(1)];
  return low && high && { x, low, high };
}

export function statusByValue(
  outer: Scope,
  condition: Condition,
  variables: readonly Reference[],
): Expr {
  return outer.helper(condition, { hint: "status by value", returns: "Status" }, (scope) => {
    const [x, y] = variables;
    const rough = scope.withinEnumeration().status(condition);
    const assumed = y ? scope.assuming(x, "v").assuming(y, "w") : scope.assuming(x, "v");
    const step = stmts`if (${assumed.test(condition)}) holds = true;
      else fails = true;
      if (holds && fails) return UNKNOWN;`;
    const start = y
      ? stmts`const rough = ${rough};
        const y = ${stored(scope, y)};
        if (rough !== UNKNOWN || ${tooManyPairs(scope, expr`MOST_PAIRS_JUDGED`)}) return rough;`
      : stmts`if (${tooManyValues(condition)}) return ${rough};`;
    return stmts`
      const x = ${stored(scope, x)};
      ${start}
      let holds = false;
      let fails = false;
      ${eachValue("v", "x", y ? eachValue("w", "y", step) : step)}
      return holds ? HOLDS : FAILS;`;
  });
}

/** A boolean: the strength is not `"full"`, or the excuse holds. */
function unlessFull({ unit: { full } }: Scope, excuse: Expr): Expr {
  return or(not(full), excuse);
}

function tooManyPairs(scope: Scope, limit: Expr): Expr {
  return unlessFull(scope, expr`store.size(x) * store.size(y) > ${limit}`);
}

/** A boolean: whether the value `v` of `own` has a support, if an equation says which it would be. */
function supportBySolving(
  scope: Scope,
  condition: Condition,
  own: Reference,
  other: Reference,
  otherCode: Expr,
): Expr | undefined {
  if (condition.kind !== "compare" || condition.operator !== "=") return undefined;
  const [{ terms }, rest] = partition(differenceOf(condition), (atom) =>
    subterms(atom).some((term) => sameTerm(term, other)),
  );
  if (terms.length !== 1 || !sameTerm(terms[0].atom, other)) return undefined;
  const weight = Math.abs(terms[0].factor);
  const multiple = scope
    .assuming(own, "v")
    .value(fromLinear(scale(rest, -Math.sign(terms[0].factor))));
  return weight === 1
    ? expr`store.has(${otherCode}, ${multiple})`
    : expr`${multiple} % ${weight} === 0 && store.has(${otherCode}, ${multiple} / ${weight})`;
}

/** Removes the values `v` that a loop skips before its last step. A run of them goes as one change. */
function removeSkipped(own: Expr, loop: (lastStep: Stmts) => Stmts): Stmts {
  const keep = stmts`${must(expr`store.removeRange(${own}, kept + 1, v - 1)`)}
    kept = v;`;
  return stmts`{
    let kept = -END;
    ${loop(keep)}
    ${must(expr`store.removeRange(${own}, kept + 1, END)`)}
  }`;
}

function keepPassing(own: Expr, passes: Expr): Stmts {
  return removeSkipped(own, (keep) =>
    eachValue("v", own, lines(stmts`if (!${passes}) continue;`, keep)),
  );
}

/**
 * A loop that removes each value `v` for which no `w` passes the test. The search goes on from the
 * last support, which is often near the next. If both variables are one, that value may be gone,
 * hence one try more than there are values.
 */
function searchSupports(own: Expr, other: Expr, passes: Expr): Stmts {
  const loop = (keep: Stmts): Stmts =>
    stmts`for (let v = store.min(${own}), w = store.min(${other}); v !== END; v = store.next(${own}, v)) {
      let left = store.size(${other});
      for (; left >= 0 && !${passes}; left--) w = nextAround(store, ${other}, w);
      if (left < 0) continue;
      ${keep}
    }`;
  return removeSkipped(own, loop);
}

export function enforceByValue(
  outer: Scope,
  condition: Condition,
  variables: readonly Reference[],
): Expr {
  return outer.helper(condition, { hint: "enforce by value", returns: "boolean" }, (scope) => {
    const [x, y] = variables;
    const start = stmts`
      ${must(scope.withinEnumeration().enforce(condition))}
      const x = ${stored(scope, x)};`;
    if (!y) {
      return stmts`${start}
        if (${tooManyValues(condition)}) return true;
        ${keepPassing(expr`x`, scope.assuming(x, "v").test(condition))}
        return true;`;
    }
    const direct = [
      supportBySolving(scope, condition, x, y, expr`y`),
      supportBySolving(scope, condition, y, x, expr`x`),
    ];
    const revise = (own: Expr, other: Expr, assumed: Scope, supported: Expr | undefined): Stmts =>
      supported ? keepPassing(own, supported) : searchSupports(own, other, assumed.test(condition));
    const tooMany = direct.every(Boolean)
      ? unlessFull(scope, expr`Math.max(store.size(x), store.size(y)) > MOST_VALUES_TRIED`)
      : tooManyPairs(scope, expr`MOST_PAIRS_TRIED`);
    return stmts`${start}
      const y = ${stored(scope, y)};
      if (${tooMany}) return true;
      ${revise(expr`x`, expr`y`, scope.assuming(x, "v").assuming(y, "w"), direct[0])}
      ${revise(expr`y`, expr`x`, scope.assuming(x, "w").assuming(y, "v"), direct[1])}
      return true;`;
  });
}
