/**
 * No two items share a key. The key of a fixed item is removed from the open ones, in O(n) each. At
 * "full" a maximum matching of items to keys also removes each key that no matching uses.
 */
import type { Scope } from "../../code/scope.js";
import { expr, stmts, type Expr, type Stmts } from "../../tree/index.js";
import type { Algorithm } from "../rule.js";
import { keysOf, type Column } from "./key-code.js";

export const VALUE_REMOVAL: Algorithm = {
  name: "remove the key of a fixed item from the others",
  cost: "O(n) per fixed item",
  strength: "fast",
};

export const DISTINCT_ALGORITHMS: readonly Algorithm[] = [
  VALUE_REMOVAL,
  {
    name: "matching of items to keys, and its strong components",
    cost: "O(n·d) per run, and as much for each item that lost its key",
    strength: "full",
  },
];

export const DISTINCT_REASON = "the fixed item, or the Hall set";

/** Statements that read `key` from the fixed item `i`, and go on to the next if it has none. */
export function readKey({ vars, offsets, absent }: Column): Stmts {
  return stmts`
    ${absent && stmts`if (store.min(${vars}[i]) === ${absent}) continue;`}
    const key = store.min(${vars}[i]) + ${offsets ? expr`${offsets}[i]` : 0};`;
}

/** A statement that takes `key` from the item `j`. */
export function removeKey({ vars, offsets, absent }: Column): Stmts {
  const value = offsets ? expr`key - ${offsets}[j]` : "key";
  const isKey = absent ? expr`${value} !== ${absent}` : true;
  return stmts`if (${isKey} && !store.remove(${vars}[j], ${value})) return false;`;
}

export function distinctKeys({ unit }: Scope, column: Column): Stmts {
  const keys = unit.temporary("keys");
  return stmts`const ${keys} = ${keysOf(column)};
    if (!postKeyRemoval(store, ${keys})) return false;
    if (${unit.full}) new DistinctMatching(store, ${keys}).post();`;
}

/** Statements, which give up with false, that keep an `Int32Array` of variables all different. */
export function distinctColumn(scope: Scope, vars: Expr): Stmts {
  return distinctKeys(scope, { vars });
}
