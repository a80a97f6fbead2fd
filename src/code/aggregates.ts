/** Bounds of what ranges over a collection: aggregates, and an attribute at a variable index. */
import { attributeOf, compare, keyOfItem, sizeOf } from "../analysis/build.js";
import { negate, normalise } from "../analysis/normalise.js";
import { keyOf } from "../analysis/terms.js";
import { unfoldAggregate, unfoldColumn } from "../analysis/unfold.js";
import type { Aggregate, Condition, Expression, Item, Reference } from "../check/definition.js";
import { expr, lines, literal, must, stmts, type Expr, type Stmts } from "../tree/index.js";
import type { Scope } from "./scope.js";
import { eachTuple } from "./tables.js";

export type Entry = Reference & { kind: "attribute"; item: Item & { kind: "indexed" } };

function foldFor(scope: Scope, operator: string, term: Expression): Expr {
  return scope.unit.constant(`${operator} fold`, expr`new Fold(${literal(operator)})`, keyOf(term));
}

function eachTerm(
  scope: Scope,
  aggregate: Aggregate,
  body: (scope: Scope, term: Expression) => Stmts,
): Stmts {
  return lines(
    unfoldAggregate(aggregate).map((part) =>
      eachTuple(scope, part, (inner) => body(inner, part.value)),
    ),
  );
}

/** A `Fold` that holds the bounds of the aggregate until it is next asked for. */
export function foldOf(outer: Scope, aggregate: Aggregate): Expr {
  return outer.helper(
    aggregate,
    { hint: `fold ${aggregate.operator}`, returns: "Fold" },
    (scope) => {
      const fold = foldFor(scope, aggregate.operator, aggregate);
      const add = (inner: Scope, term: Expression): Stmts => {
        const { setup, min, max } = inner.bounds(term);
        return stmts`
          ${setup}
          ${fold}.add(${min}, ${max});`;
      };
      return stmts`
        ${fold}.reset();
        ${eachTerm(scope, aggregate, add)}
        return ${fold};`;
    },
  );
}

/** Statements that keep the aggregate within `min..max`, just after its fold was computed. */
export function narrowAggregate(scope: Scope, aggregate: Aggregate): Stmts {
  if (aggregate.operator === "prod" || aggregate.operator === "nval") return [];
  const fold = foldFor(scope, aggregate.operator, aggregate);
  const step = (inner: Scope, term: Expression): Stmts => {
    const { setup, min, max } = inner.bounds(term);
    const low = expr`${fold}.termMin(min, max, position, ${max})`;
    const high = expr`${fold}.termMax(max, position, ${min})`;
    return stmts`
      ${setup}
      ${must(inner.narrow(term, low, high))}
      position++;`;
  };
  return stmts`
    let position = 0;
    ${eachTerm(scope, aggregate, step)}`;
}

interface Row {
  readonly cell: Expression;
  /** That the index picks this row, and that it does not. */
  readonly picked: Condition;
  readonly passed: Condition;
}

/** Loops over the rows that the index may pick, and whether it may pick none. */
function eachRow(
  scope: Scope,
  entry: Entry,
  body: (scope: Scope, row: Row) => Stmts,
): { loop: Stmts; strays: Expr } {
  const { collection, index } = entry.item;
  const binder = { name: scope.freshName("row"), collection };
  const size = scope.value(sizeOf(collection));
  const { setup, min, max } = scope.bounds(index);
  const strays = expr`${min} < 1 || ${max} > ${size}`;
  const rowAt = (position: Expression, cell: Expression): Row => {
    const picked = normalise(compare(index, "=", position), () => true);
    return { cell, picked, passed: negate(picked) };
  };
  const unfolded = unfoldColumn(binder, entry.name)?.map((part) => {
    const row = rowAt(part.position, part.cell);
    return eachTuple(scope, part, (inner) => {
      const picked = inner.withinEnumeration().status(row.picked);
      return stmts`if (${picked} !== FAILS) {
        ${body(inner, row)}
      }`;
    });
  });
  if (unfolded) return { loop: lines(setup, unfolded), strays };
  const i = scope.identifier(binder.name);
  const inner = scope.at(binder, i);
  const row = rowAt(keyOfItem(binder.name), attributeOf(binder, entry.name));
  const loop = stmts`${setup}
    for (let ${i} = Math.max(${min}, 1) - 1; ${i} < Math.min(${max}, ${size}); ${i}++) {
      if (${inner.withinEnumeration().status(row.picked)} === FAILS) continue;
      ${body(inner, row)}
    }`;
  return { loop, strays };
}

/** A `Fold` with the bounds of an attribute at a variable index. Out of range, it is 0. */
export function hullOf(outer: Scope, entry: Entry): Expr {
  return outer.helper(entry, { hint: `${entry.name} hull`, returns: "Fold" }, (scope) => {
    const fold = foldFor(scope, "hull", entry);
    const { loop, strays } = eachRow(scope, entry, (inner, { cell }) => {
      const { setup, min, max } = inner.bounds(cell);
      return stmts`
        ${setup}
        ${fold}.add(${min}, ${max});`;
    });
    return stmts`
      ${fold}.reset();
      ${loop}
      if (${strays}) ${fold}.add(0, 0);
      return ${fold};`;
  });
}

export function narrowEntry(scope: Scope, entry: Entry): Stmts {
  return eachRow(scope, entry, (outer, { cell, picked, passed }) => {
    const inner = outer.withinEnumeration();
    const { setup, min, max } = inner.bounds(cell);
    return stmts`
      ${setup}
      if (${min} > max || ${max} < min) {
        ${must(inner.enforce(passed))}
      } else if (${inner.status(picked)} === HOLDS) {
        ${must(inner.narrow(cell, expr`min`, expr`max`))}
      }`;
  }).loop;
}
