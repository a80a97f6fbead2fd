/** Splits what a look-up demands of its row into parts that share no variable. */
import { allOf, conjunctsOf } from "../../analysis/build.js";
import { differenceOf, fromLinear, partition, scale } from "../../analysis/linear.js";
import { normalise } from "../../analysis/normalise.js";
import * as terms from "../../analysis/terms.js";
import type { Condition, Expression, Reference } from "../../check/definition.js";

const { isPlainVariable, isVariable, mentions, sameTerm, scalarVariables } = terms;

/** The row gives a variable its value. */
export interface Pin {
  readonly x: Reference;
  readonly value: Expression;
}

/** `x` is common to all rows; `y` belongs to the row. The other expressions are constants. */
export type Part = { readonly condition: Condition; readonly variables: readonly Reference[] } & (
  | { readonly kind: "interval"; readonly x: Reference; low?: Expression; high?: Expression }
  | { readonly kind: "equal"; readonly x: Reference; y: Reference; offset: Expression }
  | { readonly kind: "other" }
);

export interface RowCondition {
  readonly pins: readonly Pin[];
  /** The conjuncts without a variable, once each pinned one is replaced by its value. */
  readonly guard: Condition;
  readonly parts: readonly Part[];
  /** The conjuncts on set variables or on whole collections. */
  readonly opaque: Condition;
}

/** Reads a comparison as `sign * x OPERATOR sign * rest`, where `x` is the one atom to pass the test. */
export function solveFor(
  condition: Condition,
  operator: "=" | "<=",
  test: (atom: Expression) => boolean,
): { x: Reference; sign: number; rest: Expression } | undefined {
  if (condition.kind !== "compare" || condition.operator !== operator) return undefined;
  const [own, others] = partition(differenceOf(condition), test);
  if (own.terms.length !== 1) return undefined;
  const [{ factor, atom }] = own.terms;
  if (Math.abs(factor) !== 1 || !isPlainVariable(atom)) return undefined;
  return { x: atom, sign: factor, rest: fromLinear(scale(others, -factor)) };
}

/** Puts a term in the place of another, in a normal condition that stays normal. */
export function substitute(condition: Condition, from: terms.Term, to: terms.Term): Condition {
  return normalise(terms.replaceTerm(condition, from, to), () => true);
}

function withoutPins(condition: Condition, row: string): { pins: Pin[]; rest: Condition } {
  const conjuncts = conjunctsOf(condition);
  for (const conjunct of conjuncts) {
    const solved = solveFor(conjunct, "=", isVariable);
    if (!solved || mentions(solved.x, row)) continue;
    const others = allOf(conjuncts.filter((other) => other !== conjunct));
    const { pins, rest } = withoutPins(substitute(others, solved.x, solved.rest), row);
    return { pins: [{ x: solved.x, value: solved.rest }, ...pins], rest };
  }
  return { pins: [], rest: condition };
}

function linkedGroups(conjuncts: readonly Condition[]): Condition[] {
  const share = (a: Condition, b: Condition): boolean =>
    (scalarVariables(a) ?? []).some((x) => scalarVariables(b)?.some((y) => sameTerm(x, y)));
  return conjuncts.reduce<Condition[]>(
    (groups, conjunct) => [
      ...groups.filter((group) => !share(group, conjunct)),
      allOf([...groups.filter((group) => share(group, conjunct)), conjunct]),
    ],
    [],
  );
}

function classify(condition: Condition, row: string): Part {
  const variables = scalarVariables(condition) ?? [];
  const [[x], [y]] = [false, true].map((own) => variables.filter((v) => mentions(v, row) === own));
  if (x && variables.length === 1) {
    const limits = conjunctsOf(condition).map((conjunct) => solveFor(conjunct, "<=", isVariable));
    const [low, high] = [-1, 1].map((sign) => limits.find((limit) => limit?.sign === sign)?.rest);
    if ([low, high].filter(Boolean).length === limits.length) {
      return { kind: "interval", condition, variables, x, low, high };
    }
  }
  const solved = x && y && solveFor(condition, "=", (atom) => sameTerm(atom, x));
  if (solved) {
    const offset = fromLinear(
      differenceOf({ kind: "compare", operator: "=", left: solved.rest, right: y }),
    );
    if (!isVariable(offset)) return { kind: "equal", condition, variables, x, y, offset };
  }
  return { kind: "other", condition, variables };
}

export function splitRowCondition(condition: Condition, row: string): RowCondition {
  const { pins, rest } = withoutPins(condition, row);
  const variable = conjunctsOf(rest).filter(isVariable);
  return {
    pins,
    guard: allOf(conjunctsOf(rest).filter((conjunct) => !isVariable(conjunct))),
    parts: linkedGroups(variable.filter(scalarVariables)).map((group) => classify(group, row)),
    opaque: allOf(variable.filter((conjunct) => !scalarVariables(conjunct))),
  };
}
