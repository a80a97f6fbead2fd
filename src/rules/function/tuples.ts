/** Code for a look-up whose rows give every variable its value. */
import { binary } from "../../analysis/build.js";
import type { Expression, Reference } from "../../check/definition.js";
import { test, value } from "../../code/ground.js";
import type { Scope } from "../../code/scope.js";
import { columnOf, countOf, eachItem, stored } from "../../code/tables.js";
import { and, lines, must, type Code } from "../../code/text.js";
import { markUnused } from "../../code/unit.js";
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
  otherwise: () => Code,
): Code {
  const table = asTable(split);
  const isOwn = (y: Reference): boolean => y.kind === "attribute" && y.item.kind === "bound";
  if (!table?.entries.every(isOwn)) return otherwise();
  const addRow = (inner: Scope): Code => {
    const guard = test(inner, split.guard);
    const add = `cells.push(${table.columns.map((column) => value(inner, column.value)).join(", ")});`;
    return guard === "true" ? add : `if (${guard}) ${add}`;
  };
  const cells = (inner: Scope): Code =>
    `const cells: number[] = [];\n${eachItem(inner, rows, addRow)}`;
  const variables = (inner: Scope): Code =>
    table.columns.map(({ x }) => stored(inner, x)).join(", ");
  const post = (inner: Scope): Code => `postTuples(store, [${variables(inner)}], cells)`;
  const only = scope.at(items, "0");
  const tables = isSingle
    ? lines(cells(only), `return ${post(only)};`)
    : lines(
        eachItem(scope, items, (inner) => lines(cells(inner), must(post(inner)))),
        "return true;",
      );
  const pairs = (): Code =>
    `${countOf(scope, items.collection)} * ${countOf(scope, rows.collection)}`;
  // A table sees through a repeated variable; the pruning must not depend on when rows get fixed.
  const areApart = (inner: Scope): Code =>
    `new Set([${variables(inner)}]).size === ${table.columns.length}`;
  const item = scope.identifier(items.name);
  const allApart = (): Code =>
    isSingle
      ? areApart(only)
      : `everyIndex(${countOf(scope, items.collection)}, (${markUnused([[item, "number"]], areApart(scope.at(items, item)))[0][0]}) => ${areApart(scope.at(items, item))})`;
  const fits = and(
    isSingle ? "true" : `${pairs()} <= MOST_ROWS_COPIED`,
    ...table.entries.map((y) => `areAllFixed(store, ${columnOf(scope, rows, y)})`),
    table.entries.length > 0 && table.columns.length > 1 ? allApart() : "true",
  );
  return fits === "true" ? tables : lines(`if (${fits}) {\n${tables}\n}`, otherwise());
}
