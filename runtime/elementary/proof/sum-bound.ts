/**
 * A proof that a sum is at least some number. Each part has a lower bound and what that rests on.
 * What the bounds add up to beyond the goal is spent on citing fewer parts, and weaker bounds.
 */
import { END, type Var } from "../../kernel/constants.js";
import { Sum, type ProofAt, type Terms } from "../sum.js";
import type { Evidence } from "./evidence.js";
import { citeFailing, MOST_TRIED, widthOf } from "./values.js";

/** The values beyond a domain that are tried for the bound of a function at the root. */
const MOST_FREE_VALUES = 64;

interface Part {
  /** By how much its bound is above the one that costs no premise. */
  gain: number;
  low: number;
  /** The citations of a part without a variable, as marks. */
  from: number;
  to: number;
  x: Var;
  factor: number;
  /** The part is `factor` times this function of `x`. */
  of: ((value: number) => number) | undefined;
}

export class SumBound extends Sum {
  /** The sums that are being proved, the innermost last. Entries are used again. */
  private readonly parts: Part[] = [];
  private count = 0;

  constructor(private readonly evidence: Evidence) {
    super();
  }

  /** Whether `sign` times the terms is at least `goal`. */
  reaches(terms: Terms, sign: number, goal: number): boolean {
    const { count, total, scale, evidence } = this;
    const { mark } = evidence;
    this.total = 0;
    this.scale = sign;
    terms(this);
    const slack = this.total - goal;
    if (slack >= 0) this.cite(count, slack);
    this.count = count;
    this.total = total;
    this.scale = scale;
    return evidence.all(mark, slack >= 0);
  }

  protected addVariable(x: Var): void {
    const { evidence, scale } = this;
    const low = scale * (scale > 0 ? evidence.low(x) : evidence.high(x));
    const free = scale * (scale > 0 ? evidence.freeLow(x) : evidence.freeHigh(x));
    this.part(low, free, evidence.mark, x, scale);
  }

  addValue(x: Var, of: (value: number) => number): this {
    const { evidence, scale } = this;
    if (widthOf(evidence, x) > MOST_TRIED) return this.addBetween(-Infinity, Infinity);
    const isNarrow = evidence.freeHigh(x) - evidence.freeLow(x) < MOST_FREE_VALUES;
    const last = isNarrow ? evidence.freeHigh(x) : evidence.high(x);
    let low = Infinity;
    let free = isNarrow ? Infinity : -Infinity;
    for (let value = isNarrow ? evidence.freeLow(x) : evidence.low(x); value <= last; value++) {
      const own = scale * of(value);
      free = Math.min(free, own);
      if (own < low && evidence.has(x, value)) low = own;
    }
    return this.part(low, free, evidence.mark, x, scale, of);
  }

  addBetween(min: number, max: number, cite?: () => unknown): this {
    const { mark } = this.evidence;
    cite?.();
    return this.part(this.scale * (this.scale > 0 ? min : max), -Infinity, mark);
  }

  addEach(
    count: number,
    holds: ProofAt,
    fails: ProofAt,
    weight?: (position: number) => unknown,
  ): this {
    const { evidence, scale } = this;
    for (let i = 0; i < count; i++) {
      const { mark } = evidence;
      if (weight) this.addWeighted(i, holds, fails, weight);
      else if (scale > 0) this.part(holds(i) ? scale : 0, 0, mark);
      else this.part(fails(i) ? 0 : scale, scale, mark);
    }
    return this;
  }

  private addWeighted(
    i: number,
    holds: ProofAt,
    fails: ProofAt,
    weight: (position: number) => unknown,
  ): void {
    const { evidence, count, total } = this;
    const { mark } = evidence;
    this.total = 0;
    weight(i);
    const low = this.total;
    let free = low;
    for (let at = count; at < this.count; at++) free -= this.parts[at].gain;
    const weighed = evidence.mark;
    const isOut = free < 0 && low <= 0 && fails(i);
    const isIn = !isOut && low > 0 && holds(i);
    if (isOut) evidence.drop(mark, weighed);
    else this.cite(count, isIn ? 0 : Math.max(low, 0));
    this.count = count;
    this.total = total;
    this.part(isIn ? low : isOut ? 0 : Math.min(low, 0), Math.min(free, 0), mark);
  }

  private part(
    low: number,
    free: number,
    from: number,
    x: Var = 0,
    factor = 0,
    of?: Part["of"],
  ): this {
    const to = this.evidence.mark;
    this.total += low;
    if (low === free || low === -Infinity) this.evidence.drop(from, to);
    else if (x !== 0 || from < to) {
      const part = (this.parts[this.count++] ??= { gain: 0, low, from, to, x, factor, of });
      part.gain = low - free;
      part.low = low;
      part.from = from;
      part.to = to;
      part.x = x;
      part.factor = factor;
      part.of = of;
    }
    return this;
  }

  /** Leaves out the parts that the slack can pay for, and shares the rest among the bounds. */
  private cite(first: number, spare: number): void {
    const { evidence, parts } = this;
    let slack = spare;
    let bounds = 0;
    for (let at = this.count - 1; at >= first; at--) {
      const part = parts[at];
      if (part.gain <= slack) {
        slack -= part.gain;
        evidence.drop(part.from, part.to);
        part.x = 0;
      } else if (part.x !== 0) bounds++;
    }
    for (let at = first; bounds > 0; at++) {
      const { x, factor, low, of } = parts[at];
      if (x === 0) continue;
      const unit = Math.abs(factor);
      const share = unit * Math.floor(slack / bounds-- / unit);
      slack -= share;
      if (of) citeFailing(evidence, x, (value) => factor * of(value) >= low - share);
      else if (factor > 0) evidence.cite(x, -END, (low - share) / factor - 1);
      else evidence.cite(x, (low - share) / factor + 1, END);
    }
  }
}
