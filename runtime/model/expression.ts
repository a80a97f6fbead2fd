import { Constraint, printList } from "../constraint/constraint.js";
import { linearLiteral, oneOf } from "../constraint/literals.js";
import { Place } from "../constraint/place.js";
import type { Bound, Scope } from "../constraint/scope.js";
import type { Var } from "../kernel/constants.js";
import { Printable } from "../printable.js";
import { Linear } from "../arithmetic/linear.js";
import { postLinear } from "../arithmetic/post.js";
import { leastProduct, postProduct } from "../arithmetic/product.js";
import { Terms } from "../arithmetic/terms.js";

/** What a `dvar` takes: a variable, an expression or a number. */
export type IntInput = Expression | number;

export type Comparison = "=" | "!=" | "<" | "<=" | ">" | ">=";

/** An integer that depends on variables. It belongs to no model until it is used in one. */
export abstract class Expression extends Printable {
  /** @internal */
  abstract variableIn(scope: Scope): Var;

  plus(other: IntInput): Expression {
    return new Sum([1, 1], [this, readTerm(other, new Place("plus"))]);
  }

  minus(other: IntInput): Expression {
    return new Sum([1, -1], [this, readTerm(other, new Place("minus"))]);
  }

  negated(): Expression {
    return new Sum([-1], [this]);
  }

  times(other: IntInput): Expression {
    const factor = readTerm(other, new Place("times"));
    return typeof factor === "number" ? new Sum([factor], [this]) : product(this, factor);
  }

  eq(other: IntInput): Constraint {
    return compare(this, "=", other, "eq");
  }

  ne(other: IntInput): Constraint {
    return compare(this, "!=", other, "ne");
  }

  lt(other: IntInput): Constraint {
    return compare(this, "<", other, "lt");
  }

  le(other: IntInput): Constraint {
    return compare(this, "<=", other, "le");
  }

  gt(other: IntInput): Constraint {
    return compare(this, ">", other, "gt");
  }

  ge(other: IntInput): Constraint {
    return compare(this, ">=", other, "ge");
  }

  /** It takes one of these values. */
  in(values: readonly number[]): Constraint {
    const listed = new Place("in", "values").integerSet(values);
    const describe = (): string =>
      `${this} in {${printList(listed.length, (i) => `${listed[i]}`)}}`;
    return new Constraint(
      "in",
      (scope) => oneOf(scope.space, scope.variable(this), listed),
      describe,
    );
  }
}

const OPERAND = "a variable or an integer";

/** Something that a variable could stand for. */
export function readOperand(value: unknown, place: Place): IntInput {
  return value instanceof Expression ? value : place.integer(value, OPERAND);
}

/** A term of a sum, where a number may be larger than any variable. */
export function readTerm(value: unknown, place: Place): IntInput {
  return value instanceof Expression ? value : place.exact(value, OPERAND);
}

/** An expression that gets a variable and a propagator of its own. */
export class Derived extends Expression {
  constructor(
    readonly variableIn: (scope: Scope) => Var,
    readonly toString: () => string,
  ) {
    super();
  }
}

export class Sum extends Expression {
  constructor(
    readonly coefficients: readonly number[],
    readonly operands: readonly IntInput[],
  ) {
    super();
  }

  /** Visits the leaves from left to right, without recursion: `plus` in a loop nests deeply. */
  forEachTerm(visit: (coefficient: number, operand: IntInput) => void): void {
    const factors = [1];
    const pending: IntInput[] = [this];
    while (pending.length > 0) {
      const operand = pending.pop()!;
      const factor = factors.pop()!;
      if (!(operand instanceof Sum)) {
        visit(factor, operand);
        continue;
      }
      for (let i = operand.operands.length - 1; i >= 0; i--) {
        pending.push(operand.operands[i]);
        factors.push(factor * operand.coefficients[i]);
      }
    }
  }

  termsIn(scope: Scope, sign = 1): Terms {
    const terms = new Terms(scope.store, scope.place.callee);
    this.forEachTerm((coefficient, operand) => {
      if (typeof operand === "number") terms.addConstant(sign * coefficient * operand);
      else terms.add(sign * coefficient, scope.variable(operand));
    });
    return terms;
  }

  variableIn(scope: Scope): Var {
    return this.totalOf(this.termsIn(scope), scope);
  }

  /** A variable for these terms of the sum. */
  totalOf(terms: Terms, scope: Scope): Var {
    const { space, full } = scope;
    const variables = [...terms.coefficients.keys()].sort((x, y) => x - y);
    const weights = variables.map((x) => terms.coefficients.get(x));
    if (weights.length === 1 && weights[0] === 1 && terms.constant === 0) return variables[0];
    return space.derive(`sum ${weights.join()} ${terms.constant} ${full}`, variables, () => {
      const total = scope.result(this, ...terms.bounds());
      space.require(postLinear(new Linear(terms.add(-1, total), "="), full));
      return total;
    });
  }

  toString(): string {
    const parts: string[] = [];
    this.forEachTerm((coefficient, operand) => {
      const isNumber = typeof operand === "number";
      const factor = isNumber ? coefficient * operand : coefficient;
      const size = Math.abs(factor);
      const sign = parts.length > 0 ? (factor < 0 ? "- " : "+ ") : factor < 0 ? "-" : "";
      parts.push(sign + (isNumber ? size : size === 1 ? operand : `${size}*${operand}`));
    });
    return printList(parts.length, (i) => parts[i], " ") || "0";
  }
}

function product(left: Expression, right: Expression): Expression {
  const print = (factor: Expression): string =>
    factor instanceof Sum ? `(${factor})` : `${factor}`;
  const result: Expression = new Derived(
    (scope) => {
      const { store } = scope;
      const x = scope.variable(left);
      const y = right === left ? x : scope.variable(right);
      return scope.space.derive("product", x < y ? [x, y] : [y, x], () => {
        const z = scope.result(
          result,
          leastProduct(store, x, y, 1),
          -leastProduct(store, x, y, -1),
        );
        postProduct(store, x, y, z);
        return z;
      });
    },
    () => `${print(left)}*${print(right)}`,
  );
  return result;
}

export function compare(
  left: IntInput,
  comparison: Comparison,
  right: IntInput,
  name: string,
  describe = (): string => `${left} ${comparison} ${right}`,
): Constraint {
  const difference = new Sum([1, -1], [left, readTerm(right, new Place(name))]);
  const bind = (scope: Scope): Bound => {
    const terms = difference.termsIn(scope, comparison[0] === ">" ? -1 : 1);
    if (comparison === "<" || comparison === ">") terms.addConstant(1);
    const linear = new Linear(terms, comparison === "=" || comparison === "!=" ? comparison : "<=");
    const post = (): boolean => postLinear(linear, scope.full);
    return { linear, post, literal: () => linearLiteral(scope.space, linear) };
  };
  return new Constraint(name, bind, describe);
}
