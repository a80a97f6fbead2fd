/** Posts "the variables form one of these rows of constants". */
import { preparedOnce } from "../../../elementary/prepared.js";
import { END, type Var } from "../../../kernel/constants.js";
import type { Store } from "../../../kernel/store.js";
import { ColumnIndex, type Indexed } from "./column-index.js";
import { postCompactTable } from "./compact-table.js";
import { postForbiddenRows } from "./forbidden.js";
import { isSmallTable, postSmallTable } from "./small-table.js";
import { keepSorted } from "./sorted.js";
import { postWordMap } from "./word-map.js";

/** A table of up to this many rows is always cut down to those that the domains allow. */
const FEW_ROWS = 256;
/** So is a larger one of which the domains leave less than this. Other posts share it whole. */
const SMALL_SHARE = 1 / 16;

interface DistinctRows {
  readonly arity: number;
  readonly table: Tuples;
  readonly scratch: Int32Array;
}

/** Rows of constants, one after another, and the indices that their posts share. */
export class Tuples {
  private readonly indices = new Map<number, ColumnIndex[]>();
  private distinct?: DistinctRows;

  constructor(private readonly cells: Int32Array) {}

  /** There is at least one variable. */
  post(store: Store, variables: readonly Var[]): boolean {
    const arity = variables.length;
    const staysWhole =
      this.cells.length > FEW_ROWS * arity &&
      new Set(variables).size === arity &&
      this.columns(arity).reduce((share, it, i) => share * it.shareLeft(store, variables[i]), 1) >
        SMALL_SHARE;
    const table = staysWhole ? this : this.possibleRows(store, variables);
    return table.cells.length > 0 && postColumns(store, variables, table.columns(arity));
  }

  /** Posts that the variables, of which there is at least one, form none of the rows. */
  forbid(store: Store, variables: readonly Var[]): void {
    const arity = variables.length;
    const distinct = [...new Set(variables)];
    const source = distinct.length === arity ? this : this.possibleRows(store, variables);
    const { table, scratch } = source.withoutRepeats(arity);
    if (scratch.length === 0) return;
    const columns = distinct.map((x) => table.columns(arity)[variables.indexOf(x)]);
    postForbiddenRows(store, distinct, columns, scratch);
  }

  private withoutRepeats(arity: number): DistinctRows {
    const { cells } = this;
    if (this.distinct?.arity === arity) return this.distinct;
    const rows = new Map<string, number[]>();
    for (let at = 0; at < cells.length; at += arity) {
      const row = [...cells.subarray(at, at + arity)];
      rows.set(row.join(), row);
    }
    const table = new Tuples(Int32Array.from([...rows.values()].flat()));
    return (this.distinct = { arity, table, scratch: new Int32Array(rows.size) });
  }

  private columns(arity: number): ColumnIndex[] {
    const { cells, indices } = this;
    const columnAt = (_: unknown, i: number): ColumnIndex =>
      new ColumnIndex(new Int32Array(cells.length / arity).map((_, row) => cells[row * arity + i]));
    if (!indices.has(arity)) indices.set(arity, Array.from({ length: arity }, columnAt));
    return indices.get(arity)!;
  }

  /** The rows that the domains allow, with equal entries for a repeated variable. */
  private possibleRows(store: Store, variables: readonly Var[]): Tuples {
    const { cells } = this;
    const arity = variables.length;
    const first = variables.map((x) => variables.indexOf(x));
    const kept: number[] = [];
    for (let at = 0; at < cells.length; at += arity) {
      let i = 0;
      while (i < arity && store.has(variables[i], cells[at + i])) {
        if (cells[at + i] !== cells[at + first[i]]) break;
        i++;
      }
      if (i === arity) for (i = 0; i < arity; i++) kept.push(cells[at + i]);
    }
    return kept.length === cells.length ? this : tuplesOf(store, kept);
  }
}

/** `cells` holds the rows one after another. */
export const tuplesOf = /* @__PURE__ */ preparedOnce(
  // No variable has a value beyond 32 bits, and none has the one that stands in for it.
  (cells: readonly number[]) =>
    new Tuples(Int32Array.from(cells, (it) => ((it | 0) === it ? it : END))),
);

function postColumns(store: Store, variables: readonly Var[], indices: ColumnIndex[]): boolean {
  const columns: Indexed[] = [];
  for (const [i, x] of variables.entries()) {
    if (variables.indexOf(x) < i) continue;
    if (!keepSorted(store, x, indices[i].values)) return false;
    if (indices[i].values.length > 1) columns.push({ x, index: indices[i] });
  }
  if (columns.length < 2) return true;
  const rowCount = indices[0].rankOfRow.length;
  const keys = columns.filter(({ index }) => index.values.length === rowCount);
  const key = columns.find(
    ({ index: { values } }) => values.length === rowCount && values[rowCount - 1] - values[0] < 32,
  );
  for (const column of columns)
    if (keys.length > 0 && column !== keys[0]) adviseFunction(store, keys[0], column);
  if (columns.length === 2 && key) postWordMap(store, key, columns[key === columns[0] ? 1 : 0]);
  else if (isSmallTable(columns, rowCount)) postSmallTable(store, columns, rowCount);
  else return postCompactTable(store, columns, rowCount);
  return true;
}

/** Tells the relaxation that `to` has the entry of the one row that the value of `from` has. */
function adviseFunction(store: Store, from: Indexed, to: Indexed): void {
  store.advise(({ rows }) => {
    if (store.size(from.x) > rows.room / 16) return;
    from.index.rankOfRow.forEach((rank, row) => {
      rows.add(to.index.values[to.index.rankOfRow[row]], from.x, from.index.values[rank]);
    });
    rows.add(-1, to.x).end(0);
  });
}

export function postTuples(
  store: Store,
  variables: readonly Var[],
  cells: readonly number[],
): boolean {
  return tuplesOf(store, cells).post(store, variables);
}
