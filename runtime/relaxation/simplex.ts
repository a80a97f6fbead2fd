/**
 * The dual simplex method, with steepest edges and a ratio test that flips bounds. It minimises
 * a cost, of which all but that of column 0 only breaks ties. Each row has a slack column, which is minus its scaled sum. Every column has two finite
 * bounds, so any basis is dual feasible once each other column is at the right one: bounds and rows
 * may change freely between solves. Nothing here is exact, and nothing is concluded from it directly.
 */
import { Factors, TINY, type Sparse } from "./factors.js";

const PRIMAL_TOLERANCE = 1e-6;
const DUAL_TOLERANCE = 1e-9;
const LEAST_PIVOT = 1e-7;

/** `low ≤ Σ coefficients · columns ≤ high`, in integers. */
export interface Row {
  readonly columns: Int32Array;
  readonly coefficients: Float64Array;
  readonly low: number;
  readonly high: number;
  /** Brings the coefficients near 1. */
  readonly scale: number;
  /** At least the absolute values of the sides and of all terms together. */
  readonly magnitude: number;
  /** Its slack column while the simplex has it, else −1. */
  slack: number;
}

export enum Outcome {
  Optimal,
  Infeasible,
  /** The work ran out, or the objective passed the cut-off. */
  Stopped,
}

export class Simplex<R extends Row = Row> {
  /** About one unit for each number visited. */
  work = 0;
  rows: R[] = [];
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly value: Float64Array;
  /** The reduced costs. That of a slack column is the dual value of its row. */
  readonly reduced: Float64Array;
  readonly isBasic: Uint8Array;
  /** A row of the inverse. After `Infeasible`, the multiples of the rows that contradict. */
  ray = new Float64Array(0);
  private readonly factors = new Factors();
  private readonly weight: Float64Array;
  /** The pivot row, and the columns at which it may not be 0. */
  private readonly alpha: Float64Array;
  private readonly touched: Int32Array;
  private readonly candidates: Int32Array;
  private touchedCount = 0;
  private matrix!: Sparse;
  private basis = new Int32Array(0);
  private column = this.ray;
  /** What the moves of other columns have added to each row since the basic ones were computed. */
  private shift = this.ray;

  /** `cost` has an entry for each column and for each row that there may be. */
  constructor(
    private readonly count: number,
    private readonly cost: Float64Array,
  ) {
    this.lower = cost.map(() => 0);
    this.upper = this.lower.slice();
    this.value = this.lower.slice();
    this.reduced = this.lower.slice();
    this.alpha = this.lower.slice();
    this.weight = cost.map(() => 1);
    this.isBasic = new Uint8Array(cost.length);
    this.touched = new Int32Array(cost.length);
    this.candidates = this.touched.slice();
  }

  /** Rows that stay keep their order, and come before the new ones. */
  setRows(rows: R[]): void {
    const { count, lower, upper, value, weight, isBasic } = this;
    const start = new Int32Array(count + rows.length + 2);
    rows.forEach((row, i) => {
      const j = count + i;
      isBasic[j] = row.slack < 0 ? 1 : isBasic[row.slack];
      weight[j] = row.slack < 0 ? 1 : weight[row.slack];
      value[j] = row.slack < 0 ? 0 : value[row.slack];
      lower[j] = -row.high * row.scale;
      upper[j] = -row.low * row.scale;
      start[j + 2] = 1;
      for (const column of row.columns) start[column + 2]++;
    });
    for (const row of this.rows) row.slack = -1;
    for (let j = 2; j < start.length; j++) start[j] += start[j - 1];
    const index = new Int32Array(start[start.length - 1]);
    const entry = new Float64Array(index.length).fill(1);
    rows.forEach((row, i) => {
      const { columns, coefficients, scale } = row;
      index[start[(row.slack = count + i) + 1]++] = i;
      for (let k = 0; k < columns.length; k++) {
        const at = start[columns[k] + 1]++;
        index[at] = i;
        entry[at] = coefficients[k] * scale;
      }
    });
    this.rows = rows;
    this.matrix = { start, index, entry };
    this.basis = new Int32Array(rows.length);
    this.ray = new Float64Array(rows.length);
    this.column = this.ray.slice();
    this.shift = this.ray.slice();
    this.work += 3 * index.length;
    this.refresh();
  }

  /** Goes on from the last basis, with the bounds as they are now. */
  solve(cutOff: number, workLimit: number): Outcome {
    const { value, lower, upper, weight, rows, basis } = this;
    this.place();
    while (this.cost[0] * value[0] <= cutOff && this.work < workLimit) {
      let row = -1;
      let best = 0;
      for (let i = 0; i < rows.length; i++) {
        const j = basis[i];
        const excess = Math.max(lower[j] - value[j], value[j] - upper[j]);
        if (excess < PRIMAL_TOLERANCE || !(excess * excess > best * weight[j])) continue;
        best = (excess * excess) / weight[j];
        row = i;
      }
      if (row < 0) return Outcome.Optimal;
      if (!this.pivot(row)) return Outcome.Infeasible;
    }
    return Outcome.Stopped;
  }

  /** Factors the basis, and computes all values and reduced costs from it. */
  private refresh(): void {
    const { count, basis, isBasic, cost, reduced, value, column, shift, matrix } = this;
    const { start, index, entry } = matrix;
    const end = count + basis.length;
    const basic: number[] = [];
    for (let j = end; j-- > 0;) if (isBasic[j]) basic.push(j);
    this.factors.factor(matrix, basic, basis);
    isBasic.fill(0);
    for (let i = 0; i < basis.length; i++) {
      if (basis[i] < 0) basis[i] = count + i;
      isBasic[basis[i]] = 1;
      column[i] = cost[basis[i]];
    }
    this.factors.solveTransposed(column);
    shift.fill(0);
    for (let j = 0; j < end; j++) {
      let rest = cost[j];
      for (let at = start[j]; at < start[j + 1]; at++) rest -= column[index[at]] * entry[at];
      reduced[j] = isBasic[j] ? 0 : rest;
      if (isBasic[j]) value[j] = 0;
      else if (value[j] !== 0) this.addColumn(shift, j, value[j]);
    }
    this.work += 2 * index.length + 40 * (this.factors.size + basis.length);
    this.place();
  }

  /** Puts each column outside the basis at the bound that its reduced cost asks for. */
  private place(): void {
    const { isBasic, reduced, value, lower, upper } = this;
    const end = this.count + this.rows.length;
    for (let j = 0; j < end; j++) {
      if (isBasic[j]) continue;
      const isLow = reduced[j] > (value[j] < upper[j] ? -100 : 100) * DUAL_TOLERANCE;
      this.move(j, isLow ? lower[j] : upper[j]);
    }
    this.work += 2 * end;
    this.settle();
  }

  private move(j: number, to: number): void {
    if (to !== this.value[j]) this.addColumn(this.shift, j, to - this.value[j]);
    this.value[j] = to;
  }

  private settle(): void {
    const { shift, basis, value } = this;
    this.factors.solve(shift);
    for (let i = 0; i < basis.length; i++) value[basis[i]] -= shift[i];
    shift.fill(0);
  }

  private addColumn(vector: Float64Array, j: number, factor: number): void {
    const { start, index, entry } = this.matrix;
    for (let at = start[j]; at < start[j + 1]; at++) vector[index[at]] += factor * entry[at];
  }

  /** Takes the column of this row out of the basis; false if none can replace it. */
  private pivot(row: number): boolean {
    const { basis, value, reduced, weight, alpha, touched, factors, ray, column } = this;
    const leaving = basis[row];
    const sign = value[leaving] < this.lower[leaving] ? 1 : -1;
    const target = (sign > 0 ? this.lower : this.upper)[leaving];
    ray.fill(0)[row] = sign;
    factors.solveTransposed(ray);
    const norm = this.price();
    const entering = this.choose(sign * (target - value[leaving]));
    this.work += 3 * factors.size + 8 * basis.length + 6 * this.touchedCount + 100;
    if (entering < 0) return false;

    this.addColumn(column.fill(0), entering, 1);
    factors.solve(column);
    const pivot = column[row];
    const isAccurate = Math.abs(pivot - sign * alpha[entering]) < 1e-6 * Math.abs(pivot);
    const dualStep = reduced[entering] / alpha[entering];
    for (let k = 0; k < this.touchedCount; k++) reduced[touched[k]] -= dualStep * alpha[touched[k]];
    const step = (value[leaving] - target) / pivot;
    factors.solve(ray);
    for (let i = 0; i < basis.length; i++) {
      if (column[i] === 0) continue;
      const j = basis[i];
      const ratio = column[i] / pivot;
      value[j] -= step * column[i];
      weight[j] = Math.max(weight[j] + ratio * (ratio * norm - 2 * sign * ray[i]), 1e-4);
    }
    weight[entering] = Math.max(norm / (pivot * pivot), 1e-4);
    value[entering] += step;
    value[leaving] = target;
    reduced[entering] = this.isBasic[leaving] = 0;
    this.isBasic[(basis[row] = entering)] = 1;
    factors.update(row, column);
    if (!isAccurate || factors.isStale) this.refresh();
    return true;
  }

  /** Computes the pivot row from `ray`, and gives the square of that one's length. */
  private price(): number {
    const { ray, rows, alpha, touched } = this;
    for (let k = 0; k < this.touchedCount; k++) alpha[touched[k]] = 0;
    let count = 0;
    let norm = 0;
    for (let i = 0; i < rows.length; i++) {
      if (Math.abs(ray[i]) < TINY) continue;
      const { columns, coefficients, scale, slack } = rows[i];
      const factor = ray[i] * scale;
      norm += ray[i] * ray[i];
      alpha[(touched[count++] = slack)] = ray[i];
      for (let k = 0; k < columns.length; k++) {
        const j = columns[k];
        if (alpha[j] === 0) touched[count++] = j;
        // Never 0 again, or it would be listed twice.
        alpha[j] = alpha[j] + factor * coefficients[k] || 1e-99;
      }
      this.work += columns.length;
    }
    this.touchedCount = count;
    return norm;
  }

  /**
   * The column to enter, or −1. Those whose reduced costs change sign first go to their other
   * bounds instead, as long as that leaves some of the `excess` of the leaving column.
   */
  private choose(excess: number): number {
    const { alpha, touched, candidates, reduced, value, lower, upper, isBasic } = this;
    let count = 0;
    for (let k = 0; k < this.touchedCount; k++) {
      const j = touched[k];
      const helps = alpha[j] < 0 ? value[j] < upper[j] : value[j] > lower[j];
      if (helps && !isBasic[j] && Math.abs(alpha[j]) > LEAST_PIVOT) candidates[count++] = j;
    }
    for (let passed = 0, left = excess; passed < count;) {
      let reach = Infinity;
      for (let k = passed; k < count; k++) {
        const j = candidates[k];
        reach = Math.min(reach, DUAL_TOLERANCE / Math.abs(alpha[j]) - reduced[j] / alpha[j]);
      }
      reach = Math.max(reach, 0);
      const flips = passed;
      let entering = -1;
      for (let k = passed; k < count; k++) {
        const j = candidates[k];
        if (-reduced[j] / alpha[j] > reach) continue;
        candidates[k] = candidates[passed];
        candidates[passed++] = j;
        left -= Math.abs(alpha[j]) * (upper[j] - lower[j]);
        if (entering < 0 || Math.abs(alpha[j]) > Math.abs(alpha[entering])) entering = j;
      }
      this.work += 3 * (count - flips);
      if (left > PRIMAL_TOLERANCE / 2) continue;
      for (let k = 0; k < flips; k++) {
        const j = candidates[k];
        this.move(j, alpha[j] < 0 ? upper[j] : lower[j]);
      }
      if (flips > 0) this.settle();
      return entering;
    }
    return -1;
  }
}
