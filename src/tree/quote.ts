/**
 * Quasi-quotes: `expr`, `stmts` and `tsType` give a tree for the TypeScript in their template. The
 * text of a template is parsed once. Its holes take trees, which stay trees, so a hole needs no
 * parentheses, and a part of an operator, a name or a statement cannot be one.
 *
 * | Where the hole is     | What it takes                                                         |
 * | --------------------- | --------------------------------------------------------------------- |
 * | an expression         | an `Expr`, a number, a boolean, or a string that is one name          |
 * | in a list             | those, or an array of them; `undefined` is left out                   |
 * | after a dot, in "…"   | a string                                                              |
 * | a type                | a `TypeNode`, or a string that is one name                            |
 * | a statement           | `Stmts`, or an array of them; `false` and `undefined` are left out    |
 *
 * A statement hole ends its line, or comes before a `}`.
 */
import { fold, reachable } from "./fold.js";
import { isStatement, literal, name } from "./nodes.js";
import type { Expr, Node, Statement, Stmts, TypeNode } from "./nodes.js";
import { parseExpr, parseStmts, parseType } from "./parse.js";
import { mapChildren, mapList, type Tree } from "./walk.js";

/** An expression, or what plainly stands for one. A string is a name. */
export type Operand = Expr | number | boolean | string;
/** Statements, with gaps where there are none. */
export type Lines = Statement | false | undefined | readonly Lines[];

type ExprHole = Operand | TypeNode | undefined | readonly ExprHole[];
type Hole = ExprHole | Lines;

export function operand(value: Operand): Expr {
  if (typeof value === "object") return value;
  return typeof value === "string" ? name(value) : literal(value);
}

export function typeNamed(type: TypeNode | string): TypeNode {
  return typeof type === "string" ? { kind: "namedType", name: name(type).id, args: [] } : type;
}

function flatten(hole: Hole, into: Exclude<Hole, readonly unknown[]>[] = []): typeof into {
  if (!Array.isArray(hole)) into.push(hole as (typeof into)[number]);
  else for (const part of hole) flatten(part, into);
  return into;
}

function asStatements(hole: Hole): Stmts {
  return flatten(hole).flatMap((part) => {
    if (part === false || part === undefined) return [];
    if (typeof part !== "object") throw new TypeError(`${part} is no statement`);
    return isStatement(part) ? part : (fold({ kind: "evaluate", value: part as Expr }) as Stmts);
  });
}

function asExpression(hole: Hole): Expr {
  if (hole === undefined || Array.isArray(hole) || isStatement(operand(hole as Operand))) {
    throw new TypeError("a hole for one expression has something else");
  }
  return operand(hole as Operand);
}

/** The statements, one after another. */
export function lines(...parts: readonly Lines[]): Stmts {
  return asStatements(parts);
}

function fill(template: Tree, holes: readonly Hole[]): Tree {
  const isHole = (text: unknown): text is string => typeof text === "string" && text[0] === "$";
  const at = (text: string): Hole => holes[Number(text.slice(1))];
  const inList = (node: Node): Tree => {
    if (node.kind !== "name" || !isHole(node.id)) return visit(node);
    return flatten(at(node.id)).flatMap((part) => (part === undefined ? [] : asExpression(part)));
  };
  const visitList = (list: readonly Node[]): readonly Node[] => reachable(mapList(list, inList));
  const visit = (node: Node): Tree => {
    if (node.kind === "name") return isHole(node.id) ? asExpression(at(node.id)) : node;
    if (node.kind === "literal")
      return isHole(node.value) ? literal(at(node.value) as string) : node;
    if (node.kind === "namedType" && isHole(node.name)) return typeNamed(at(node.name) as TypeNode);
    if (node.kind === "evaluate" && node.value.kind === "name" && isHole(node.value.id)) {
      return asStatements(at(node.value.id));
    }
    return fold(mapChildren(node, visit, visitList));
  };
  return Array.isArray(template) ? visitList(template) : visit(template as Node);
}

/** The text of a template, in which hole n is the name `$n`. */
export function templateText(parts: readonly string[]): string {
  const text = parts.reduce((before, part, i) => `${before}$${i - 1}${part}`);
  if (/\w\$|\$\d+[A-Za-z_$]/.test(text)) throw new SyntaxError("a hole is a part of a name");
  return text;
}

function quoter<Result extends Tree, H extends Hole>(
  read: (text: string) => Result,
): (parts: TemplateStringsArray, ...holes: readonly H[]) => Result {
  const templates = new WeakMap<TemplateStringsArray, Result>();
  return (parts, ...holes) => {
    try {
      const template = templates.get(parts) ?? read(templateText(parts));
      templates.set(parts, template);
      return fill(template, holes) as Result;
    } catch (cause) {
      throw new TypeError(`${(cause as Error).message}, in: ${parts.join("${…}")}`, { cause });
    }
  };
}

export const expr = quoter<Expr, Hole>(parseExpr);
export const stmts = quoter<Stmts, Hole>(parseStmts);
export const tsType = quoter<TypeNode, TypeNode | string>(parseType);
