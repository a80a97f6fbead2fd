/** The normal form of a comparison: `=`, `!=` or `<=`, with sorted terms and no common factor. */
import type { Compare, Comparison, Condition } from "../check/definition.js";
import { compare, FALSE, TRUE } from "./build.js";
import { differenceOf, fromLinear, linearise, scale, upToSign, type Linear } from "./linear.js";
import { keyOf } from "./terms.js";

export const OPPOSITE: Record<Comparison, Comparison> = {
  "=": "!=",
  "!=": "=",
  "<": ">=",
  "<=": ">",
  ">": "<=",
  ">=": "<",
};

export const MIRRORED: Record<Comparison, Comparison> = {
  "=": "=",
  "!=": "!=",
  "<": ">",
  "<=": ">=",
  ">": "<",
  ">=": "<=",
};

type NormalOperator = "=" | "!=" | "<=";

function gcd(a: number, b: number): number {
  return b === 0 ? Math.abs(a) : gcd(b, a % b);
}

function truth(value: boolean): Condition {
  return value ? TRUE : FALSE;
}

function shifted(linear: Linear, by: number): Linear {
  return { ...linear, constant: linear.constant + by };
}

/** `abs(E) = 0` and its kin say no more than `E = 0` or `E != 0`. */
function withoutAbs({ terms, constant }: Linear, operator: NormalOperator): Condition | undefined {
  const [{ factor, atom }] = terms;
  if (terms.length > 1 || atom.kind !== "unary" || atom.operator !== "abs") return undefined;
  const inner = linearise(atom.operand);
  if (constant === 0 && factor === 1) return againstZero(inner, operator === "!=" ? "!=" : "=");
  return constant === 1 && factor === -1 && operator === "<="
    ? againstZero(inner, "!=")
    : undefined;
}

/** The normal form of `linear OPERATOR 0`. */
export function againstZero(linear: Linear, operator: Comparison): Condition {
  if (operator === ">" || operator === ">=")
    return againstZero(scale(linear, -1), MIRRORED[operator]);
  if (operator === "<") return againstZero(shifted(linear, 1), "<=");
  if (linear.terms.length === 0) {
    if (operator === "<=") return truth(linear.constant <= 0);
    return truth((linear.constant === 0) === (operator === "="));
  }
  const signed = operator === "<=" ? linear : upToSign(linear);
  const divisor = signed.terms.reduce((common, term) => gcd(common, term.factor), 0);
  if (operator !== "<=" && signed.constant % divisor !== 0) return truth(operator === "!=");
  const terms = signed.terms.map(({ factor, atom }) => ({ factor: factor / divisor, atom }));
  const constant = Math.ceil(signed.constant / divisor) + 0;
  const left = { terms: terms.filter((term) => term.factor > 0), constant: 0 };
  const right = scale({ terms: terms.filter((term) => term.factor < 0), constant }, -1);
  return (
    withoutAbs({ terms, constant }, operator) ??
    compare(fromLinear(left), operator, fromLinear(right))
  );
}

/** What a normal comparison allows of its terms, taken with a positive first factor. */
interface Allowed {
  readonly sum: Linear;
  readonly min: number;
  readonly max: number;
  readonly except?: number;
}

function allowedBy(comparison: Compare): Allowed {
  const { terms, constant } = differenceOf(comparison);
  const sum = upToSign({ terms, constant: 0 });
  const sign = Math.sign(terms[0].factor);
  const at = -sign * constant;
  if (comparison.operator === "=") return { sum, min: at, max: at };
  if (comparison.operator === "!=") return { sum, min: -Infinity, max: Infinity, except: at };
  return sign > 0 ? { sum, min: -Infinity, max: at } : { sum, min: at, max: Infinity };
}

function intersect(group: readonly Allowed[]): Condition[] {
  const holes = group.flatMap(({ except }) => (except === undefined ? [] : [except]));
  let min = Math.max(...group.map((allowed) => allowed.min));
  let max = Math.min(...group.map((allowed) => allowed.max));
  while (holes.includes(min)) min++;
  while (holes.includes(max)) max--;
  const says = (operator: Comparison, value: number): Condition[] =>
    Number.isFinite(value) ? [againstZero(shifted(group[0].sum, -value), operator)] : [];
  if (min >= max) return min > max ? [FALSE] : says("=", min);
  const inside = holes.filter((hole) => hole > min && hole < max);
  return [...says(">=", min), ...says("<=", max), ...inside.flatMap((hole) => says("!=", hole))];
}

/** Joins normal conjuncts that bound one sum, as `X =< Y` and `X >= Y` make `X = Y`. */
export function mergeBounds(conjuncts: readonly Condition[]): Condition[] {
  const groups = new Map<string | Condition, Allowed[]>();
  for (const conjunct of conjuncts) {
    if (conjunct.kind !== "compare" || typeof conjunct.operator !== "string")
      groups.set(conjunct, []);
    else {
      const allowed = allowedBy(conjunct);
      const key = keyOf(fromLinear(allowed.sum));
      groups.set(key, [...(groups.get(key) ?? []), allowed]);
    }
  }
  return [...groups].flatMap(([key, group]) =>
    typeof key === "string" ? intersect(group) : [key],
  );
}
