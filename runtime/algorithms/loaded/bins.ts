import { lowestBit } from "../../kernel/bits.js";
import type { Store } from "../../kernel/store.js";

/** Items, heaviest first, and the bins that some item could enter when they were posted. */
export interface Bins {
  readonly keys: Int32Array;
  readonly weights: Int32Array;
  readonly values: Int32Array;
  readonly capacities: Int32Array;
  /** The weight of the items that could enter each bin. */
  readonly offered: Int32Array;
  /** What a bin may hold beyond its capacity. */
  readonly margin: number;
}

/** `values` come in blocks of 32 consecutive ones. Bins that can get no weight are left out. */
export function binsOf(
  store: Store,
  keys: Int32Array,
  weights: Int32Array,
  values: Int32Array,
  capacities: Int32Array,
  margin: number,
): Bins {
  const offered = new Int32Array(values.length);
  for (let first = 0; first < values.length; first += 32) {
    keys.forEach((key, i) => {
      for (let bits = store.bits(key, values[first]); bits !== 0; bits &= bits - 1) {
        offered[first + lowestBit(bits)] += weights[i];
      }
    });
  }
  const used = (column: Int32Array): Int32Array => column.filter((_, slot) => offered[slot] > 0);
  return {
    keys,
    weights,
    values: used(values),
    capacities: used(capacities),
    offered: used(offered),
    margin,
  };
}

/** Offers the bins as neighbourhoods, and the load of each as a row of the relaxation. */
export function adviseBins(store: Store, bins: Bins): void {
  const { keys, weights, values, capacities, offered, margin } = bins;
  store.advise((advisor) => advisor.bins(keys));
  store.advise(({ rows }) => {
    if (keys.length * values.length > rows.room / 4) return;
    values.forEach((value, bin) => {
      // An empty bin need not meet its capacity.
      const least = store.min(capacities[bin]) + margin;
      if (least < 0 || least >= offered[bin]) return;
      keys.forEach((key, i) => rows.add(weights[i], key, value));
      rows.add(-1, capacities[bin]).end(-Infinity, margin);
    });
  });
}
