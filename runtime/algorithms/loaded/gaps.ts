/** For each two tasks that may not overlap, the least time from one to the other, either way round. */

/** A table for more tasks would take more memory than its pruning is worth. */
export const MOST_SPACED_TASKS = 1024;

export class Gaps {
  /** `-Infinity` where nothing is known. */
  private readonly least: Float64Array;

  constructor(readonly count: number) {
    this.least = new Float64Array(count * count).fill(-Infinity);
  }

  /** The time that must pass if `i` goes before `j`. */
  get(i: number, j: number): number {
    return this.least[i * this.count + j];
  }

  /** Task `j` comes at least `forward` after `i`, or `i` at least `backward` after `j`. */
  require(i: number, j: number, forward: number, backward: number): void {
    // Two such demands say one wider one only if both rule out a common offset: 0 is taken for it.
    const known = Math.min(this.get(i, j), this.get(j, i));
    if (known > 0 && Math.min(forward, backward) > 0) {
      forward = Math.max(forward, this.get(i, j));
      backward = Math.max(backward, this.get(j, i));
    } else if (Math.min(forward, backward) <= known) return;
    this.least[i * this.count + j] = forward;
    this.least[j * this.count + i] = backward;
  }

  /** Splits the tasks into groups in which each two need at least `gap` either way. */
  machines(tasks: readonly number[], gap: number): number[][] {
    const machines: number[][] = [];
    for (const i of tasks) {
      const clashes = (j: number): boolean => this.get(i, j) >= gap && this.get(j, i) >= gap;
      const machine = machines.find((others) => others.every(clashes));
      if (machine) machine.push(i);
      else machines.push([i]);
    }
    return machines.filter((machine) => machine.length > 1);
  }
}
