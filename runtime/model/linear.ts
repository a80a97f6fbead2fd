import { Constraint } from "../constraint/constraint.js";
import { Place } from "../constraint/place.js";
import { Sum, compare, readTerm } from "./expression.js";
import type { Comparison, Expression, IntInput } from "./expression.js";
import { IntVar } from "./int-var.js";

const SPELLINGS = {
  "=": "=",
  "=:=": "=",
  "#=": "=",
  "!=": "!=",
  "=\\=": "!=",
  "#\\=": "!=",
  "<": "<",
  "#<": "<",
  "<=": "<=",
  "=<": "<=",
  "#=<": "<=",
  ">": ">",
  "#>": ">",
  ">=": ">=",
  "#>=": ">=",
} as const satisfies Record<string, Comparison>;

/** A comparison, as JavaScript or Prolog spells it. */
export type ComparisonInput = keyof typeof SPELLINGS;

function readSum(callee: string, vars: unknown, coefficients: unknown): Sum {
  const varsPlace = new Place(callee, "vars");
  const operands = varsPlace.each(vars, (operand) => readTerm(operand, varsPlace));
  const place = new Place(callee, "coefficients");
  const weights = place.each(coefficients, (value) => place.exact(value));
  if (weights.length !== operands.length) {
    place.fail(`expected ${operands.length}, one for each of vars, got ${weights.length}`);
  }
  return new Sum(weights, operands);
}

/** The sum of `vars`, each times its coefficient if those are given. */
export function sum(vars: readonly IntInput[], coefficients?: readonly number[]): Expression {
  return readSum("sum", vars, coefficients ?? Array(vars?.length).fill(1));
}

/** `coefficients[0] * vars[0] + coefficients[1] * vars[1] + … op rhs`. */
export function linear(
  coefficients: readonly number[],
  vars: readonly IntInput[],
  op: ComparisonInput,
  rhs: IntInput,
): Constraint {
  const left = readSum("linear", vars, coefficients);
  new Place("linear", "op").oneOf(op, Object.keys(SPELLINGS));
  const right = readTerm(rhs, new Place("linear", "rhs"));
  const comparison = compare(left, SPELLINGS[op], right, "linear");
  return new Constraint(
    "linear",
    (scope) => {
      // The sum forgets positions, so a variable of another model is looked for first.
      const { place, space } = scope;
      const resolve = (x: unknown): unknown => x instanceof IntVar && space.resolve(x, place);
      place.path[0] = "vars";
      place.each(left.operands, resolve);
      place.path[0] = "rhs";
      resolve(right);
      place.path.pop();
      return comparison.bind(scope);
    },
    () => `${comparison}`,
  );
}
