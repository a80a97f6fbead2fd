/** Collects the names that resolved code uses and does not declare. */
import type { Name } from "../tree/nodes.js";
import { walk, type Tree } from "../tree/walk.js";
import { isResolved } from "./resolve.js";

const BUILT_IN = new Set(
  `Array ArrayLike Float64Array Infinity Int8Array Int16Array Int32Array Iterable Map Math NaN Number
   Partial Readonly Record Set Uint8Array Uint16Array Uint32Array
   boolean never number object string undefined unknown void`.split(/\s+/),
);

export interface Imports {
  readonly values: readonly string[];
  /** Those that are not also among the values. */
  readonly types: readonly string[];
  readonly madeUp: readonly Name[];
}

export function collectImports(tree: Tree): Imports {
  const [values, types] = [new Set<string>(), new Set<string>()];
  const madeUp = new Map<string, Name>();
  walk(tree, (node) => {
    if (node.kind === "namedType") types.add(node.name);
    if (node.kind !== "name" || isResolved(node)) return;
    if (node.isMadeUp) madeUp.set(node.id, node);
    else values.add(node.id);
  });
  const foreign = (names: Set<string>): string[] =>
    [...names].filter((it) => !BUILT_IN.has(it)).sort();
  return {
    values: foreign(values),
    types: foreign(types).filter((name) => !values.has(name)),
    madeUp: [...madeUp.values()],
  };
}
