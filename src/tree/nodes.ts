/** The tree of generated code: the part of TypeScript that propagators are written in. */

/**
 * A name that a template spells out has its text as `id`, and means the nearest declaration of that
 * text. One that is made up has an `id` that no template can spell, and gets its text in a pass.
 */
export interface Name {
  readonly kind: "name";
  readonly id: string;
  /** The words that it would like to be called by. */
  readonly hint?: string;
  /** Words that may tell it from others with the same hint. */
  readonly details?: readonly string[];
  /** A longer hint, for where the first is in use. */
  readonly fuller?: string;
  /** The type of what it stands for, if that may have to be written out. */
  readonly type?: TypeNode;
  readonly isMadeUp?: boolean;
}

/** The methods of the store that change nothing. */
export const QUERIES = ["min", "max", "size", "has", "isFixed", "next", "get"] as const;
export type Query = (typeof QUERIES)[number];

export type Comparator = "===" | "!==" | "<" | "<=" | ">" | ">=";
export type Operator =
  | Comparator
  | ("+" | "-" | "*" | "/" | "%" | "**")
  | ("&" | "|" | "^" | "<<" | ">>" | ">>>")
  | ("&&" | "||" | "??");

type Of<Kind extends string, Fields> = Readonly<{ kind: Kind } & Fields>;
type Exprs = readonly Expr[];

export type Expr =
  | Name
  | Of<"literal", { value: number | string | boolean }>
  /** `object[key]`, or `object.key` if the key is a string. */
  | Of<"member", { object: Expr; key: Expr; optional?: boolean }>
  | Of<"read", { store: Expr; query: Query; args: Exprs }>
  /** A bundler may leave out one that `isDroppable`, if its result is not used. */
  | Of<"call", { callee: Expr; args: Exprs; isDroppable?: boolean }>
  | Of<"new", { callee: Expr; types: readonly TypeNode[]; args: Exprs }>
  | Of<"unary", { operator: "!" | "-" | "~" | "..."; operand: Expr }>
  | Of<"binary", { operator: Operator; left: Expr; right: Expr }>
  | Of<"conditional", { test: Expr; then: Expr; otherwise: Expr }>
  | Of<"assign", { operator: "=" | `${Operator}=`; target: Expr; value: Expr }>
  | Of<"step", { operator: "++" | "--"; prefix: boolean; target: Expr }>
  | Of<"array", { items: Exprs }>
  /** Besides fields, it may hold spreads. */
  | Of<"object", { fields: readonly (Field | Expr)[] }>
  | Of<"lambda", Signature>;

export type Field = Of<"field", { key: Expr; value: Expr }>;
export type Parameter = Of<"parameter", { target: Expr; type?: TypeNode }>;

export interface Signature {
  readonly parameters: readonly Parameter[];
  readonly returns?: TypeNode;
  readonly body: Stmts;
}

/** The `target` of a declaration is a name, or an array or an object of them. */
export type Statement =
  | Of<"declare", { mutable: boolean; target: Expr; type?: TypeNode; value?: Expr }>
  | Of<"function", Signature & { name: Name; doc?: string }>
  | Of<"evaluate", { value: Expr }>
  | Of<"return", { value?: Expr }>
  | Of<"jump", { to: "break" | "continue" }>
  | Of<"if", { test: Expr; then: Stmts; otherwise: Stmts }>
  | Of<"for", { start: Stmts; test?: Expr; step?: Expr; body: Stmts }>
  | Of<"forOf", { target: Expr; items: Expr; body: Stmts }>
  | Of<"block", { body: Stmts }>
  | Of<"comment", { text: string }>;

export type Stmts = readonly Statement[];

export type TypeNode =
  | Of<"namedType", { name: string; args: readonly TypeNode[] }>
  | Of<"arrayType", { element: TypeNode; isReadonly: boolean }>
  | Of<"unionType", { options: readonly TypeNode[] }>
  | Of<"objectType", { fields: readonly FieldType[] }>
  | Of<"functionType", { parameters: readonly Parameter[]; returns: TypeNode }>;

export type FieldType = Of<"fieldType", { key: string; optional: boolean; type: TypeNode }>;

export type Node = Expr | Field | Parameter | Statement | TypeNode | FieldType;
export type NodeOf<Kind extends Node["kind"]> = Extract<Node, { kind: Kind }>;

/** The properties of each kind of node that hold nodes, in the order of evaluation. */
export const CHILDREN: { readonly [Kind in Node["kind"]]: readonly (keyof NodeOf<Kind>)[] } = {
  name: [],
  literal: [],
  member: ["object", "key"],
  read: ["store", "args"],
  call: ["callee", "args"],
  new: ["callee", "types", "args"],
  unary: ["operand"],
  binary: ["left", "right"],
  conditional: ["test", "then", "otherwise"],
  assign: ["target", "value"],
  step: ["target"],
  array: ["items"],
  object: ["fields"],
  lambda: ["parameters", "returns", "body"],
  field: ["key", "value"],
  parameter: ["target", "type"],
  declare: ["target", "type", "value"],
  function: ["name", "parameters", "returns", "body"],
  evaluate: ["value"],
  return: ["value"],
  jump: [],
  if: ["test", "then", "otherwise"],
  for: ["start", "test", "step", "body"],
  forOf: ["target", "items", "body"],
  block: ["body"],
  comment: [],
  namedType: ["args"],
  arrayType: ["element"],
  unionType: ["options"],
  objectType: ["fields"],
  functionType: ["parameters", "returns"],
  fieldType: ["type"],
};

const STATEMENTS = new Set<Node["kind"]>([
  ...(["declare", "function", "evaluate", "return", "jump"] as const),
  ...(["if", "for", "forOf", "block", "comment"] as const),
]);

export function isStatement(node: Node): node is Statement {
  return STATEMENTS.has(node.kind);
}

export function isList(tree: Node | readonly Node[]): tree is readonly Node[] {
  return Array.isArray(tree);
}

/** A name as a template would spell it. */
export function name(text: string): Name {
  if (!/^[A-Za-z_]\w*$/.test(text)) throw new TypeError(`"${text}" is not a name`);
  return { kind: "name", id: text };
}

export function literal(value: number | string | boolean): Expr {
  return { kind: "literal", value: value === 0 ? 0 : value };
}

export function isTrue(code: Expr): boolean {
  return code.kind === "literal" && code.value === true;
}

export function isFalse(code: Expr): boolean {
  return code.kind === "literal" && code.value === false;
}

/** The value of a literal number. */
export function numberIn(code: Expr): number | undefined {
  return code.kind === "literal" && typeof code.value === "number" ? code.value : undefined;
}

/** Whether it is the name that a template spells so. */
export function isName(code: Node, text: string): boolean {
  return code.kind === "name" && !code.isMadeUp && (code.hint ?? code.id) === text;
}
