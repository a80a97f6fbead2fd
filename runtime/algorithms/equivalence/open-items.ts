import { END, type Cell } from "../../kernel/constants.js";
import type { Reason } from "../../kernel/reasons.js";
import type { Store } from "../../kernel/store.js";
import type { Keys } from "./keys.js";

/** The items whose key has yet to be reported as fixed: the first `count` of `items`. */
export class OpenItems {
  readonly items: Int32Array;
  /** That an item is fixed. It is the cause of what follows `nextFixed`. */
  readonly reason: Reason;
  private readonly positions: Int32Array;
  private readonly size: Cell;
  /** How many of those that were fixed from the start are still to be reported. */
  private unreported: number;

  constructor(
    private readonly store: Store,
    { vars }: Keys,
  ) {
    this.items = new Int32Array(vars.length);
    this.positions = new Int32Array(vars.length);
    let open = 0;
    let fixed = vars.length;
    vars.forEach((x, item) => {
      this.positions[item] = store.isFixed(x) ? --fixed : open++;
      this.items[this.positions[item]] = item;
    });
    this.size = store.allocate(1, open);
    this.unreported = vars.length - open;
    this.reason = store.reason((why, item) => why.equals(vars[item], store.min(vars[item])));
  }

  get count(): number {
    return this.store.get(this.size);
  }

  /** Takes out and gives a fixed item, or −1. The running propagator tags each watch by item. */
  nextFixed(): number {
    const { items, positions, store } = this;
    const isReported = this.unreported === 0;
    const item = isReported ? store.nextChange() : items[items.length - this.unreported--];
    if (item < 0) return -1;
    store.because(this.reason, item);
    if (!isReported) return item;
    const last = store.add(this.size, -1);
    const other = items[last];
    items[positions[item]] = other;
    positions[other] = positions[item];
    items[last] = item;
    positions[item] = last;
    return item;
  }
}

/** Whether two items must have one key: they are fixed to it, or are the same variable. */
export function repeatsKey(store: Store, { vars, offsets, absent }: Keys): boolean {
  const seen = new Set<number | string>();
  return vars.some((x, item) => {
    if (store.isFixed(x) ? store.min(x) === absent : absent !== END) return false;
    const key = store.isFixed(x) ? store.min(x) + offsets[item] : `${x} ${offsets[item]}`;
    return seen.size === seen.add(key).size;
  });
}
