/**
 * Vilím's Θ-Λ tree over tasks in order of earliest start: the earliest end of a set Θ of tasks
 * that cannot overlap, and the latest that this gets by adding one task of another set Λ.
 */
export class ThetaTree {
  private leaves = 1;
  private readonly length: Float64Array;
  private readonly end: Float64Array;
  private readonly lengthWithOne: Float64Array;
  private readonly endWithOne: Float64Array;

  constructor(capacity: number) {
    const nodes = 4 * Math.max(1, capacity);
    this.length = new Float64Array(nodes);
    this.end = new Float64Array(nodes);
    this.lengthWithOne = new Float64Array(nodes);
    this.endWithOne = new Float64Array(nodes);
  }

  clear(count: number): void {
    for (this.leaves = 1; this.leaves < count;) this.leaves *= 2;
    for (let node = 1; node < 2 * this.leaves; node++) {
      this.length[node] = this.lengthWithOne[node] = 0;
      this.end[node] = this.endWithOne[node] = -Infinity;
    }
  }

  earliestEnd(): number {
    return this.end[1];
  }

  earliestEndWithOne(): number {
    return this.endWithOne[1];
  }

  insert(position: number, length: number, end: number): void {
    const leaf = this.leaves + position;
    this.length[leaf] = this.lengthWithOne[leaf] = length;
    this.end[leaf] = this.endWithOne[leaf] = end;
    this.refreshAbove(leaf);
  }

  remove(position: number): void {
    this.insert(position, 0, -Infinity);
  }

  /** Moves a task from Θ to Λ. */
  setAside(position: number): void {
    const leaf = this.leaves + position;
    this.length[leaf] = 0;
    this.end[leaf] = -Infinity;
    this.refreshAbove(leaf);
  }

  /** The position of the task of Λ behind `earliestEndWithOne`, which must pass `earliestEnd`. */
  responsible(): number {
    const { length, end, lengthWithOne, endWithOne } = this;
    let node = 1;
    let byLength = false;
    while (node < this.leaves) {
      const left = 2 * node;
      const right = left + 1;
      if (byLength)
        node = lengthWithOne[node] === lengthWithOne[left] + length[right] ? left : right;
      else if (endWithOne[node] === endWithOne[right]) node = right;
      else {
        byLength = endWithOne[node] === end[left] + lengthWithOne[right];
        node = byLength ? right : left;
      }
    }
    return node - this.leaves;
  }

  private refreshAbove(leaf: number): void {
    const { length, end, lengthWithOne, endWithOne } = this;
    for (let node = leaf >> 1; node > 0; node >>= 1) {
      const left = 2 * node;
      const right = left + 1;
      length[node] = length[left] + length[right];
      end[node] = Math.max(end[right], end[left] + length[right]);
      lengthWithOne[node] = Math.max(
        lengthWithOne[left] + length[right],
        length[left] + lengthWithOne[right],
      );
      endWithOne[node] = Math.max(
        endWithOne[right],
        end[left] + lengthWithOne[right],
        endWithOne[left] + length[right],
      );
    }
  }
}
