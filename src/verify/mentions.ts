/** What a definition's text mentions, as hints for drawing its arguments. */
import type { Condition, Definition, Value } from "../check/definition.js";

type Node = Condition | Value;

/** Every term and condition inside `root`. Callees are entered only if asked. */
function nodesIn(root: unknown, callees: boolean, found = new Set<object>()): Set<object> {
  if (typeof root !== "object" || root === null || found.has(root)) return found;
  found.add(root);
  for (const [key, child] of Object.entries(root)) {
    const skipped = ["span", "type", "examples"].includes(key) || (key === "callee" && !callees);
    if (!skipped) nodesIn(child, callees, found);
  }
  return found;
}

/** The harness asks the same of a definition for every instance. */
const known = { shallow: new WeakMap<object, object[]>(), deep: new WeakMap<object, object[]>() };

function nodesOfKind<Kind extends Node["kind"]>(
  root: Definition | Condition,
  kind: Kind,
  callees: boolean,
): Extract<Node, { kind: Kind }>[] {
  const cache = callees ? known.deep : known.shallow;
  const nodes = cache.get(root) ?? [...nodesIn(root, callees)];
  cache.set(root, nodes);
  return nodes.filter(
    (node): node is Extract<Node, { kind: Kind }> => "kind" in node && node.kind === kind,
  );
}

export function calleesOf(definition: Definition): Definition[] {
  return [...new Set(nodesOfKind(definition, "call", true).map(({ callee }) => callee))];
}

/** The arguments and attributes that a condition reads. */
export function namesIn(condition: Condition): string[] {
  const references = (["argument", "attribute"] as const).flatMap((kind) =>
    nodesOfKind(condition, kind, false),
  );
  return references.map(({ name }) => name);
}

export function integersIn(definition: Definition): number[] {
  return [
    ...nodesOfKind(definition, "integer", true).map(({ value }) => value),
    ...nodesOfKind(definition, "set", true).flatMap(({ values }) => values),
  ];
}

export function multiplies(definition: Definition): boolean {
  return (
    nodesOfKind(definition, "binary", true).some(
      ({ operator, left, right }) =>
        operator === "*" && left.kind !== "integer" && right.kind !== "integer",
    ) || nodesOfKind(definition, "aggregate", true).some(({ operator }) => operator === "prod")
  );
}

export function atomsIn(definition: Definition): string[] {
  return nodesOfKind(definition, "atom", true).map(({ text }) => text);
}

/** The attributes whose presence the definition asks about, as `require_at_least` does. */
export function attributesAskedFor(definition: Definition): string[] {
  return nodesOfKind(definition, "given", false).flatMap(({ attributes }) => attributes);
}
