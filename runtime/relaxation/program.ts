/** The linear program of some statements, for the domains at the root: its columns and its rows. */
import type { Var } from "../kernel/constants.js";
import type { Store } from "../kernel/store.js";
import { WHOLE, type Statement } from "./rows.js";
import type { Row } from "./simplex.js";

/** A term's meaning: `constant + factor · column`. */
type Meaning = readonly [constant: number, factor: number, column: number];

export interface ProgramRow extends Row {
  readonly statement: Statement;
  /** How many times in a row it has been found loose. */
  idle: number;
}

const NEVER: Meaning = [0, 0, 0];

export class Program {
  /** For each column: its variable (negative for an extra), and its value or `WHOLE`. */
  readonly variables: Var[] = [];
  readonly values: number[] = [];
  /** Its bounds when the search was last at the root. */
  readonly lower: number[] = [];
  readonly upper: number[] = [];
  readonly rows: ProgramRow[] = [];
  /** The entries of all rows. */
  size = 0;
  private readonly meanings = new Map<Var, Map<number, Meaning>>();
  private isClosed = false;

  /** Column 0 is the objective. */
  constructor(
    private readonly store: Store,
    statements: readonly Statement[],
    objective: Var,
  ) {
    this.meanings.set(objective, new Map([[WHOLE, [0, 1, this.addColumn(objective, WHOLE)]]]));
    for (const statement of statements) this.substitute(statement);
    for (const statement of statements) this.addRow(statement);
    for (const [x, known] of this.meanings) if (x > 0) this.link(x, known);
    this.isClosed = true;
  }

  min(j: number): number {
    const x = this.variables[j];
    if (x < 0) return 0;
    if (this.values[j] === WHOLE) return this.store.min(x);
    return this.store.isFixed(x) ? this.max(j) : 0;
  }

  max(j: number): number {
    const x = this.variables[j];
    if (x < 0) return 1;
    return this.values[j] === WHOLE ? this.store.max(x) : +this.store.has(x, this.values[j]);
  }

  /** The bound at which a term with this coefficient is least. */
  end(j: number, coefficient: number): number {
    return coefficient > 0 ? this.min(j) : this.max(j);
  }

  /** Undefined for a term that is new once the columns are closed. */
  meaningOf(x: Var, value: number): Meaning | undefined {
    let known = this.meanings.get(x);
    let meaning = known?.get(value);
    if (meaning || this.isClosed) return meaning;
    if (!known) this.meanings.set(x, (known = new Map()));
    const { store } = this;
    const isWhole = value === WHOLE;
    const [min, max, size] = x < 0 ? [0, 1, 3] : [store.min(x), store.max(x), store.size(x)];
    if (!isWhole && !store.has(x, value)) meaning = NEVER;
    else if (size === 1) meaning = [isWhole ? min : 1, 0, 0];
    else if (size > 2 || value === max) meaning = [0, 1, this.addColumn(x, value)];
    else {
      const [constant, factor, j] = this.meaningOf(x, max)!;
      const times = isWhole ? max - min : -1;
      meaning = [(isWhole ? min : 1) + times * constant, times * factor, j];
    }
    known.set(value, meaning);
    return meaning;
  }

  /** Leaves out a row that says no more than the bounds do, or is too large to be exact. */
  addRow(statement: Statement): void {
    const { terms } = statement;
    const merged = new Map<number, number>();
    let constant = 0;
    let magnitude = 0;
    for (let at = 0; at < terms.length; at += 3) {
      const meaning = this.meaningOf(terms[at + 1], terms[at + 2]);
      if (!meaning) return;
      const [offset, factor, j] = meaning;
      const reach = Math.max(1, -this.lower[j], this.upper[j]);
      constant += terms[at] * offset;
      magnitude += Math.abs(terms[at] * offset) + Math.abs(terms[at] * factor * reach);
      if (factor !== 0) merged.set(j, (merged.get(j) ?? 0) + terms[at] * factor);
    }
    let [least, most, smallest, largest] = [0, 0, Infinity, 0];
    for (const [j, a] of merged) {
      least += a * (a > 0 ? this.lower : this.upper)[j];
      most += a * (a > 0 ? this.upper : this.lower)[j];
      largest = Math.max(largest, Math.abs(a));
      if (a === 0) merged.delete(j);
      else smallest = Math.min(smallest, Math.abs(a));
    }
    // A side beyond reach is brought just outside it, so that it still contradicts.
    const low = Math.min(Math.max(statement.low - constant, least), most + 1);
    const high = Math.max(Math.min(statement.high - constant, most), least - 1);
    if (merged.size === 0 || magnitude > 2 ** 48 || (low === least && high === most)) return;
    this.size += merged.size;
    this.rows.push({
      columns: Int32Array.from(merged.keys()),
      coefficients: Float64Array.from(merged.values()),
      low: high < least ? high : low,
      high: low > most ? low : high,
      scale: 1 / Math.sqrt(smallest * largest),
      magnitude: 2 * magnitude + 1,
      slack: -1,
      idle: 0,
      statement,
    });
  }

  /** An equation of two terms makes one a name for the other, which spares a row and a column. */
  private substitute({ terms, low, high }: Statement): void {
    if (low !== high || terms.length !== 6 || terms[1] === terms[4]) return;
    for (const at of [3, 0]) {
      const [unit, x, value] = terms.slice(at);
      const [times, y, other] = terms.slice(3 - at);
      if (x < 0 || Math.abs(unit) !== 1 || this.meanings.has(x)) continue;
      const size = this.store.size(x);
      if (value === WHOLE ? size < 3 : size !== 2 || value !== this.store.max(x)) continue;
      const [constant, factor, j] = this.meaningOf(y, other)!;
      if (Math.abs(times * constant) > 2 ** 48) return;
      const meaning = [unit * (low - times * constant), -unit * times * factor, j] as const;
      this.meanings.set(x, new Map([[value, meaning]]));
      return;
    }
  }

  private addColumn(x: Var, value: number): number {
    const j = this.variables.push(x) - 1;
    this.values.push(value);
    this.lower.push(this.min(j));
    this.upper.push(this.max(j));
    return j;
  }

  /** A variable takes one value. If few of them have no column, it is their weighted sum. */
  private link(x: Var, known: Map<number, Meaning>): void {
    const { store } = this;
    const named = [...known.keys()].filter((value) => value !== WHOLE && store.has(x, value));
    if (named.length === 0) return;
    const hasWhole = known.has(WHOLE);
    const isComplete = store.size(x) <= (hasWhole ? 2 * named.length + 8 : named.length);
    const values = isComplete ? store.values(x) : named;
    this.addRow({ terms: values.flatMap((value) => [1, x, value]), low: +isComplete, high: 1 });
    if (!hasWhole || !isComplete) return;
    const terms = [-1, x, WHOLE, ...values.flatMap((value) => [value, x, value])];
    this.addRow({ terms, low: 0, high: 0 });
  }
}
