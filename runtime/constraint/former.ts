/** Modules that were compiled when an argument of their callee was an `int` pass a number for it. */
import type { Store } from "../kernel/store.js";
import type { Implementation } from "../contract.js";

interface Former<Arguments> extends Implementation<Arguments> {
  readonly current: Implementation<Arguments>;
}

/** The constraint, with an `implementation` that takes numbers for these `dvar` arguments. */
export function withFormerConstants<T, Defined extends { implementation: Implementation<T> }>(
  constraint: Defined & { implementation: Implementation<T> },
  names: readonly string[],
): Defined {
  const current = constraint.implementation;
  const adapt = (store: Store, args: T): T => {
    const numbers = args as Record<string, number>;
    const variables = names.map((name) => [name, store.constant(numbers[name])]);
    return { ...args, ...Object.fromEntries(variables) };
  };
  const implementation: Former<T> = {
    name: current.name,
    parameters: current.parameters.map((it) =>
      names.includes(it.name) ? { ...it, type: "int" } : it,
    ),
    violation: (store, args) => current.violation(store, adapt(store, args)),
    post: (store, args, full) => current.post(store, adapt(store, args), full),
    check: (store, args) => current.check(store, adapt(store, args)),
    current,
  };
  return Object.assign(constraint, { implementation });
}

/** What takes the arguments as they are declared today. */
export function currentOf<T>(implementation: Implementation<T>): Implementation<T> {
  return (implementation as Partial<Former<T>>).current ?? implementation;
}
