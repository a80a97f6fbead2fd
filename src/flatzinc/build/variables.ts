/** What stands in the model for each variable of the file. */
import { MAXINT, MININT, type SetVar, type Solution } from "../../../runtime/index.js";
import { IntSet } from "../int-set.js";
import { FlatZincError, type Problem, type Variable } from "../problem.js";
import type { Comparison } from "./comparisons.js";
import { Sum, type Encoder } from "./encoder.js";
import { atLeast, compare, holdsAt, not, type Fact, type Integer } from "./literals.js";
import type { Literal } from "./literals.js";
import type { Presolve, Truth } from "./presolve.js";
import { isWide, SOLVER_RANGE, type Ranges } from "./ranges.js";

/** A set, constant or not. */
export interface SetTerm {
  readonly possible: IntSet;
  readonly variable?: SetVar;
  has(element: number): Literal;
}

/** A `Sum` stands for a total that no variable could hold. */
type Term = number | Integer | Fact | Sum;

const LARGEST_UNIVERSE = 2 ** 20;

export class Variables {
  /** Those that were cut down to the solver's range, which may have lost solutions. */
  readonly clipped: Variable[] = [];
  private readonly terms: Term[];
  private readonly sets = new Map<Variable, SetTerm>();

  constructor(
    { variables }: Problem,
    private readonly presolve: Presolve,
    ranges: Ranges,
    private readonly encoder: Encoder,
  ) {
    const domains = [...presolve.domains];
    const feasible = ranges.narrow(domains);
    const totals = this.findTotals(ranges.comparisons, domains);
    this.terms = variables.map((variable) => {
      const { index, type } = variable;
      if (type === "set") this.sets.set(variable, this.makeSet(variable));
      if (type === "set" || presolve.classOf(variable) !== index) return 0;
      if (presolve.truths.has(index) || totals.has(index)) return 0;
      const isLost = !feasible && isWide(domains[index]);
      return this.makeInteger(variable, isLost ? IntSet.of([]) : domains[index]);
    });
    presolve.truths.forEach((truth, index) => {
      const literal = this.literalOf(truth);
      this.terms[index] = typeof literal === "boolean" ? Number(literal) : literal;
    });
    totals.forEach((equation, index) => this.makeTotal(index, equation));
  }

  literal(variable: Variable): Literal {
    const term = this.termOf(variable) as Exclude<Term, Sum>;
    return typeof term === "object" && "relation" in term ? term : atLeast(term, 1);
  }

  integer(variable: Variable): Integer | number {
    const term = this.termOf(variable);
    if (typeof term === "number" || "domain" in term) return term;
    if (!(term instanceof Sum)) return this.encoder.indicator(term);
    const root = this.presolve.classOf(variable);
    const x = (this.terms[root] = this.makeInteger(variable, this.presolve.domains[root]));
    this.encoder.linear(term.add(-1, x), "=")(true, true);
    return x;
  }

  set(variable: Variable): SetTerm {
    return this.sets.get(variable)!;
  }

  addTo(sum: Sum, coefficient: number, variable: Variable): Sum {
    const term = this.termOf(variable);
    if (typeof term === "number" || "domain" in term) return sum.add(coefficient, term);
    if (term instanceof Sum) {
      term.terms.forEach((weight, x) => sum.add(coefficient * weight, x));
      sum.add(coefficient, term.constant);
    } else this.encoder.addLiteral(sum, coefficient, term);
    return sum;
  }

  /** Of an integer or a Boolean. */
  value(variable: Variable, solution: Solution): number {
    const term = this.termOf(variable);
    if (typeof term === "number") return term;
    if ("domain" in term) return solution.value(term.variable);
    if (!(term instanceof Sum)) return Number(holdsAt(term, solution.value(term.x.variable)));
    let total = term.constant;
    term.terms.forEach((weight, x) => (total += weight * solution.value(x.variable)));
    return total;
  }

  private termOf(variable: Variable): Term {
    return this.terms[this.presolve.classOf(variable)];
  }

  private makeInteger(variable: Variable, domain: IntSet): Integer | number {
    const { name, at } = variable;
    if (!isWide(domain)) return this.encoder.integer(domain, name);
    const kept = domain.intersect(SOLVER_RANGE);
    if (kept.size === 0) {
      throw new FlatZincError(`${name} lies beyond ${MININT}..${MAXINT}, the solver's range`, at);
    }
    this.clipped.push(variable);
    return this.encoder.integer(kept, name);
  }

  private makeSet({ name, domain: possible, at }: Variable): SetTerm {
    if (isWide(possible) || possible.size > LARGEST_UNIVERSE) {
      const limit = `at most ${LARGEST_UNIVERSE} possible elements within ${MININT}..${MAXINT}`;
      throw new FlatZincError(`the set variable ${name} must have ${limit}`, at);
    }
    const elements = possible.values();
    const variable = this.encoder.model.setVar(elements, name);
    const members = new Map(
      variable.members.map((member, i) => [
        elements[i],
        atLeast({ variable: member, domain: IntSet.BOOLEAN }, 1),
      ]),
    );
    return { possible, variable, has: (element) => members.get(element) ?? false };
  }

  private literalOf({ coefficient, base, relation, rhs }: Truth): Literal {
    const term = this.terms[base] as Exclude<Term, Sum>;
    if (typeof term === "number" || "domain" in term)
      return compare(coefficient, term, relation, rhs);
    const [ifFalse, ifTrue] = [0, 1].map((value) => compare(coefficient, value, relation, rhs));
    return ifFalse === ifTrue ? ifTrue : ifTrue ? term : not(term);
  }

  /** The wide classes that an equation gives as a sum of narrow ones, such as a large objective. */
  private findTotals(equations: Comparison[], domains: IntSet[]): Map<number, Comparison> {
    const { presolve } = this;
    const totals = new Map<number, Comparison>();
    for (const equation of equations) {
      const wide = equation.variables.filter((x) => isWide(domains[presolve.classOf(x)]));
      if (equation.relation !== "=" || wide.length !== 1) continue;
      const root = presolve.classOf(wide[0]);
      const isUnit = Math.abs(equation.coefficients[equation.variables.indexOf(wide[0])]) === 1;
      if (isUnit && domains[root].ranges.length === 1 && !presolve.isBase[root])
        totals.set(root, equation);
    }
    return totals;
  }

  private makeTotal(root: number, { coefficients, variables, rhs }: Comparison): void {
    const own = variables.findIndex((x) => this.presolve.classOf(x) === root);
    const sum = new Sum().add(coefficients[own], rhs);
    variables.forEach(
      (x, i) => i === own || this.addTo(sum, -coefficients[own] * coefficients[i], x),
    );
    this.terms[root] = sum;
    const { min, max } = this.presolve.domains[root];
    for (const [sign, bound] of [
      [-1, min],
      [1, max],
    ]) {
      if (!Number.isSafeInteger(bound)) continue;
      const excess = this.addTo(new Sum().add(-sign, bound), sign, variables[own]);
      this.encoder.linear(excess, "<=")(true, true);
    }
  }
}
