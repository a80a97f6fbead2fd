import type { Contrary } from "../../elementary/contrary.js";
import { END } from "../../kernel/constants.js";
import type { Keys } from "./keys.js";

/**
 * Reasons for distinct keys: some items that have fewer keys among them than they are (Downing,
 * Feydy and Stuckey). The item in doubt is matched last, so its failed search meets the least such set.
 */
export class HallSets {
  /** The matching of the last refutation, of which most still stands. */
  private readonly keyOf: number[];
  private readonly owner = new Map<number, number>();
  /** The items of a search, for each the one that reached it, and the last search that did. */
  private readonly queue: Int32Array;
  private readonly parent: Int32Array;
  private readonly seenIn: Float64Array;
  private searches = 0;
  private readonly hall: Float64Array;

  constructor(private readonly keys: Keys) {
    const { length } = keys.vars;
    this.keyOf = new Array<number>(length).fill(NaN);
    this.queue = new Int32Array(length);
    this.parent = new Int32Array(length);
    this.seenIn = new Float64Array(length);
    this.hall = new Float64Array(length);
  }

  refute(contrary: Contrary): boolean {
    const { keyOf, owner } = this;
    const { vars, offsets, absent } = this.keys;
    for (let item = 0; item < vars.length; item++) {
      const x = vars[item];
      if (Number.isNaN(keyOf[item])) continue;
      const stays = x !== contrary.x && contrary.has(x, keyOf[item] - offsets[item]);
      if (stays && !contrary.has(x, absent)) continue;
      owner.delete(keyOf[item]);
      keyOf[item] = NaN;
    }
    for (let pass = 0; pass < 2; pass++) {
      for (let item = 0; item < vars.length; item++) {
        if (!Number.isNaN(keyOf[item]) || (vars[item] === contrary.x) !== (pass === 1)) continue;
        const count = contrary.has(vars[item], absent) ? 0 : this.augment(contrary, item);
        if (count === 0) continue;
        this.confine(contrary, count);
        return true;
      }
    }
    return false;
  }

  /** Matches one more item and gives 0, or gives the number of items that the search met. */
  private augment(contrary: Contrary, root: number): number {
    const { keyOf, owner, queue, parent, seenIn } = this;
    const { vars, offsets } = this.keys;
    const search = (seenIn[root] = ++this.searches);
    let count = 1;
    queue[0] = root;
    for (let head = 0; head < count; head++) {
      let item = queue[head];
      const x = vars[item];
      for (let value = contrary.min(x); value !== END; value = contrary.next(x, value)) {
        let key = value + offsets[item];
        const other = owner.get(key);
        if (other === undefined) {
          for (; !Number.isNaN(key); item = parent[item]) {
            const old = keyOf[item];
            owner.set((keyOf[item] = key), item);
            key = old;
          }
          return 0;
        }
        if (seenIn[other] === search) continue;
        seenIn[other] = search;
        parent[other] = item;
        queue[count++] = other;
      }
    }
    return count;
  }

  /** States that the items met have no keys but those that they are matched to. */
  private confine(contrary: Contrary, count: number): void {
    const { queue } = this;
    const { vars, offsets, absent } = this.keys;
    for (let at = 1; at < count; at++) this.hall[at - 1] = this.keyOf[queue[at]];
    const hall = this.hall.subarray(0, count - 1).sort();
    for (let at = 0; at < count; at++) {
      const x = vars[queue[at]];
      const offset = offsets[queue[at]];
      let last = -Infinity;
      for (const key of hall) {
        if (key - offset > last + 1) contrary.outside(x, last + 1, key - offset - 1);
        last = key - offset;
      }
      contrary.atMost(x, last);
      if (absent !== END) contrary.differs(x, absent);
    }
  }
}
