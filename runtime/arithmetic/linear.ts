import type { Check } from "../contract.js";
import { END, FAILS, HOLDS, UNKNOWN, type Status, type Var } from "../kernel/constants.js";
import { AT_LEAST, AT_MOST, DIFFERS, EQUALS, FAILURE, fact, type Fact } from "../kernel/facts.js";
import type { Why } from "../kernel/reasons.js";
import type { Store } from "../kernel/store.js";
import { explainExcess } from "./linear-reasons.js";
import type { Terms } from "./terms.js";

/** How a sum compares with zero. */
export type Relation = "=" | "!=" | "<=";

/** Up to this many terms, adding them afresh is faster than following their changes. */
export const LONGEST_SHORT_SUM = 8;

export function gcd(a: number, b: number): number {
  return b === 0 ? Math.abs(a) : gcd(b, a % b);
}

/** The same integer, which V8 then keeps unboxed if it can. */
function unboxed(integer: number): number {
  return (integer | 0) === integer ? integer | 0 : integer;
}

/** Lets a term lie at most `rise` above its least value and `fall` below its greatest. */
export function narrowTerm(
  store: Store,
  x: Var,
  coefficient: number,
  rise: number,
  fall: number,
): boolean {
  const weight = Math.abs(coefficient);
  const min = store.min(x);
  const max = store.max(x);
  const span = weight * (max - min);
  const up = coefficient > 0 ? rise : fall;
  const down = coefficient > 0 ? fall : rise;
  return store.setRange(
    x,
    down < span ? max - ((down / weight) | 0) : min,
    up < span ? min + ((up / weight) | 0) : max,
  );
}

/**
 * `Σ coefficients · variables (relation) rhs`, by bounds, recomputed at each call. The numbers are
 * kept in plain arrays and fields, so that V8 computes with integers until a model outgrows them.
 */
export class Linear implements Check {
  readonly coefficients: number[] = [];
  readonly variables: Var[] = [];
  readonly rhs: number;
  readonly store: Store;
  /** How far `rhs` lies above the least value of the sum, as last measured. */
  rise = 0;
  /** How far it lies below the greatest. */
  fall = 0;
  /** The greatest span of a term. */
  private widest = 0;

  constructor(
    terms: Terms,
    readonly relation: Relation,
  ) {
    let divisor = 0;
    terms.coefficients.forEach((coefficient) => (divisor = gcd(coefficient, divisor)));
    divisor ||= 1;
    this.store = terms.store;
    // Without this, 2x − 2y = 1 would creep through its domains one value at a time.
    const impossible = relation !== "<=" && terms.constant % divisor !== 0;
    this.rhs = impossible ? 1 : unboxed(Math.floor(-terms.constant / divisor));
    if (impossible) return;
    terms.coefficients.forEach((coefficient, x) => {
      this.variables.push(x);
      this.coefficients.push(unboxed(coefficient / divisor));
    });
  }

  status(): Status {
    this.measure();
    const { rise, fall } = this;
    if (this.relation === "<=") return fall <= 0 ? HOLDS : rise < 0 ? FAILS : UNKNOWN;
    let equal = rise < 0 || fall < 0 ? FAILS : this.widest === 0 ? HOLDS : UNKNOWN;
    const free = equal === UNKNOWN ? this.onlyFree() : -1;
    if (free >= 0 && !this.store.has(this.variables[free], this.solveFor(free))) equal = FAILS;
    return this.relation === "=" ? equal : HOLDS - equal;
  }

  enforce(): boolean {
    if (this.relation !== "<=") return this.relation === "=" ? this.equate() : this.separate();
    this.note(-Infinity, this.rhs);
    this.measure();
    return this.tighten(this.rise, this.widest);
  }

  refute(): boolean {
    if (this.relation !== "<=") return this.relation === "=" ? this.separate() : this.equate();
    this.note(this.rhs + 1, Infinity);
    this.measure();
    return this.tighten(this.widest, this.fall - 1);
  }

  /** Tells an observer that the sum must lie within these limits. */
  note(low: number, high: number): void {
    this.store.observer?.note(this.coefficients, this.variables, low, high);
  }

  /** For a change or a failure of `enforce`, or else of `refute`. It is timeless. */
  explain(why: Why, enforced: boolean): void {
    const { coefficients, variables, relation, rhs } = this;
    if (relation === "<=") return this.explainBeyond(why, enforced ? 1 : -1, why.variable);
    if ((relation === "=") !== enforced) {
      for (const x of variables) if (x !== why.variable) why.domain(x);
      return;
    }
    let sign: number;
    if (why.kind === FAILURE) sign = this.isAbove(why) ? 1 : -1;
    else
      sign = coefficients[variables.indexOf(why.variable)] > 0 === (why.kind === AT_MOST) ? 1 : -1;
    explainExcess(why, coefficients, variables, sign, sign * rhs, why.variable);
  }

  /** For a status that is known. Only that of `<=` is timeless. */
  explainStatus(why: Why, holds: boolean): void {
    const { coefficients, variables, relation, rhs } = this;
    if (relation === "<=") return this.explainBeyond(why, holds ? -1 : 1, 0);
    this.measure();
    const sign = this.rise < 0 ? 1 : this.fall < 0 ? -1 : 0;
    if (sign !== 0) return explainExcess(why, coefficients, variables, sign, sign * rhs, 0);
    const free = this.onlyFree();
    variables.forEach((x, i) => (i === free ? why.differs(x, this.solveFor(i)) : why.domain(x)));
  }

  /** The same, if it has just one variable. */
  asFact(): Fact {
    const [sign] = this.coefficients;
    const value = Math.max(-END, Math.min(sign * this.rhs, END)) | 0;
    if (this.relation === "<=")
      return fact(this.variables[0], sign > 0 ? AT_MOST : AT_LEAST, value);
    return fact(this.variables[0], this.relation === "=" ? EQUALS : DIFFERS, value);
  }

  /** The same as `x + gap ≤ y`, if it has that form. */
  asDifference(): [x: Var, gap: number, y: Var] | undefined {
    const { coefficients, variables, rhs } = this;
    if (this.relation !== "<=" || variables.length !== 2 || Math.abs(rhs) > END) return undefined;
    if (coefficients[0] !== -coefficients[1]) return undefined;
    const plus = coefficients[0] > 0 ? 0 : 1;
    return [variables[plus], 0 - rhs, variables[1 - plus]];
  }

  /** The greatest value of a term, less its least. */
  span(i: number): number {
    const x = this.variables[i];
    return Math.abs(this.coefficients[i]) * (this.store.max(x) - this.store.min(x));
  }

  measure(): void {
    const { store, coefficients, variables } = this;
    let rise = this.rhs;
    let fall = 0 - rise;
    let widest = 0;
    for (let i = 0; i < variables.length; i++) {
      const weight = Math.abs(coefficients[i]);
      const min = weight * store.min(variables[i]);
      const max = weight * store.max(variables[i]);
      if (coefficients[i] > 0) {
        rise -= min;
        fall += max;
      } else {
        rise += max;
        fall -= min;
      }
      widest = Math.max(widest, max - min);
    }
    this.rise = rise;
    this.fall = fall;
    this.widest = widest;
  }

  /** Why the sum of an inequality is above `rhs`, or with the sign −1, at most `rhs`. */
  private explainBeyond(why: Why, sign: number, pruned: Var): void {
    const limit = sign > 0 ? this.rhs : -this.rhs - 1;
    explainExcess(why, this.coefficients, this.variables, sign, limit, pruned);
  }

  private isAbove(why: Why): boolean {
    let least = 0;
    this.coefficients.forEach((weight, i) => {
      least += weight * (weight > 0 ? why.low(this.variables[i]) : why.high(this.variables[i]));
    });
    return least > this.rhs;
  }

  /** Lets the sum lie at most `rise` above its least value and `fall` below its greatest. */
  private tighten(rise: number, fall: number): boolean {
    const slack = Math.min(rise, fall);
    const { store, coefficients, variables } = this;
    if (slack < 0) return store.failAsStated();
    if (this.widest <= slack) return true;
    for (let i = 0; i < variables.length; i++) {
      if (this.span(i) <= slack) continue;
      if (!narrowTerm(store, variables[i], coefficients[i], rise, fall)) return false;
    }
    return true;
  }

  private equate(): boolean {
    this.note(this.rhs, this.rhs);
    this.measure();
    return this.tighten(this.rise, this.fall);
  }

  private separate(): boolean {
    this.measure();
    if (this.widest === 0) return this.rise !== 0 || this.store.failAsStated();
    const free = this.onlyFree();
    return free < 0 || this.store.remove(this.variables[free], this.solveFor(free));
  }

  /** The position of the unfixed variable if there is just one, else −1. */
  private onlyFree(): number {
    let free = -1;
    for (let i = 0; i < this.variables.length; i++) {
      if (this.store.isFixed(this.variables[i])) continue;
      if (free >= 0) return -1;
      free = i;
    }
    return free;
  }

  /** The value of the last unfixed variable that makes both sides equal, or one in no domain. */
  private solveFor(free: number): number {
    const coefficient = this.coefficients[free];
    const gap = coefficient > 0 ? this.rise : this.fall;
    const weight = Math.abs(coefficient);
    return gap % weight === 0 ? this.store.min(this.variables[free]) + gap / weight : END;
  }
}
