/** Leaves one of the functions, and of the constants for arguments, that say the same. */
import { rewrite } from "../tree/fold.js";
import { literal } from "../tree/nodes.js";
import type { Expr, Name, Node, NodeOf, Statement, Stmts } from "../tree/nodes.js";
import { codeKey, countNodes, sameCode, walk } from "../tree/walk.js";
import { isArgument, substitute } from "./inline.js";
import { declaredBy, declaredIn } from "./resolve.js";

/** A number for each name that is declared in it. */
export function declaredWithin(root: Node): Map<string, number> {
  const own = new Map<string, number>();
  walk(root, (node) => {
    for (const { id } of [...declaredIn([node]), ...declaredBy(node)])
      if (!own.has(id)) own.set(id, own.size);
  });
  return own;
}

/** The same for two declarations that differ only in the names that they declare. */
function meaningOf(declaration: Statement): string {
  const own = declaredWithin(declaration);
  return codeKey(declaration, ({ id }) => `${own.get(id) ?? id}`);
}

function sharedName(node: Statement): Name | undefined {
  if (node.kind === "function") return node.name;
  if (node.kind !== "declare" || node.mutable || node.target.kind !== "name") return undefined;
  return node.value && isArgument(node.value) ? node.target : undefined;
}

/** Within each block. */
export function share(module: Stmts): Stmts {
  const same = new Map<string, Expr>();
  const compare = (body: Stmts): void => {
    const first = new Map<string, Name>();
    const sizes = body.map((node) => (sharedName(node) ? countNodes(node) : 0));
    for (const [i, node] of body.entries()) {
      const name = sharedName(node);
      if (!name || sizes.indexOf(sizes[i]) === sizes.lastIndexOf(sizes[i])) continue;
      const meaning = meaningOf(node);
      const earlier = first.get(meaning);
      if (earlier) same.set(name.id, earlier);
      else first.set(meaning, name);
    }
  };
  compare(module);
  for (const node of module) if (node.kind === "function") compare(node.body);
  if (same.size === 0) return module;
  const isRepeat = (node: Node): boolean => declaredIn([node]).some(({ id }) => same.has(id));
  return substitute(
    rewrite(module, (node) => (isRepeat(node) ? [] : undefined)),
    same,
  );
}

function columnIn(node: Statement): { target: Name; value: NodeOf<"member"> } | undefined {
  if (node.kind !== "declare" || node.mutable || node.value?.kind !== "member") return undefined;
  const { target, value } = node;
  const { object, key } = value;
  const isColumn =
    object.kind === "member" && sameCode(object.key, literal("columns")) && key.kind === "literal";
  return target.kind === "name" && target.isMadeUp && (isColumn || isArgument(value))
    ? { target, value }
    : undefined;
}

/** Takes the parts of one object apart in one statement, at the top of each function. */
export function destructure(module: Stmts): Stmts {
  const gather = (body: Stmts): Stmts => {
    const keys = body.map((node) => codeKey(columnIn(node)?.value.object ?? []));
    return body.flatMap((node, i): Statement | [] => {
      const object = columnIn(node)?.value.object;
      const parts = body.flatMap(
        (other, j) => (object && keys[j] === keys[i] && columnIn(other)) || [],
      );
      if (parts.length < 2) return node;
      if (keys.indexOf(keys[i]) < i) return [];
      const fields = parts.map(
        ({ target, value }) => ({ kind: "field", key: value.key, value: target }) as const,
      );
      return { kind: "declare", mutable: false, target: { kind: "object", fields }, value: object };
    });
  };
  return module.map((node) =>
    node.kind === "function" ? { ...node, body: gather(node.body) } : node,
  );
}
