/** Folding: what is known about a node from its children. Every tree is folded as it is built. */
import { isFalse, isName, isStatement, isTrue, literal, numberIn, QUERIES } from "./nodes.js";
import type { Comparator, Expr, Node, NodeOf, Statement, Stmts } from "./nodes.js";
import { sum } from "./sum.js";
import { isPure, mapChildren, mapList, sameCode, type Tree } from "./walk.js";

/** Generated code compares no NaN. */
const OPPOSITE: Partial<Record<string, Comparator>> = {
  "===": "!==",
  "!==": "===",
  "<": ">=",
  ">=": "<",
  ">": "<=",
  "<=": ">",
};

const COMPUTE: Partial<Record<string, (a: number, b: number) => number | boolean>> = {
  "===": (a, b) => a === b,
  "!==": (a, b) => a !== b,
  "<": (a, b) => a < b,
  ">=": (a, b) => a >= b,
  ">": (a, b) => a > b,
  "<=": (a, b) => a <= b,
  "*": (a, b) => a * b,
};

/** The negation of a boolean. */
export function not(operand: Expr): Expr {
  if (operand.kind === "literal") return literal(!operand.value);
  if (operand.kind === "unary" && operand.operator === "!") return operand.operand;
  const operator = operand.kind === "binary" && OPPOSITE[operand.operator];
  return operator ? { ...operand, operator } : { kind: "unary", operator: "!", operand };
}

function foldBinary(node: NodeOf<"binary">): Expr {
  const { operator, left, right } = node;
  if (operator === "&&" || operator === "||") {
    const [isNeutral, settles] = operator === "&&" ? [isTrue, isFalse] : [isFalse, isTrue];
    if (isNeutral(left)) return right;
    if (isNeutral(right) || settles(left)) return left;
    if (settles(right) && isPure(left)) return right;
    if (right.kind !== "binary" || right.operator !== operator) return node;
    return { ...node, left: foldBinary({ ...node, right: right.left }), right: right.right };
  }
  const [a, b] = [numberIn(left), numberIn(right)];
  if ((operator === "+" || operator === "-") && (a ?? b) !== undefined) {
    return sum([1, left], [operator === "+" ? 1 : -1, right]);
  }
  if (operator === "/" && b === 1) return left;
  if (operator === "*" && (a === 1 || b === 1)) return a === 1 ? right : left;
  const value = a !== undefined && b !== undefined ? COMPUTE[operator]?.(a, b) : undefined;
  return value === undefined ? node : literal(value);
}

function foldCall(node: NodeOf<"call">): Expr {
  const { callee, args } = node;
  if (callee.kind !== "member" || callee.key.kind !== "literal") return node;
  const { object, key } = callee;
  if (isName(object, "Math") && (key.value === "min" || key.value === "max")) {
    const [only] = args;
    return args.length === 1 && !(only.kind === "unary" && only.operator === "...") ? only : node;
  }
  const query = isName(object, "store") && QUERIES.find((it) => it === key.value);
  return query ? { kind: "read", store: object, query, args } : node;
}

function foldIf(node: NodeOf<"if">): Statement | Stmts {
  const { test, then, otherwise } = node;
  if (test.kind === "literal") {
    const body = test.value ? then : otherwise;
    return body.some(({ kind }) => kind === "declare") ? { kind: "block", body } : body;
  }
  if (then.length > 0) return node;
  if (otherwise.length > 0) return { ...node, test: not(test), then: otherwise, otherwise: [] };
  return isPure(test) ? [] : { kind: "evaluate", value: test };
}

function isIdleLoop({ start, test, step, body }: NodeOf<"for">): boolean {
  const [counter] = start;
  if (body.length > 0 || counter?.kind !== "declare" || step?.kind !== "step") return false;
  return sameCode(counter.target, step.target) && test !== undefined && isPure(test);
}

export function fold(node: Node): Tree {
  switch (node.kind) {
    case "unary": {
      const value = node.operator === "-" ? numberIn(node.operand) : undefined;
      if (value !== undefined) return literal(-value);
      return node.operator === "!" && not(node.operand).kind !== "unary" ? not(node.operand) : node;
    }
    case "binary":
      return foldBinary(node);
    case "conditional": {
      const { test, then, otherwise } = node;
      if (test.kind === "literal") return test.value ? then : otherwise;
      return then.kind === otherwise.kind && sameCode(then, otherwise) && isPure(test)
        ? then
        : node;
    }
    case "call":
      return foldCall(node);
    case "object": {
      const fields = mapList(node.fields, (field) =>
        field.kind === "unary" && field.operand.kind === "object" ? field.operand.fields : field,
      ) as typeof node.fields;
      return fields === node.fields ? node : { ...node, fields };
    }
    case "evaluate":
      return isPure(node.value) ? [] : node;
    case "if":
      return foldIf(node);
    case "for":
      return isIdleLoop(node) ? [] : node;
    default:
      return node;
  }
}

/** Whether control never passes the end of the statement. */
export function leaves(statement: Statement): boolean {
  if (statement.kind === "return" || statement.kind === "jump") return true;
  if (statement.kind === "block") return statement.body.some(leaves);
  return statement.kind === "if" && statement.then.some(leaves) && statement.otherwise.some(leaves);
}

/** Drops the statements that are never reached. */
export function reachable<T extends Node>(list: readonly T[]): readonly T[] {
  const last = list.findIndex((node) => isStatement(node) && leaves(node));
  if (last < 0 || list.every((node, i) => i <= last || node.kind === "function")) return list;
  return list.filter((node, i) => i <= last || node.kind === "function");
}

/**
 * Rebuilds statements from the leaves up, and folds what changes. `change` sees a node with its new
 * children, and gives what takes its place, if anything does.
 */
export function rewrite(body: Stmts, change: (node: Node) => Tree | undefined): Stmts {
  const visitList = (list: readonly Node[]): readonly Node[] => {
    const changed = mapList(list, visit);
    return changed === list ? list : reachable(changed);
  };
  const visit = (node: Node): Tree => {
    const rebuilt = mapChildren(node, visit, visitList);
    const folded = rebuilt === node ? node : fold(rebuilt);
    return Array.isArray(folded) ? folded : (change(folded as Node) ?? folded);
  };
  return visitList(body) as Stmts;
}
