/** With more candidates or more subsets than this, nearly every sum can be made. */
export const MOST_CANDIDATES = 24;
const MOST_PER_BIN = 512;
const MOST_IN_ALL = 16_384;

/** For each of some bins, every subset of its candidates that fits, as a sum and a mask. */
export class Fillings {
  /** The bins listed since `clear`. */
  count = 0;
  // What `select` found: the candidates in some filling, and those in all.
  some = 0;
  all = 0;
  private readonly start: Int32Array;
  private readonly sums: Int32Array;
  private readonly masks: Int32Array;

  constructor(binCount: number, itemCount: number) {
    const size = Math.min(MOST_IN_ALL, binCount * Math.min(MOST_PER_BIN, 2 ** itemCount));
    this.start = new Int32Array(binCount + 1);
    this.sums = new Int32Array(size);
    this.masks = new Int32Array(size);
  }

  clear(): void {
    this.count = 0;
  }

  /** Lists one more bin and gives its best sum, or gives −1 if it has too many fillings. */
  add(weights: Int32Array, candidates: number, free: number): number {
    const { sums, masks } = this;
    const first = this.start[this.count];
    const stop = Math.min(first + MOST_PER_BIN, sums.length);
    if (candidates > MOST_CANDIDATES || first === stop) return -1;
    sums[first] = masks[first] = 0;
    let end = first + 1;
    let best = 0;
    for (let i = 0; i < candidates; i++) {
      const weight = weights[i];
      for (let at = end - 1; at >= first; at--) {
        const sum = sums[at] + weight;
        if (sum > free) continue;
        if (end === stop) return -1;
        if (sum > best) best = sum;
        sums[end] = sum;
        masks[end++] = masks[at] | (1 << i);
      }
    }
    this.start[++this.count] = end;
    return best;
  }

  /** Looks at the fillings of the `listed`th bin that weigh at least `needed`. */
  select(listed: number, needed: number): void {
    const { sums, masks } = this;
    let some = 0;
    let all = -1;
    for (let at = this.start[listed], end = this.start[listed + 1]; at < end; at++) {
      if (sums[at] < needed) continue;
      some |= masks[at];
      all &= masks[at];
    }
    this.some = some;
    this.all = all;
  }
}
