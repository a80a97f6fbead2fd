/** Connectives, as linear constraints on the truth values of their operands. */
import { printList, readConstraint, type Constraint } from "../constraint/constraint.js";
import { Place } from "../constraint/place.js";
import { reified } from "../constraint/reification.js";
import { Derived, Sum, compare, readOperand } from "./expression.js";
import type { Comparison, Expression, IntInput } from "./expression.js";

function truthFor(callee: string, constraint: Constraint): Expression {
  readConstraint(constraint, new Place(callee));
  return new Derived(
    (scope) => reified(constraint, scope),
    () => `truth(${constraint})`,
  );
}

/** 1 if the constraint holds and 0 if not, for use in sums. */
export function truth(constraint: Constraint): Expression {
  return truthFor("truth", constraint);
}

function connective(
  name: string,
  operands: readonly Constraint[],
  comparison: Comparison,
  count: number,
  weights: readonly number[] = operands.map(() => 1),
): Constraint {
  const truths = operands.map((operand) => truthFor(name, operand));
  const describe = (): string => `${name}(${printList(operands.length, (i) => `${operands[i]}`)})`;
  return compare(new Sum(weights, truths), comparison, count, name, describe);
}

/** `bool` is 1 if the constraint holds and 0 if not. */
export function reify(bool: IntInput, constraint: Constraint): Constraint {
  const flag = readOperand(bool, new Place("reify", "bool"));
  const describe = (): string => `reify(${flag}, ${constraint})`;
  return compare(truthFor("reify", constraint), "=", flag, "reify", describe);
}

export function not(constraint: Constraint): Constraint {
  return connective("not", [constraint], "=", 0);
}

/** All hold. Takes constraints, or arrays of them. */
export function and(...constraints: (Constraint | readonly Constraint[])[]): Constraint {
  const operands = constraints.flat();
  return connective("and", operands, ">=", operands.length);
}

/** At least one holds. Takes constraints, or arrays of them. */
export function or(...constraints: (Constraint | readonly Constraint[])[]): Constraint {
  return connective("or", constraints.flat(), ">=", 1);
}

export function xor(left: Constraint, right: Constraint): Constraint {
  return connective("xor", [left, right], "=", 1);
}

export function implies(condition: Constraint, consequence: Constraint): Constraint {
  return connective("implies", [condition, consequence], "<=", 0, [1, -1]);
}

export function iff(left: Constraint, right: Constraint): Constraint {
  return connective("iff", [left, right], "=", 0, [1, -1]);
}
