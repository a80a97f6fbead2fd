/**
 * Domain consistency for "the variables form none of these rows". A value goes once its live rows
 * are as many as the ways to give the other variables values, which is never so while those are many.
 */
import { lowestBit } from "../../../kernel/bits.js";
import { CHEAP, END, ON_DOMAIN, type Var } from "../../../kernel/constants.js";
import type { Why } from "../../../kernel/reasons.js";
import type { Store } from "../../../kernel/store.js";
import type { ColumnIndex } from "./column-index.js";
import { rankOf } from "./sorted.js";

class ForbiddenRows {
  /** For each column and rank, its live rows in this run. */
  private readonly counts: Int32Array[];

  constructor(
    private readonly store: Store,
    private readonly xs: readonly Var[],
    private readonly columns: readonly ColumnIndex[],
    private readonly live: Int32Array,
  ) {
    this.counts = columns.map(({ values }) => new Int32Array(values.length));
  }

  run(): boolean {
    const { store, xs, columns, counts, live } = this;
    let ways = 1;
    let widest = 1;
    let narrowest = 0;
    for (let i = 0; i < xs.length; i++) {
      ways *= store.size(xs[i]);
      widest = Math.max(widest, store.size(xs[i]));
      if (store.size(xs[i]) < store.size(xs[narrowest])) narrowest = i;
    }
    if (ways / widest > live.length) return true;
    const count = this.findLive(narrowest);
    if (count === 0) return store.retire();
    for (let i = 0; i < xs.length; i++) {
      const { rankOfRow, values } = columns[i];
      const needed = ways / store.size(xs[i]);
      if (needed > count) continue;
      let isSettled = true;
      for (let at = 0; at < count; at++) counts[i][rankOfRow[live[at]]] = 0;
      for (let at = 0; at < count; at++) {
        const rank = rankOfRow[live[at]];
        if (++counts[i][rank] < needed) continue;
        if (!store.remove(xs[i], values[rank])) return false;
        isSettled = false;
      }
      // The counts are stale now, and the change wakes this propagator again.
      if (!isSettled) break;
    }
    return true;
  }

  /** Lists the live rows among those that one column allows, and gives their number. */
  private findLive(by: number): number {
    const { store, xs, live } = this;
    const { values, start, words, masks } = this.columns[by];
    let count = 0;
    for (let value = store.next(xs[by], values[0] - 1); value !== END;) {
      const rank = rankOf(values, value);
      if (rank === values.length) break;
      for (let at = start[rank]; values[rank] === value && at < start[rank + 1]; at++) {
        for (let rows = masks[at]; rows !== 0; rows &= rows - 1) {
          const row = (words[at] << 5) + lowestBit(rows);
          if (this.isLive(row)) live[count++] = row;
        }
      }
      value = store.next(xs[by], Math.max(value, values[rank] - 1));
    }
    return count;
  }

  private isLive(row: number): boolean {
    const { store, xs, columns } = this;
    for (let i = 0; i < xs.length; i++) {
      if (!store.has(xs[i], columns[i].values[columns[i].rankOfRow[row]])) return false;
    }
    return true;
  }
}

/** No variable and no row occurs twice. `scratch` has a place for each row. */
export function postForbiddenRows(
  store: Store,
  xs: readonly Var[],
  columns: readonly ColumnIndex[],
  scratch: Int32Array,
): void {
  const rows = new ForbiddenRows(store, xs, columns, scratch);
  const explain = (why: Why): void => {
    for (const x of xs) if (x !== why.variable) why.domain(x);
  };
  store.watchAll(
    store.propagator(CHEAP, () => rows.run(), false, store.reason(explain, true)),
    xs,
    ON_DOMAIN,
  );
}
