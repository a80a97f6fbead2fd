/** The listed keys, in windows of 32 consecutive numbers. */
export class Windows {
  readonly starts: number[] = [];
  readonly masks: number[] = [];
  /** The first and the last key of each run of consecutive ones. */
  readonly runs: number[] = [];
  /** The position in the list of each bit of each window, or −1. */
  readonly positions: Int32Array;

  constructor(listed: Int32Array) {
    const { starts, masks, runs } = this;
    const bits = new Int32Array(listed.length);
    for (const k of [...listed.keys()].sort((a, b) => listed[a] - listed[b])) {
      if (starts.length === 0 || listed[k] > starts[starts.length - 1] + 31) {
        starts.push(listed[k]);
        masks.push(0);
      }
      if (runs.at(-1) === listed[k] - 1) runs[runs.length - 1]++;
      else runs.push(listed[k], listed[k]);
      const window = starts.length - 1;
      bits[k] = 32 * window + listed[k] - starts[window];
      masks[window] |= 1 << bits[k];
    }
    this.positions = new Int32Array(32 * starts.length).fill(-1);
    bits.forEach((bit, k) => (this.positions[bit] = k));
  }

  /** The position of a key in the list, or −1. */
  positionOf(key: number): number {
    const { starts } = this;
    if (starts.length === 0 || key < starts[0]) return -1;
    // Where the list has no gaps, the window is known without a search.
    let window = Math.min((key - starts[0]) >>> 5, starts.length - 1);
    if (starts[window] > key) window = this.countUpTo(key) - 1;
    const bit = key - starts[window];
    return bit < 32 ? this.positions[(window << 5) + bit] : -1;
  }

  /** How many windows start at or below the key. */
  countUpTo(key: number): number {
    let [low, high] = [0, this.starts.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.starts[middle] <= key) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
