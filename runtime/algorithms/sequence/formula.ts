/** What generated code spells a rule with, once for each distinct post, so that it can be unrolled. */
import type { Relation } from "../../elementary/relation.js";
import type { Var } from "../../kernel/constants.js";
import type { Store } from "../../kernel/store.js";
import { valuesWithin, type Layout } from "./layout.js";
import { cellsOf, Kind, maxOf, minOf, type Term } from "./nodes.js";
import { Places } from "./places.js";
import { Operation, type Terms } from "./terms.js";

export class Formula {
  private readonly places: Places;
  /** How often the variable of each layer has been asked for. */
  readonly readings: number[] = [];
  private readonly named: Term[] = [];

  constructor(
    private readonly store: Store,
    private readonly layout: Layout,
    private readonly terms: Terms,
  ) {
    this.places = new Places(terms, layout);
  }

  /** The whole of a rule whose definition says `condition`. */
  complete(condition: Term): Term {
    return this.all([condition, ...this.places.coherence()]);
  }

  /** The value of a variable, or of what `name` has named. */
  of(x: Var): Term {
    if (x < 0) return this.named[~x];
    const layer = this.layout.layerOf(x);
    if (layer === undefined) return this.store.min(x);
    this.readings[layer] = (this.readings[layer] ?? 0) + 1;
    const domain = this.layout.domains[layer];
    return this.terms.read(layer, domain[0], domain[domain.length - 1] - 1);
  }

  /** Lets a term stand in a column of variables. */
  name(term: Term): Var {
    return ~(this.named.push(term) - 1);
  }

  /** The terms for the indices from `from` up to `to`. */
  each(from: number, to: number, make: (index: number) => Term | readonly Term[]): Term[] {
    this.terms.spend(Math.max(to - from, 0) / 4);
    const made: (Term | readonly Term[])[] = [];
    for (let index = from; index < to; index++) made.push(make(index));
    return made.flat();
  }

  all(conditions: readonly Term[]): Term {
    return this.terms.list(Kind.Least, [1, ...conditions]);
  }

  any(conditions: readonly Term[]): Term {
    return this.terms.list(Kind.Greatest, [0, ...conditions]);
  }

  not(condition: Term): Term {
    return this.terms.not(condition);
  }

  iff(left: Term, right: Term): Term {
    return this.choose(left, right, this.not(right));
  }

  choose(condition: Term, then: Term, otherwise: Term): Term {
    return this.terms.choose(condition, then, otherwise);
  }

  atMost(left: Term, right: Term): Term {
    const excess = this.sum([left, right], [1, -1]);
    return this.atExtreme(excess, 1) ?? this.places.spelt(this.terms.atMost(excess, 0));
  }

  equal(left: Term, right: Term): Term {
    const excess = this.sum([left, right], [1, -1]);
    const tight = this.atExtreme(excess, 1) ?? this.atExtreme(excess, -1);
    return tight ?? this.places.spelt(this.terms.equals(excess, 0));
  }

  differ(left: Term, right: Term): Term {
    return this.not(this.equal(left, right));
  }

  related({ min, max, excludesZero }: Relation, left: Term, right: Term): Term {
    if (min > max) return 0;
    if (excludesZero || min === max)
      return excludesZero ? this.differ(left, right) : this.equal(left, right);
    const limit = this.sum([right, min === -Infinity ? max : min]);
    return min === -Infinity ? this.atMost(left, limit) : this.atMost(limit, left);
  }

  among(term: Term, values: ArrayLike<number>): Term {
    return this.any(this.each(0, values.length, (i) => this.equal(term, values[i])));
  }

  sum(terms: readonly Term[], factors?: readonly number[]): Term {
    return this.terms.list(Kind.Sum, terms, factors);
  }

  prod(terms: readonly Term[]): Term {
    return terms.reduceRight<Term>((a, b) => this.terms.operate(Operation.Product, b, a), 1);
  }

  quotient(a: Term, b: Term): Term {
    return this.terms.operate(Operation.Quotient, a, b);
  }

  modulo(a: Term, b: Term): Term {
    return this.terms.operate(Operation.Modulo, a, b);
  }

  remainder(a: Term, b: Term): Term {
    return this.terms.operate(Operation.Remainder, a, b);
  }

  abs(term: Term): Term {
    return this.max([term, this.sum([term], [-1])]);
  }

  sign(term: Term): Term {
    return this.max([-1, this.min([1, term])]);
  }

  // Of no terms, each of the following is 0.

  min(terms: readonly Term[]): Term {
    return terms.length === 0 ? 0 : this.terms.list(Kind.Least, terms);
  }

  max(terms: readonly Term[]): Term {
    return terms.length === 0 ? 0 : this.terms.list(Kind.Greatest, terms);
  }

  range(terms: readonly Term[]): Term {
    return terms.length === 0 ? 0 : this.sum([this.max(terms), this.min(terms), 1], [1, -1, 1]);
  }

  first(terms: readonly Term[]): Term {
    return terms.at(0) ?? 0;
  }

  last(terms: readonly Term[]): Term {
    return terms.at(-1) ?? 0;
  }

  nval(terms: readonly Term[]): Term {
    const isLast = (term: Term, i: number): Term =>
      this.all(this.each(i + 1, terms.length, (j) => this.differ(term, terms[j])));
    return this.sum(terms.map(isLast));
  }

  /** The entry at an index that counts from 1. */
  entry(index: Term, entries: readonly Term[]): Term {
    if (entries.every((entry) => typeof entry === "number"))
      return this.terms.entry(index, entries);
    const picked = (i: number): Term => this.choose(this.equal(index, i + 1), entries[i], 0);
    return this.sum(this.each(0, entries.length, picked));
  }

  /**
   * The sum of `weight(keys[i], j)` over the pairs `i < j` between which every item is `passed`.
   * Items with equal keys share what follows them, so this grows no faster than the row.
   */
  pairs(
    keys: readonly Term[],
    passed: (j: number) => Term,
    weight: (key: number, j: number) => Term,
  ): Term {
    const values = [...new Set(keys.flatMap((key) => this.valuesOf(key)))];
    const totals: Term[] = [];
    let onward: Term[] = values.map(() => 0);
    for (let j = keys.length - 1; j > 0; j--) {
      const goesOn = passed(j);
      onward = values.map((key, v) =>
        this.sum([weight(key, j), this.choose(goesOn, onward[v], 0)]),
      );
      values.forEach((key, v) =>
        totals.push(this.choose(this.equal(keys[j - 1], key), onward[v], 0)),
      );
    }
    return this.sum(totals);
  }

  private valuesOf(term: Term): number[] {
    if (typeof term === "number") return [term];
    const runs = term.kind === Kind.Read ? this.layout.domains[term.k] : [term.min, term.max + 1];
    return valuesWithin(runs, term.min, term.max);
  }

  /** If a sum is 0 only where it is least (`sign` 1) or greatest (−1), that each item is so. */
  private atExtreme(sum: Term, sign: number): Term | undefined {
    if (typeof sum === "number" || sum.kind !== Kind.Sum) return undefined;
    if ((sign > 0 ? sum.min : sum.max) !== 0) return undefined;
    const each = cellsOf(sum).map(({ k, a }) =>
      sign * k > 0 ? this.terms.atMost(a, minOf(a)) : this.not(this.terms.atMost(a, maxOf(a) - 1)),
    );
    return this.all(each.map((condition) => this.places.spelt(condition)));
  }
}
