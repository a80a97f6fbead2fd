/**
 * A linear equation or inequality of many terms, by bounds. The sums of the bounds follow the
 * changes, and terms are visited widest first, only while one may be wider than the slack. So a
 * change that prunes nothing, or only the total, costs O(1).
 */
import { LINEAR, ON_BOUNDS, ON_MAX, ON_MIN } from "../kernel/constants.js";
import type { Cell, Propagator } from "../kernel/constants.js";
import type { Store } from "../kernel/store.js";
import type { Linear } from "./linear.js";

/** The wide cells, two each, and the same values in `now` during a run. */
const enum Total {
  /** How far the sum may lie above its least value. */
  Rise,
  /** How far below its greatest; unused in an inequality. */
  Fall,
  /** No term but the first spans more. */
  Widest,
}

export class LongSum {
  private readonly store: Store;
  private readonly isEquation: boolean;
  private readonly variables: Int32Array;
  private readonly coefficients: Float64Array;
  /** The span of each term when posted, descending. */
  private readonly spans: Float64Array;
  /** The minimum and maximum of each variable that the totals stand for. */
  private readonly seen: Cell;
  private readonly totals: Cell;
  private readonly now = new Float64Array(3);
  private self: Propagator = 0;

  constructor({ store, variables, coefficients, relation, rhs }: Linear) {
    const spans = coefficients.map(
      (coefficient, i) =>
        Math.abs(coefficient) * (store.max(variables[i]) - store.min(variables[i])),
    );
    const order = variables.map((_, i) => i).sort((a, b) => spans[b] - spans[a]);
    this.store = store;
    this.isEquation = relation === "=";
    this.variables = order.map((i) => variables[i]);
    this.coefficients = coefficients.map((_, i) => coefficients[order[i]]);
    this.spans = spans.map((_, i) => spans[order[i]]);
    this.seen = store.allocate(2 * variables.length);
    this.totals = store.allocate(6);
    this.now.set([rhs, -rhs, this.spans[1]]);
  }

  post(): void {
    const { store, variables, coefficients } = this;
    this.self = store.propagator(LINEAR, () => this.run(), true);
    variables.forEach((x, i) => {
      const events = this.isEquation ? ON_BOUNDS : coefficients[i] > 0 ? ON_MIN : ON_MAX;
      store.watch(this.self, x, events, i);
      this.absorb(i);
    });
    this.keep();
  }

  private run(): boolean {
    const { store, now, spans, totals } = this;
    now[Total.Rise] = store.getWide(totals);
    now[Total.Fall] = store.getWide(totals + 2);
    now[Total.Widest] = store.getWide(totals + 4);
    for (let i = store.nextChange(); i >= 0; i = store.nextChange()) this.absorb(i);
    if (this.slack() < 0 || (this.span(0) > this.slack() && !this.tighten(0))) return false;
    if (now[Total.Widest] > this.slack()) {
      let widest = 0;
      let i = 1;
      for (let slack = this.slack(); i < spans.length && spans[i] > slack; i++) {
        let span = this.span(i);
        if (span > slack) {
          if (!this.tighten(i)) return false;
          slack = this.slack();
          span = this.span(i);
        }
        if (span > widest) widest = span;
      }
      now[Total.Widest] = i < spans.length ? Math.max(widest, spans[i]) : widest;
    }
    this.keep();
    if (Math.max(this.span(0), now[Total.Widest]) > this.slack()) store.schedule(this.self);
    return true;
  }

  private slack(): number {
    const { now } = this;
    return this.isEquation && now[Total.Fall] < now[Total.Rise] ? now[Total.Fall] : now[Total.Rise];
  }

  private span(i: number): number {
    const x = this.variables[i];
    return Math.abs(this.coefficients[i]) * (this.store.max(x) - this.store.min(x));
  }

  private tighten(i: number): boolean {
    const { store, now } = this;
    const x = this.variables[i];
    const coefficient = this.coefficients[i];
    const min = store.min(x);
    const max = store.max(x);
    const weight = Math.abs(coefficient);
    const rise = Math.min(Math.floor(now[Total.Rise] / weight), max - min) | 0;
    const fall = this.isEquation
      ? Math.min(Math.floor(now[Total.Fall] / weight), max - min) | 0
      : max - min;
    const up = coefficient > 0 ? rise : fall;
    const down = coefficient > 0 ? fall : rise;
    if (!store.setRange(x, max - down, min + up)) return false;
    this.absorb(i);
    return this.slack() >= 0;
  }

  /** Brings the totals up to date with one variable. */
  private absorb(i: number): void {
    const { store, now } = this;
    const x = this.variables[i];
    const coefficient = this.coefficients[i];
    const seen = this.seen + 2 * i;
    const raised = store.min(x) - store.get(seen);
    const lowered = store.get(seen + 1) - store.max(x);
    if (raised !== 0) store.set(seen, store.min(x));
    if (lowered !== 0) store.set(seen + 1, store.max(x));
    now[Total.Rise] -= Math.abs(coefficient) * (coefficient > 0 ? raised : lowered);
    now[Total.Fall] -= Math.abs(coefficient) * (coefficient > 0 ? lowered : raised);
  }

  private keep(): void {
    for (let total = 0; total < 3; total++)
      this.store.setWide(this.totals + 2 * total, this.now[total]);
  }
}
