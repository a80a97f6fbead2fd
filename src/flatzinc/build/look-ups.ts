/**
 * A flattener turns `cost[x, y]` into `i = n·x + y − n` and `cost[i]`. The equation passes on only
 * bounds, so the entry is looked up by `x` and `y` themselves, as a table.
 */
import { postTuples } from "../../../runtime/algorithms/function/look-up/tuples.js";
import { Variable, isArray, type Call } from "../problem.js";
import { Arguments } from "./arguments.js";
import { readComparison, type Comparison } from "./comparisons.js";
import { Sum, type Encoder } from "./encoder.js";
import type { Presolve } from "./presolve.js";
import { isWide } from "./ranges.js";
import type { Variables } from "./variables.js";

const LOOK_UP = "array_int_element";
/** With more combinations than this for each entry, the terms are no indices of the array. */
const MOST_COMBINATIONS = 2;

export class LookUps {
  /** For each class that is an index, the short equations in which its coefficient is ±1. */
  private readonly equations = new Map<number, Comparison[]>();

  constructor(
    private readonly presolve: Presolve,
    private readonly variables: Variables,
    private readonly encoder: Encoder,
  ) {
    for (const { name, args } of presolve.constraints)
      if (name === LOOK_UP && args[0] instanceof Variable)
        this.equations.set(presolve.classOf(args[0]), []);
    if (this.equations.size === 0) return;
    for (const { name, args } of presolve.constraints) {
      if (name !== "int_lin_eq" || !isArray(args[1]) || args[1].length > 3) continue;
      const equation = readComparison(name, args);
      const classes = equation?.variables.map((x) => presolve.classOf(x));
      if (!equation || new Set(classes).size < classes!.length) continue;
      if (classes!.some((root) => isWide(presolve.domains[root]))) continue;
      classes!.forEach((root, i) => {
        if (Math.abs(equation.coefficients[i]) === 1) this.equations.get(root)?.push(equation);
      });
    }
  }

  /** False, with nothing posted, for any other call. The equation must be posted as well. */
  post(call: Call): boolean {
    const [index, array] = call.args;
    if (call.name !== LOOK_UP || !(index instanceof Variable) || !isArray(array)) return false;
    if (!array.every((entry) => typeof entry === "number")) return false;
    const root = this.presolve.classOf(index);
    const position = this.equations
      .get(root)!
      .map((equation) => this.solveFor(root, equation))
      .find((sum) => fits(sum, array.length));
    if (!position) return false;
    const args = new Arguments(call, this.variables);
    args.next();
    const entries = args.array(args.integer) as number[];
    const result = args.integer();
    args.finish();
    this.encoder.primitive([...position.terms.keys(), result], (store, xs) =>
      postTuples(store, xs, rowsOf(position, entries)),
    );
    return true;
  }

  private solveFor(root: number, { coefficients, variables, rhs }: Comparison): Sum {
    const own = variables.findIndex((x) => this.presolve.classOf(x) === root);
    const sum = new Sum().add(coefficients[own], rhs);
    variables.forEach(
      (x, i) => i === own || this.variables.addTo(sum, -coefficients[own] * coefficients[i], x),
    );
    return sum;
  }
}

/** Whether the sum is like the position in an array of this length. */
function fits({ terms }: Sum, length: number): boolean {
  let combinations = 1;
  for (const [{ domain }, coefficient] of terms) {
    if (coefficient < 1 || coefficient > length) return false;
    combinations *= domain.size;
  }
  return terms.size > 0 && combinations <= MOST_COMBINATIONS * length;
}

/** The values of the terms and then their entry, one row after another. */
function rowsOf({ terms, constant }: Sum, entries: readonly number[]): number[] {
  const columns = Array.from(terms, ([x, stride]) => ({ values: x.domain.values(), stride }));
  const cells: number[] = [];
  const row: number[] = [];
  const extend = (column: number, position: number): void => {
    if (column === columns.length) {
      if (position >= 1 && position <= entries.length) cells.push(...row, entries[position - 1]);
      return;
    }
    const { values, stride } = columns[column];
    for (const value of values) {
      row[column] = value;
      extend(column + 1, position + stride * value);
    }
  };
  extend(0, constant);
  return cells;
}
