/**
 * What was known before a change, and the part of it that a proof has cited so far.
 *
 * It supposes the negation of the fact to explain. A change that a condition forced is then
 * explained by showing that the condition fails, so one proof serves every pruning and the failure.
 */
import { END, type Var } from "../../kernel/constants.js";
import { Kind } from "../../kernel/layout.js";
import type { Why } from "../../kernel/reasons.js";

/** A citation says that a variable has no value from `Low` to `High`. */
const enum Cited {
  Variable,
  Low,
  High,
  Fields,
}

/** A supposed bound skips this many holes at most. */
const MOST_SKIPPED = 64;

export class Evidence {
  /** Where the next citation goes: a mark for `all`. */
  mark = 0;
  protected why!: Why;
  private readonly cited: number[] = [];
  private supposed: Var = 0;
  private supposedLow = 0;
  private supposedHigh = 0;

  /** The outcome of a conjunction. If it is false, what its parts cited since `mark` is dropped. */
  all(mark: number, proved: boolean): boolean {
    if (!proved) this.mark = mark;
    return proved;
  }

  low(x: Var): number {
    return x === this.supposed ? this.supposedLow : this.why.low(x);
  }

  high(x: Var): number {
    return x === this.supposed ? this.supposedHigh : this.why.high(x);
  }

  has(x: Var, value: number): boolean {
    const { why } = this;
    if (x !== this.supposed) return why.has(x, value);
    if (value < this.supposedLow || value > this.supposedHigh) return false;
    return why.has(x, value) && (why.kind !== Kind.Equals || value !== why.value);
  }

  /** A bound that costs no premise: that of the root, or the supposed one. */
  freeLow(x: Var): number {
    const { why } = this;
    const low = Math.max(why.rootLow(x), -END);
    if (x !== this.supposed) return low;
    if (why.kind === Kind.Differs) return why.value;
    return why.kind === Kind.AtMost ? Math.max(low, why.value + 1) : low;
  }

  freeHigh(x: Var): number {
    const { why } = this;
    const high = Math.min(why.rootHigh(x), END);
    if (x !== this.supposed) return high;
    if (why.kind === Kind.Differs) return why.value;
    return why.kind === Kind.AtLeast ? Math.min(high, why.value - 1) : high;
  }

  /** Cites that `x` has no value from `from` to `to`, which the caller has seen. */
  cite(x: Var, from: number, to: number): true {
    const low = Math.max(from, this.freeLow(x));
    const high = Math.min(to, this.freeHigh(x));
    const { kind, value } = this.why;
    if (x === this.supposed && kind === Kind.Equals && low <= value && value <= high) {
      this.push(x, low, value - 1);
      this.push(x, value + 1, high);
    } else this.push(x, low, high);
    return true;
  }

  /** Cites the bounds of each variable. */
  bounds(...xs: Var[]): true {
    for (const x of xs) {
      this.cite(x, -END, this.low(x) - 1);
      this.cite(x, this.high(x) + 1, END);
    }
    return true;
  }

  /** Cites all that is known of each variable. */
  domains(...xs: Var[]): true {
    for (const x of xs) {
      const isFree = x === this.supposed && this.why.kind === Kind.Differs;
      if (!isFree) this.add(x, END, -END);
    }
    return true;
  }

  /** Drops the citations from one mark to another. */
  drop(from: number, to: number): void {
    for (let at = from; at < to; at += Cited.Fields) this.cited[at + Cited.Variable] = 0;
  }

  /** False if the fact held already, so that its negation cannot be supposed. */
  protected suppose(why: Why): boolean {
    const { variable: x, kind, value } = why;
    this.why = why;
    this.mark = 0;
    this.supposed = kind === Kind.Failure ? 0 : x;
    if (this.supposed === 0) return true;
    if (kind === Kind.Differs) {
      this.supposedLow = this.supposedHigh = value;
      return why.has(x, value);
    }
    this.supposedLow = Math.max(why.low(x), this.freeLow(x));
    this.supposedHigh = Math.min(why.high(x), this.freeHigh(x));
    for (let left = MOST_SKIPPED; left > 0 && !this.has(x, this.supposedLow); left--) {
      if (++this.supposedLow > this.supposedHigh) return false;
    }
    for (let left = MOST_SKIPPED; left > 0 && !this.has(x, this.supposedHigh); left--) {
      if (--this.supposedHigh < this.supposedLow) return false;
    }
    return true;
  }

  /** Whether each citation passes a test of its variable and range. */
  protected everyCited(test: (x: Var, low: number, high: number) => boolean): boolean {
    const { cited } = this;
    for (let at = 0; at < this.mark; at += Cited.Fields) {
      const x = cited[at + Cited.Variable];
      if (x !== 0 && !test(x, cited[at + Cited.Low], cited[at + Cited.High])) return false;
    }
    return true;
  }

  /** Hands the citations over as premises. An empty range stands for the whole domain. */
  protected commit(): void {
    const { cited, why } = this;
    for (let at = 0; at < this.mark; at += Cited.Fields) {
      const x = cited[at + Cited.Variable];
      const low = cited[at + Cited.Low];
      const high = cited[at + Cited.High];
      if (x === 0) continue;
      if (low > high) why.domain(x);
      else if (this.isEquation(at)) {
        why.equals(x, high + 1);
        at += Cited.Fields;
      } else why.outside(x, low, high);
    }
  }

  /** Whether this citation and the next are the two bounds of one value. */
  private isEquation(at: number): boolean {
    const { cited, why } = this;
    const x = cited[at + Cited.Variable];
    const next = at + Cited.Fields;
    if (next === this.mark || cited[next + Cited.Variable] !== x) return false;
    const value = cited[at + Cited.High] + 1;
    return cited[next + Cited.Low] === value + 1 && why.low(x) === value && why.high(x) === value;
  }

  private push(x: Var, low: number, high: number): void {
    if (low <= high) this.add(x, low, high);
  }

  private add(x: Var, low: number, high: number): void {
    this.cited[this.mark++] = x;
    this.cited[this.mark++] = low;
    this.cited[this.mark++] = high;
  }
}
