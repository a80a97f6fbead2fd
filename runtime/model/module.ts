/** What a generated module states, and the full `Implementation` that follows from it. */
import type { ArgumentType, Check, Field, Implementation, Violation } from "../contract.js";
import { refuteEqual } from "../elementary/compare.js";
import { CHEAP, MAXINT, MININT, ON_FIXED, type Var } from "../kernel/constants.js";
import type { Store } from "../kernel/store.js";
import { defineConstraint, type ConstraintFunction } from "./define.js";

type Scalar = Extract<ArgumentType, string>;

/** Types by name. An optional one ends in `?`. A list of fields can say anything. */
export interface Shape {
  readonly [name: string]: Scalar | `${Scalar}?` | Shape | readonly Field[];
}

export interface Module<Arguments> extends Omit<
  Implementation<Arguments>,
  "parameters" | "violation"
> {
  readonly parameters: Shape;
  /** Absent if there are no preconditions. */
  violation?(args: Arguments, store: Store): Violation | undefined;
  /** Throws a `LimitError` if the arithmetic could be inexact. It runs before all but `violation`. */
  checkExactness?(store: Store, args: Arguments): void;
}

function fieldsOf(shape: Shape | readonly Field[]): readonly Field[] {
  if (Array.isArray(shape)) return shape;
  return Object.entries(shape as Shape).map(([name, type]): Field => {
    if (typeof type !== "string") return { name, type: fieldsOf(type) };
    return type.endsWith("?")
      ? { name, type: type.slice(0, -1) as Scalar, optional: true }
      : { name, type: type as Scalar };
  });
}

/** That the result of the constraint is not the one given. */
function otherResult<Arguments>(
  { post }: Module<Arguments>,
  name: string,
): Module<Arguments>["post"] {
  return (store, args, full) => {
    const given = (args as Record<string, Var>)[name];
    const result = store.variable(MININT, MAXINT);
    const p = store.propagator(CHEAP, () => refuteEqual(store, given, result, 0));
    store.watchAll(p, [given, result], ON_FIXED);
    return post(store, { ...args, [name]: result }, full);
  };
}

export function define<Inputs extends unknown[], Arguments>(
  module: Module<Arguments>,
): ConstraintFunction<Inputs, Arguments> {
  const { name, results, violation, checkExactness } = module;
  const negation = results?.length === 1 ? otherResult(module, results[0]) : module.negation;
  const exactly =
    <Result>(run: (store: Store, args: Arguments, full: boolean) => Result) =>
    (store: Store, args: Arguments, full = true): Result => {
      checkExactness?.(store, args);
      return run(store, args, full);
    };
  return defineConstraint({
    name,
    results,
    parameters: fieldsOf(module.parameters),
    violation: (store, args) => violation?.(args, store),
    post: exactly(module.post),
    check: exactly<Check>(module.check),
    negation: negation && exactly(negation),
  });
}

export function broken(
  restriction: string,
  argument?: string,
  values?: Violation["values"],
  items?: Violation["items"],
): Violation {
  return { restriction, argument, values: values?.length ? values : undefined, items };
}
