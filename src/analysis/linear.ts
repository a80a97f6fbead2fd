/** Expressions as sums of atoms, which makes different spellings of one expression comparable. */
import type { Compare, Expression } from "../check/definition.js";
import { binary, integer } from "./build.js";
import { keyOf, mentions, renameItem, rewrite, sameTerm } from "./terms.js";
import { unfoldExpression } from "./unfold.js";

export interface LinearTerm {
  readonly factor: number;
  /** Anything but a sum or a multiple, in canonical form. */
  readonly atom: Expression;
}

export interface Linear {
  /** In a fixed order, with no factor 0. */
  readonly terms: readonly LinearTerm[];
  readonly constant: number;
}

export function scale({ terms, constant }: Linear, by: number): Linear {
  if (by === 0) return { terms: [], constant: 0 };
  return {
    terms: terms.map(({ factor, atom }) => ({ factor: factor * by, atom })),
    constant: constant * by + 0,
  };
}

export function add(a: Linear, b: Linear): Linear {
  const byAtom = new Map<string, LinearTerm>();
  for (const { factor, atom } of [...a.terms, ...b.terms]) {
    byAtom.set(keyOf(atom), { atom, factor: factor + (byAtom.get(keyOf(atom))?.factor ?? 0) });
  }
  const terms = [...byAtom].sort(([x], [y]) => (x < y ? -1 : 1)).map(([, term]) => term);
  return { terms: terms.filter((term) => term.factor !== 0), constant: a.constant + b.constant };
}

function single(atom: Expression): Linear {
  return { terms: [{ factor: 1, atom }], constant: 0 };
}

/** The form or its negation, whichever starts with a positive factor. */
export function upToSign(linear: Linear): Linear {
  return (linear.terms[0]?.factor ?? linear.constant) < 0 ? scale(linear, -1) : linear;
}

function lineariseBinary(expression: Expression & { kind: "binary" }): Linear {
  const { operator } = expression;
  const [left, right] = [linearise(expression.left), linearise(expression.right)];
  if (operator === "+") return add(left, right);
  if (operator === "-") return add(left, scale(right, -1));
  if (operator === "*" && left.terms.length === 0) return scale(right, left.constant);
  if (operator === "*" && right.terms.length === 0) return scale(left, right.constant);
  const [a, b] = [fromLinear(left), fromLinear(right)];
  const commutes = operator === "*" || operator === "min" || operator === "max";
  return single(commutes && keyOf(b) < keyOf(a) ? binary(b, operator, a) : binary(a, operator, b));
}

function constantIn(expression: Expression): number | undefined {
  const { terms, constant } = linearise(expression);
  return terms.length === 0 ? constant : undefined;
}

export function linearise(expression: Expression): Linear {
  const unfolded = unfoldExpression(expression, constantIn);
  if (unfolded) return linearise(unfolded);
  switch (expression.kind) {
    case "integer":
      return { terms: [], constant: expression.value };
    case "binary":
      return lineariseBinary(expression);
    case "unary": {
      const operand = linearise(expression.operand);
      if (expression.operator === "negate") return scale(operand, -1);
      const inner = expression.operator === "abs" ? upToSign(operand) : operand;
      return single({ ...expression, operand: fromLinear(inner) });
    }
    case "conditional": {
      const [whenTrue, whenFalse] = [
        canonical(expression.whenTrue),
        canonical(expression.whenFalse),
      ];
      if (sameTerm(whenTrue, whenFalse)) return linearise(whenTrue);
      // Terms that cancel in the condition could still make it false by being undefined.
      return single({ ...expression, whenTrue, whenFalse });
    }
    default:
      return single(
        rewrite(expression, (term) => {
          // Spelt anew, a derived collection would be built a second time.
          if (term.kind === "comprehension" && term.name) return term;
          return term.kind === "binary" || term.kind === "unary" || term.kind === "conditional"
            ? canonical(term)
            : undefined;
        }),
      );
  }
}

export function fromLinear({ terms, constant }: Linear): Expression {
  const parts = terms.map(({ factor, atom }) => ({
    negative: factor < 0,
    value: Math.abs(factor) === 1 ? atom : binary(integer(Math.abs(factor)), "*", atom),
  }));
  if (parts.length === 0) return integer(constant);
  if (constant !== 0) parts.push({ negative: constant < 0, value: integer(Math.abs(constant)) });
  const [first, ...rest] = parts.toSorted((a, b) => Number(a.negative) - Number(b.negative));
  return rest.reduce<Expression>(
    (sum, { negative, value }) => binary(sum, negative ? "-" : "+", value),
    first.negative ? { kind: "unary", operator: "negate", operand: first.value } : first.value,
  );
}

export function canonical(expression: Expression): Expression {
  return fromLinear(linearise(expression));
}

export function sameValue(a: Expression, b: Expression): boolean {
  return sameTerm(canonical(a), canonical(b));
}

/** Whether `a`, which speaks of the item `itemA`, is what `b` says of `itemB`. */
export function sameOfEach(a: Expression, itemA: string, b: Expression, itemB: string): boolean {
  return sameValue(a, renameItem(b, itemB, itemA));
}

/** The left side less the right. */
export function differenceOf({ left, right }: Compare): Linear {
  return add(linearise(left), scale(linearise(right), -1));
}

/** The terms whose atoms pass the test, and the rest, which keeps the constant. */
export function partition(linear: Linear, test: (atom: Expression) => boolean): [Linear, Linear] {
  return [
    { terms: linear.terms.filter((term) => test(term.atom)), constant: 0 },
    { terms: linear.terms.filter((term) => !test(term.atom)), constant: linear.constant },
  ];
}

/**
 * Rearranges a comparison as `first OPERATOR second`, with its own operator, where `first` has the
 * terms that mention the item `first`, and `second` all others. Undefined if a term mentions both.
 * An equality or disequality is scaled so that `first` starts with a positive factor.
 */
export function separate(
  comparison: Compare,
  first: string,
  second: string,
): { first: Expression; second: Expression } | undefined {
  const [own, rest] = partition(differenceOf(comparison), (atom) => mentions(atom, first));
  if (own.terms.some(({ atom }) => mentions(atom, second))) return undefined;
  const symmetric = comparison.operator === "=" || comparison.operator === "!=";
  const sign = symmetric && own.terms[0]?.factor < 0 ? -1 : 1;
  return { first: fromLinear(scale(own, sign)), second: fromLinear(scale(rest, -sign)) };
}
