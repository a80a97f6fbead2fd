/**
 * What the *because* fragments of generated code call. Each method is true only if its condition
 * surely holds, and has then cited why, as weakly as it can; if it is false, it has cited nothing.
 * So a reason never trusts the code that pruned: a proof that fails gives way to the fallback.
 */
import { END, type Var } from "../../kernel/constants.js";
import { negatedValue } from "../../kernel/facts.js";
import { Kind } from "../../kernel/layout.js";
import type { Reason, Why } from "../../kernel/reasons.js";
import type { Store } from "../../kernel/store.js";
import { Relation } from "../relation.js";
import type { SetDomain } from "../set-domain.js";
import type { ProofAt, Terms } from "../sum.js";
import { Evidence } from "./evidence.js";
import { SumBound } from "./sum-bound.js";
import { citeFailing, everyPair, everyValue, MOST_TRIED, widthOf, type Test } from "./values.js";

export class Proof extends Evidence {
  private readonly sum = new SumBound(this);

  constructor(private readonly store: Store) {
    super();
  }

  /** A reason that shows why the negation of a change cannot be. `prove` reads no store. */
  reason(prove: ProofAt): Reason {
    return this.store.reason((why, payload) => this.explain(why, prove, payload), true, true);
  }

  /** The same for a proof that reads the store, in which it finds the negation imposed. */
  trialReason(prove: ProofAt): Reason {
    return this.store.reason(
      (why, payload) => this.explainInTrial(why, prove, payload),
      false,
      true,
    );
  }

  explain(why: Why, prove: ProofAt, payload = 0): void {
    if (!this.suppose(why)) why.add(why.variable, why.kind, why.value);
    else if (prove(payload)) this.commit();
    else why.fallback();
  }

  explainInTrial(why: Why, prove: ProofAt, payload = 0): void {
    const { store } = this;
    const { variable, kind, value } = why;
    if (!this.suppose(why)) return why.add(variable, kind, value);
    const outer = store.beginTrial();
    const supposed =
      kind === Kind.Failure || store.impose(variable, kind ^ 1, negatedValue(kind, value));
    const proved = supposed && prove(payload);
    store.endTrial(outer);
    // The trial may have made variables, or narrowed those that are tied to the supposed one.
    const stands = (x: Var, low: number, high: number): boolean =>
      x < store.top && (low > high || store.next(x, low - 1) > high);
    if (proved && this.everyCited(stands)) this.commit();
    else why.fallback();
  }

  every(count: number, prove: ProofAt): boolean {
    const { mark } = this;
    for (let i = 0; i < count; i++) if (!prove(i)) return this.all(mark, false);
    return true;
  }

  some(count: number, prove: ProofAt): boolean {
    for (let i = 0; i < count; i++) if (prove(i)) return true;
    return false;
  }

  /** Proves something of the pair with this number, in a table of that width. */
  atPair(pair: number, width: number, prove: (i: number, j: number) => boolean): boolean {
    return prove(Math.floor(pair / width), pair % width);
  }

  atLeast(x: Var, value: number): boolean {
    return this.low(x) >= value && this.cite(x, -END, value - 1);
  }

  atMost(x: Var, value: number): boolean {
    return this.high(x) <= value && this.cite(x, value + 1, END);
  }

  within(x: Var, low: number, high: number): boolean {
    return this.high(x) <= high && this.atLeast(x, low) && this.atMost(x, high);
  }

  outside(x: Var, low: number, high: number): boolean {
    const from = Math.max(low, this.low(x));
    const to = Math.min(high, this.high(x));
    if (to - from > MOST_TRIED) return false;
    for (let value = from; value <= to; value++) if (this.has(x, value)) return false;
    return this.cite(x, low, high);
  }

  equals(x: Var, value: number): boolean {
    return this.within(x, value, value);
  }

  differs(x: Var, value: number): boolean {
    return !this.has(x, value) && this.cite(x, value, value);
  }

  /** `x + gap ≤ y`. The slack goes to one side if that frees it, and else half to each. */
  precedes(x: Var, gap: number, y: Var): boolean {
    if (x === y) return gap <= 0;
    const least = this.high(x);
    const most = this.low(y) - gap;
    if (least > most) return false;
    let middle = Math.floor((least + most) / 2);
    if (this.freeHigh(x) <= most) middle = this.freeHigh(x);
    else if (this.freeLow(y) - gap >= least) middle = this.freeLow(y) - gap;
    return this.cite(x, middle + 1, END) && this.cite(y, -END, middle + gap - 1);
  }

  /** `x = y + offset`. */
  same(x: Var, y: Var, offset = 0): boolean {
    if (x === y) return offset === 0;
    const value = this.low(y);
    return this.high(y) === value && this.equals(x, value + offset) && this.equals(y, value);
  }

  /** `x ≠ y + offset`. */
  apart(x: Var, y: Var, offset = 0): boolean {
    if (x === y) return offset !== 0;
    if (this.freeLow(x) === this.freeHigh(x)) return this.differs(y, this.low(x) - offset);
    if (this.freeLow(y) === this.freeHigh(y)) return this.differs(x, this.low(y) + offset);
    if (this.precedes(x, 1 - offset, y) || this.precedes(y, 1 + offset, x)) return true;
    return everyPair(this, x, y, (v, w) => v !== w + offset);
  }

  /** The terms compare so with the limit. */
  compares(terms: Terms, relation: Relation | "<=" | "=" | "!=", limit: number): boolean {
    const { sum, mark } = this;
    if (relation === "<=") return sum.reaches(terms, -1, -limit);
    if (relation === "!=" || (relation instanceof Relation && relation.excludesZero))
      return sum.reaches(terms, 1, limit + 1) || sum.reaches(terms, -1, 1 - limit);
    const min = relation === "=" ? 0 : relation.min;
    const max = relation === "=" ? 0 : relation.max;
    const isAbove = min === -Infinity || (min <= max && sum.reaches(terms, 1, limit + min));
    return this.all(mark, isAbove && (max === Infinity || sum.reaches(terms, -1, -limit - max)));
  }

  everyValue(x: Var, passes: Test): boolean {
    return everyValue(this, x, passes);
  }

  everyPair(x: Var, y: Var, passes: (v: number, w: number) => boolean): boolean {
    return everyPair(this, x, y, passes);
  }

  includes(set: SetDomain, value: number): boolean {
    const member = set.memberOf(value);
    return member !== 0 && this.atLeast(member, 1);
  }

  excludes(set: SetDomain, value: number): boolean {
    const member = set.memberOf(value);
    return member === 0 || this.atMost(member, 0);
  }

  isIn(x: Var, set: SetDomain): boolean {
    const { mark } = this;
    if (widthOf(this, x) > MOST_TRIED) return false;
    for (let value = this.low(x), high = this.high(x); value <= high; value++) {
      if (this.has(x, value) && !this.includes(set, value)) return this.all(mark, false);
    }
    return citeFailing(this, x, (value) => {
      const member = set.memberOf(value);
      return member !== 0 && (this.freeLow(member) === 1 || this.has(x, value));
    });
  }

  isOut(x: Var, { values, members }: SetDomain): boolean {
    const { mark } = this;
    for (let i = 0; i < values.length; i++) {
      const isOut = this.freeHigh(members[i]) === 0 || this.differs(x, values[i]);
      if (!isOut && !this.atMost(members[i], 0)) return this.all(mark, false);
    }
    return true;
  }

  /** Cites all that is known of a set. */
  members({ members, cardinality }: SetDomain): true {
    for (const member of members) this.domains(member);
    return this.domains(cardinality);
  }
}

const proofs = new WeakMap<Store, Proof>();

/** A store has one, so that the proof of a call goes on in its callee. */
export function proofOf(store: Store): Proof {
  let proof = proofs.get(store);
  if (!proof) proofs.set(store, (proof = new Proof(store)));
  return proof;
}
