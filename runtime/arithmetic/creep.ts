/**
 * Takes at once the steps by which bounds would creep through wide domains. It eliminates the wide
 * variables from the inequalities that it is told of, after Fourier and Motzkin. Round a circle they
 * cancel, and rounding each row to its common factor finds what does not divide. Every row follows
 * from those noted, so it may give up at any point.
 */
import type { Var } from "../kernel/constants.js";
import type { Inequality, Observer } from "../kernel/observer.js";
import { FALLBACK } from "../kernel/reasons.js";
import type { Store } from "../kernel/store.js";
import { Linear, gcd } from "./linear.js";
import { Terms, factorOf, ifExact, type Interval, type Row } from "./terms.js";

/** Stepping through a smaller domain is cheap enough. */
export const WIDE = 2048;
/** Puts a variable whose elimination would lose its factor after all others. */
const SCALED = 1e9;

export class Creep implements Observer {
  private readonly noted = new Map<string, readonly Inequality[]>();
  private readonly groups = new Set<number>();
  private readonly cited = new Set<Var>();

  constructor(
    private readonly store: Store,
    /** How many terms it may handle. */
    private credit: number,
  ) {}

  note(
    factors: readonly number[],
    xs: readonly Var[],
    low: number,
    high: number,
    when?: Var,
  ): void {
    if (xs.every((x) => this.store.size(x) < WIDE)) return;
    if (high < Infinity) this.noteAny([[factors, xs, high]], when);
    if (low > -Infinity) this.noteAny([[factors.map((it) => -it), xs, -low]], when);
  }

  noteAny(alternatives: readonly Inequality[], when?: Var): void {
    const { store, credit } = this;
    if (store.inTrial || credit < 0) return;
    const variables = alternatives.flatMap(([, xs]) => xs);
    this.credit -= variables.length / 4;
    this.noted.set(`${alternatives}`, alternatives);
    if (when === undefined) this.groups.add(store.group);
    else for (const x of [...variables, when]) this.cited.add(x);
  }

  conclude(): boolean {
    const { store } = this;
    const hull = this.deduce();
    if (store.learning) {
      store.log.enter(store.running, FALLBACK);
      const why = store.state();
      for (const group of this.groups) why.groupBefore(group, store.log.top);
      for (const x of this.cited) if (x !== 0) why.domain(x);
    }
    if (!hull) return store.failAsStated();
    return [...hull].every(([x, range]) => store.isConcealed(x) || store.setRange(x, ...range));
  }

  /** Bounds on the wide variables, or undefined if the rows cannot all hold. It changes nothing. */
  deduce(): Map<Var, Interval> | undefined {
    const { store } = this;
    const noted = [...this.noted.values()];
    const order = this.order(noted.flat());
    const choices = noted.filter((it) => it.length !== 1);
    let hull: Map<Var, Interval> | undefined;
    const split = (rows: readonly Inequality[], depth: number): void => {
      const outer = store.beginTrial();
      if (this.eliminate(rows, order)) {
        if (depth < choices.length && this.credit > 0)
          for (const row of choices[depth]) split([...rows, row], depth + 1);
        else {
          hull ??= new Map();
          for (const x of order.keys()) {
            const [min, max] = hull.get(x) ?? [Infinity, -Infinity];
            hull.set(x, [Math.min(min, store.min(x)), Math.max(max, store.max(x))]);
          }
        }
      }
      store.endTrial(outer);
    };
    split(noted.filter((it) => it.length === 1).flat(), 0);
    return hull;
  }

  /** Numbers the wide variables: the rarest first, which makes few rows. */
  private order(rows: readonly Inequality[]): Map<Var, number> {
    const costs = new Map<Var, number>();
    for (const [factors, xs] of rows) {
      xs.forEach((x, i) => {
        const cost = costs.get(x) ?? 0;
        if (this.store.size(x) < WIDE) return;
        costs.set(x, Math.abs(factors[i]) > 1 ? (cost < SCALED / 2 ? SCALED : cost - 1) : cost + 1);
      });
    }
    return new Map([...costs].sort((a, b) => a[1] - b[1]).map(([x], i) => [x, i]));
  }

  /** The row, with each narrow term at its least. */
  private widePart(
    terms: Terms,
    { coefficients, variables, rhs }: Row,
    wide: Map<Var, number>,
  ): Terms {
    const { store } = this;
    variables.forEach((x, i) => {
      const a = coefficients[i];
      if (wide.has(x)) terms.add(a, x);
      else terms.addConstant(a * (a > 0 ? store.min(x) : store.max(x)));
    });
    return terms.addConstant(-rhs);
  }

  /** Enforces each row that it derives. False if one fails. */
  private eliminate(rows: readonly Inequality[], order: Map<Var, number>): boolean {
    const { store } = this;
    /** For each variable, the tightest row on each sum in which it comes first. */
    const buckets: Map<string, Linear>[] = [];
    const add = (build: (terms: Terms) => Terms): boolean => {
      const row = this.credit > 0 && ifExact(() => new Linear(build(new Terms(store, "")), "<="));
      if (!row) return true;
      const { variables, coefficients } = row;
      this.credit -= variables.length + 2;
      if (!row.enforce()) return false;
      const first = variables.reduce((at, x) => Math.min(at, order.get(x) ?? at), order.size);
      const bucket = (buckets[first] ??= new Map<string, Linear>());
      const key = `${variables.map((x, i) => [x, coefficients[i]]).sort()}`;
      if (row.fall <= 0 || row.rhs >= (bucket.get(key)?.rhs ?? Infinity)) return true;
      bucket.set(key, row);
      // Narrow variables hide a factor that the wide ones share, as in 4x − 4y = z with z in 1..3.
      const factor = coefficients.filter((_, i) => order.has(variables[i])).reduce(gcd, 0);
      return factor <= 1 || add((terms) => this.widePart(terms, row, order));
    };
    for (const [coefficients, variables, rhs] of rows)
      if (!add((terms) => terms.addRow(1, { coefficients, variables, rhs }))) return false;
    for (const [x, position] of order) {
      const bucket = [...(buckets[position]?.values() ?? [])];
      const above: Row[] = [{ coefficients: [1], variables: [x], rhs: store.max(x) }];
      const below: Row[] = [{ coefficients: [-1], variables: [x], rhs: -store.min(x) }];
      for (const row of bucket) (factorOf(row, x) > 0 ? above : below).push(row);
      for (const a of above) {
        for (const b of this.credit > 0 ? below : []) {
          if (!add((terms) => terms.addRow(-factorOf(b, x), a).addRow(factorOf(a, x), b)))
            return false;
        }
      }
    }
    return true;
  }
}
