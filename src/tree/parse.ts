/** Reads the text of a template into the tree. Nothing else is ever parsed. */
import { parse, parseExpression, type ParserOptions } from "@babel/parser";
import type * as js from "@babel/types";
import { literal } from "./nodes.js";
import type { Expr, Field, Name, NodeOf, Operator, Parameter } from "./nodes.js";
import type { Signature, Statement, Stmts, TypeNode } from "./nodes.js";

/** A template is a fragment, so it may return, continue or declare twice as far as it can tell. */
const OPTIONS: ParserOptions = { plugins: ["typescript"], errorRecovery: true };
const FRAGMENTARY = ["IllegalReturn", "IllegalBreakContinue"];

function unsupported({ type }: js.Node): never {
  throw new SyntaxError(`the tree has no ${type}`);
}

function identifier({ name }: js.Identifier): Name {
  return { kind: "name", id: name };
}

function annotation(node: js.Node | null | undefined): TypeNode | undefined {
  return node?.type === "TSTypeAnnotation" ? typeNode(node.typeAnnotation) : undefined;
}

function typeNode(node: js.TSType): TypeNode {
  switch (node.type) {
    case "TSTypeReference": {
      if (node.typeName.type !== "Identifier") return unsupported(node.typeName);
      const args = node.typeParameters?.params.map(typeNode) ?? [];
      return { kind: "namedType", name: node.typeName.name, args };
    }
    case "TSArrayType":
      return { kind: "arrayType", element: typeNode(node.elementType), isReadonly: false };
    case "TSTypeOperator": {
      const array = typeNode(node.typeAnnotation);
      return array.kind === "arrayType" ? { ...array, isReadonly: true } : unsupported(node);
    }
    case "TSUnionType":
      return { kind: "unionType", options: node.types.map(typeNode) };
    case "TSParenthesizedType":
      return typeNode(node.typeAnnotation);
    case "TSFunctionType": {
      const returns = annotation(node.typeAnnotation) ?? unsupported(node);
      return { kind: "functionType", parameters: node.parameters.map(parameter), returns };
    }
    default: {
      const keyword = /^TS(\w+)Keyword$/.exec(node.type) ?? unsupported(node);
      return { kind: "namedType", name: keyword[1].toLowerCase(), args: [] };
    }
  }
}

function typeOfTarget(node: js.Node): TypeNode | undefined {
  return "typeAnnotation" in node ? annotation(node.typeAnnotation) : undefined;
}

function parameter(node: js.Node): Parameter {
  return { kind: "parameter", target: expression(node), type: typeOfTarget(node) };
}

function signature(node: js.Function): Signature {
  const { params, returnType, body } = node;
  return {
    parameters: params.map(parameter),
    returns: annotation(returnType),
    body:
      body.type === "BlockStatement" ? bodyOf(body) : [{ kind: "return", value: expression(body) }],
  };
}

function keyOf(key: js.Node, computed: boolean): Expr {
  return key.type === "Identifier" && !computed ? literal(key.name) : expression(key);
}

function field(node: js.Node): Field | Expr {
  if (node.type !== "ObjectProperty" && node.type !== "ObjectMethod") return expression(node);
  if (node.type === "ObjectMethod" && node.kind !== "method") return unsupported(node);
  const value: Expr =
    node.type === "ObjectMethod" ? { kind: "lambda", ...signature(node) } : expression(node.value);
  return { kind: "field", key: keyOf(node.key, node.computed), value };
}

function expression(node: js.Node): Expr {
  switch (node.type) {
    case "Identifier":
      return identifier(node);
    case "NumericLiteral":
    case "StringLiteral":
    case "BooleanLiteral":
      return literal(node.value);
    case "MemberExpression":
    case "OptionalMemberExpression": {
      const [object, key] = [expression(node.object), keyOf(node.property, node.computed)];
      return { kind: "member", object, key, optional: node.optional || undefined };
    }
    case "OptionalCallExpression":
    case "CallExpression":
      if (node.optional) return unsupported(node);
      return {
        kind: "call",
        callee: expression(node.callee),
        args: node.arguments.map(expression),
      };
    case "NewExpression": {
      const types = (node.typeParameters as js.TSTypeParameterInstantiation | null)?.params ?? [];
      const args = node.arguments.map(expression);
      return { kind: "new", callee: expression(node.callee), types: types.map(typeNode), args };
    }
    case "SpreadElement":
      return { kind: "unary", operator: "...", operand: expression(node.argument) };
    case "UnaryExpression": {
      const operator = (["!", "-", "~"] as const).find((it) => it === node.operator);
      const operand = expression(node.argument);
      return operator ? { kind: "unary", operator, operand } : unsupported(node);
    }
    case "BinaryExpression":
    case "LogicalExpression": {
      if (["==", "!=", "in", "instanceof"].includes(node.operator)) return unsupported(node);
      const [left, right] = [expression(node.left), expression(node.right)];
      return { kind: "binary", operator: node.operator as Operator, left, right };
    }
    case "ConditionalExpression": {
      const [test, then, otherwise] = [node.test, node.consequent, node.alternate].map(expression);
      return { kind: "conditional", test, then, otherwise };
    }
    case "AssignmentExpression": {
      const operator = node.operator as NodeOf<"assign">["operator"];
      const [target, value] = [expression(node.left), expression(node.right)];
      return { kind: "assign", operator, target, value };
    }
    case "UpdateExpression": {
      const { operator, prefix, argument } = node;
      return { kind: "step", operator, prefix, target: expression(argument) };
    }
    case "ArrayExpression":
    case "ArrayPattern":
      return {
        kind: "array",
        items: node.elements.map((it) => expression(it ?? unsupported(node))),
      };
    case "ObjectExpression":
    case "ObjectPattern":
      return { kind: "object", fields: node.properties.map(field) };
    case "ArrowFunctionExpression":
      return { kind: "lambda", ...signature(node) };
    default:
      return unsupported(node);
  }
}

function optional(node: js.Node | null | undefined): Expr | undefined {
  return node ? expression(node) : undefined;
}

function statement(node: js.Node): Statement | Stmts {
  switch (node.type) {
    case "VariableDeclaration":
      return node.declarations.map(({ id, init }) => ({
        kind: "declare",
        mutable: node.kind !== "const",
        target: expression(id),
        type: typeOfTarget(id),
        value: optional(init),
      }));
    case "FunctionDeclaration":
      return {
        kind: "function",
        name: identifier(node.id ?? unsupported(node)),
        ...signature(node),
      };
    case "ExpressionStatement":
      return { kind: "evaluate", value: expression(node.expression) };
    case "ReturnStatement":
      return { kind: "return", value: optional(node.argument) };
    case "BreakStatement":
    case "ContinueStatement":
      if (node.label) return unsupported(node.label);
      return { kind: "jump", to: node.type === "BreakStatement" ? "break" : "continue" };
    case "IfStatement": {
      const [then, otherwise] = [bodyOf(node.consequent), bodyOf(node.alternate)];
      return { kind: "if", test: expression(node.test), then, otherwise };
    }
    case "WhileStatement":
      return { kind: "for", start: [], test: expression(node.test), body: bodyOf(node.body) };
    case "ForStatement": {
      const [test, step] = [optional(node.test), optional(node.update)];
      return { kind: "for", start: bodyOf(node.init), test, step, body: bodyOf(node.body) };
    }
    case "ForOfStatement": {
      if (node.left.type !== "VariableDeclaration") return unsupported(node.left);
      const target = expression(node.left.declarations[0].id);
      return { kind: "forOf", target, items: expression(node.right), body: bodyOf(node.body) };
    }
    case "BlockStatement":
      return { kind: "block", body: bodyOf(node) };
    case "EmptyStatement":
      return [];
    default:
      return unsupported(node);
  }
}

/** A comment is kept if it stands before a statement. */
function bodyOf(node: js.Node | null | undefined): Stmts {
  if (!node) return [];
  const list = node.type === "BlockStatement" || node.type === "Program" ? node.body : [node];
  return list.flatMap((own) => [
    ...(own.leadingComments ?? []).map(
      ({ value }) => ({ kind: "comment", text: value.trim() }) as const,
    ),
    ...[statement(own)].flat(),
  ]);
}

function checked<T>(result: T & { errors?: { reasonCode: string }[] | null }): T {
  const error = result.errors?.find(({ reasonCode }) => !FRAGMENTARY.includes(reasonCode));
  if (error) throw error;
  return result;
}

export function parseExpr(text: string): Expr {
  return expression(checked(parseExpression(text, OPTIONS)));
}

export function parseStmts(text: string): Stmts {
  return bodyOf(checked(parse(text, OPTIONS)).program);
}

export function parseType(text: string): TypeNode {
  const [declaration] = parseStmts(`let it: ${text};`) as readonly NodeOf<"declare">[];
  return declaration.type as TypeNode;
}
