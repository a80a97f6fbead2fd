/** Building and reading collections, and the limits on what they may hold. */
import type { Table } from "../contract.js";
import { LimitError } from "../errors.js";
import { MAXINT, MININT, type Var } from "../kernel/constants.js";
import type { Store } from "../kernel/store.js";

/** A computed value that is about to be an attribute or an argument. */
export function inIntegerRange(value: number): number {
  if (value >= MININT && value <= MAXINT) return value + 0;
  throw new LimitError(
    `a derived attribute or the argument of a call can reach ${value}, outside the integer range of ±${MAXINT}`,
  );
}

export function requireExact(constraint: string, magnitude: number): void {
  if (magnitude <= Number.MAX_SAFE_INTEGER) return;
  throw new LimitError(
    `${constraint}: its arithmetic could pass 2^53, the limit of exact integers; narrow the domains`,
  );
}

/** The greatest absolute value of a variable, or 1. */
export function magnitudeOf(store: Store, x: Var): number {
  return Math.max(1, -store.min(x), store.max(x));
}

export function constantsOf(store: Store, values: Int32Array): Int32Array {
  return values.map((value): Var => store.constant(value));
}

/** Whether the caller supplied this attribute of this item. */
export function isGiven(table: Table<unknown>, attribute: string, item: number): boolean {
  return table.absent?.get(attribute)?.[item] !== 1;
}

/** The entries of a column at these positions. */
export function gather<T>(column: ArrayLike<T>, positions: Int32Array): T[] {
  return Array.from(positions, (position) => column[position]);
}

/** −1, 0 or 1, as the first tuple comes before, is, or comes after the second. */
export function compareTuples(a: readonly number[], b: readonly number[]): number {
  const at = a.findIndex((value, i) => value !== b[i]);
  return at < 0 ? 0 : Math.sign(a[at] - b[at]);
}

/** How many of these attributes the item has. */
export function countGiven(
  table: Table<unknown>,
  attributes: readonly string[],
  item: number,
): number {
  return attributes.reduce(
    (count, attribute) => count + Number(isGiven(table, attribute, item)),
    0,
  );
}
