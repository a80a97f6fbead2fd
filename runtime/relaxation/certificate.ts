/**
 * Turns what the simplex found into an inequality that is certain. Any multiples of the rows add up
 * to one, so the dual values are rounded to integers small enough that all sums are exact. Rounding
 * and the simplex's own errors can make it weak, but never wrong. It then prunes and explains itself
 * like any linear constraint, which gives the objective's bound and the reduced-cost pruning alike.
 */
import type { Cell } from "../kernel/constants.js";
import { AT_LEAST, DIFFERS, EQUALS } from "../kernel/facts.js";
import type { Reason, Why } from "../kernel/reasons.js";
import type { Store } from "../kernel/store.js";
import type { Program } from "./program.js";
import { WHOLE } from "./rows.js";
import type { Row } from "./simplex.js";

/** `Σ coefficients · columns ≤ most`. */
interface Inequality {
  readonly program: Program;
  readonly columns: number[];
  readonly coefficients: number[];
  most: number;
}

export class Certificates {
  /** How many changes they have made. */
  pruned = 0;
  /** Those that have pruned on the way to this node. */
  private readonly kept: Inequality[] = [];
  private readonly keptCount: Cell;
  private readonly reason: Reason;
  private sums = new Float64Array(0);

  constructor(private readonly store: Store) {
    this.keptCount = store.allocate(1);
    this.reason = store.reason((why, index) => explain(why, this.kept[index]));
  }

  /** Enforces the sum of the rows, each scaled and times its multiple. */
  enforce(program: Program, rows: readonly Row[], multiples: Float64Array): boolean {
    const { store } = this;
    const index = store.get(this.keptCount);
    const { columns, coefficients, most } = (this.kept[index] = this.sum(program, rows, multiples));
    const before = this.pruned;
    let slack = most;
    columns.forEach((j, k) => (slack -= coefficients[k] * program.end(j, coefficients[k])));
    if (slack < 0) return store.fail(this.reason, index);
    store.because(this.reason, index);
    for (let k = 0; k < columns.length; k++) {
      const j = columns[k];
      const a = coefficients[k];
      const min = program.min(j);
      const max = program.max(j);
      if (Math.abs(a) * (max - min) <= slack) continue;
      // Nobody asks about the root.
      if (this.pruned++ === before && store.log.level > 0) store.set(this.keptCount, index + 1);
      const x = program.variables[j];
      const value = program.values[j];
      const reach = Math.floor(slack / Math.abs(a));
      if (value !== WHOLE) {
        if (!(a > 0 ? store.remove(x, value) : store.fix(x, value))) return false;
      } else if (!(a > 0 ? store.setMax(x, min + reach) : store.setMin(x, max - reach)))
        return false;
    }
    return true;
  }

  private sum(program: Program, rows: readonly Row[], multiples: Float64Array): Inequality {
    const count = program.variables.length;
    if (this.sums.length !== count) this.sums = new Float64Array(count);
    const sums = this.sums.fill(0);
    const sum: Inequality = { program, columns: [], coefficients: [], most: 0 };
    let magnitude = 0;
    rows.forEach((row, i) => (magnitude += Math.abs(multiples[i]) * row.scale * row.magnitude));
    rows.forEach(({ columns, coefficients, scale, low, high }, i) => {
      // All 0 if the simplex has run into an infinity or a NaN.
      const times = Math.trunc(((multiples[i] * scale) / magnitude) * 2 ** 51) || 0;
      if (times === 0) return;
      sum.most += times * (times > 0 ? high : low);
      for (let k = 0; k < columns.length; k++) sums[columns[k]] += times * coefficients[k];
    });
    for (let j = 0; j < count; j++) {
      if (sums[j] === 0) continue;
      if (program.variables[j] < 0) sum.most -= Math.min(sums[j], 0);
      else {
        sum.columns.push(j);
        sum.coefficients.push(sums[j]);
      }
    }
    return sum;
  }
}

/** Cites the columns that have left their bounds at the root, but for as many as the excess allows. */
function explain(why: Why, { program, columns, coefficients, most }: Inequality): void {
  const { variables, values } = program;
  const cited: { j: number; a: number; gain: number }[] = [];
  let excess = -most - 1;
  columns.forEach((j, k) => {
    const a = coefficients[k];
    const isFact = why.kind === EQUALS || why.kind === DIFFERS;
    if (variables[j] === why.variable && values[j] === (isFact ? why.value : WHOLE)) {
      excess += a * (isFact ? +(a > 0) : why.value + (why.kind === AT_LEAST ? -1 : 1));
      return;
    }
    const end = program.end(j, a);
    const gain = a * (end - (a > 0 ? program.lower : program.upper)[j]);
    excess += a * end;
    if (gain > 0) cited.push({ j, a, gain });
  });
  for (const { j, a, gain } of cited.sort((p, q) => p.gain - q.gain)) {
    const spared = Math.floor(Math.min(gain, excess) / Math.abs(a));
    excess -= spared * Math.abs(a);
    if (spared * Math.abs(a) === gain) continue;
    if (values[j] !== WHOLE) why.add(variables[j], a > 0 ? EQUALS : DIFFERS, values[j]);
    else if (a > 0) why.atLeast(variables[j], program.min(j) - spared);
    else why.atMost(variables[j], program.max(j) + spared);
  }
}
