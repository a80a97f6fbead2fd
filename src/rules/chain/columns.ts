/** One variable for each item, for the algorithms that work on a row of variables. */
import { allOf, anyOf, compare, integer } from "../../analysis/build.js";
import { negate, normalise } from "../../analysis/normalise.js";
import { isPlainVariable, scalarVariables } from "../../analysis/terms.js";
import type { Binder, Condition, Expression, Reference } from "../../check/definition.js";
import { variableFor } from "../../code/derive.js";
import { reasonToEnforce } from "../../code/proof.js";
import type { Scope } from "../../code/scope.js";
import { columnOf, countOf } from "../../code/tables.js";
import { watch } from "../../code/watch.js";
import { eachChange, expr, lines, must, repeat, stmts } from "../../tree/index.js";
import type { Expr, Stmts } from "../../tree/index.js";
import { hasOneOwnVariable } from "./sequence.js";

/** Tells a search which values set each flag. */
function offerFlags(scope: Scope, item: Binder, condition: Condition): Stmts {
  const [variable] = scalarVariables(condition)!;
  const meets = scope.at(item, "i").assuming(variable, "value").test(condition);
  return stmts`offerFlags(store, flags, ${columnOf(scope, item, variable)}, (i, value) => ${meets});`;
}

/** Statements that declare `flags`: for each item a variable that is 1 if it meets the condition, else 0. */
export function declareFlags(scope: Scope, item: Binder, condition: Condition): Stmts {
  const count = countOf(scope, item.collection);
  const inner = scope.at(item, "i");
  const decide = expr`store.min(flags[i]) === 1 ? ${inner.enforce(condition)} : ${inner.refute(condition)}`;
  const flag: Reference = { kind: "local", name: "flag'", type: { kind: "dvar" } };
  const flagged = inner.bind(flag.name, { kind: "number", code: expr`flags[i]` });
  const isSet = normalise(compare(flag, ">=", integer(1)));
  const tied = allOf([anyOf([negate(isSet), condition]), anyOf([isSet, negate(condition)])]);
  const reason = reasonToEnforce(flagged, tied, "i");
  return lines(
    stmts`const flags = Int32Array.from({ length: ${count} }, () => store.variable(0, 1));
      const tied = ${reason};
      const reviseFlag = (i: number): boolean => {
        store.because(tied, i);
        if (store.isFixed(flags[i])) return ${decide};
        const status: Status = ${inner.status(condition)};
        return status === UNKNOWN || store.fix(flags[i], status === HOLDS ? 1 : 0);
      };
      const tie = store.explained(URGENT, tied, () => {
        ${eachChange("i", must(expr`reviseFlag(i)`))}
        return true;
      });
      store.watchEach(tie, flags, ON_FIXED);`,
    repeat(
      "i",
      count,
      lines(watch(inner, condition, expr`tie`, { tag: "i" }), must(expr`reviseFlag(i)`)),
    ),
    hasOneOwnVariable(condition, item) && offerFlags(scope, item, condition),
  );
}

/** Statements that declare `row`: a variable for each item's value, unless one could not hold it. */
export function declareRow(
  scope: Scope,
  item: Binder,
  cell: Expression,
  giveUp: () => Expr,
): Stmts {
  if (isPlainVariable(cell)) return stmts`const row = ${columnOf(scope, item, cell)};`;
  const count = countOf(scope, item.collection);
  const inner = scope.at(item, "i");
  const { setup, min, max } = inner.bounds(cell);
  const step = stmts`
    ${setup}
    if (${min} < MININT || ${max} > MAXINT) return ${giveUp()};
    row[i] = ${variableFor(inner, cell)};`;
  return stmts`
    const row = new Int32Array(${count});
    ${repeat("i", count, step)}`;
}
