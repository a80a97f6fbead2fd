/** Limits on the sum of every window of consecutive variables. */
import { CHEAP, ON_MAX, ON_MIN, type Var } from "../../kernel/constants.js";
import { FAILURE } from "../../kernel/facts.js";
import type { Reason, Why } from "../../kernel/reasons.js";
import type { Store } from "../../kernel/store.js";

/** A variable plus a number, which is infinite where there is no limit. */
export interface WindowLimit {
  readonly variable: Var;
  readonly offset: number;
}

/** One side of the limits, with everything multiplied by `sign` so that it is an upper limit. */
class WindowBound {
  /** No variable has a wider range. */
  private widest = 0;
  /** Its payload is the start of a window, complemented for a change of the limit. */
  readonly reason: Reason;

  constructor(
    private readonly store: Store,
    private readonly terms: Int32Array,
    private readonly length: number,
    private readonly limit: WindowLimit,
    private readonly sign: number,
  ) {
    this.reason = store.reason((why, start) => this.explain(why, start), true);
    for (const x of terms) this.widest = Math.max(this.widest, store.max(x) - store.min(x));
  }

  /** Whether no window can pass the limit. */
  isEntailed(): boolean {
    const { terms, length, limit } = this;
    const least = this.least(limit.variable) + this.sign * limit.offset;
    for (let i = 0, sum = 0; i < terms.length; i++) {
      sum += this.most(terms[i]) - (i < length ? 0 : this.most(terms[i - length]));
      if (i >= length - 1 && sum > least) return false;
    }
    return true;
  }

  /** A change is tagged with its position, or with the number of terms if it is the limit's. */
  propagate(): boolean {
    const { store, length } = this;
    const count = this.terms.length;
    let first = count;
    let last = -1;
    for (let i = store.nextChange(); i >= 0; i = store.nextChange()) {
      first = i === count ? 0 : Math.min(first, i);
      last = Math.max(last, i);
    }
    if (last < 0) return true;
    return this.revise(Math.max(first - length + 1, 0), Math.min(last, count - length));
  }

  /** Revises the windows that start from `first` to `last`. */
  revise(first: number, last: number): boolean {
    const { store, terms, length, limit } = this;
    const offset = this.sign > 0 ? limit.offset : 0 - limit.offset;
    const most = this.most(limit.variable) + offset;
    let sum = 0;
    for (let i = first; i < first + length - 1; i++) sum += this.least(terms[i]);
    // The terms of the window that come before `done` have been cut to `doneSlack`.
    let done = 0;
    let doneSlack = 0;
    let heaviest = this.least(limit.variable) + offset;
    let heaviestStart = first;
    for (let start = first; start <= last; start++) {
      sum += this.least(terms[start + length - 1]);
      const slack = most - sum;
      if (slack < 0) return store.fail(this.reason, start);
      if (slack < this.widest) {
        if (store.observer) this.note(start, offset);
        const from = slack < doneSlack ? start : Math.max(start, done);
        done = start + length;
        doneSlack = slack;
        store.because(this.reason, start);
        for (let i = from; i < done; i++) this.cap(terms[i], this.least(terms[i]) + slack);
      }
      if (sum > heaviest) {
        heaviest = sum;
        heaviestStart = start;
      }
      sum -= this.least(terms[start]);
    }
    store.because(this.reason, ~heaviestStart);
    return this.sign > 0
      ? store.setMin(limit.variable, heaviest - offset)
      : store.setMax(limit.variable, offset - heaviest);
  }

  private note(start: number, offset: number): void {
    const { store, terms, length, limit, sign } = this;
    const window = [...terms.subarray(start, start + length), limit.variable];
    const factors = window.map((_, i) => (i < length ? sign : -sign));
    store.observer?.note(factors, window, -Infinity, offset);
  }

  /** The bounds in one window that pass the limit, each as weak as the excess allows. */
  private explain(why: Why, payload: number): void {
    const { terms, length, limit, sign } = this;
    const start = payload < 0 ? ~payload : payload;
    const own = payload < 0 || why.kind === FAILURE ? -1 : terms.indexOf(why.variable, start);
    const least = (x: Var): number => (sign > 0 ? why.low(x) : 0 - why.high(x));
    const most = sign * (sign > 0 ? why.high(limit.variable) : why.low(limit.variable));
    let excess = -1 - sign * limit.offset - (payload < 0 ? sign * why.value - 1 : most);
    for (let i = start; i < start + length; i++) {
      excess += i === own ? sign * why.value + 1 : least(terms[i]);
    }
    for (let i = start; i < start + length; i++) {
      if (i === own) continue;
      const x = terms[i];
      const spared = Math.min(excess, least(x) - (sign > 0 ? why.rootLow(x) : 0 - why.rootHigh(x)));
      excess -= spared;
      if (sign > 0) why.atLeast(x, least(x) - spared);
      else why.atMost(x, spared - least(x));
    }
    if (payload < 0) return;
    if (sign > 0) why.atMost(limit.variable, most + excess);
    else why.atLeast(limit.variable, 0 - most - excess);
  }

  private least(x: Var): number {
    return this.sign > 0 ? this.store.min(x) : 0 - this.store.max(x);
  }

  private most(x: Var): number {
    return this.sign > 0 ? this.store.max(x) : 0 - this.store.min(x);
  }

  /** Never fails, as the value is at least `least(x)`. */
  private cap(x: Var, value: number): void {
    if (this.sign > 0) this.store.setMax(x, value);
    else this.store.setMin(x, 0 - value);
  }
}

/** Gives undefined, with nothing posted, if the limit cannot be passed. */
export function postWindowBound(
  store: Store,
  terms: Int32Array,
  length: number,
  limit: WindowLimit,
  sign: 1 | -1,
): boolean | undefined {
  const bound = new WindowBound(store, terms, length, limit, sign);
  if (bound.isEntailed()) return undefined;
  const self = store.propagator(CHEAP, () => bound.propagate(), false, bound.reason);
  store.watchEach(self, terms, sign > 0 ? ON_MIN : ON_MAX);
  store.watch(self, limit.variable, sign > 0 ? ON_MAX : ON_MIN, terms.length);
  return bound.revise(0, terms.length - length);
}
