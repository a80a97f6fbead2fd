/** Sums of multiples, with the numbers among them added up. */
import { literal, numberIn, type Expr } from "./nodes.js";

export type Multiple = readonly [factor: number, value: Expr | number];
export type Summand = readonly [factor: number, value: Expr];

/** The terms of a sum, however it is nested. */
export function summands(...multiples: readonly Multiple[]): {
  terms: Summand[];
  constant: number;
} {
  const terms: Summand[] = [];
  let constant = 0;
  const add = (factor: number, value: Expr | number): void => {
    if (factor === 0) return;
    if (typeof value === "number") constant += factor * value;
    else if (value.kind === "literal") constant += factor * Number(value.value);
    else if (value.kind !== "binary") terms.push([factor, value]);
    else if (value.operator === "+" || value.operator === "-") {
      add(factor, value.left);
      add(value.operator === "+" ? factor : -factor, value.right);
    } else {
      const times = value.operator === "*" ? numberIn(value.left) : undefined;
      if (times === undefined) terms.push([factor, value]);
      else add(factor * times, value.right);
    }
  };
  for (const [factor, value] of multiples) add(factor, value);
  return { terms, constant };
}

function withTerm(left: Expr, factor: number, right: Expr): Expr {
  return { kind: "binary", operator: factor < 0 ? "-" : "+", left, right };
}

function magnitude([factor, value]: Summand): Expr {
  const size = Math.abs(factor);
  return size === 1 ? value : { kind: "binary", operator: "*", left: literal(size), right: value };
}

export function sum(...multiples: readonly Multiple[]): Expr {
  const { terms, constant } = summands(...multiples);
  terms.sort(([a], [b]) => Number(a < 0) - Number(b < 0));
  const append = (total: Expr, term: Summand): Expr => withTerm(total, term[0], magnitude(term));
  // A leading constant spares the unary minus, whose −0 is no small integer to the engine.
  if (terms.length === 0 || terms[0][0] < 0) return terms.reduce(append, literal(constant));
  const total = terms.slice(1).reduce(append, magnitude(terms[0]));
  return constant === 0 ? total : withTerm(total, constant, literal(Math.abs(constant)));
}

export function plus(value: Expr, amount: number): Expr {
  return amount === 0 ? value : sum([1, value], [1, amount]);
}
