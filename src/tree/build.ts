/** The pieces that propagators are mostly made of. */
import { isFalse, isTrue, literal, type Expr, type Name, type Stmts } from "./nodes.js";
import { expr, operand, stmts, type Lines, type Operand } from "./quote.js";
import { sum } from "./sum.js";

export function member(object: Expr, key: string): Expr {
  return { kind: "member", object, key: literal(key) };
}

/** An object literal. An entry without a value is left out. */
export function objectOf(entries: readonly (readonly [string, Operand | undefined])[]): Expr {
  const fields = entries.flatMap(([key, value]) =>
    value === undefined
      ? []
      : ({ kind: "field", key: literal(key), value: operand(value) } as const),
  );
  return { kind: "object", fields };
}

/** With a part that is false, the others are not evaluated. */
export function and(...parts: readonly Expr[]): Expr {
  if (parts.some(isFalse)) return literal(false);
  return parts.reduce((all, part) => expr`${all} && ${part}`, literal(true));
}

/** With a part that is true, the others are not evaluated. */
export function or(...parts: readonly Expr[]): Expr {
  if (parts.some(isTrue)) return literal(true);
  return parts.reduce((any, part) => expr`${any} || ${part}`, literal(false));
}

export function total(parts: readonly Expr[]): Expr {
  return sum(...parts.map((part) => [1, part] as const));
}

export function product(parts: readonly Expr[]): Expr {
  return parts.reduce((all, part) => expr`${all} * ${part}`, literal(1));
}

/** The statement that gives up, with false, unless the step succeeds. */
export function must(step: Expr): Stmts {
  return stmts`if (!${step}) return false;`;
}

/** `for` over 0 to `count`, exclusive. */
export function repeat(index: Name | string, count: Expr, body: Lines): Stmts {
  return stmts`for (let ${index} = 0; ${index} < ${count}; ${index}++) ${body}`;
}

/** `for` over the domain of a variable, upward. The body may remove values. */
export function eachValue(value: Name | string, variable: Operand, body: Lines): Stmts {
  const step = expr`${value} = store.next(${variable}, ${value})`;
  return stmts`for (let ${value} = store.min(${variable}); ${value} !== END; ${step}) ${body}`;
}

/** `for` over the tags of the running propagator's watches that have fired. */
export function eachChange(tag: Name | string, body: Lines): Stmts {
  return stmts`for (let ${tag} = store.nextChange(); ${tag} >= 0; ${tag} = store.nextChange()) ${body}`;
}
