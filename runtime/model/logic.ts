/** Connectives, as clauses on the facts that stand for their operands. */
import { isOne, makeTrue, postClause, postEquivalence } from "../arithmetic/clause.js";
import { deferContested } from "../arithmetic/disjunction.js";
import { Constraint, printList } from "../constraint/constraint.js";
import { allLiteral, anyLiteral, bindInside, truthOf } from "../constraint/literals.js";
import { Place } from "../constraint/place.js";
import { reified } from "../constraint/reification.js";
import type { Bound, Scope } from "../constraint/scope.js";
import { EQUALS, fact, negation, type Fact } from "../kernel/facts.js";
import { Derived, readOperand, type Expression, type IntInput } from "./expression.js";
import { readCondition, type Condition } from "./int-var.js";

/** 1 if the constraint holds and 0 if not, for use in sums. */
export function truth(condition: Condition): Expression {
  const constraint = readCondition(condition, new Place("truth"));
  return new Derived(
    (scope) => truthOf(scope.space, bindInside(constraint, scope, reified).literal),
    () => `truth(${constraint})`,
  );
}

type Combine = (scope: Scope, facts: Fact[], operands: Bound[]) => Bound;

function connective(name: string, conditions: readonly Condition[], combine: Combine): Constraint {
  const operands = conditions.map((condition) => readCondition(condition, new Place(name)));
  const bind = (scope: Scope): Bound => {
    const inside = operands.map((operand) => bindInside(operand, scope, reified));
    return combine(
      scope,
      inside.map(({ literal }) => literal),
      inside.map(({ bound }) => bound),
    );
  };
  const describe = (): string => `${name}(${printList(operands.length, (i) => `${operands[i]}`)})`;
  return new Constraint(name, bind, describe);
}

function all({ store, space }: Scope, facts: Fact[]): Bound {
  return {
    post: () => facts.every((it) => makeTrue(store, it)),
    literal: () => allLiteral(space, facts),
  };
}

function any({ store, space }: Scope, facts: Fact[], operands: Bound[]): Bound {
  const comparisons = operands.flatMap(({ linear }) =>
    linear && linear.variables.length > 1 ? [linear] : [],
  );
  if (comparisons.length > 1) store.advise((advisor) => deferContested(advisor, comparisons));
  return { post: () => postClause(store, facts), literal: () => anyLiteral(space, facts) };
}

function same({ store, space }: Scope, [left, right]: Fact[]): Bound {
  return {
    post() {
      postEquivalence(store, left, right);
      return true;
    },
    literal: () =>
      allLiteral(space, [
        anyLiteral(space, [negation(left), right]),
        anyLiteral(space, [left, negation(right)]),
      ]),
  };
}

/** `bool` is 1 if the constraint holds and 0 if not. */
export function reify(bool: IntInput, condition: Condition): Constraint {
  const flag = readOperand(bool, new Place("reify", "bool"));
  const constraint = readCondition(condition, new Place("reify"));
  const bind = (scope: Scope): Bound => {
    const { store, space } = scope;
    const { literal } = bindInside(constraint, scope, reified);
    const x = scope.variable(flag);
    const matches = (value: number): Fact =>
      allLiteral(space, [fact(x, EQUALS, value), value === 1 ? literal : negation(literal)]);
    return {
      post: () => store.setRange(x, 0, 1) && same(scope, [isOne(x), literal]).post(),
      literal: () => anyLiteral(space, [matches(0), matches(1)]),
    };
  };
  return new Constraint("reify", bind, () => `reify(${flag}, ${constraint})`);
}

export function not(constraint: Condition): Constraint {
  return connective("not", [constraint], (scope, facts) => all(scope, facts.map(negation)));
}

/** All hold. Takes constraints, or arrays of them. */
export function and(...constraints: (Condition | readonly Condition[])[]): Constraint {
  return connective("and", constraints.flat(), all);
}

/** At least one holds. Takes constraints, or arrays of them. */
export function or(...constraints: (Condition | readonly Condition[])[]): Constraint {
  return connective("or", constraints.flat(), any);
}

export function xor(left: Condition, right: Condition): Constraint {
  return connective("xor", [left, right], (scope, [a, b]) => same(scope, [a, negation(b)]));
}

export function implies(condition: Condition, consequence: Condition): Constraint {
  return connective("implies", [condition, consequence], (scope, [a, b]) =>
    any(scope, [negation(a), b], []),
  );
}

export function iff(left: Condition, right: Condition): Constraint {
  return connective("iff", [left, right], same);
}
