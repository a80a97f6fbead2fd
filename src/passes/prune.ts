/** Drops the declarations and the parameters that nothing reads. */
import { rewrite } from "../tree/fold.js";
import { isName } from "../tree/nodes.js";
import type { Expr, Name, Node, Statement, Stmts } from "../tree/nodes.js";
import { eachChild, isPure, namesIn, walk } from "../tree/walk.js";
import { stemOf } from "./naming.js";
import { functionIn, Usage } from "./usage.js";

function postsPropagator(value: Expr): boolean {
  if (value.kind !== "call" || value.callee.kind !== "member") return false;
  const { object, key } = value.callee;
  return isName(object, "store") && key.kind === "literal" && key.value === "propagator";
}

/** The name of a declaration that is there only for those who read it. */
function optionalName(node: Node): Name | undefined {
  if (node.kind === "function") return node.name;
  if (node.kind !== "declare" || node.target.kind !== "name") return undefined;
  const { target, value } = node;
  const isOptional =
    !value || isPure(value) || value.kind === "new" || (target.isMadeUp && !postsPropagator(value));
  return isOptional ? target : undefined;
}

/** The ids that are read, by code that is itself needed. */
function liveNames(module: Stmts): Set<string> {
  const optional = new Map<string, Node>();
  walk(module, (node) => {
    const name = optionalName(node);
    if (name) optional.set(name.id, node);
  });
  const live = new Set<string>();
  const enter = (node: Node): void => {
    if (node.kind === "declare") {
      if (node.value) visit(node.value);
    } else if (node.kind === "function") node.body.forEach(visit);
    else eachChild(node, visit);
  };
  const visit = (node: Node): void => {
    if (node.kind !== "name") {
      if (node.kind !== "parameter" && !optionalName(node)) enter(node);
    } else if (!live.has(node.id)) {
      live.add(node.id);
      const declaration = optional.get(node.id);
      if (declaration) enter(declaration);
    }
  };
  module.forEach(visit);
  return live;
}

/** For each function that is only ever called, which of its parameters stay. */
function keptParameters(module: Stmts, live: ReadonlySet<string>): Map<string, boolean[]> {
  const usage = new Usage(module);
  const kept = new Map<string, boolean[]>();
  for (const { name, parameters } of usage.functions.values()) {
    const stays = parameters.map((it) => namesIn(it).some(({ id }) => live.has(id)));
    if (stays.includes(false) && usage.isOnlyCalled(name)) kept.set(name.id, stays);
  }
  return kept;
}

export function prune(module: Stmts): Stmts {
  const live = liveNames(module);
  const isLive = (node: Node): boolean => namesIn(node).some(({ id }) => live.has(id));
  const kept = keptParameters(module, live);
  const only = <T>(list: readonly T[], { id }: Name): readonly T[] =>
    list.filter((_, i) => kept.get(id)?.[i]);
  return rewrite(module, (node): Node | Stmts | undefined => {
    const name = optionalName(node);
    if (name && !live.has(name.id)) return [];
    if (node.kind === "call" && node.callee.kind === "name" && kept.has(node.callee.id)) {
      return { ...node, args: only(node.args, node.callee) };
    }
    const own = functionIn(node);
    if (own && kept.has(own.name.id)) {
      const parameters = only(own.parameters, own.name);
      if (node.kind === "function") return { ...node, parameters };
      const { returns, body } = own;
      return { ...node, value: { kind: "lambda", parameters, returns, body } } as Statement;
    }
    if (node.kind !== "declare" || !node.value) return undefined;
    if (isLive(node.target)) {
      if (node.target.kind !== "object" || node.target.fields.every(isLive)) return undefined;
      return { ...node, target: { ...node.target, fields: node.target.fields.filter(isLive) } };
    }
    return isPure(node.value) ? [] : { kind: "evaluate", value: node.value };
  });
}

/** The caller of a function that is passed on decides its parameters, but the last ones may go. */
export function markUnused(module: Stmts): Stmts {
  const live = liveNames(module);
  return rewrite(module, (node) => {
    if (node.kind !== "function" && node.kind !== "lambda") return undefined;
    const isUsed = node.parameters.map((it) => namesIn(it).some(({ id }) => live.has(id)));
    if (!isUsed.includes(false)) return undefined;
    const parameters = node.parameters.slice(0, isUsed.lastIndexOf(true) + 1).map((it, i) => {
      const { target } = it;
      if (isUsed[i] || target.kind !== "name" || target.hint?.startsWith("_")) return it;
      return { ...it, target: { ...target, hint: `_${stemOf(target)}`, isMadeUp: false } };
    });
    return { ...node, parameters };
  });
}
