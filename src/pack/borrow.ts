/** A standalone pack compiles its own copy of every definition that it calls in a library. */
import type { Definition } from "../check/definition.js";
import { exportName } from "../check/names.js";

/** Names with one claim would share an export or, on some systems, a file. */
function claimOf(name: string): string {
  return exportName(name).toLowerCase();
}

/** Copies of the definitions, which call the `borrowed` copies in place of the library. */
export function borrowCallees(definitions: readonly Definition[]): {
  own: Definition[];
  borrowed: Definition[];
} {
  const claims = new Set(definitions.map(({ name }) => claimOf(name)));
  const copies = new Map<object, unknown>();
  const borrowed: Definition[] = [];

  function freeName(name: string): string {
    let free = name;
    for (let n = 2; claims.has(claimOf(free)); n++) free = `${name}_${n}`;
    claims.add(claimOf(free));
    return free;
  }

  function copyDefinition(definition: Definition): Definition {
    const { importFrom, name, examples, ...parts } = definition;
    const result = { ...copy(parts), examples, name: importFrom ? freeName(name) : name };
    if (importFrom) borrowed.push(result);
    return result;
  }

  function copyNode(node: object): unknown {
    if (Array.isArray(node)) return node.map(copy);
    if ("restrictions" in node && "name" in node) return copyDefinition(node as Definition);
    const entries = Object.entries(node).map(([key, value]) => [
      key,
      key === "span" ? value : copy(value),
    ]);
    return Object.fromEntries(entries);
  }

  /** What was shared stays shared. */
  function copy<T>(node: T): T {
    if (typeof node !== "object" || node === null) return node;
    if (!copies.has(node)) copies.set(node, copyNode(node));
    return copies.get(node) as T;
  }

  return { own: definitions.map(copy), borrowed };
}
