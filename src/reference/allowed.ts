/** What a condition says of a hidden attribute, while others have no value yet. */
import type { Compare, Condition, Expression } from "../check/definition.js";
import { compare } from "./arithmetic.js";
import { Hidden, MAXINT, MININT, type Scope } from "./data.js";
import type { Demand } from "./demands.js";
import { integerOf, iterate, setOf, valueOf } from "./terms.js";
import { operatorOf } from "./calls.js";

/** Rising ranges of values that do not overlap. */
export type Ranges = readonly (readonly [low: number, high: number])[];

const EVERY_VALUE: Ranges = [[MININT, MAXINT]];

export function intersect(a: Ranges, b: Ranges): Ranges {
  if (a === EVERY_VALUE || b === EVERY_VALUE) return a === EVERY_VALUE ? b : a;
  return a
    .flatMap(([low, high]): Ranges => b.map((it) => [Math.max(low, it[0]), Math.min(high, it[1])]))
    .filter(([low, high]) => low <= high);
}

function unite(all: Ranges): Ranges {
  const united: [number, number][] = [];
  for (const [low, high] of all.toSorted((a, b) => a[0] - b[0])) {
    const last = united.at(-1);
    if (last && low <= last[1]) last[1] = Math.max(last[1], high);
    else united.push([low, high]);
  }
  return united;
}

/** Outside these, the condition fails whatever values the other hidden attributes get. */
function allowedValues(cell: Hidden, condition: Condition, scope: Scope): Ranges {
  const parts = partsOf(condition, scope);
  const isChoice = condition.kind === "or" || condition.kind === "exists";
  if (parts) return isChoice ? allowedByAny(cell, parts) : allowedByAll(cell, parts);
  if (condition.kind === "call") return EVERY_VALUE;
  const holds = scope.unlessBlind(() => scope.isTrue(condition));
  if (holds !== undefined) return holds ? EVERY_VALUE : [];
  if (condition.kind === "compare") return allowedByComparison(cell, condition, scope);
  if (condition.kind !== "member" || valueOf(condition.element, scope) !== cell) return EVERY_VALUE;
  const set = scope.unlessBlind(() => setOf(condition.set, scope));
  return set ? unite([...set].map((value) => [value, value])) : EVERY_VALUE;
}

export function allowedByAll(cell: Hidden, parts: readonly Demand[]): Ranges {
  let ranges = EVERY_VALUE;
  for (const { condition, scope } of parts) {
    ranges = intersect(ranges, allowedValues(cell, condition, scope));
    if (ranges.length === 0) break;
  }
  return ranges;
}

function allowedByAny(cell: Hidden, parts: readonly Demand[]): Ranges {
  const all: Ranges[] = [];
  for (const { condition, scope } of parts) {
    const own = allowedValues(cell, condition, scope);
    if (own === EVERY_VALUE) return own;
    all.push(own);
  }
  return unite(all.flat());
}

function partsOf(whole: Condition, scope: Scope): Demand[] | undefined {
  if ("operands" in whole) return whole.operands.map((condition) => ({ condition, scope }));
  if (!("binder" in whole)) return undefined;
  return scope
    .unlessBlind(() => iterate({ binders: [whole.binder] }, scope))
    ?.map((inner) => ({ condition: whole.body, scope: inner }));
}

function allowedByComparison(cell: Hidden, comparison: Compare, scope: Scope): Ranges {
  const form = differenceOf(comparison, scope);
  const operator = operatorOf(comparison, scope);
  if (!operator || form?.unknown !== cell || form.slope === 0) return EVERY_VALUE;
  // The comparison has one verdict on each side of the root.
  const root = Math.floor(-form.offset / form.slope) + 0;
  const pieces: Ranges = [
    [MININT, root - 1],
    [root, root],
    [root + 1, MAXINT],
  ];
  const holdsAt = (value: number): boolean =>
    compare(operator, form.slope * value + form.offset, 0);
  return intersect(
    pieces.filter((_, i) => holdsAt(root + i - 1)),
    [[MININT, MAXINT]],
  );
}

/** `slope × unknown + offset` */
export interface LinearForm {
  readonly unknown?: Hidden;
  readonly slope: number;
  readonly offset: number;
}

/** The left side less the right, if that is linear in one hidden attribute and reads no other. */
export function differenceOf({ left, right }: Compare, scope: Scope): LinearForm | undefined {
  return add(linearForm(left, scope), scale(linearForm(right, scope), -1));
}

function linearForm(expression: Expression, scope: Scope): LinearForm | undefined {
  const known = scope.unlessBlind(() => integerOf(expression, scope));
  if (known !== undefined) return { slope: 0, offset: known };
  if (expression.kind === "unary" && expression.operator === "negate") {
    return scale(linearForm(expression.operand, scope), -1);
  }
  if (expression.kind !== "binary") {
    const datum = scope.unlessBlind(() => valueOf(expression, scope));
    return datum instanceof Hidden ? { unknown: datum, slope: 1, offset: 0 } : undefined;
  }
  const left = linearForm(expression.left, scope);
  const right = linearForm(expression.right, scope);
  switch (expression.operator) {
    case "+":
      return add(left, right);
    case "-":
      return add(left, scale(right, -1));
    case "*":
      if (left && !left.unknown) return scale(right, left.offset);
      return right && !right.unknown ? scale(left, right.offset) : undefined;
    default:
      return undefined;
  }
}

function scale(form: LinearForm | undefined, factor: number): LinearForm | undefined {
  return form && { ...form, slope: form.slope * factor, offset: form.offset * factor };
}

function add(a: LinearForm | undefined, b: LinearForm | undefined): LinearForm | undefined {
  if (!a || !b || (a.unknown && b.unknown && a.unknown !== b.unknown)) return undefined;
  return { unknown: a.unknown ?? b.unknown, slope: a.slope + b.slope, offset: a.offset + b.offset };
}
