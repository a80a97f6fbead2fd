/** Loops of a formula, which run only over the keys that their guards let through. */
import { allOf, conjunctsOf, keyOfItem, TRUE } from "../../analysis/build.js";
import { differenceOf, fromLinear, partition, scale } from "../../analysis/linear.js";
import { normalise } from "../../analysis/normalise.js";
import { isVariable, mentions, sameTerm } from "../../analysis/terms.js";
import type { Binder, Condition, Loops } from "../../check/definition.js";
import type { Scope } from "../../code/scope.js";
import { countOf } from "../../code/tables.js";
import { expr, plus, type Expr } from "../../tree/index.js";

interface KeyRange {
  readonly from: Expr;
  readonly to: Expr;
  /** The guards that the range does not see to. */
  readonly rest: Condition[];
}

/** The positions, from 0, that meet the guards. None that mentions an `inner` item is used. */
function keyRange(
  scope: Scope,
  binder: Binder,
  guards: readonly Condition[],
  inner: readonly Binder[],
): KeyRange {
  const key = keyOfItem(binder.name);
  const lows: Expr[] = [];
  const highs: Expr[] = [];
  const rest = guards.filter((guard) => {
    if (guard.kind !== "compare" || isVariable(guard)) return true;
    if (guard.operator !== "<=" && guard.operator !== "=") return true;
    if (inner.some(({ name }) => mentions(guard, name))) return true;
    const [{ terms }, others] = partition(differenceOf(guard), (atom) =>
      mentions(atom, binder.name),
    );
    if (terms.length !== 1 || !sameTerm(terms[0].atom, key) || Math.abs(terms[0].factor) !== 1)
      return true;
    const limit = scope.value(fromLinear(scale(others, -terms[0].factor)));
    if (guard.operator === "=" || terms[0].factor > 0) highs.push(limit);
    if (guard.operator === "=" || terms[0].factor < 0) lows.push(plus(limit, -1));
    return false;
  });
  const count = countOf(scope, binder.collection);
  return {
    from: lows.length === 0 ? expr`0` : expr`Math.max(0, ${lows})`,
    to: highs.length === 0 ? count : expr`Math.min(${count}, ${highs})`,
    rest,
  };
}

/**
 * An array with the term for each tuple of the loops that meets the `guards`. `body` is told those
 * that it must still see to, and may give an empty array.
 */
export function eachTerm(
  scope: Scope,
  { binders, where }: Loops,
  guards: readonly Condition[],
  body: (scope: Scope, rest: readonly Condition[]) => Expr,
): Expr {
  const filters = conjunctsOf(normalise(where ?? TRUE));
  const nest = (
    outer: Scope,
    [binder, ...inner]: readonly Binder[],
    open: readonly Condition[],
  ): Expr => {
    if (!binder) {
      const passes = outer.test(allOf(open.filter((it) => filters.includes(it))));
      return expr`${passes} ? ${body(
        outer,
        open.filter((it) => !filters.includes(it)),
      )} : []`;
    }
    const { from, to, rest } = keyRange(outer, binder, open, inner);
    const index = outer.identifier(binder.name);
    return expr`f.each(${from}, ${to}, (${index}) => ${nest(outer.at(binder, index), inner, rest)})`;
  };
  const code = nest(scope, binders, [...filters, ...guards]);
  return binders.length > 0 ? code : expr`f.each(0, 1, () => ${code})`;
}
