/** A comparison on a sum, as a row of the linear relaxation. */
import { CHEAP, END, ON_BOUNDS, type Var } from "../kernel/constants.js";
import type { Store } from "../kernel/store.js";
import type { Relation } from "./relation.js";
import { Sum, type Terms } from "./sum.js";

/** A function of a variable with more values is not spelt out, and its row is left out. */
const MOST_VALUES = 256;
/** A row takes at most this share of the room that is left. */
const MOST_ROOM = 0.25;
/** Stepping through a smaller domain costs less than watching it. */
const VERY_WIDE = 2 ** 16;

class Row extends Sum {
  readonly terms: [coefficient: number, x: Var, value?: number][] = [];
  isLinear = true;

  constructor(private readonly store: Store) {
    super();
  }

  get constant(): number {
    return this.total;
  }

  /** Values count by how they differ from the least or the greatest, whichever gives fewer terms. */
  addValue(x: Var, of: (value: number) => number): this {
    const { store } = this;
    if (store.size(x) > MOST_VALUES) return this.addBetween();
    const results = store.values(x).map(of);
    const shares = (result: number): number => results.filter((it) => it === result).length;
    const [base] = [0, results[0], results[results.length - 1]].sort(
      (a, b) => shares(b) - shares(a),
    );
    for (let value = store.min(x), i = 0; value !== END; value = store.next(x, value), i++) {
      if (results[i] !== base) this.terms.push([this.scale * (results[i] - base), x, value]);
    }
    return this.addConstant(base);
  }

  addBetween(): this {
    this.isLinear = false;
    return this;
  }

  addEach(): this {
    return this.addBetween();
  }

  protected addVariable(x: Var): void {
    this.terms.push([this.scale, x]);
  }
}

/** Takes no function of a variable. */
class PlainRow extends Row {
  override addValue(): this {
    return this.addBetween();
  }
}

/** Shows a sum to an observer whenever one of its widest variables moves. */
function watchForCreep(store: Store, low: number, high: number, terms: Terms): void {
  const row = new PlainRow(store);
  terms(row);
  const variables = row.terms.map(([, x]) => x);
  const wide = variables.filter((x) => store.size(x) > VERY_WIDE);
  if (!row.isLinear || wide.length === 0) return;
  const coefficients = row.terms.map(([coefficient]) => coefficient);
  const run = (): boolean => {
    store.observer?.note(coefficients, variables, low - row.constant, high - row.constant);
    return true;
  };
  store.watchAll(store.propagator(CHEAP, run), wide, ON_BOUNDS);
}

/** Tells any search that learns that the terms compare so with the limit. */
export function offerRow(
  store: Store,
  relation: Relation | "<=" | "=",
  limit: number,
  terms: Terms,
): void {
  const { min, max } =
    typeof relation === "object" ? relation : { min: relation === "=" ? 0 : -Infinity, max: 0 };
  if (!Number.isFinite(min) && !Number.isFinite(max)) return;
  watchForCreep(store, limit + min, limit + max, terms);
  store.advise(({ rows }) => {
    const row = new Row(store);
    terms(row);
    if (!row.isLinear || row.terms.length > MOST_ROOM * rows.room) return;
    for (const [coefficient, x, value] of row.terms) rows.add(coefficient, x, value);
    rows.end(limit + min - row.constant, limit + max - row.constant);
  });
}
