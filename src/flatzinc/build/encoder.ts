/** Posts clauses and conditional sums to a model. Every built-in predicate is made of these. */
import { postClause } from "../../../runtime/arithmetic/clause.js";
import { postConditional } from "../../../runtime/arithmetic/conditional.js";
import { Linear } from "../../../runtime/arithmetic/linear.js";
import { postLinear } from "../../../runtime/arithmetic/post.js";
import { Terms } from "../../../runtime/arithmetic/terms.js";
import type { Scope } from "../../../runtime/constraint/scope.js";
import { Constraint, LimitError, Model, type IntInput } from "../../../runtime/index.js";
import type { Var } from "../../../runtime/kernel/constants.js";
import * as facts from "../../../runtime/kernel/facts.js";
import type { Store } from "../../../runtime/kernel/store.js";
import { IntSet } from "../int-set.js";
import type { Relation } from "./comparisons.js";
import { Disjunctions } from "./disjunctions.js";
import { atLeast, compare, holdsAt, not, type Fact, type Integer } from "./literals.js";
import type { Literal } from "./literals.js";

/** Posts that if `condition` is true, the truth of some statement is `holds`. */
export interface Formula {
  (condition: Literal, holds: boolean): void;
  /** Posts both directions at once, where that is cheaper. */
  readonly equate?: (fact: Fact) => void;
}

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

const KINDS = { ">=": facts.AT_LEAST, "<=": facts.AT_MOST, "=": facts.EQUALS, "!=": facts.DIFFERS };

function factIn(scope: Scope, { x, relation, value }: Fact): facts.Fact {
  return facts.fact(scope.variable(x.variable), KINDS[relation], value);
}

/** `sum (relation) 0`, or its negation. */
function linearIn(scope: Scope, sum: Sum, relation: Relation, holds: boolean): Linear {
  const sign = holds || relation !== "<=" ? 1 : -1;
  const terms = new Terms(scope.store, "a sum").addConstant(
    sign * sum.constant + (sign < 0 ? 1 : 0),
  );
  sum.terms.forEach((coefficient, x) => terms.add(sign * coefficient, scope.variable(x.variable)));
  return new Linear(terms, holds || relation === "<=" ? relation : relation === "=" ? "!=" : "=");
}

export class Encoder {
  readonly model = new Model();
  private readonly disjunctions = new Disjunctions();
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
    this.primitive([x], (store, [variable]) =>
      domain.complement().ranges.every(([low, high]) => store.removeRange(variable, low, high)),
    );
    return x;
  }

  clause(literals: readonly Literal[]): void {
    if (literals.includes(true)) return;
    const open = literals.filter((literal) => typeof literal !== "boolean");
    this.post((scope) => {
      const clause = open.map((fact) => factIn(scope, fact));
      this.disjunctions.addClause(clause);
      return postClause(scope.store, clause);
    });
  }

  /** `sum (relation) 0`. */
  linear(sum: Sum, relation: Relation): Formula {
    if (sum.terms.size <= 1) {
      const [[x, coefficient] = [0, 0]] = sum.terms;
      return this.literal(compare(coefficient, x, relation, -sum.constant));
    }
    const postIf = (condition: Fact, holds: boolean, exactly: boolean): void =>
      this.post((scope) => {
        const [linear, fact] = [linearIn(scope, sum, relation, holds), factIn(scope, condition)];
        this.disjunctions.addBranch(fact, linear);
        postConditional(linear, fact, exactly);
      });
    const formula = (condition: Literal, holds: boolean): void => {
      if (typeof condition !== "boolean") postIf(condition, holds, false);
      else if (condition)
        this.post((scope) => postLinear(linearIn(scope, sum, relation, holds), true));
    };
    return Object.assign(formula, { equate: (fact: Fact) => postIf(fact, true, true) });
  }

  literal(literal: Literal): Formula {
    return (condition, holds) => this.clause([not(condition), holds ? literal : not(literal)]);
  }

  /** Posts a propagator of the runtime on these variables as they are, with no result between. */
  primitive(
    operands: readonly (Integer | number)[],
    post: (store: Store, xs: Var[]) => boolean | void,
  ): void {
    this.post((scope) =>
      post(
        scope.store,
        operands.map((x) => scope.variable(inputOf(x))),
      ),
    );
  }

  reify(literal: Literal, formula: Formula): void {
    if (formula.equate && typeof literal !== "boolean") return formula.equate(literal);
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

  /** Tells the search what only the constraints together show. */
  finish(): void {
    this.post(({ space }) => this.disjunctions.offer(space));
  }

  private post(post: (scope: Scope) => boolean | void): void {
    const bind: Constraint["bind"] = (scope) => ({
      post: () => post(scope) ?? true,
      literal: () => scope.place.fail("it cannot be reified"),
    });
    this.model.post(new Constraint("FlatZinc", bind, String));
  }
}
