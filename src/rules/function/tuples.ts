/** Code for a look-up whose rows give every variable its value. */
import { binary } from "../../analysis/build.js";
import type { Expression, Reference } from "../../check/definition.js";
import type { Scope } from "../../code/scope.js";
import { columnOf, countOf, eachItem, stored } from "../../code/tables.js";
import { and, expr, isTrue, lines, must, stmts, type Expr, type Stmts } from "../../tree/index.js";

import type { Pairing } from "./links.js";
import type { RowCondition } from "./row-condition.js";

interface TableForm {
  readonly columns: readonly { x: Reference; value: Expression }[];
  /** The variables of a row. It is a table of constants only if they are all fixed. */
  readonly entries: readonly Reference[];
}

export function asTable({ pins, parts, opaque }: RowCondition): TableForm | undefined {
  const equal = parts.filter((part) => part.kind === "equal");
  if (opaque.kind !== "truth" || equal.length < parts.length) return undefined;
  const columns = [
    ...pins,
    ...equal.map(({ x, y, offset }) => ({ x, value: binary(y, "+", offset) })),
  ];
  return columns.length > 0 ? { columns, entries: equal.map(({ y }) => y) } : undefined;
}

/** Statements that post a table for each item, and where that will not do, `otherwise`. */
export function postAsTable(
  scope: Scope,
  { items, rows }: Pairing,
  split: RowCondition,
  isSingle: boolean,
  otherwise: () => Stmts,
): Stmts {
  const table = asTable(split);
  const isOwn = (y: Reference): boolean => y.kind === "attribute" && y.item.kind === "bound";
  if (!table?.entries.every(isOwn)) return otherwise();
  const addRow = (inner: Scope): Stmts => {
    const guard = inner.test(split.guard);
    const add = stmts`cells.push(${table.columns.map((column) => inner.value(column.value))});`;
    return isTrue(guard) ? add : stmts`if (${guard}) ${add}`;
  };
  const cells = (inner: Scope): Stmts =>
    stmts`const cells: number[] = [];
      ${eachItem(inner, rows, addRow)}`;
  const variables = (inner: Scope): Expr[] => table.columns.map(({ x }) => stored(inner, x));
  const post = (inner: Scope): Expr => expr`postTuples(store, [${variables(inner)}], cells)`;
  const only = scope.at(items, 0);
  const tables = isSingle
    ? stmts`
      ${cells(only)}
      return ${post(only)};`
    : stmts`
      ${eachItem(scope, items, (inner) => lines(cells(inner), must(post(inner))))}
      return true;`;
  const pairs = (): Expr =>
    expr`${countOf(scope, items.collection)} * ${countOf(scope, rows.collection)}`;
  // A table sees through a repeated variable; the pruning must not depend on when rows get fixed.
  const areApart = (inner: Scope): Expr =>
    expr`new Set([${variables(inner)}]).size === ${table.columns.length}`;
  const item = scope.identifier(items.name);
  const allApart = (): Expr =>
    isSingle
      ? areApart(only)
      : expr`everyIndex(${countOf(scope, items.collection)}, (${item}) => ${areApart(scope.at(items, item))})`;
  const fits = and(
    isSingle ? expr`true` : expr`${pairs()} <= MOST_ROWS_COPIED`,
    ...table.entries.map((y) => expr`areAllFixed(store, ${columnOf(scope, rows, y)})`),
    table.entries.length > 0 && table.columns.length > 1 ? allApart() : expr`true`,
  );
  return isTrue(fits)
    ? tables
    : stmts`
      if (${fits}) {
        ${tables}
      }
      ${otherwise()}`;
}
