/**
 * A FlatZinc integer may be unbounded, or wider than a variable of the solver. These are bounds for
 * such variables that lose no solution, from the linear constraints and products on them.
 */
import { MAXINT, MININT } from "../../../runtime/index.js";
import { IntSet, type Range } from "../int-set.js";
import { Variable, type Value } from "../problem.js";
import { readComparison, type Comparison } from "./comparisons.js";
import type { Presolve } from "./presolve.js";

export const SOLVER_RANGE = IntSet.range(MININT, MAXINT);

/** Bounds may creep for ever round a circle of inequalities. */
const MOST_ROUNDS = 16;

export function isWide({ min, max }: IntSet): boolean {
  return min < MININT || max > MAXINT;
}

function times(a: number, b: number): number {
  return a === 0 || b === 0 ? 0 : a * b;
}

export class Ranges {
  /** The linear constraints on wide variables. */
  readonly comparisons: Comparison[] = [];
  private readonly products: (readonly Value[])[] = [];

  constructor(private readonly presolve: Presolve) {
    const wide = (x: Value): boolean =>
      x instanceof Variable && isWide(presolve.domains[presolve.classOf(x)]);
    if (!presolve.domains.some(isWide)) return;
    for (const { name, args } of presolve.constraints) {
      const comparison = readComparison(name, args);
      if (comparison?.variables.some(wide)) this.comparisons.push(comparison);
      else if (name === "int_times" && args.length === 3 && wide(args[2])) this.products.push(args);
    }
  }

  /** Narrows the wide ones of these domains, one for each class. False if none can hold a value. */
  narrow(domains: IntSet[]): boolean {
    const { presolve } = this;
    let changed = true;
    let feasible = true;
    const boundsOf = (x: Value): Range => {
      if (typeof x === "number") return [x, x];
      const { min, max } = x instanceof Variable ? domains[presolve.classOf(x)] : IntSet.ALL;
      return [min, max];
    };
    const keep = (x: Variable, low: number, high: number): void => {
      const root = presolve.classOf(x);
      const domain = domains[root];
      if (!isWide(presolve.domains[root]) || !(low > domain.min || high < domain.max)) return;
      domains[root] = domain.intersect(IntSet.range(low, high));
      feasible &&= domains[root].size > 0;
      changed = true;
    };
    for (let round = 0; changed && feasible && round < MOST_ROUNDS; round++) {
      changed = false;
      for (const comparison of this.comparisons) {
        if (feasible && comparison.relation !== "!=") narrowSum(comparison, 1, boundsOf, keep);
        if (feasible && comparison.relation === "=") narrowSum(comparison, -1, boundsOf, keep);
      }
      for (const [x, y, z] of this.products) {
        const corners = boundsOf(x).flatMap((a) => boundsOf(y).map((b) => times(a, b)));
        if (feasible) keep(z as Variable, Math.min(...corners), Math.max(...corners));
      }
    }
    return feasible;
  }
}

/** Narrows each term of `sign · sum ≤ sign · rhs` by the least values of the others. */
function narrowSum(
  { coefficients, variables, rhs }: Comparison,
  sign: number,
  boundsOf: (x: Variable) => Range,
  keep: (x: Variable, low: number, high: number) => void,
): void {
  const least = variables.map((x, i) => {
    const coefficient = sign * coefficients[i];
    return times(coefficient, boundsOf(x)[coefficient > 0 ? 0 : 1]);
  });
  const finite = least.filter(Number.isFinite);
  const open = least.length - finite.length;
  const magnitude = finite.reduce((total, term) => total + Math.abs(term), Math.abs(rhs));
  if (open > 1 || !Number.isSafeInteger(magnitude)) return;
  const slack = finite.reduce((rest, term) => rest - term, sign * rhs);
  variables.forEach((x, i) => {
    const coefficient = sign * coefficients[i];
    if (coefficient === 0 || (open === 1 && Number.isFinite(least[i]))) return;
    const bound = (open === 1 ? slack : slack + least[i]) / coefficient;
    if (coefficient > 0) keep(x, -Infinity, Math.floor(bound) + 0);
    else keep(x, Math.ceil(bound) + 0, Infinity);
  });
}
