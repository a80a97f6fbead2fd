/**
 * The copy of a collection. One of constants is made once and shared by every call that passes the
 * same data. A caller may have changed its array since, so each call compares, which allocates nothing.
 */
import { Expression } from "./expression.js";
import { SetVar } from "./set-var.js";
import type { ArgumentType, Field } from "../contract.js";
import { isList } from "../constraint/place.js";

/** `undefined` is an absent attribute. */
export type Argument = number | string | Expression | Int32Array | SetVar | Rows | undefined;

/** A shorter collection is copied faster than it is found. */
const FEWEST_SHARED = 8;

/** A collection, with a column for each attribute. */
export class Rows {
  /** Whether it has no variable, given or hidden. */
  readonly isConstant: boolean;

  constructor(
    readonly fields: readonly Field[],
    readonly size: number,
    readonly columns: readonly (readonly Argument[])[],
  ) {
    this.isConstant = columns.every((column, i) =>
      column.every((argument) => isConstant(fields[i].type, argument)),
    );
  }

  get isShared(): boolean {
    return this.isConstant && this.size >= FEWEST_SHARED;
  }
}

function isConstant(type: ArgumentType, argument: Argument): boolean {
  if (typeof argument !== "object") return argument !== undefined || type !== "dvar";
  return argument instanceof Rows ? argument.isConstant : argument instanceof Int32Array;
}

export function isRecord(item: unknown): item is Record<string, unknown> {
  if (typeof item !== "object" || item === null || isList(item)) return false;
  return !(item instanceof Expression || item instanceof SetVar);
}

/** An attribute called `toString` is absent unless the item has its own. */
export function attributeOf(item: Record<string, unknown>, name: string): unknown {
  const value = item[name];
  const isInherited = typeof value === "function" || name === "__proto__";
  return isInherited && name in Object.prototype && !Object.hasOwn(item, name) ? undefined : value;
}

function isCopyOf(copy: Argument, value: unknown): boolean {
  if (typeof copy !== "object") return copy === value;
  if (!isList(value)) return false;
  if (copy instanceof Rows) return areRowsOf(copy, value);
  return copy instanceof Int32Array && isSetOf(copy, value);
}

function isSetOf(copy: Int32Array, list: ArrayLike<unknown>): boolean {
  const elements = new Set(Array.from(list));
  return copy.length === elements.size && copy.every((element) => elements.has(element));
}

function areRowsOf({ fields, size, columns }: Rows, list: ArrayLike<unknown>): boolean {
  if (list.length !== size) return false;
  const only = fields.length === 1 ? columns[0] : undefined;
  for (let row = 0; row < size; row++) {
    const item = list[row];
    if (only !== undefined && typeof item === "number" && item === only[row]) continue;
    if (!isRecord(item)) {
      if (fields.length !== 1 || item === undefined || !isCopyOf(columns[0][row], item))
        return false;
      continue;
    }
    for (let i = 0; i < fields.length; i++) {
      if (!isCopyOf(columns[i][row], attributeOf(item, fields[i].name))) return false;
    }
  }
  return true;
}

/** The copies made for one parameter. */
interface Shelf {
  readonly byList: WeakMap<object, Rows>;
  /** For a caller who builds the same data anew. Dropped once the program yields. */
  latest?: Rows;
}

const shelves = new WeakMap<readonly Field[], Shelf>();

/** An earlier copy that equals the list, or else what `read` makes. */
export function copyOnce(fields: readonly Field[], list: unknown, read: () => Rows): Rows {
  if (!isList(list) || list.length < FEWEST_SHARED) return read();
  const shelf = shelves.get(fields) ?? { byList: new WeakMap() };
  shelves.set(fields, shelf);
  const known = [shelf.byList.get(list), shelf.latest];
  const rows = known.find((copy) => copy && areRowsOf(copy, list)) ?? read();
  if (!rows.isShared) return rows;
  if (!shelf.latest) void Promise.resolve().then(() => (shelf.latest = undefined));
  shelf.byList.set(list, (shelf.latest = rows));
  return rows;
}
