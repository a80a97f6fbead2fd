/**
 * A basis of the simplex method as sparse triangular factors, and one more factor for each pivot
 * since. A basic column goes by the row in which it was pivoted.
 */

/** A smaller entry is taken for rounding noise. */
export const TINY = 1e-11;

/** A sparse matrix, line by line. The entries of line `i` are from `start[i]` to `start[i + 1]`. */
export interface Sparse {
  readonly start: Int32Array;
  readonly index: Int32Array;
  readonly entry: Float64Array;
}

/** Matrices that differ from the identity in one column each. Its first entry is the pivot. */
class Etas {
  count = 0;
  size = 0;
  private readonly start = [0];
  private readonly index: number[] = [];
  private readonly entry: number[] = [];

  push(row: number, entry: number): void {
    this.index[this.size] = row;
    this.entry[this.size++] = entry;
  }

  /** Ends a matrix, and keeps it unless it is the identity. */
  close(): void {
    const first = this.start[this.count];
    if (this.size === first + 1 && this.entry[first] === 1) this.size--;
    else this.start[++this.count] = this.size;
  }

  /** Applies the inverse of one. Gives whether that changed anything. */
  solve(k: number, vector: Float64Array): boolean {
    const { start, index, entry } = this;
    let at = start[k];
    if (Math.abs(vector[index[at]]) < TINY) return false;
    const factor = (vector[index[at]] /= entry[at]);
    for (const end = start[k + 1]; ++at < end;) vector[index[at]] -= factor * entry[at];
    return true;
  }

  solveTransposed(k: number, vector: Float64Array): void {
    const { start, index, entry } = this;
    const first = start[k];
    let sum = vector[index[first]];
    for (let at = start[k + 1]; --at > first;) sum -= vector[index[at]] * entry[at];
    vector[index[first]] = sum / entry[first];
  }

  addRowsOf(k: number, rows: Set<number>): void {
    for (let at = this.start[k]; at < this.start[k + 1]; at++) rows.add(this.index[at]);
  }
}

export class Factors {
  private readonly updates = new Etas();
  private readonly lower = new Etas();
  private readonly upper = new Etas();

  /** What one solve costs. */
  get size(): number {
    return this.lower.size + this.upper.size + this.updates.size;
  }

  /** Whether factoring anew would pay. */
  get isStale(): boolean {
    const { count, size } = this.updates;
    return count > 100 || (count > 30 && count * size > 100 * (this.size - size + 200));
  }

  solve(vector: Float64Array): void {
    const { lower, upper, updates } = this;
    for (let k = 0; k < lower.count; k++) lower.solve(k, vector);
    for (let k = upper.count; k-- > 0;) upper.solve(k, vector);
    for (let k = 0; k < updates.count; k++) updates.solve(k, vector);
  }

  solveTransposed(vector: Float64Array): void {
    const { lower, upper, updates } = this;
    for (let k = updates.count; k-- > 0;) updates.solveTransposed(k, vector);
    for (let k = 0; k < upper.count; k++) upper.solveTransposed(k, vector);
    for (let k = lower.count; k-- > 0;) lower.solveTransposed(k, vector);
  }

  /** Puts a column, already solved, in place of the one at this row. */
  update(row: number, column: Float64Array): void {
    this.updates.push(row, column[row]);
    for (let i = 0; i < column.length; i++)
      if (i !== row && Math.abs(column[i]) > TINY) this.updates.push(i, column[i]);
    this.updates.close();
  }

  /**
   * Factors these columns, and writes into `basis` the one of each row. A column that depends on
   * the others is left out, and a row that gets none has −1, which stands for its unit column.
   */
  factor({ start, index, entry }: Sparse, columns: number[], basis: Int32Array): void {
    const { lower, upper, updates } = this;
    for (const etas of [lower, upper, updates]) etas.count = etas.size = 0;
    basis.fill(-1);
    // For each row, how many columns are left in it, and the sum of their numbers.
    const counts = new Int32Array(basis.length);
    const sums = new Int32Array(basis.length);
    const dense = new Float64Array(basis.length);
    const rows = new Set<number>();
    const singles: number[] = [];
    // No later column has an entry in the pivot row of the factors before this one.
    let firstFilling = basis.length;

    const openRows = (j: number): number => {
      let open = 0;
      for (let at = start[j]; at < start[j + 1]; at++) if (basis[index[at]] < 0) open++;
      return open;
    };
    const eliminate = (j: number): void => {
      rows.clear();
      for (let at = start[j]; at < start[j + 1]; at++) {
        const i = index[at];
        rows.add(i);
        dense[i] = entry[at];
        sums[i] -= j;
        if (--counts[i] === 1) singles.push(i);
      }
      for (let k = firstFilling; k < lower.count; k++)
        if (lower.solve(k, dense)) lower.addRowsOf(k, rows);
      let least = 1e-9;
      for (const i of rows) if (basis[i] < 0) least = Math.max(least, Math.abs(dense[i]) / 50);
      let row = -1;
      for (const i of rows) {
        const fits = basis[i] < 0 && Math.abs(dense[i]) >= least;
        if (fits && (row < 0 || counts[i] < counts[row])) row = i;
      }
      if (row >= 0) {
        const pivot = dense[row];
        lower.push(row, 1);
        upper.push(row, pivot);
        for (const i of rows) {
          if (i === row || Math.abs(dense[i]) < TINY) continue;
          if (basis[i] < 0) lower.push(i, dense[i] / pivot);
          else upper.push(i, dense[i]);
        }
        const k = lower.count;
        lower.close();
        if (counts[row] > 0 && k < lower.count) firstFilling = Math.min(firstFilling, k);
        upper.close();
        basis[row] = j;
      }
      for (const i of rows) dense[i] = 0;
    };

    for (const j of columns) {
      for (let at = start[j]; at < start[j + 1]; at++) {
        counts[index[at]]++;
        sums[index[at]] += j;
      }
    }
    // Columns with one row left, and then rows with one column left, cause no fill.
    let left = columns;
    for (let count = Infinity; left.length < count;) {
      count = left.length;
      left = left.filter((j) => {
        const isSingle = openRows(j) < 2;
        if (isSingle) eliminate(j);
        return !isSingle;
      });
    }
    const rest = new Set(left.sort((a, b) => openRows(a) - openRows(b)));
    counts.forEach((count, i) => count === 1 && singles.push(i));
    for (const next of rest) {
      while (rest.has(next)) {
        const i = singles.pop();
        const j = i === undefined ? next : counts[i] === 1 && basis[i] < 0 ? sums[i] : -1;
        if (rest.delete(j)) eliminate(j);
      }
    }
  }
}
