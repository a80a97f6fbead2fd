/** Code for a look-up whose rows give every variable its value. */
import { binary, bound, conjunctsOf } from "../../analysis/build.js";
import { canonical } from "../../analysis/linear.js";
import { isVariable, sameTerm } from "../../analysis/terms.js";
import type { Expression, Reference } from "../../check/definition.js";
import type { Scope } from "../../code/scope.js";
import { columnOf, countOf, eachItem, stored, tableOf } from "../../code/tables.js";
import {
  and,
  expr,
  isTrue,
  lines,
  literal,
  must,
  stmts,
  type Expr,
  type Stmts,
} from "../../tree/index.js";

import type { Pairing } from "./links.js";
import type { RowCondition } from "./row-condition.js";

export interface TableForm {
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

export function variablesOf(scope: Scope, { columns }: TableForm): Expr[] {
  return columns.map(({ x }) => stored(scope, x));
}

/** The attributes that the columns are, if each is plainly one of the row's. */
function attributesOf(
  { rows }: Pairing,
  { guard }: RowCondition,
  { columns }: TableForm,
): Expression[] | undefined {
  const cells = columns.map(({ value }) => canonical(value));
  const isOwn = (cell: Expression): boolean =>
    (cell.kind === "key" || cell.kind === "attribute") && sameTerm(cell.item, bound(rows.name));
  const isWhole = rows.collection.kind === "argument" && conjunctsOf(guard).length === 0;
  return isWhole && cells.every(isOwn) ? cells : undefined;
}

/** Statements that declare `tuples`, the rows for the item in scope. Their variables are fixed. */
export function declareTuples(
  scope: Scope,
  pairing: Pairing,
  split: RowCondition,
  table: TableForm,
): Stmts {
  const { rows } = pairing;
  const cells = attributesOf(pairing, split, table);
  if (cells) {
    const [constants, variables] = [false, true].map((wanted) =>
      cells
        .filter((cell) => isVariable(cell) === wanted)
        .map((cell) => literal(cell.kind === "attribute" ? cell.name : "key")),
    );
    const { object } = tableOf(scope, rows.collection);
    return stmts`const tuples = tuplesIn(store, ${object}, [${constants}], ${variables.length > 0 ? expr`[${variables}]` : undefined});`;
  }
  const addRow = (inner: Scope): Stmts =>
    stmts`if (${inner.test(split.guard)}) cells.push(${table.columns.map((column) => inner.value(column.value))});`;
  return stmts`
    const cells: number[] = [];
    ${eachItem(scope, rows, addRow)}
    const tuples = tuplesOf(store, cells);`;
}

/** Statements that post a table for each item, and where that will not do, `otherwise`. */
export function postAsTable(
  scope: Scope,
  pairing: Pairing,
  split: RowCondition,
  isSingle: boolean,
  otherwise: () => Stmts,
): Stmts {
  const { items, rows } = pairing;
  const table = asTable(split);
  const isOwn = (y: Reference): boolean => y.kind === "attribute" && y.item.kind === "bound";
  if (!table?.entries.every(isOwn)) return otherwise();
  const post = (inner: Scope): Expr => expr`tuples.post(store, [${variablesOf(inner, table)}])`;
  const only = scope.at(items, 0);
  const tables = isSingle
    ? stmts`
      ${declareTuples(only, pairing, split, table)}
      return ${post(only)};`
    : stmts`
      ${eachItem(scope, items, (inner) => lines(declareTuples(inner, pairing, split, table), must(post(inner))))}
      return true;`;
  const pairs = (): Expr =>
    expr`${countOf(scope, items.collection)} * ${countOf(scope, rows.collection)}`;
  // A table sees through a repeated variable; the pruning must not depend on when rows get fixed.
  const areApart = (inner: Scope): Expr =>
    expr`new Set([${variablesOf(inner, table)}]).size === ${table.columns.length}`;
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
