/** The rows of a collection of constants, read once however often it is posted. */
import type { Table } from "../../../contract.js";
import type { Store } from "../../../kernel/store.js";
import { tuplesOf, type Tuples } from "./tuples.js";

type Columns = Readonly<Record<string, unknown>>;

const read = new WeakMap<object, Map<string, Tuples>>();

function remember(source: object, key: string, tuples: Tuples): Tuples {
  read.set(source, (read.get(source) ?? new Map<string, Tuples>()).set(key, tuples));
  return tuples;
}

/**
 * The rows of these attributes: first constants, among which `key` is the position, and then
 * variables that are all fixed.
 */
export function tuplesIn(
  store: Store,
  table: Table<Columns>,
  constants: readonly string[],
  variables: readonly string[] = [],
): Tuples {
  const key = JSON.stringify([constants, variables]);
  const known = read.get(table)?.get(key);
  if (known) return known;
  const [plain, fixed] = [constants, variables].map((names) =>
    names.map((name) => table.columns[name] as Int32Array | undefined),
  );
  const cells: number[] = [];
  for (let row = 0; row < table.size; row++) {
    for (const column of plain) cells.push(column ? column[row] : row + 1);
    for (const column of fixed) cells.push(store.min(column![row]));
  }
  const tuples = tuplesOf(store, cells);
  // Below the root, a variable is fixed only until backtracking.
  return fixed.length === 0 || store.depth === 0 ? remember(table, key, tuples) : tuples;
}

/** The rows of collections with one attribute. Undefined unless each has `width` items, and that is not 0. */
export function tuplesOfRows(
  store: Store,
  rows: readonly Table<Columns>[],
  width: number,
): Tuples | undefined {
  const known = read.get(rows)?.get(`${width}`);
  if (known || width === 0 || rows.some(({ size }) => size !== width)) return known;
  const [attribute] = Object.keys(rows[0]?.columns ?? {});
  const cells: number[] = [];
  for (const { columns } of rows)
    for (const cell of columns[attribute] as Int32Array) cells.push(cell);
  return remember(rows, `${width}`, tuplesOf(store, cells));
}
