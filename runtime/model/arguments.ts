/**
 * Arguments are checked and copied when a constraint is called, so that the caller may reuse its
 * arrays. The copy can then be laid out in any store.
 */
import { SetDomain } from "../elementary/set-domain.js";
import type { Store } from "../kernel/store.js";
import { Expression, readOperand } from "./expression.js";
import { SetVar } from "./set-var.js";
import { printList } from "../constraint/constraint.js";
import { attributeOf, copyOnce, isRecord, Rows, type Argument } from "./copies.js";
import type { ArgumentType, Field, Table } from "../contract.js";
import type { Place } from "../constraint/place.js";
import type { Scope } from "../constraint/scope.js";

/** The shared collections that have been laid out in each store. */
const tables = new WeakMap<Store, WeakMap<Rows, Table<unknown>>>();

export function readArgument(type: ArgumentType, value: unknown, place: Place): Argument {
  switch (type) {
    case "int":
      return place.integer(value);
    case "dvar":
      return readOperand(value, place);
    case "atom":
      return typeof value === "string" ? value : place.expected("a string", value);
    case "sint":
      return place.integerSet(value);
    case "svar":
      return value instanceof SetVar ? value : place.integerSet(value);
    default:
      return copyOnce(type, value, () => readRows(type, value, place));
  }
}

function readRows(fields: readonly Field[], list: unknown, place: Place): Rows {
  const columns = fields.map((): Argument[] => []);
  const { length } = place.each(list, (item) => {
    if (!isRecord(item)) {
      if (fields.length !== 1) {
        place.expected(`an object { ${fields.map(({ name }) => name).join(", ")} }`, item);
      }
      columns[0].push(readArgument(fields[0].type, item, place));
      return;
    }
    for (let i = 0; i < fields.length; i++) {
      const { name, type, optional } = fields[i];
      const value = attributeOf(item, name);
      if (value === undefined && !optional) place.fail(`the required attribute ${name} is missing`);
      place.path.push(name);
      columns[i].push(value === undefined ? value : readArgument(type, value, place));
      place.path.pop();
    }
  });
  return new Rows(fields, length, columns);
}

export function bindArgument(type: ArgumentType, argument: Argument, scope: Scope): unknown {
  if (argument === undefined) return bindAbsent(type, scope);
  if (typeof argument === "number") return type === "dvar" ? scope.variable(argument) : argument;
  if (typeof argument === "string") return argument;
  if (argument instanceof Expression) return scope.variable(argument);
  if (argument instanceof Rows) return (argument.isShared ? bindOnce : bindRows)(argument, scope);
  if (argument instanceof SetVar) return argument.domainIn(scope);
  return SetDomain.constant(scope.store, argument);
}

function bindAbsent(type: ArgumentType, scope: Scope): unknown {
  if (type === "dvar") return scope.hiddenVariable();
  if (type === "int") return 0;
  if (type === "atom") return "";
  return bindArgument(type, readArgument(type, [], scope.place), scope);
}

function bindOnce(rows: Rows, scope: Scope): Table<unknown> {
  const { store } = scope;
  const known = tables.get(store) ?? new WeakMap<Rows, Table<unknown>>();
  tables.set(store, known);
  const table = known.get(rows) ?? bindRows(rows, scope);
  // Below the root, its constants last only until backtracking.
  if (store.depth === 0) known.set(rows, table);
  return table;
}

function bindRows({ fields, size, columns }: Rows, scope: Scope): Table<unknown> {
  const { path } = scope.place;
  const absent = new Map<string, Uint8Array>();
  const entries = fields.map(({ name, type }, i) => {
    const column: unknown[] | Int32Array =
      type === "int" || type === "dvar" ? new Int32Array(size) : [];
    const key = path.push(0, name) - 2;
    for (let item = 0; item < size; item++) {
      path[key] = item + 1;
      column[item] = bindArgument(type, columns[i][item], scope);
    }
    path.length = key;
    if (columns[i].includes(undefined)) {
      absent.set(
        name,
        Uint8Array.from(columns[i], (value) => Number(value === undefined)),
      );
    }
    return [name, column];
  });
  return { size, columns: Object.fromEntries(entries), absent: absent.size ? absent : undefined };
}

export function printArgument(argument: Argument): string {
  if (argument instanceof Int32Array) {
    return `{${printList(argument.length, (i) => `${argument[i]}`)}}`;
  }
  if (!(argument instanceof Rows)) return `${argument ?? "_"}`;
  const { fields, size, columns } = argument;
  const printItem = (item: number): string => {
    const values = columns.map((column) => printArgument(column[item]));
    if (values.length === 1) return values[0];
    return `{${values.map((value, i) => `${fields[i].name}: ${value}`).join(", ")}}`;
  };
  return `[${printList(size, printItem)}]`;
}
