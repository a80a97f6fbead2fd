/** The order in which a rule reads its variables, and the values that the tables provide for. */
import { END, type Var } from "../../kernel/constants.js";
import type { Store } from "../../kernel/store.js";
import { TooLarge } from "./nodes.js";

/** The variables of a rule, by their part in it. */
export interface Roles {
  /** The longest are the row, which is read item by item. The others count as scalars. */
  readonly columns: readonly ArrayLike<Var>[];
  readonly scalars?: readonly Var[];
  /** Variables whose values are keys of the row. Each item asks whether they have come yet. */
  readonly places?: readonly ArrayLike<Var>[];
}

/** The first value of each run of a domain, and the one after its last. */
export type Runs = readonly number[];

/** A variable with at most this many values is unrolled with those of its whole column. */
const MOST_WIDENED = 32;
/** More values than this are times or amounts, which bounds serve better than tables. */
const MOST_TOLD_APART = 256;

function runsOf(store: Store, x: Var): Runs {
  const runs: number[] = [];
  for (let value = store.min(x); value !== END; value = store.next(x, value)) {
    runs.push(value, (value = store.runEnd(x, value)) + 1);
  }
  return runs;
}

/** The least value from `value` on, or `END`. */
export function valueFrom(runs: Runs, value: number): number {
  let [low, high] = [0, runs.length / 2];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (runs[2 * middle + 1] <= value) low = middle + 1;
    else high = middle;
  }
  return 2 * low < runs.length ? Math.max(runs[2 * low], value) : END;
}

/** The values from `low`, which is one, to `high`, for a rule that tells them all apart. */
export function valuesWithin(runs: Runs, low: number, high: number): number[] {
  const values: number[] = [];
  for (let value = low; value <= high; value = valueFrom(runs, value + 1)) {
    if (values.push(value) > MOST_TOLD_APART || Math.abs(value) >= END) throw new TooLarge();
  }
  return values;
}

/** A small domain of the column that holds all the others. */
function widestOf(store: Store, column: readonly Var[]): Runs | undefined {
  const widest = column.reduce((a, b) => (store.size(b) > store.size(a) ? b : a), column[0]);
  if (column.length === 0 || store.size(widest) > MOST_WIDENED) return undefined;
  const fits = (x: Var): boolean => store.values(x).every((value) => store.has(widest, value));
  return column.every((x) => store.size(x) <= store.size(widest) && fits(x))
    ? runsOf(store, widest)
    : undefined;
}

/** All the values between the least and the greatest of the column, if they are few. */
function hullOf(store: Store, column: readonly Var[]): Runs | undefined {
  const min = column.reduce((least, x) => Math.min(least, store.min(x)), END);
  const max = column.reduce((most, x) => Math.max(most, store.max(x)), -END);
  return max - min < MOST_WIDENED ? [min, max + 1] : undefined;
}

const WIDENINGS = { hull: hullOf, widest: widestOf, none: () => undefined };

/** How the items of a column are given the same values, so that more rows share their tables. */
export type Widening = keyof typeof WIDENINGS;

function flat(columns: readonly ArrayLike<Var>[] = []): Var[] {
  return columns.flatMap((column) => Array.from(column));
}

export function variablesOf({ columns, scalars = [], places }: Roles): Var[] {
  return [...flat(columns), ...scalars, ...flat(places)];
}

export class Layout {
  /** The variable of each layer. Those before `start` stand for the places, and are never read. */
  readonly variables: Var[] = [];
  readonly domains: Runs[] = [];
  readonly start: number;
  /** The layers of the variables that are read after the row start here. */
  readonly end: number;
  /** For each place, the layers that compare it with its least value, the next, and so on. */
  readonly ladders: number[][] = [];
  /** Every variable that is read is an item that has been widened. */
  readonly isUniform: boolean;
  /** Equal for layouts that unroll alike. */
  readonly key: string;
  private readonly layers = new Map<Var, number>();
  private readonly occurrences = new Map<Var, number>();

  /** Scalars are read after the row, which they then measure, unless they are `early`. */
  constructor(
    private readonly store: Store,
    roles: Roles,
    widening: Widening,
    early: readonly Var[] = [],
  ) {
    const length = Math.max(0, ...roles.columns.map((column) => column.length));
    const row = roles.columns.filter((it) => it.length >= length - 1).map((it) => Array.from(it));
    const places = flat(roles.places);
    const all = variablesOf(roles);
    for (const x of all) this.occurrences.set(x, (this.occurrences.get(x) ?? 0) + 1);
    const isPlace = (x: Var): boolean =>
      this.occurrences.get(x) === 1 && store.min(x) >= -length && store.max(x) <= 2 * length + 1;
    for (const x of places) if (isPlace(x)) this.add(x);
    this.start = this.variables.length;
    for (const x of [...early, ...places]) this.add(x);
    const widest = row.map((column) => WIDENINGS[widening](store, column));
    for (let key = -length; key <= 2 * length + 1; key++) {
      this.addRungs(key);
      row.forEach(
        (column, c) => key > 0 && key <= column.length && this.add(column[key - 1], widest[c]),
      );
    }
    this.end = this.variables.length;
    for (const x of all) this.add(x);
    this.isUniform = this.domains.every((domain) => widest.includes(domain));
    const sizes = [...roles.columns, ...(roles.places ?? [])].map((column) => column.length);
    const names = all.map((x) => this.layers.get(x) ?? `=${store.min(x)}`);
    this.key = `${this.end} ${sizes} ${names} ${this.domains.join(";")}`;
  }

  /** Undefined for a variable that is taken as a number. */
  layerOf(x: Var): number | undefined {
    return this.layers.get(x);
  }

  private add(x: Var, widest?: Runs): void {
    const isNumber = this.store.isFixed(x) && (!widest || this.occurrences.get(x) !== 1);
    if (isNumber || this.layers.has(x)) return;
    this.layers.set(x, this.variables.push(x) - 1);
    this.domains.push(widest ?? runsOf(this.store, x));
  }

  private addRungs(key: number): void {
    for (let place = 0; place < this.start; place++) {
      const x = this.variables[place];
      if (key < this.store.min(x) || key > this.store.max(x)) continue;
      (this.ladders[place] ??= []).push(this.variables.push(x) - 1);
      this.domains.push([key - 1, key + 2]);
    }
  }
}
