/** The promises of definition.ts that its types cannot state. */
import type { Definition } from "../../src/check/definition.js";
import { mentionsVariable } from "../../src/check/variables.js";

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- it walks every kind of node
type Node = Record<string, any>;

/** The names that a node binds for its own parts. */
function bindersOf(node: Node): string[] {
  if (Array.isArray(node)) return [];
  const { binder, binders = [], forEach, vertex, members, generator, ends } = node;
  const named = [
    binder,
    ...binders,
    forEach,
    vertex,
    members,
    generator?.pivot,
    ...(ends?.vertices ?? []),
  ];
  if (ends?.kind === "window") named.push(ends);
  if (node.kind === "forallElements") named.push(node);
  return named.filter(Boolean).map(({ name }) => name);
}

function flawsIn(node: Node, outer: string[]): string[] {
  const own = bindersOf(node);
  const scope = [...outer, ...own];
  const flaws = own
    .filter((name, at) => scope.indexOf(name) < outer.length + at)
    .map((name) => `${name} is bound twice`);
  const used =
    node.kind === "given" ? node.item : ["bound", "local"].includes(node.kind) && node.name;
  if (used && !scope.includes(used)) flaws.push(`${used} is not bound`);
  if (node.where && mentionsVariable(node.where)) flaws.push("a where mentions a variable");
  if (node.parts?.some((part: Node) => part.values.length !== node.type.attributes.length)) {
    flaws.push("a part does not fit its type");
  }
  for (const [key, child] of Object.entries(node)) {
    if (child === undefined) flaws.push(`${key} is undefined`);
    else if (typeof child === "object" && !["span", "callee", "examples"].includes(key)) {
      flaws.push(...flawsIn(child, scope));
    }
  }
  return flaws;
}

export function illFormed(definition: Definition): string[] {
  return flawsIn(definition, []);
}
