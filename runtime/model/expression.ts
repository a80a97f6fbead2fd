import { Constraint, printList } from "../constraint/constraint.js";
import { linearLiteral, oneOf, sumOneOf } from "../constraint/literals.js";
import { Place } from "../constraint/place.js";
import type { Bound, Scope } from "../constraint/scope.js";
import { MAXINT, type Var } from "../kernel/constants.js";
import { Printable } from "../printable.js";
import { Linear } from "../arithmetic/linear.js";
import { leastProduct } from "../arithmetic/product.js";
import { Terms, type Interval } from "../arithmetic/terms.js";
import {
  UNLIMITED,
  clamp,
  corners,
  digitsFor,
  fitsVariable,
  postImage,
  type Image,
} from "../arithmetic/wide.js";
import { clampable, productOf, type Estimate } from "./estimate.js";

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
    return new Constraint("in", (scope) => bindOneOf(this, listed, scope), describe);
  }
}

/** In a sum of more operations, only the wide ones are narrowed by the rest. */
const FEW_PARTS = 100;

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

  variableIn(scope: Scope): Var {
    return variableFor(this, scope);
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

/** A function of some operands. Any of them, and the result, may pass the range of a variable. */
export class Operation extends Expression {
  constructor(
    private readonly operands: readonly IntInput[],
    private readonly image: Image,
    /** Makes the result's variable, where everything fits one. */
    private readonly define: (scope: Scope, xs: Var[], low: number, high: number) => Var,
    readonly toString: () => string,
    /** From the size beyond which results need not be told apart, that of the operands. */
    private readonly reach = (size: number): number => size,
    /** Whether `define` can hold a result at the limits that it is given. */
    private readonly clamps = false,
  ) {
    super();
  }

  variableIn(scope: Scope): Var {
    return variableFor(this, scope);
  }

  estimateIn(scope: Scope): Estimate {
    const { store, space, place } = scope;
    const { image } = this;
    const estimates = this.operands.map((operand) => estimate(operand, scope));
    const within = (low: number, high: number): Terms => {
      const reach = this.reach(Math.max(-low, high));
      const operands = estimates.map((it) => it.within(-reach, reach));
      const ranges = operands.map((it) => it.bounds());
      const terms = new Terms(store, place.callee);
      const clamped: Image = (all) => {
        const [min, max] = image(all);
        return [clamp(min, [low, high]), clamp(max, [low, high])];
      };
      if ([(this.clamps ? clamped : image)(ranges), ...ranges].every(fitsVariable)) {
        const xs = operands.map((it, i) => totalOf(this.operands[i], it, scope));
        return terms.add(1, scope.read(this.define(scope, xs, low, high)));
      }
      const range = scope.limited(this, clamped(ranges), Number.MAX_SAFE_INTEGER);
      space.define(
        operands.flatMap((it) => [...it.coefficients.keys()]),
        () => {
          const digits = digitsFor(store, range);
          for (const [x, weight] of digits) terms.add(weight, x);
          postImage(clamped, operands, terms);
          return digits[0][0];
        },
      );
      for (const x of terms.coefficients.keys()) scope.read(x);
      return terms;
    };
    return { range: image(estimates.map(({ range }) => range)), within };
  }
}

export function estimate(input: IntInput, scope: Scope, sign = 1): Estimate {
  const { store } = scope;
  const terms = new Terms(store, scope.place.callee);
  const parts: [coefficient: number, Estimate][] = [];
  const plain: [coefficient: number, Var][] = [];
  new Sum([sign], [input]).forEachTerm((coefficient, operand) => {
    if (typeof operand === "number") terms.addConstant(coefficient * operand);
    else if (operand instanceof Operation) parts.push([coefficient, operand.estimateIn(scope)]);
    else plain.push([coefficient, scope.variable(operand)]);
  });
  const sizeOf = ([a, x]: [number, Var]): number =>
    Math.abs(a) * Math.max(-store.min(x), store.max(x));
  const isExact =
    plain.reduce((size, it) => size + sizeOf(it), Math.abs(terms.constant)) <
    Number.MAX_SAFE_INTEGER;
  for (const term of plain) {
    if (isExact || sizeOf(term) * plain.length < 2 ** 52) terms.add(...term);
    else parts.push([term[0], clampable(term[1], scope)]);
  }
  const own = terms.bounds();
  /** Taking a part off the whole would not be exact. */
  const rangeWithout = (skipped?: Estimate): Interval => {
    let [min, max] = own;
    for (const [coefficient, part] of parts) {
      if (part === skipped || coefficient === 0) continue;
      min += coefficient * part.range[coefficient > 0 ? 0 : 1];
      max += coefficient * part.range[coefficient > 0 ? 1 : 0];
    }
    return [min, max];
  };
  const range = rangeWithout();
  const within = (low: number, high: number): Terms => {
    const isBeyond = parts.length > 0 && (range[0] >= high || range[1] <= low);
    if (isBeyond) return new Terms(store, "").addConstant(range[0] >= high ? high : low);
    for (const [coefficient, part] of parts) {
      if (coefficient === 0) continue;
      const [min, max] =
        fitsVariable(part.range) && parts.length > FEW_PARTS ? UNLIMITED : rangeWithout(part);
      const ends = [(low - max) / coefficient, (high - min) / coefficient];
      const sum = part.within(Math.floor(Math.min(...ends)), Math.ceil(Math.max(...ends)));
      sum.coefficients.forEach((weight, x) => terms.add(coefficient * weight, x));
      terms.addConstant(coefficient * sum.constant);
    }
    return terms;
  };
  return { range, within };
}

function variableFor(expression: Expression, scope: Scope): Var {
  return totalOf(expression, estimate(expression, scope).within(-Infinity, Infinity), scope);
}

/** A variable for the terms of an expression. */
export function totalOf(expression: IntInput, terms: Terms, scope: Scope): Var {
  const { store, space, full } = scope;
  const variables = [...terms.coefficients.keys()].sort((x, y) => x - y);
  const weights = variables.map((x) => terms.coefficients.get(x));
  if (weights.length === 1 && weights[0] === 1 && terms.constant === 0) return variables[0];
  return space.derive(`sum ${weights.join()} ${terms.constant} ${full}`, variables, () => {
    const [[total]] = digitsFor(store, scope.limited(expression, terms.bounds(), MAXINT));
    space.require(space.postLinear(new Linear(terms.add(-1, total), "="), full));
    return total;
  });
}

function product(left: Expression, right: Expression): Expression {
  const print = (factor: Expression): string =>
    factor instanceof Sum ? `(${factor})` : `${factor}`;
  const isSquare = left === right;
  return new Operation(
    isSquare ? [left] : [left, right],
    ([a, b = a]) => {
      const [min, max] = corners([a, b], (x, y) => x * y || 0);
      return [isSquare ? Math.max(min, 0) : min, max];
    },
    ({ store, space }, [x, y = x], low, high) => {
      const range = [leastProduct(store, x, y, 1), -leastProduct(store, x, y, -1)] as const;
      return productOf(space, x, y, fitsVariable(range) ? UNLIMITED : [low, high]);
    },
    () => `${print(left)}*${print(right)}`,
    undefined,
    true,
  );
}

function bindOneOf(expression: Expression, values: Int32Array, scope: Scope): Bound {
  const { range, within } = estimate(expression, scope);
  const terms = fitsVariable(range)
    ? within(...UNLIMITED)
    : within((values[0] ?? 0) - 1, (values.at(-1) ?? 0) + 1);
  if (!fitsVariable(terms.bounds())) return sumOneOf(scope.space, terms, values);
  return oneOf(scope.space, scope.read(totalOf(expression, terms, scope)), values);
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
    const terms = estimate(difference, scope, comparison[0] === ">" ? -1 : 1).within(-1, 1);
    if (comparison === "<" || comparison === ">") terms.addConstant(1);
    const linear = new Linear(terms, comparison === "=" || comparison === "!=" ? comparison : "<=");
    const post = (): boolean => scope.space.postLinear(linear, scope.full);
    return { linear, post, literal: () => linearLiteral(scope.space, linear) };
  };
  return new Constraint(name, bind, describe);
}
