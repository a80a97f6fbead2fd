/** The numbers below a count, kept sorted by keys that change little between calls. */
export class Ordering {
  readonly items: Int32Array;
  private count = 0;
  private readonly compare = (a: number, b: number): number => this.keys[a] - this.keys[b] || a - b;

  constructor(private readonly keys: Int32Array) {
    this.items = new Int32Array(keys.length);
  }

  /** Ties go by number, so the result does not depend on earlier calls. */
  sort(count: number): Int32Array {
    const { items, keys } = this;
    if (count !== this.count) for (let i = 0; i < count; i++) items[i] = i;
    this.count = count;
    let movesLeft = 32 * count;
    for (let i = 1; i < count && movesLeft >= 0; i++) {
      const item = items[i];
      const key = keys[item];
      let at = i;
      for (; at > 0; at--) {
        const other = items[at - 1];
        if (keys[other] < key || (keys[other] === key && other < item)) break;
        items[at] = other;
      }
      items[at] = item;
      movesLeft -= i - at;
    }
    if (movesLeft < 0) items.subarray(0, count).sort(this.compare);
    return items;
  }
}
