/** Posts clauses and conditional sums to a model. Every built-in predicate is made of these. */
import { Constraint, LimitError, Model, linear, or, type IntInput } from "../../../runtime/index.js";
import type { Var } from "../../../runtime/kernel/constants.js";
import type { Store } from "../../../runtime/kernel/store.js";
import { IntSet } from "../int-set.js";
import type { Relation } from "./comparisons.js";
import { atLeast, compare, holdsAt, not, type Fact, type Integer } from "./literals.js";
import type { Literal } from "./literals.js";

/** Posts that if `condition` is true, the truth of some statement is `holds`. */
export type Formula = (condition: Literal, holds: boolean) => void;

function exact(integer: number): number {
  if (Number.isSafeInteger(integer)) return integer;
  throw new LimitError("the sum could pass 2^53, the limit of exact arithmetic");
}

/** `Σ coefficient · variable + constant`. */
export class Sum {
  readonly terms = new Map<Integer, number>();
  constant = 0;

  add(coefficient: number, x: Integer | number): this {
    if (typeof x === "number") this.constant = exact(this.constant + exact(coefficient * x));
    else {
      const merged = exact(coefficient + (this.terms.get(x) ?? 0));
      if (merged === 0) this.terms.delete(x);
      else this.terms.set(x, merged);
    }
    return this;
  }
}

/** A domain with more values than this is made from its bounds and then has its gaps removed. */
const MOST_LISTED_VALUES = 4096;

export function inputOf(x: Integer | number): IntInput {
  return typeof x === "number" ? x : x.variable;
}

function constraintOf({ x: { variable }, relation, value }: Fact): Constraint {
  if (relation === "<=") return variable.le(value);
  if (relation === ">=") return variable.ge(value);
  return relation === "=" ? variable.eq(value) : variable.ne(value);
}

export class Encoder {
  readonly model = new Model();
  /** The variables that facts have been given, to stand in sums and calls. */
  private readonly indicators = new Map<Integer, Map<string, Integer>>();

  /** The domain must lie within the range of variables. */
  integer(domain: IntSet, name?: string): Integer | number {
    const { ranges, min, max } = domain;
    if (ranges.length === 0) this.clause([]);
    if (min >= max) return min === max ? min : 0;
    if (ranges.length > 1 && domain.size <= MOST_LISTED_VALUES)
      return { variable: this.model.intVar(domain.values(), name), domain };
    const x = { variable: this.model.intVar(min, max, name), domain };
    if (ranges.length === 1) return x;
    this.primitive("domain", [x], (store, [variable]) =>
      domain.complement().ranges.every(([low, high]) => store.removeRange(variable, low, high)),
    );
    return x;
  }

  clause(literals: readonly Literal[]): void {
    if (literals.includes(true)) return;
    const facts = literals.filter((literal) => typeof literal !== "boolean");
    this.model.post(facts.length === 1 ? constraintOf(facts[0]) : or(facts.map(constraintOf)));
  }

  /** `sum (relation) 0`. */
  linear({ terms, constant }: Sum, relation: Relation): Formula {
    if (terms.size <= 1) {
      const [[x, coefficient] = [0, 0]] = terms;
      return this.literal(compare(coefficient, x, relation, -constant));
    }
    return (condition, holds) => {
      if (condition === false) return;
      const opposite = relation === "<=" ? ">" : relation === "=" ? "!=" : "=";
      const variables = Array.from(terms.keys(), inputOf);
      const sum = linear([...terms.values()], variables, holds ? relation : opposite, -constant);
      this.model.post(condition === true ? sum : or(constraintOf(not(condition) as Fact), sum));
    };
  }

  literal(literal: Literal): Formula {
    return (condition, holds) => this.clause([not(condition), holds ? literal : not(literal)]);
  }

  /** Posts a propagator of the runtime on these variables as they are, with no result between. */
  primitive(
    name: string,
    operands: readonly (Integer | number)[],
    post: (store: Store, xs: Var[]) => boolean | void,
  ): void {
    const bind: Constraint["bind"] = (scope) => {
      const xs = operands.map((x) => scope.variable(inputOf(x)));
      return {
        post: () => post(scope.store, xs) ?? true,
        check: () => scope.place.fail("it cannot be reified"),
      };
    };
    this.model.post(new Constraint(name, bind, () => name));
  }

  reify(literal: Literal, formula: Formula): void {
    formula(literal, true);
    formula(not(literal), false);
  }

  /** A new Boolean that is true exactly if the formula is. */
  truth(formula: Formula): Literal {
    const literal = atLeast(this.integer(IntSet.BOOLEAN), 1);
    this.reify(literal, formula);
    return literal;
  }

  /** The literal as 0 or 1. */
  indicator(literal: Literal): Integer | number {
    if (typeof literal === "boolean") return Number(literal);
    const { x, relation, value } = literal;
    if (x.domain.min === 0 && x.domain.max === 1 && holdsAt(literal, 1)) return x;
    const known = this.indicators.get(x) ?? new Map<string, Integer>();
    let indicator = known.get(relation + value);
    if (!indicator) {
      indicator = (this.truth(this.literal(literal)) as Fact).x;
      this.indicators.set(x, known.set(relation + value, indicator));
    }
    return indicator;
  }

  /** Adds `coefficient` to the sum where the literal is true. */
  addLiteral(sum: Sum, coefficient: number, literal: Literal): void {
    if (typeof literal === "boolean") sum.add(coefficient, Number(literal));
    else if (literal.x.domain.max - literal.x.domain.min === 1) {
      const { min, max } = literal.x.domain;
      if (holdsAt(literal, max)) sum.add(coefficient, literal.x).add(-coefficient, min);
      else sum.add(-coefficient, literal.x).add(coefficient, max);
    } else if (literal.relation === "=" || literal.relation === ">=")
      sum.add(coefficient, this.indicator(literal));
    else sum.add(coefficient, 1).add(-coefficient, this.indicator(not(literal)));
  }
}
