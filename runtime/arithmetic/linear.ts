import type { Check } from "../constraint/implementation.js";
import { FAILS, HOLDS, UNKNOWN, type Status } from "../kernel/constants.js";
import type { Store } from "../kernel/store.js";
import type { Terms } from "./terms.js";

/** How a sum compares with zero. */
export type Relation = "=" | "!=" | "<=";

function gcd(a: number, b: number): number {
  return b === 0 ? Math.abs(a) : gcd(b, a % b);
}

/** `Σ coefficients · variables (relation) rhs`, by bounds, recomputed at each call. */
export class Linear implements Check {
  readonly coefficients: Float64Array;
  readonly variables: Int32Array;
  readonly rhs: number;
  readonly store: Store;
  /** The least and the greatest value of the sum, as last measured. */
  private readonly sums = new Float64Array(2);

  constructor(
    terms: Terms,
    readonly relation: Relation,
  ) {
    let divisor = 0;
    terms.coefficients.forEach((coefficient) => (divisor = gcd(coefficient, divisor)));
    divisor ||= 1;
    // Without this, 2x − 2y = 1 would creep through its domains one value at a time.
    const impossible = relation !== "<=" && terms.constant % divisor !== 0;
    this.store = terms.store;
    this.variables = new Int32Array(impossible ? [] : [...terms.coefficients.keys()]);
    this.coefficients = new Float64Array(this.variables.length);
    this.variables.forEach((x, i) => (this.coefficients[i] = terms.coefficients.get(x)! / divisor));
    this.rhs = impossible ? 1 : Math.floor(-terms.constant / divisor) + 0;
  }

  status(): Status {
    const { sums, rhs } = this;
    const free = this.measure();
    if (this.relation === "<=") return sums[1] <= rhs ? HOLDS : sums[0] > rhs ? FAILS : UNKNOWN;
    let equal = rhs < sums[0] || rhs > sums[1] ? FAILS : sums[0] === sums[1] ? HOLDS : UNKNOWN;
    if (equal === UNKNOWN && free >= 0) {
      const value = this.solveFor(free);
      if (!Number.isInteger(value) || !this.store.has(this.variables[free], value)) equal = FAILS;
    }
    return this.relation === "=" ? equal : HOLDS - equal;
  }

  enforce(): boolean {
    if (this.relation !== "<=") return this.relation === "=" ? this.equate() : this.separate();
    this.measure();
    return this.tighten(this.rhs - this.sums[0], Infinity);
  }

  refute(): boolean {
    if (this.relation !== "<=") return this.relation === "=" ? this.separate() : this.equate();
    this.measure();
    return this.tighten(Infinity, this.sums[1] - this.rhs - 1);
  }

  /** Lets the sum lie at most `rise` above its least value and `fall` below its greatest. */
  tighten(rise: number, fall: number): boolean {
    if (rise < 0 || fall < 0) return false;
    const { store, coefficients, variables } = this;
    for (let i = 0; i < variables.length; i++) {
      const x = variables[i];
      const min = store.min(x);
      const max = store.max(x);
      const weight = Math.abs(coefficients[i]);
      const span = weight * (max - min);
      const up = coefficients[i] > 0 ? rise : fall;
      const down = coefficients[i] > 0 ? fall : rise;
      if (span > up && !store.setMax(x, (min + Math.floor(up / weight)) | 0)) return false;
      if (span > down && !store.setMin(x, (max - Math.floor(down / weight)) | 0)) return false;
    }
    return true;
  }

  private equate(): boolean {
    this.measure();
    return this.tighten(this.rhs - this.sums[0], this.sums[1] - this.rhs);
  }

  private separate(): boolean {
    const { sums, rhs } = this;
    const free = this.measure();
    if (free < 0) return sums[0] !== rhs || sums[1] !== rhs;
    const value = this.solveFor(free);
    return !Number.isInteger(value) || this.store.remove(this.variables[free], value);
  }

  /** The value of the last unfixed variable that makes both sides equal, or NaN. */
  private solveFor(free: number): number {
    const coefficient = this.coefficients[free];
    const gap = this.rhs - this.sums[coefficient > 0 ? 0 : 1];
    return gap % coefficient === 0 ? this.store.min(this.variables[free]) + gap / coefficient : NaN;
  }

  /** Updates `sums`. Gives the position of the unfixed variable if there is just one, else < 0. */
  private measure(): number {
    const { store, coefficients, variables } = this;
    let low = 0;
    let high = 0;
    let free = -1;
    for (let i = 0; i < variables.length; i++) {
      const coefficient = coefficients[i];
      const min = store.min(variables[i]);
      const max = store.max(variables[i]);
      low += coefficient * (coefficient > 0 ? min : max);
      high += coefficient * (coefficient > 0 ? max : min);
      if (min !== max) free = free === -1 ? i : -2;
    }
    this.sums[0] = low;
    this.sums[1] = high;
    return free;
  }
}
