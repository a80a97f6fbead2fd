import { isFalse, postClause } from "../../arithmetic/clause.js";
import type { Var } from "../../kernel/constants.js";
import { AT_LEAST, EQUALS, fact, negation, type Fact } from "../../kernel/facts.js";
import type { Gates, Term } from "./gates.js";

/** Values, each of which counts only if its fact holds, and variables for their aggregates. */
export class Selection {
  private readonly facts: Fact[] = [];
  private readonly values: Var[] = [];
  private some?: Fact;

  constructor(private readonly gates: Gates) {}

  /** Gives whether it may count. */
  add(it: Fact, value: Var = this.gates.store.constant(1)): boolean {
    if (isFalse(this.gates.store, it)) return false;
    this.facts.push(it);
    this.values.push(value);
    return true;
  }

  /** That some value counts. */
  any(): Fact {
    return (this.some ??= this.gates.any(this.facts));
  }

  count(): Var {
    return this.gates.sum(this.facts.map((it) => [1, this.gates.truth(it)]));
  }

  sum(): Var {
    const { gates, values } = this;
    const { store } = gates;
    const terms: Term[] = [];
    // Facts that exclude each other add only one of their weights, which a look-up knows.
    const tables = new Map<Var, Map<number, number>>();
    this.facts.forEach((it, i) => {
      const weight = store.min(values[i]);
      if (!store.isFixed(values[i])) terms.push([1, gates.choice(it, values[i], 0)]);
      else if (it.kind !== EQUALS) terms.push([weight, gates.truth(it)]);
      else {
        const table = tables.get(it.variable) ?? new Map<number, number>();
        tables.set(it.variable, table.set(it.value, (table.get(it.value) ?? 0) + weight));
      }
    });
    for (const [x, table] of tables) terms.push(...gates.lookUp(x, table));
    return gates.sum(terms);
  }

  prod(): Var {
    const { gates, values } = this;
    const times = (all: Var, it: Fact, i: number): Var =>
      gates.product(all, gates.choice(it, values[i], 1));
    return this.facts.reduce(times, gates.store.constant(1));
  }

  max(): Var {
    return this.greatest(this.values);
  }

  min(): Var {
    const negated = (x: Var): Var => this.gates.sum([[-1, x]]);
    return negated(this.greatest(this.values.map(negated)));
  }

  /** The greatest value less the least. */
  spread(): Var {
    const spread = this.gates.sum([
      [1, this.max()],
      [-1, this.min()],
    ]);
    this.gates.store.setMin(spread, 0);
    return spread;
  }

  /** How many integers lie from the least value to the greatest. */
  range(): Var {
    return this.gates.sum([
      [1, this.spread()],
      [1, this.gates.truth(this.any())],
    ]);
  }

  /** How many values differ: a fact for each, that some member has it. */
  nval(): Var {
    const { gates, facts, values } = this;
    const { store } = gates;
    if (!gates.spendOnValues(values)) return store.constant(0);
    const ways = new Map<number, Fact[]>();
    values.forEach((x, i) => {
      for (const value of store.values(x)) {
        if (!ways.has(value)) ways.set(value, []);
        ways.get(value)!.push(gates.all([facts[i], fact(x, EQUALS, value)]));
      }
    });
    const count = gates.sum([...ways.values()].map((it) => [1, gates.truth(gates.any(it))]));
    if (!gates.fits || values.every((x) => store.isFixed(x))) return count;
    // While the values are open, the members alone bound their number.
    postClause(store, [negation(this.any()), fact(count, AT_LEAST, 1)]);
    gates.compare(count, "<=", this.count());
    return count;
  }

  /** 0 if nothing counts. */
  private greatest(values: readonly Var[]): Var {
    const { gates, facts } = this;
    if (facts.length === 0) return gates.store.constant(0);
    const least = values.reduce((low, x) => Math.min(low, gates.store.min(x)), 0);
    const greatest = gates.max(facts.map((it, i) => gates.choice(it, values[i], least)));
    return least === 0 ? greatest : gates.choice(this.any(), greatest, 0);
  }
}
