/** Constraints as facts, for logic to work on. */
import {
  isFalse,
  isOne,
  isTrue,
  isZero,
  makeTrue,
  openFacts,
  postClause,
  postEquivalence,
} from "../arithmetic/clause.js";
import { postConditional } from "../arithmetic/conditional.js";
import { Linear } from "../arithmetic/linear.js";
import { Terms } from "../arithmetic/terms.js";
import { HOLDS, UNKNOWN, type Var } from "../kernel/constants.js";
import { AT_LEAST, AT_MOST, DIFFERS, EQUALS, fact, negation, type Fact } from "../kernel/facts.js";
import { Scope, type Bindable, type Bound, type Reifier, type Space } from "./scope.js";

function constantFact({ store }: Space, holds: boolean): Fact {
  return isOne(store.constant(Number(holds)));
}

/** A 0/1 variable that is 1 exactly if the fact holds. */
export function truthOf(space: Space, literal: Fact): Var {
  const { store } = space;
  const { variable, kind, value } = literal;
  if (isTrue(store, literal) || isFalse(store, literal))
    return store.constant(Number(isTrue(store, literal)));
  const isBoolean = store.min(variable) === 0 && store.max(variable) === 1;
  if (isBoolean && value === (kind === DIFFERS ? 0 : 1)) return variable;
  return space.derive(`fact ${kind} ${value}`, [variable], () => {
    const truth = store.variable(0, 1);
    postEquivalence(store, isOne(truth), literal);
    return truth;
  });
}

export function linearLiteral(space: Space, linear: Linear): Fact {
  const { variables, coefficients, relation, rhs } = linear;
  const status = linear.status();
  if (status !== UNKNOWN) return constantFact(space, status === HOLDS);
  if (variables.length === 1) return linear.asFact();
  const truth = space.derive(`${coefficients.join()} ${relation} ${rhs}`, variables, () => {
    const x = space.store.variable(0, 1);
    postConditional(linear, isOne(x), true);
    return x;
  });
  return isOne(truth);
}

/** True exactly if at least one of the facts is. */
export function anyLiteral(space: Space, facts: readonly Fact[]): Fact {
  const { store } = space;
  const open = openFacts(store, facts);
  if (!open || open.length === 0) return constantFact(space, !open);
  if (open.length === 1) return open[0];
  const operation = `any ${open.map(({ kind, value }) => `${kind} ${value}`).join()}`;
  const variables = open.map(({ variable }) => variable);
  const truth = space.derive(operation, variables, () => {
    const x = store.variable(0, 1);
    postClause(store, [isZero(x), ...open]);
    for (const operand of open) postClause(store, [isOne(x), negation(operand)]);
    return x;
  });
  return isOne(truth);
}

export function allLiteral(space: Space, facts: readonly Fact[]): Fact {
  return negation(anyLiteral(space, facts.map(negation)));
}

/** That a variable takes one of some ascending values. */
export function oneOf(space: Space, x: Var, values: Int32Array): Bound {
  const { store } = space;
  const lows = values.filter((value, i) => values[i - 1] !== value - 1);
  const highs = values.filter((value, i) => values[i + 1] !== value + 1);
  const inRun = (low: number, i: number): Fact =>
    low === highs[i]
      ? fact(x, EQUALS, low)
      : allLiteral(space, [fact(x, AT_LEAST, low), fact(x, AT_MOST, highs[i])]);
  return {
    post: () =>
      values.length > 0 &&
      store.setRange(x, values[0], values[values.length - 1]) &&
      lows.every((low, i) => i === 0 || store.removeRange(x, highs[i - 1] + 1, low - 1)),
    literal: () => anyLiteral(space, Array.from(lows, inRun)),
  };
}

/** The same for a sum that fits no variable. */
export function sumOneOf(space: Space, terms: Terms, values: Int32Array): Bound {
  const { store } = space;
  const equals = (value: number): Fact => {
    const difference = new Terms(store, "in").addConstant(terms.constant - value);
    terms.coefficients.forEach((coefficient, x) => difference.add(coefficient, x));
    return linearLiteral(space, new Linear(difference, "="));
  };
  const literal = (): Fact => anyLiteral(space, Array.from(values, equals));
  return { post: () => makeTrue(store, literal()), literal };
}

/** Lays out a constraint inside another, and gives its truth. A zero divisor makes it false. */
export function bindInside(
  constraint: Bindable,
  outer: Scope,
  reify: Reifier,
): { bound: Bound; literal: Fact } {
  const { store, space } = outer;
  const group = store.openGroup();
  const scope = new Scope(space, constraint.name, outer.full);
  const bound = constraint.bind(scope);
  const defined = scope.divisors.map((x) => fact(x, DIFFERS, 0));
  const literal = allLiteral(space, [bound.literal(reify), ...defined]);
  store.group = group;
  outer.read(literal.variable);
  return { bound, literal };
}
