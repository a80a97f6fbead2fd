/** Calls of compiled definitions, from the flat arguments that `convention.ts` describes. */
import { currentOf } from "../../../runtime/constraint/former.js";
import type { Field } from "../../../runtime/contract.js";
import type { Constraint, ConstraintFunction } from "../../../runtime/index.js";
import { columnsOf } from "../convention.js";
import { IntSet } from "../int-set.js";
import type { Value } from "../problem.js";
import type { Arguments } from "./arguments.js";
import { inputOf } from "./encoder.js";

export type Compiled = ConstraintFunction<unknown[]>;

const LARGEST_SET = 2 ** 22;

function readScalar(type: Field["type"], value: Value, args: Arguments): unknown {
  if (type === "int") return args.constant(value);
  if (type === "dvar") return inputOf(args.integer(value));
  if (type === "atom") return typeof value === "string" ? value : args.expected("a string", value);
  if (!(value instanceof IntSet))
    return type === "svar" ? args.set(value).variable : args.expected("a constant set", value);
  if (value.size > LARGEST_SET) args.fail(`a set may have at most ${LARGEST_SET} elements`);
  return value.values();
}

function readColumn({ name, type }: Field, args: Arguments): unknown[] {
  if (typeof type === "string") return args.array((value) => readScalar(type, value, args));
  const sizes = args.array(args.constant);
  const items = readItems(name, type, args);
  if (sizes.some((size) => size < 0) || sizes.reduce((a, b) => a + b, 0) !== items.length)
    args.fail(`the sizes of ${name} do not add up to its ${items.length} items`);
  let end = 0;
  return sizes.map((size) => items.slice(end, (end += size)));
}

function readItems(name: string, attributes: readonly Field[], args: Arguments): unknown[] {
  const fields = columnsOf(attributes);
  const columns = fields.map((field) => readColumn(field, args));
  const size = Math.max(...columns.map(({ length }) => length));
  if (columns.some(({ length }, i) => length < size && !(length === 0 && fields[i].optional))) {
    const lengths = fields.map((field, i) => `${field.name} has ${columns[i].length}`);
    args.fail(`the arrays of ${name} must have one length, but ${lengths.join(", ")}`);
  }
  if (attributes.length === 1) return columns[0];
  return Array.from({ length: size }, (_, item) =>
    Object.fromEntries(fields.map((field, i) => [field.name, columns[i][item]])),
  );
}

export function readCall(compiled: Compiled, args: Arguments): Constraint {
  const inputs = currentOf(compiled.implementation).parameters.map(({ name, type }) =>
    typeof type === "string" ? readScalar(type, args.next(), args) : readItems(name, type, args),
  );
  return compiled(...inputs);
}
