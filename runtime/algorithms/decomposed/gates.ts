/**
 * Facts and variables that are defined by others, each with its own small propagator. A search that
 * learns can then speak of the steps in between, which no reason of one large propagator could.
 */
import { isFalse, isOne, isTrue, isZero, openFacts } from "../../arithmetic/clause.js";
import { postClause, postEquivalence } from "../../arithmetic/clause.js";
import { postConditional } from "../../arithmetic/conditional.js";
import { postMaximum } from "../../arithmetic/functions.js";
import { Linear } from "../../arithmetic/linear.js";
import { postLinear } from "../../arithmetic/post.js";
import { leastProduct, postProduct } from "../../arithmetic/product.js";
import { Terms } from "../../arithmetic/terms.js";
import { CHEAP, END, MAXINT, MININT, ON_BOUNDS, type Var } from "../../kernel/constants.js";
import { EQUALS, fact, keyOf, negation, type Fact } from "../../kernel/facts.js";
import type { Store } from "../../kernel/store.js";
import { postTuples } from "../function/look-up/tuples.js";

/** One constraint is decomposed into about this many facts at most. */
const MOST_FACTS = 2 ** 17;

/** A variable with more values does not get a fact for each. */
const MOST_VALUES = 1024;

/** A coefficient and a variable. */
export type Term = readonly [number, Var];

export class Gates {
  /** False once a result was too large. It is then 0, and nothing may be asked of any result. */
  fits = true;
  private room = MOST_FACTS;
  private readonly truths = new Map<string, Var>();
  private readonly booleans: Var[] = [];

  constructor(readonly store: Store) {
    store.advise((advisor) => {
      if (advisor.hasRoom(this.booleans.length)) for (const x of this.booleans) advisor.decide(x);
    });
  }

  /** Whether there is room for so many more facts. */
  spend(count: number): boolean {
    return (this.fits &&= (this.room -= count) >= 0);
  }

  /** Whether there is room for a fact on each value of each variable. */
  spendOnValues(xs: readonly Var[]): boolean {
    const sizes = xs.map((x) => this.store.size(x));
    return this.spend(sizes.reduce((all, size) => all + (size > MOST_VALUES ? Infinity : size), 0));
  }

  constant(holds: boolean): Fact {
    return isOne(this.store.constant(Number(holds)));
  }

  /** The value may be any integer. */
  fact(x: Var, kind: number, value: number): Fact {
    return fact(x, kind, Math.max(-END, Math.min(END, value)) + 0);
  }

  equal(x: Var, y: Var): Fact {
    const { store } = this;
    if (x === y) return this.constant(true);
    if (store.isFixed(y)) return fact(x, EQUALS, store.min(y));
    if (store.isFixed(x)) return fact(y, EQUALS, store.min(x));
    const key = `${Math.min(x, y)} = ${Math.max(x, y)}`;
    const tie = (it: Fact): void => postConditional(this.comparison(x, "=", y), it, true);
    return isOne(this.shared(key, tie));
  }

  /** `tie` makes a new 0/1 variable the truth of something, or gives false. */
  define(tie: (truth: Var) => boolean): Fact {
    const truth = this.boolean();
    this.fits &&= tie(truth);
    return isOne(truth);
  }

  number(value: number): Var {
    return this.result(value, value, () => true);
  }

  any(facts: readonly Fact[]): Fact {
    const { store } = this;
    const open = openFacts(store, facts);
    if (!open || open.length === 0) return this.constant(!open);
    if (open.length === 1) return open[0];
    const x = this.boolean();
    postClause(store, [isZero(x), ...open]);
    for (const operand of open) postClause(store, [isOne(x), negation(operand)]);
    return isOne(x);
  }

  all(facts: readonly Fact[]): Fact {
    return negation(this.any(facts.map(negation)));
  }

  /** A 0/1 variable that is 1 exactly if the fact holds. */
  truth(it: Fact): Var {
    const { store } = this;
    if (isTrue(store, it) || isFalse(store, it)) return store.constant(Number(isTrue(store, it)));
    const { variable, kind, value } = it;
    const isBoolean = store.min(variable) === 0 && store.max(variable) === 1;
    if (isBoolean && value === 1 && kind === isOne(variable).kind) return variable;
    return this.shared(`${keyOf(variable, kind)} ${value}`, (own) =>
      postEquivalence(store, own, it),
    );
  }

  /** Equals `x` if the fact holds, and else `otherwise`. */
  choice(it: Fact, x: Var, otherwise: number): Var {
    const { store } = this;
    if (isTrue(store, it)) return x;
    if (isFalse(store, it)) return store.constant(otherwise);
    const narrow = (y: Var): boolean =>
      store.setRange(y, Math.min(store.min(x), otherwise), Math.max(store.max(x), otherwise));
    const y = store.variable(Math.min(store.min(x), otherwise), Math.max(store.max(x), otherwise));
    if (store.isFixed(y)) return y;
    postClause(store, [it, fact(y, EQUALS, otherwise)]);
    postConditional(this.comparison(y, "=", x), it, false);
    const reason = store.reason((why) => why.add(x, why.kind, why.value), true);
    store.watch(
      store.propagator(CHEAP, () => narrow(y), true, reason),
      x,
      ON_BOUNDS,
    );
    return y;
  }

  /** Terms that add up to the entry for the value of `x`, or to 0 if it has none. */
  lookUp(x: Var, entries: ReadonlyMap<number, number>): Term[] {
    const { store } = this;
    const isWide = [...entries.values()].some((entry) => Math.abs(entry) > MAXINT);
    if (entries.size < 2 || store.size(x) > MOST_VALUES || isWide) {
      return [...entries].map(([value, entry]) => [entry, this.truth(fact(x, EQUALS, value))]);
    }
    const values = store.values(x);
    const found = values.map((value) => entries.get(value) ?? 0);
    const y = store.variableOf([...new Set(found)].sort((a, b) => a - b));
    postTuples(
      store,
      [x, y],
      values.flatMap((value, i) => [value, found[i]]),
    );
    return [[1, y]];
  }

  sum(terms: readonly Term[], constant = 0): Var {
    const { store } = this;
    const size = ([coefficient, x]: Term): number =>
      Math.abs(coefficient) * Math.max(-store.min(x), store.max(x));
    this.fits &&= terms.reduce((all, term) => all + size(term), 0) < 2 ** 52;
    if (!this.fits) return store.constant(0);
    const all = this.terms(terms).addConstant(constant);
    const [[only, coefficient] = []] = all.coefficients;
    if (all.coefficients.size === 1 && coefficient === 1 && all.constant === 0) return only!;
    return this.result(...all.bounds(), (z) => postLinear(new Linear(all.add(-1, z), "="), true));
  }

  product(x: Var, y: Var): Var {
    const { store } = this;
    if (store.isFixed(x)) return this.sum([[store.min(x), y]]);
    const [min, max] = [leastProduct(store, x, y, 1), -leastProduct(store, x, y, -1)];
    return this.result(min, max, (z) => postProduct(store, x, y, z));
  }

  /** There is at least one variable. */
  max(xs: readonly Var[]): Var {
    const { store } = this;
    if (xs.length === 1) return xs[0];
    const min = xs.reduce((most, x) => Math.max(most, store.min(x)), MININT);
    const max = xs.reduce((most, x) => Math.max(most, store.max(x)), MININT);
    return this.result(min, max, (z) => postMaximum(store, [...new Set(xs)], z));
  }

  /** Posts `x = y` or `x ≤ y` as a linear constraint, which the search can see through. */
  compare(x: Var, relation: "=" | "<=", y: Var): boolean {
    return postLinear(this.comparison(x, relation, y), true);
  }

  private boolean(): Var {
    const x = this.store.variable(0, 1);
    this.booleans.push(x);
    return x;
  }

  private shared(key: string, tie: (it: Fact) => void): Var {
    const { truths } = this;
    if (!truths.has(key)) tie(isOne(truths.set(key, this.boolean()).get(key)!));
    return truths.get(key)!;
  }

  private comparison(x: Var, relation: "=" | "<=", y: Var): Linear {
    return new Linear(this.terms([[1, x]]).add(-1, y), relation);
  }

  private terms(terms: readonly Term[]): Terms {
    return terms.reduce((all, term) => all.add(...term), new Terms(this.store, "a sum"));
  }

  private result(min: number, max: number, define: (z: Var) => unknown): Var {
    const { store } = this;
    this.fits &&= min >= MININT && max <= MAXINT;
    if (!this.fits || min === max) return store.constant(this.fits ? min + 0 : 0);
    const z = store.variable(min + 0, max + 0);
    define(z);
    return z;
  }
}
