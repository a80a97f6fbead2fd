import type { Definition } from "../check/definition.js";
import { codeKey, expr, lines, operand, stmts, typeNamed } from "../tree/index.js";
import type { Expr, Name, Statement, Stmts, TypeNode } from "../tree/index.js";
import { Names, type Hint } from "./names.js";

/** A string is one name. */
export type Parameter = readonly [name: Name | string, type: TypeNode | string];

export interface FunctionCode {
  readonly parameters: readonly Parameter[];
  readonly returns: TypeNode | string;
  readonly body: Stmts;
  readonly doc?: string;
}

function declareFunction(name: Name, { parameters, returns, body, doc }: FunctionCode): Statement {
  const declared = parameters.map(
    ([own, type]) => ({ kind: "parameter", target: operand(own), type: typeNamed(type) }) as const,
  );
  return { kind: "function", name, parameters: declared, returns: typeNamed(returns), body, doc };
}

function wordsOf(hint: Hint): string | undefined {
  return typeof hint === "string" ? hint : hint.hint;
}

/** What the functions of one generated module share. */
export class ModuleContext {
  readonly names = new Names();
  readonly functions: Statement[] = [];
  /** Each definition that the module calls, with the name that it is imported under. */
  readonly callees = new Map<Definition, Name>();

  callee(definition: Definition): Expr {
    const name = this.names.of(`callee ${definition.name}`, definition.name);
    this.callees.set(definition, name);
    const implementation = expr`${name}.implementation`;
    return definition.formerConstants ? expr`currentOf(${implementation})` : implementation;
  }
}

/**
 * One top-level function of a generated module, which has `store` and `args` in scope. It gathers
 * the constants and the inner functions that its body asks for, each once. Those that end up
 * unused are dropped, so asking costs nothing.
 */
export class Unit {
  private readonly constants = new Map<Name, Stmts>();
  private readonly helpers = new Map<Name, Statement | undefined>();

  /** `full` is the code that tells whether the costly rules are wanted. */
  constructor(
    readonly module: ModuleContext,
    readonly full: Expr,
  ) {}

  /** A constant at the top of the function, so `value` may use no local of the body. */
  constant(hint: Hint, value: Expr, key = codeKey(value)): Name {
    const name = this.module.names.of(`constant ${wordsOf(hint)} ${key}`, hint);
    if (!this.constants.has(name)) this.constants.set(name, stmts`const ${name} = ${value};`);
    return name;
  }

  /** A new name for a local. If nothing reads it, its declaration goes, unless that is a propagator. */
  temporary(hint: Hint): Name {
    return this.module.names.fresh(hint);
  }

  /** An inner function, made the first time that its key is asked for. */
  helper(key: string, hint: Hint, make: () => FunctionCode): Name {
    const name = this.module.names.of(`helper ${wordsOf(hint)} ${key}`, hint);
    if (!this.helpers.has(name)) {
      this.helpers.set(name, undefined);
      this.helpers.set(name, declareFunction(name, make()));
    }
    return name;
  }

  /** Adds the function to the module. */
  finish(name: Name, code: FunctionCode): void {
    const body = lines([...this.constants.values()], code.body, [...this.helpers.values()]);
    this.module.functions.push(declareFunction(name, { ...code, body }));
  }
}
