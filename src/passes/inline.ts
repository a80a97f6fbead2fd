/** Puts a function or a constant in the place of its use, where its name only stands in the way. */
import { rewrite } from "../tree/fold.js";
import { isFalse, isName, isStatement } from "../tree/nodes.js";
import type { Expr, Node, NodeOf, Statement, Stmts } from "../tree/nodes.js";
import { must } from "../tree/build.js";
import { countNodes, eachChild, sameCode, some, uses, walk, type Tree } from "../tree/walk.js";
import { functionIn, Usage, type Declared } from "./usage.js";

/** In nodes: what fits on a line beside other things, and what fills one. */
const SHORT = 16;
const LINE = 26;

export function substitute(body: Stmts, values: ReadonlyMap<string, Expr>): Stmts {
  if (values.size === 0) return body;
  return rewrite(body, (node) => (node.kind === "name" ? values.get(node.id) : undefined));
}

/** The body of the function for one call, if its parameters are plain names that it leaves alone. */
function bodyFor(callee: Declared, args: readonly Expr[], usage: Usage): Stmts | undefined {
  const values = new Map<string, Expr>();
  const constants: Statement[] = [];
  for (const [i, { target }] of callee.parameters.entries()) {
    const value = args[i];
    if (target.kind !== "name" || usage.isAssigned(target) || !value) return undefined;
    const isCheap = countNodes(value) <= 3 || usage.uses(target) <= 1;
    if (isCheap && usage.isSteady(value)) values.set(target.id, value);
    else constants.push({ kind: "declare", mutable: false, target, value });
  }
  return [...constants, ...substitute(callee.body, values)];
}

/** Whether all that it returns before its last statement is false. */
function onlyGivesUp(body: Stmts): boolean {
  let only = body.at(-1)?.kind === "return";
  walk(body.slice(0, -1), (node) => {
    if (node.kind === "return") only &&= node.value !== undefined && isFalse(node.value);
    return node.kind !== "lambda" && node.kind !== "function";
  });
  return only;
}

function stepOfMust(node: Node): Expr | undefined {
  if (node.kind !== "if" || node.otherwise.length > 0 || node.test.kind !== "unary")
    return undefined;
  const [first] = node.then;
  const givesUp = first.kind === "return" && first.value && isFalse(first.value);
  return givesUp && node.test.operator === "!" ? node.test.operand : undefined;
}

/** One round. What moves in a round is as it was before it, so a caller of it waits for the next. */
export function inlineFunctions(module: Stmts, usage: Usage): Stmts {
  const moved = new Set<string>();
  const changed = new Set<string>();
  const expand = (
    call: Expr | undefined,
    suits: (body: Stmts, callee: Declared) => boolean,
  ): [Stmts, Declared] | [] => {
    if (call?.kind !== "call" || call.callee.kind !== "name") return [];
    const callee = usage.functions.get(call.callee.id);
    if (!callee || usage.uses(callee.name) !== 1 || !suits(callee.body, callee)) return [];
    const isStale = some(callee.body, (node) => node.kind === "name" && moved.has(node.id));
    if (isStale || changed.has(callee.name.id) || uses(callee.body, callee.name)) return [];
    const body = bodyFor(callee, call.args, usage);
    if (!body || !suits(body, callee)) return [];
    moved.add(callee.name.id);
    walk(callee.body, (node) => void (node.kind === "name" && changed.add(node.id)));
    return [body, callee];
  };
  const inlined = rewrite(module, (node): Tree | undefined => {
    if (node.kind === "call") {
      const [body] = expand(
        node,
        ([only, next], { doc }) =>
          only?.kind === "return" && !next && !doc && countNodes(only) <= SHORT,
      );
      return (body?.[0] as NodeOf<"return"> | undefined)?.value;
    }
    if (node.kind === "function" || node.kind === "lambda") {
      const steps = node.body.filter(({ kind }) => kind !== "function");
      const last = steps.at(-1);
      if (
        last?.kind !== "return" ||
        steps.length > 2 ||
        (node.kind === "function" && moved.has(node.name.id))
      )
        return undefined;
      const isDocumented = node.kind === "lambda" || node.doc !== undefined;
      const [body, callee] = expand(last.value, (_, { doc }) => !doc || !isDocumented);
      if (!body) return undefined;
      const merged = { ...node, body: node.body.flatMap((it) => (it === last ? body : it)) };
      return callee?.doc ? ({ ...merged, doc: callee.doc } as Node) : merged;
    }
    const [body] = expand(stepOfMust(node), (own, { doc }) => !doc && onlyGivesUp(own));
    const last = body?.at(-1) as NodeOf<"return"> | undefined;
    return body && last?.value && [...body.slice(0, -1), ...must(last.value)];
  });
  if (moved.size === 0) return module;
  return rewrite(inlined, (node) => (moved.has(functionIn(node)?.name.id ?? "") ? [] : undefined));
}

/** `args.Name`, or a part of it: a post never changes its arguments. */
export function isArgument(code: Expr): boolean {
  if (code.kind !== "member" || code.key.kind !== "literal") return false;
  return isName(code.object, "args") || isArgument(code.object);
}

function sizeOfHead(statement: Statement): number {
  let size = 0;
  eachChild(statement, (child) => void (isStatement(child) || (size += countNodes(child))));
  return size;
}

/** Whether another constant takes a column of the same table, so that the two can share a line. */
function hasSibling({ value }: NodeOf<"declare">, body: Stmts): boolean {
  if (
    value?.kind !== "member" ||
    value.object.kind !== "member" ||
    isName(value.object.object, "args")
  )
    return false;
  return body.some(
    (it) =>
      it.kind === "declare" &&
      it.value !== value &&
      it.value?.kind === "member" &&
      sameCode(it.value.object, value.object),
  );
}

/** A second name for a value goes, and so does one for an argument that is read once, as it is posted. */
export function inlineConstants(module: Stmts, usage: Usage): Stmts {
  const values = new Map<string, Expr>();
  const visit = (body: Stmts): void => {
    const once = new Map<string, Expr>();
    let room = 0;
    walk(body, (node) => {
      if (node.kind === "function" || node.kind === "lambda") {
        visit(node.body);
        return false;
      }
      if (isStatement(node)) room = node.kind === "for" ? LINE : LINE - sizeOfHead(node);
      if (node.kind === "name") {
        const value = once.get(node.id);
        if (value && (room -= countNodes(value)) >= 0) values.set(node.id, value);
      }
      if (node.kind !== "declare" || node.mutable || node.type || !node.value) return true;
      const { target, value } = node;
      if (target.kind !== "name") return true;
      const isAlias =
        value.kind === "name"
          ? !usage.isAssigned(value) && !values.has(value.id) && !once.has(value.id)
          : value.kind === "literal";
      if (isAlias) values.set(target.id, value);
      else if (usage.uses(target) === 1 && isArgument(value) && !hasSibling(node, body))
        once.set(target.id, value);
      else return true;
      return false;
    });
  };
  visit(module);
  if (values.size === 0) return module;
  const isGone = (node: Node): boolean =>
    node.kind === "declare" && node.target.kind === "name" && values.has(node.target.id);
  return substitute(
    rewrite(module, (node) => (isGone(node) ? [] : undefined)),
    values,
  );
}
