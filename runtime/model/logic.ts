/** Connectives, as clauses on the facts that stand for their operands. */
import { isOne, makeTrue, postClause, postEquivalence } from "../arithmetic/clause.js";
import { deferContested } from "../arithmetic/disjunction.js";
import { Constraint, printList, readConstraint } from "../constraint/constraint.js";
import { allLiteral, anyLiteral, bindInside, truthOf } from "../constraint/literals.js";
import { Place } from "../constraint/place.js";
import type { Bound, Scope } from "../constraint/scope.js";
import { EQUALS, fact, negation, type Fact } from "../kernel/facts.js";
import { Derived, readOperand, type Expression, type IntInput } from "./expression.js";

/** 1 if the constraint holds and 0 if not, for use in sums. */
export function truth(constraint: Constraint): Expression {
  readConstraint(constraint, new Place("truth"));
  return new Derived(
    (scope) => truthOf(scope.space, bindInside(constraint, scope).literal),
    () => `truth(${constraint})`,
  );
}

type Combine = (scope: Scope, facts: Fact[], operands: Bound[]) => Bound;

function connective(name: string, operands: readonly Constraint[], combine: Combine): Constraint {
  for (const operand of operands) readConstraint(operand, new Place(name));
  const bind = (scope: Scope): Bound => {
    const inside = operands.map((operand) => bindInside(operand, scope));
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
export function reify(bool: IntInput, constraint: Constraint): Constraint {
  const flag = readOperand(bool, new Place("reify", "bool"));
  readConstraint(constraint, new Place("reify"));
  const bind = (scope: Scope): Bound => {
    const { store, space } = scope;
    const { literal } = bindInside(constraint, scope);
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

export function not(constraint: Constraint): Constraint {
  return connective("not", [constraint], (scope, facts) => all(scope, facts.map(negation)));
}

/** All hold. Takes constraints, or arrays of them. */
export function and(...constraints: (Constraint | readonly Constraint[])[]): Constraint {
  return connective("and", constraints.flat(), all);
}

/** At least one holds. Takes constraints, or arrays of them. */
export function or(...constraints: (Constraint | readonly Constraint[])[]): Constraint {
  return connective("or", constraints.flat(), any);
}

export function xor(left: Constraint, right: Constraint): Constraint {
  return connective("xor", [left, right], (scope, [a, b]) => same(scope, [a, negation(b)]));
}

export function implies(condition: Constraint, consequence: Constraint): Constraint {
  return connective("implies", [condition, consequence], (scope, [a, b]) =>
    any(scope, [negation(a), b], []),
  );
}

export function iff(left: Constraint, right: Constraint): Constraint {
  return connective("iff", [left, right], same);
}
