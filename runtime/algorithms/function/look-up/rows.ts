/** Finding the rows of a table, and the items that must look theirs up again. */
import { END, type Var } from "../../../kernel/constants.js";
import type { Store } from "../../../kernel/store.js";
import { preparedOnce } from "../../../elementary/prepared.js";
import { compareTuples } from "../../../elementary/tables.js";
import { rankOf } from "./sorted.js";

/** Above this many pairs of an item and a row, several items share one table and keep no copy. */
export const MOST_ROWS_COPIED = 2 ** 16;

const sortByKey = /* @__PURE__ */ preparedOnce((keys: readonly number[]) => {
  const rows = Int32Array.from(keys.keys()).sort((a, b) => keys[a] - keys[b]);
  return [rows, Float64Array.from(rows, (row) => keys[row])] as const;
});

/** The rows of a table in the order of a key, to visit those whose key a variable has. */
export class KeyIndex {
  readonly rows: Int32Array;
  private readonly keys: Float64Array;

  constructor(
    private readonly store: Store,
    keys: readonly number[],
  ) {
    [this.rows, this.keys] = sortByKey(store, keys);
  }

  /** The first position in `rows`, from `from` on, whose key is a value of `x`, or −1. */
  find(x: Var, from: number): number {
    const { store, keys } = this;
    for (let at = from; at < keys.length;) {
      const value = store.next(x, keys[at] - 1);
      if (value === END) break;
      if (value === keys[at]) return at;
      at = rankOf(keys, value);
    }
    return -1;
  }
}

/** The items that wait for a visit. At first all do; one left over from a failure does no harm. */
export class PendingItems {
  private readonly items: Int32Array;
  private readonly isPending: Uint8Array;

  constructor(private count: number) {
    this.items = new Int32Array(count).map((_, item) => item);
    this.isPending = new Uint8Array(count).fill(1);
  }

  add(item: number): void {
    if (this.isPending[item] === 1) return;
    this.isPending[item] = 1;
    this.items[this.count++] = item;
  }

  /** An item, or −1. */
  take(): number {
    if (this.count === 0) return -1;
    const item = this.items[--this.count];
    this.isPending[item] = 0;
    return item;
  }
}

/**
 * Whether boxes, each a list of low, high for every dimension, are evidently disjoint: in
 * lexicographic order, each lies past the one before in the first dimension where they differ.
 */
export function areDisjoint(boxes: number[][]): boolean {
  return boxes.sort(compareTuples).every((box, i) => {
    if (i === 0) return true;
    const before = boxes[i - 1];
    let at = 0;
    while (at < box.length && box[at] === before[at] && box[at + 1] === before[at + 1]) at += 2;
    return at < box.length && box[at] > before[at + 1];
  });
}

export function areAllFixed(store: Store, variables: Int32Array): boolean {
  return variables.every((x) => store.isFixed(x));
}
