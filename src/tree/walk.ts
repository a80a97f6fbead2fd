/** Walks over the tree, and questions about a piece of it. */
import { CHILDREN, isList, isName, type Expr, type Name, type Node } from "./nodes.js";

export type Tree = Node | readonly Node[];
type Slots = Record<string, Tree | undefined>;

export function eachChild(node: Node, visit: (child: Node) => void): void {
  for (const key of CHILDREN[node.kind]) {
    const slot = (node as unknown as Slots)[key];
    if (slot === undefined) continue;
    if (isList(slot)) for (const child of slot) visit(child);
    else visit(slot);
  }
}

/** Visits every node, parents first. It does not go below one for which `visit` gives false. */
export function walk(tree: Tree, visit: (node: Node) => boolean | void): void {
  const enter = (node: Node): void => {
    if (visit(node) !== false) eachChild(node, enter);
  };
  if (isList(tree)) tree.forEach(enter);
  else enter(tree);
}

/** Each node of the list gives way to one or several. The list itself comes back if none changes. */
export function mapList(list: readonly Node[], change: (node: Node) => Tree): readonly Node[] {
  let changed: Node[] | undefined;
  for (let i = 0; i < list.length; i++) {
    const result = change(list[i]);
    if (result !== list[i]) changed ??= list.slice(0, i);
    if (isList(result)) for (const node of result) changed?.push(node);
    else changed?.push(result);
  }
  return changed ?? list;
}

/** The node with other children, or the node itself if they are the same. */
export function mapChildren<T extends Node>(
  node: T,
  change: (child: Node) => Tree,
  changeList = (list: readonly Node[]) => mapList(list, change),
): T {
  let copy: Slots | undefined;
  for (const key of CHILDREN[node.kind]) {
    const slot = (node as unknown as Slots)[key];
    if (slot === undefined) continue;
    const result = isList(slot) ? changeList(slot) : change(slot);
    if (result === slot) continue;
    if (isList(result) && !isList(slot)) throw new TypeError(`a list as ${key} of a ${node.kind}`);
    (copy ??= { ...node } as unknown as Slots)[key] = result;
  }
  return (copy ?? node) as T;
}

export function some(tree: Tree, test: (node: Node) => boolean): boolean {
  let found = false;
  walk(tree, (node) => !(found ||= test(node)));
  return found;
}

export function uses(tree: Tree, { id }: Name): boolean {
  return some(tree, (node) => node.kind === "name" && node.id === id);
}

export function countNodes(tree: Tree): number {
  let count = 0;
  walk(tree, () => void count++);
  return count;
}

/** The names that the target of a declaration declares. */
export function namesIn(target: Tree): Name[] {
  const names: Name[] = [];
  walk(target, (node) => void (node.kind === "name" && names.push(node)));
  return names;
}

/** The same for two trees exactly if they are alike. `idOf` may make different names alike. */
export function codeKey(tree: Tree, idOf = (name: Name): string => name.id): string {
  if (isList(tree)) return `[${tree.map((node) => codeKey(node, idOf)).join()}]`;
  if (tree.kind === "name") return idOf(tree);
  const children: readonly string[] = CHILDREN[tree.kind];
  let key = "(";
  for (const field of Object.keys(tree).sort()) {
    const slot = (tree as unknown as Slots)[field];
    if (slot === undefined || field === "doc") continue;
    if (children.includes(field)) key += `${field}:${codeKey(slot, idOf)},`;
    else key += `${field === "value" ? JSON.stringify(slot) : slot},`;
  }
  return `${key})`;
}

export function sameCode(a: Tree, b: Tree): boolean {
  if (!isList(a) && !isList(b) && a.kind !== b.kind) return false;
  return a === b || codeKey(a) === codeKey(b);
}

/** The trees without those that repeat an earlier one. */
export function uniqueCode<T extends Tree>(trees: readonly T[]): T[] {
  return [...new Map(trees.map((tree) => [codeKey(tree), tree])).values()];
}

/** The runtime's functions that only compute, or read the store. */
const PURE_FUNCTION =
  /^(Number|\w+Status|(abs|product|quotient|modulo|remainder|factor|dividend)(Min|Max)?|keysOf|isGiven|countGiven)$/;

function isPureCallee(callee: Expr): boolean {
  if (callee.kind === "member") return isName(callee.object, "Math");
  return callee.kind === "name" && callee.hint === undefined && PURE_FUNCTION.test(callee.id);
}

/** Whether evaluating it changes nothing. It may still read what changes. */
export function isPure(code: Expr): boolean {
  let pure = true;
  walk(code, (node) => {
    if (node.kind === "assign" || node.kind === "step" || node.kind === "new") pure = false;
    if (node.kind === "call" && !isPureCallee(node.callee)) pure = false;
    return pure && node.kind !== "lambda";
  });
  return pure;
}
