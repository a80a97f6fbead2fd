/** The tree as text, with the parentheses that it needs. Layout is left to the formatter. */
import type { Expr, Field, NodeOf, Operator, Parameter, Signature } from "../tree/nodes.js";
import type { Statement, Stmts, TypeNode } from "../tree/nodes.js";

const LEVELS: readonly (readonly Operator[])[] = [
  ["??"],
  ["||"],
  ["&&"],
  ["|"],
  ["^"],
  ["&"],
  ["===", "!=="],
  ["<", "<=", ">", ">="],
  ["<<", ">>", ">>>"],
  ["+", "-"],
  ["*", "/", "%"],
  ["**"],
];
const LEVEL = new Map(LEVELS.flatMap((level, i) => level.map((operator) => [operator, i + 1])));
const [LOOSEST, UNARY, TIGHTEST] = [0, LEVELS.length + 1, LEVELS.length + 2];

function levelOf(node: Expr): number {
  if (node.kind === "binary") return LEVEL.get(node.operator) ?? LOOSEST;
  if (node.kind === "conditional" || node.kind === "assign" || node.kind === "lambda")
    return LOOSEST;
  if (node.kind === "literal") return typeof node.value === "number" ? UNARY : TIGHTEST;
  return node.kind === "unary" || node.kind === "step" ? UNARY : TIGHTEST;
}

export function printString(text: string): string {
  return JSON.stringify(text).replace(
    /[\u2028\u2029]/g,
    (it) => `\\u${it.charCodeAt(0).toString(16)}`,
  );
}

function isPlainName(key: unknown): key is string {
  return typeof key === "string" && /^[A-Za-z_]\w*$/.test(key);
}

export function printKey(key: string): string {
  return isPlainName(key) ? key : printString(key);
}

export function printType(type: TypeNode): string {
  switch (type.kind) {
    case "namedType":
      return type.name + typeArguments(type.args);
    case "arrayType":
      return `${type.isReadonly ? "readonly " : ""}${tightType(type.element)}[]`;
    case "unionType":
      return type.options.map(tightType).join(" | ");
    case "objectType": {
      const fields = type.fields.map(
        (field) => `${printKey(field.key)}${field.optional ? "?" : ""}: ${printType(field.type)}`,
      );
      return fields.length > 0 ? `{ ${fields.join("; ")} }` : "object";
    }
    case "functionType":
      return `(${type.parameters.map(typed).join(", ")}) => ${printType(type.returns)}`;
  }
}

function tightType(type: TypeNode): string {
  const isTight = type.kind === "namedType" || type.kind === "objectType";
  return isTight ? printType(type) : `(${printType(type)})`;
}

function typeArguments(types: readonly TypeNode[]): string {
  return types.length > 0 ? `<${types.map(printType).join(", ")}>` : "";
}

function typed({ target, type }: Pick<Parameter, "target" | "type">): string {
  return printExpr(target) + (type ? `: ${printType(type)}` : "");
}

function head({ parameters, returns }: Signature): string {
  return `(${parameters.map(typed).join(", ")})${returns ? `: ${printType(returns)}` : ""}`;
}

/** What a function that only returns gives. */
function resultOf({ body: [first, ...rest] }: Signature): Expr | undefined {
  return first?.kind === "return" && rest.length === 0 ? first.value : undefined;
}

function printField(field: Field | Expr): string {
  if (field.kind !== "field") return printExpr(field);
  const { key, value } = field;
  // Written plainly, `__proto__` would set the prototype.
  const isPlain = key.kind === "literal" && key.value !== "__proto__";
  const text = isPlain ? printKey(`${key.value}`) : `[${printExpr(key)}]`;
  if (value.kind === "name" && value.id === text) return text;
  if (value.kind === "lambda" && !resultOf(value))
    return `${text}${head(value)} ${braced(value.body)}`;
  return `${text}: ${printExpr(value)}`;
}

function printBinary(node: NodeOf<"binary">): string {
  const { operator, left, right } = node;
  const level = levelOf(node);
  // These two do not mix with their neighbours in the table.
  if (operator === "??" || operator === "**") {
    return `${printExpr(left, TIGHTEST)} ${operator} ${printExpr(right, UNARY)}`;
  }
  return `${printExpr(left, level)} ${operator} ${printExpr(right, level + 1)}`;
}

function list(items: readonly Expr[]): string {
  return items.map((item) => printExpr(item)).join(", ");
}

/** An object at the start of a statement or of a function's body would be read as a block. */
function unlikeBlock(node: Expr): string {
  const text = printExpr(node);
  return text[0] === "{" ? `(${text})` : text;
}

export function printExpr(node: Expr, context = LOOSEST): string {
  if (levelOf(node) < context) return `(${printExpr(node)})`;
  switch (node.kind) {
    case "name":
      return node.id;
    case "literal":
      return typeof node.value === "string" ? printString(node.value) : `${node.value}`;
    case "member": {
      const { key, optional } = node;
      const object = printExpr(node.object, TIGHTEST);
      if (key.kind === "literal" && isPlainName(key.value))
        return `${object}${optional ? "?." : "."}${key.value}`;
      return `${object}${optional ? "?." : ""}[${printExpr(key)}]`;
    }
    case "read":
      return `${printExpr(node.store)}.${node.query}(${list(node.args)})`;
    case "call": {
      const call = `${printExpr(node.callee, TIGHTEST)}(${list(node.args)})`;
      return node.isDroppable ? `/* @__PURE__ */ ${call}` : call;
    }
    case "new":
      return `new ${printExpr(node.callee, TIGHTEST)}${typeArguments(node.types)}(${list(node.args)})`;
    case "unary":
      return node.operator + printExpr(node.operand, TIGHTEST);
    case "binary":
      return printBinary(node);
    case "conditional":
      return `${printExpr(node.test, LOOSEST + 1)} ? ${printExpr(node.then)} : ${printExpr(node.otherwise)}`;
    case "assign":
      return `${printExpr(node.target)} ${node.operator} ${printExpr(node.value)}`;
    case "step":
      return node.prefix
        ? node.operator + printExpr(node.target)
        : printExpr(node.target) + node.operator;
    case "array":
      return `[${list(node.items)}]`;
    case "object":
      return `{ ${node.fields.map(printField).join(", ")} }`;
    case "lambda": {
      const result = resultOf(node);
      return `${head(node)} => ${result ? unlikeBlock(result) : braced(node.body)}`;
    }
  }
}

function braced(body: Stmts): string {
  return `{\n${printStmts(body)}\n}`;
}

function isSimple(body: Stmts): boolean {
  return body.length === 1 && ["evaluate", "return", "jump"].includes(body[0].kind);
}

function branch(body: Stmts): string {
  return isSimple(body) ? printStatement(body[0]) : braced(body);
}

/** The room that a statement has on its line, at the usual depth. */
const ROOM = 94;

function loop(head: string, body: Stmts): string {
  const [only] = body;
  const isGuarded =
    body.length === 1 && only.kind === "if" && only.otherwise.length === 0 && isSimple(only.then);
  if (!isGuarded && !isSimple(body)) return `${head} ${braced(body)}`;
  const step = printStmts(body);
  return head.length + step.length < ROOM ? `${head} ${step}` : `${head} {\n${step}\n}`;
}

function declarator(node: NodeOf<"declare">): string {
  return typed(node) + (node.value ? ` = ${printExpr(node.value)}` : "");
}

function printStatement(node: Statement): string {
  switch (node.kind) {
    case "declare":
      return `${node.mutable ? "let" : "const"} ${declarator(node)};`;
    case "function":
      return `\nfunction ${node.name.id}${head(node)} ${braced(node.body)}\n`;
    case "evaluate":
      return `${unlikeBlock(node.value)};`;
    case "return":
      return node.value ? `return ${printExpr(node.value)};` : "return;";
    case "jump":
      return `${node.to};`;
    case "if": {
      const { then, otherwise } = node;
      const start = `if (${printExpr(node.test)})`;
      if (otherwise.length === 0) return `${start} ${branch(then)}`;
      const isChain = otherwise.length === 1 && otherwise[0].kind === "if";
      const print = isSimple(then) && (isChain || isSimple(otherwise)) ? branch : braced;
      return `${start} ${print(then)} else ${isChain ? printStmts(otherwise) : print(otherwise)}`;
    }
    case "for": {
      const [test, step] = [node.test, node.step].map((it) => (it ? printExpr(it) : ""));
      const counters = node.start.flatMap((it) => (it.kind === "declare" ? declarator(it) : []));
      if (counters.length === 0 && test && !step) return `while (${test}) ${branch(node.body)}`;
      const start = counters.length > 0 ? `let ${counters.join(", ")}` : "";
      return loop(`for (${start}; ${test}; ${step})`, node.body);
    }
    case "forOf":
      return loop(`for (const ${printExpr(node.target)} of ${printExpr(node.items)})`, node.body);
    case "block":
      return braced(node.body);
    case "comment":
      return `// ${node.text}`;
  }
}

export function printStmts(body: Stmts): string {
  return body.map(printStatement).join("\n");
}
