/** What keys tell a search that learns: rows of the linear relaxation, and neighbourhoods. */
import type { Store } from "../../kernel/store.js";
import type { Keys } from "./keys.js";

/** A constraint gives rows only if they take at most this share of the room that is left. */
const SHARE = 1 / 4;

/** At most one item has each key. */
export function adviseDistinct(store: Store, { vars, offsets, absent }: Keys): void {
  store.advise(({ rows }) => {
    if (vars.reduce((terms, x) => terms + store.size(x), 0) > SHARE * rows.room) return;
    const takers = new Map<number, number[]>();
    vars.forEach((x, item) => {
      for (const value of store.values(x)) {
        const key = value + offsets[item];
        if (value === absent) continue;
        if (!takers.has(key)) takers.set(key, []);
        takers.get(key)!.push(item);
      }
    });
    const isOnto = takers.size === vars.length && !vars.some((x) => store.has(x, absent));
    for (const [key, items] of takers) {
      if (items.length < 2) continue;
      for (const item of items) rows.add(1, vars[item], key - offsets[item]);
      rows.end(isOnto ? 1 : -Infinity, 1);
    }
  });
}

/** Each listed key is had by as many items as its count says. */
export function adviseCounts(
  store: Store,
  { vars, offsets, absent }: Keys,
  listed: Int32Array,
  counts: Int32Array,
): void {
  store.advise((advisor) => advisor.bins(vars));
  store.advise(({ rows }) => {
    if (vars.length * listed.length > SHARE * rows.room) return;
    listed.forEach((key, k) => {
      vars.forEach((x, item) => {
        const value = key - offsets[item];
        if (value !== absent && store.has(x, value)) rows.add(1, x, value);
      });
      rows.add(-1, counts[k]).end(0);
    });
  });
}
