/**
 * Gives each declaration an `id` of its own. After this pass, code can move without one name
 * capturing another.
 */
import type { Name, Node, Stmts } from "../tree/nodes.js";
import { mapChildren, mapList, namesIn, type Tree } from "../tree/walk.js";

/** The names that statements declare for the block that they are in. */
export function declaredIn(list: readonly Node[]): Name[] {
  return list.flatMap((node) => {
    if (node.kind === "function") return node.name;
    return node.kind === "declare" ? namesIn(node.target) : [];
  });
}

/** The names that a node declares for its children. */
export function declaredBy(node: Node): Name[] {
  if ("parameters" in node) return namesIn(node.parameters);
  if (node.kind === "for") return declaredIn(node.start);
  return node.kind === "forOf" ? namesIn(node.target) : [];
}

export function resolve(module: Stmts): Stmts {
  const meanings = new Map<string, Name | undefined>();
  let count = 0;
  const within = <T>(names: readonly Name[], run: () => T): T => {
    if (names.length === 0) return run();
    const hidden = new Map<string, Name | undefined>();
    for (const name of names) {
      if (hidden.has(name.id)) throw new TypeError(`${name.hint ?? name.id} is declared twice`);
      hidden.set(name.id, meanings.get(name.id));
      meanings.set(name.id, { ...name, id: `@${count++}`, hint: name.hint ?? name.id });
    }
    const result = run();
    for (const [id, meaning] of hidden) meanings.set(id, meaning);
    return result;
  };
  const visitList = (list: readonly Node[]): readonly Node[] =>
    within(declaredIn(list), () => mapList(list, visit));
  const visit = (node: Node): Tree => {
    if (node.kind === "name") return meanings.get(node.id) ?? node;
    if (node.kind === "block") return visitList(node.body);
    if (node.kind === "for") {
      const inLoop = (list: readonly Node[]): readonly Node[] =>
        list === node.start ? mapList(list, visit) : visitList(list);
      return within(declaredBy(node), () => mapChildren(node, visit, inLoop));
    }
    const resolved = within(declaredBy(node), () => mapChildren(node, visit, visitList));
    // A parameter does not hide the name of its function.
    return node.kind === "function" ? ({ ...resolved, name: visit(node.name) } as Node) : resolved;
  };
  return visitList(module) as Stmts;
}

/** Whether the module declares the name. */
export function isResolved({ id }: Name): boolean {
  return id.startsWith("@");
}
