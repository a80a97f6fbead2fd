/** How the names of resolved code are used. */
import type { Expr, Name, Node, Signature, Stmts } from "../tree/nodes.js";
import { namesIn, some, walk } from "../tree/walk.js";

export type Declared = Signature & { readonly name: Name; readonly doc?: string };

/** A function, declared in either way. */
export function functionIn(node: Node): Declared | undefined {
  if (node.kind === "function") return node;
  if (node.kind !== "declare" || node.mutable || node.type) return undefined;
  const { target, value } = node;
  if (target.kind !== "name" || value?.kind !== "lambda") return undefined;
  return { name: target, parameters: value.parameters, returns: value.returns, body: value.body };
}

export class Usage {
  readonly functions = new Map<string, Declared>();
  private readonly mentions = new Map<string, number>();
  private readonly calls = new Map<string, number>();
  private readonly assigned = new Set<string>();

  constructor(module: Stmts) {
    const count = (counts: Map<string, number>, { id }: Name): unknown =>
      counts.set(id, (counts.get(id) ?? 0) + 1);
    const steps = new Set<Node | undefined>();
    walk(module, (node) => {
      if (node.kind === "name") count(this.mentions, node);
      else if (node.kind === "call" && node.callee.kind === "name") count(this.calls, node.callee);
      // Each round of a loop has a counter of its own.
      else if (node.kind === "for" && node.start.length === 1) steps.add(node.step);
      else if (node.kind === "assign" || node.kind === "step") {
        if (node.target.kind === "member" || steps.has(node)) return;
        for (const { id } of namesIn(node.target)) this.assigned.add(id);
      } else {
        const declared = functionIn(node);
        if (declared) this.functions.set(declared.name.id, declared);
      }
    });
  }

  /** The mentions of a name besides its declaration. */
  uses({ id }: Name): number {
    return (this.mentions.get(id) ?? 1) - 1;
  }

  isOnlyCalled(name: Name): boolean {
    return this.uses(name) === (this.calls.get(name.id) ?? 0);
  }

  isAssigned({ id }: Name): boolean {
    return this.assigned.has(id);
  }

  /** Whether it is arithmetic on names that keep their values, and so may be computed later. */
  isSteady(code: Expr): boolean {
    return !some(code, (node) =>
      node.kind === "name"
        ? this.isAssigned(node)
        : node.kind !== "literal" && node.kind !== "binary",
    );
  }
}
