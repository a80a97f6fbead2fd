/**
 * A call that leaves out variables of its callee. They are made for that call alone, and no search
 * knows them: once the caller's variables are fixed, a search of its own decides whether they exist.
 */
import { postCall } from "../elementary/call.js";
import { SetDomain } from "../elementary/set-domain.js";
import { COSTLY, FAILS, HOLDS, MAXINT, MININT, ON_FIXED, UNKNOWN } from "../kernel/constants.js";
import type { Status, Var } from "../kernel/constants.js";
import type { Store } from "../kernel/store.js";
import type { ArgumentType, Check, Field, Implementation, Table } from "../contract.js";
import { completer, scratchSpace } from "./scratch.js";

/** What stands in the column of a variable that is left out. */
const LEFT_OUT: Var = 0;

/** The `absent` of a table whose items all lack these attributes. */
export function absentFromAll(size: number, names: readonly string[]): Table<unknown>["absent"] {
  return new Map(names.map((name) => [name, new Uint8Array(size).fill(1)]));
}

interface Copier {
  variable(x: Var): Var;
  set(set: SetDomain): SetDomain;
}

function copyFields<T>(
  fields: readonly Field[],
  record: T,
  copy: (type: ArgumentType, value: unknown) => unknown,
): T {
  const values = record as Record<string, unknown>;
  return Object.fromEntries(fields.map(({ name, type }) => [name, copy(type, values[name])])) as T;
}

function copyValue(type: ArgumentType, value: unknown, copier: Copier): unknown {
  if (type === "dvar") return copier.variable(value as Var);
  if (type === "sint" || type === "svar") return copier.set(value as SetDomain);
  if (typeof type === "string") return value;
  const table = value as Table<unknown>;
  const columns = copyFields(type, table.columns, (own, column) =>
    own === "int" ? column : (column as unknown[]).map((cell) => copyValue(own, cell, copier)),
  );
  return { ...table, columns };
}

function copyArguments<T>({ parameters }: Implementation<T>, args: T, copier: Copier): T {
  return copyFields(parameters, args, (type, value) => copyValue(type, value, copier));
}

function visibleVariables<T>(callee: Implementation<T>, args: T): Var[] {
  const visible = new Set<Var>();
  copyArguments(callee, args, {
    variable: (x) => (visible.add(x), x),
    set: (set) => (set.members.forEach((x) => visible.add(x)), set),
  });
  visible.delete(LEFT_OUT);
  return [...visible];
}

function newHidden(store: Store, hidden: Var[]): Var {
  hidden.push(store.variable(MININT, MAXINT));
  return hidden[hidden.length - 1];
}

/** Whether the hidden variables can be given values. The others must be fixed. */
function canComplete<T>(store: Store, callee: Implementation<T>, args: T): boolean {
  const space = scratchSpace((x, own) => own.constant(x.value()));
  const hidden: Var[] = [];
  const copies = copyArguments(callee, args, {
    variable: (x) =>
      x === LEFT_OUT ? newHidden(space.store, hidden) : space.store.constant(store.min(x)),
    set: (set) =>
      SetDomain.constant(
        space.store,
        set.values.filter((_, i) => set.statusAt(i) === HOLDS),
      ),
  });
  space.hidden.push(hidden);
  space.require(postCall(space.store, callee, copies, false));
  return space.propagate() && completer(space)();
}

function postHiding<T>(store: Store, callee: Implementation<T>, args: T, full: boolean): boolean {
  const hidden: Var[] = [];
  const whole = copyArguments(callee, args, {
    variable: (x) => (x === LEFT_OUT ? newHidden(store, hidden) : x),
    set: (set) => set,
  });
  if (!postCall(store, callee, whole, full)) return false;
  const visible = visibleVariables(callee, args);
  const isFixed = (x: Var): boolean => store.isFixed(x);
  const known = store.allocate(1);
  const self = store.propagator(COSTLY, () => {
    let count = store.get(known);
    while (count < visible.length && isFixed(visible[count])) count++;
    store.set(known, count);
    return count < visible.length || hidden.every(isFixed) || canComplete(store, callee, args);
  });
  store.watchAll(self, visible, ON_FIXED);
  return true;
}

function checkHiding<T>(store: Store, callee: Implementation<T>, args: T): Check {
  const visible = visibleVariables(callee, args);
  const isFixed = (x: Var): boolean => store.isFixed(x);
  const status = (): Status => {
    if (!visible.every(isFixed)) return UNKNOWN;
    return canComplete(store, callee, args) ? HOLDS : FAILS;
  };
  return { status, enforce: () => status() !== FAILS, refute: () => status() !== HOLDS };
}

/** The callee, for arguments in which each variable that is left out is 0. */
export function hiding<T>(callee: Implementation<T>): Implementation<T> {
  return {
    name: callee.name,
    parameters: callee.parameters,
    violation: () => undefined,
    post: (store, args, full) => postHiding(store, callee, args, full),
    check: (store, args) => checkHiding(store, callee, args),
  };
}
