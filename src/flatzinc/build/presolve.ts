/**
 * Finds the variables that the solver need not make. A flattener names every subexpression, and
 * most of these names stand for another variable, or for a fact about one such as `x = 3`.
 */
import { IntSet } from "../int-set.js";
import { Variable, type Call, type Problem, type Value } from "../problem.js";
import { readComparison, type Relation } from "./comparisons.js";

/** The variable is 1 exactly if `coefficient · base (relation) rhs`. */
export interface Truth {
  readonly coefficient: number;
  readonly base: number;
  readonly relation: Relation;
  readonly rhs: number;
}

const EQUALITIES = new Map([
  ["int_eq", ["int", "int"]],
  ["bool_eq", ["bool", "bool"]],
  ["bool2int", ["bool", "int"]],
]);

function isA(type: string, value: Value): value is Variable {
  return value instanceof Variable && value.type === type;
}

/** Equal variables form a class, which goes by the index of its first member. */
export class Presolve {
  /** Of each class. */
  readonly domains: IntSet[];
  /** The classes that are truth values. Any base among them was entered earlier. */
  readonly truths = new Map<number, Truth>();
  /** The constraints that neither of those expresses. A malformed one is among them. */
  readonly constraints: readonly Call[];
  /** 1 for each class that a truth value speaks of. */
  readonly isBase: Uint8Array;
  private readonly parents: Int32Array;

  constructor({ variables, constraints }: Problem) {
    this.domains = variables.map(({ domain }) => domain);
    this.parents = Int32Array.from(variables, ({ index }) => index);
    this.isBase = new Uint8Array(variables.length);
    this.constraints = constraints
      .filter((call) => !this.merge(call))
      .filter((call) => !this.define(call));
  }

  classOf({ index }: Variable): number {
    const { parents } = this;
    let at = index;
    while (parents[at] !== at) at = parents[at] = parents[parents[at]];
    return at;
  }

  private restrict(root: number, values: IntSet): true {
    this.domains[root] = this.domains[root].intersect(values);
    return true;
  }

  private merge({ name, args }: Call): boolean {
    if (args.length !== 2) return false;
    const [x, y] = args;
    if (name === "set_in")
      return isA("int", x) && y instanceof IntSet && this.restrict(this.classOf(x), y);
    const types = EQUALITIES.get(name);
    if (!types || !isA(types[0], x)) return false;
    if (typeof y === (types[1] === "int" ? "number" : "boolean"))
      return this.restrict(this.classOf(x), IntSet.range(Number(y), Number(y)));
    if (!isA(types[1], y)) return false;
    const [a, b] = [this.classOf(x), this.classOf(y)];
    this.parents[Math.max(a, b)] = Math.min(a, b);
    return this.restrict(Math.min(a, b), this.domains[Math.max(a, b)]);
  }

  private define({ name, args }: Call): boolean {
    const result = args[args.length - 1];
    if (!isA("bool", result)) return false;
    if (name === "bool_not" && args.length === 2 && isA("bool", args[0])) {
      const negation = (x: Variable, y: Variable): boolean =>
        this.enter(x, { coefficient: 1, base: this.classOf(y), relation: "=", rhs: 0 });
      return negation(result, args[0]) || negation(args[0], result);
    }
    const comparison =
      name.endsWith("_reif") && readComparison(name.slice(0, -5), args.slice(0, -1));
    if (!comparison || comparison.variables.length !== 1) return false;
    const { coefficients, variables, relation, rhs } = comparison;
    const base = this.classOf(variables[0]);
    return this.enter(result, { coefficient: coefficients[0], base, relation, rhs });
  }

  private enter(variable: Variable, truth: Truth): boolean {
    const root = this.classOf(variable);
    if (this.truths.has(root) || this.isBase[root] || truth.base === root) return false;
    if (this.domains[root].size !== 2) return false;
    this.isBase[truth.base] = 1;
    this.truths.set(root, truth);
    return true;
  }
}
