/** A seeded generator, so that a search can be repeated. */
export class Random {
  private state: number;

  constructor(seed: number) {
    this.state = seed | 0;
  }

  /** An integer from 0 to `count` − 1. */
  below(count: number): number {
    let bits = (this.state = (this.state + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return Math.floor(((bits >>> 0) / 2 ** 32) * count);
  }

  shuffle<List extends { length: number; [at: number]: unknown }>(list: List): List {
    for (let i = 1; i < list.length; i++) {
      const other = this.below(i + 1);
      [list[i], list[other]] = [list[other], list[i]];
    }
    return list;
  }
}
