/** A linear congruential generator. The recorded answers depend on the order of its calls. */
export class Random {
  private state: number;

  constructor(seed: number) {
    this.state = Math.imul(seed, 0x9e3779b1) >>> 0;
  }

  int(min: number, max: number): number {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) >>> 0;
    return min + Math.floor((this.state / 2 ** 32) * (max - min + 1));
  }

  shuffle(values: readonly number[]): number[] {
    const keyed = values.map((value) => ({ key: this.int(0, 1e9), value }));
    return keyed.sort((a, b) => a.key - b.key).map(({ value }) => value);
  }

  /** `count` of the values, ascending. */
  pick(count: number, values: readonly number[]): number[] {
    return this.shuffle(values)
      .slice(0, count)
      .sort((a, b) => a - b);
  }
}
