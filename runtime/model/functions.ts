/** Arithmetic beyond sums and products. */
import { isOne } from "../arithmetic/clause.js";
import { magnitude, postAbsolute, postMaximum } from "../arithmetic/functions.js";
import { postQuotient, postRemainder } from "../arithmetic/functions.js";
import { printList } from "../constraint/constraint.js";
import { anyLiteral, truthOf } from "../constraint/literals.js";
import { Place } from "../constraint/place.js";
import type { Scope } from "../constraint/scope.js";
import { END, type Var } from "../kernel/constants.js";
import { Derived, Sum, readOperand, type Expression, type IntInput } from "./expression.js";

type Definition = (scope: Scope, xs: Var[]) => Var;

function apply(name: string, inputs: readonly IntInput[], define: Definition): Expression {
  const place = new Place(name);
  const operands = place.each(inputs, (input) => readOperand(input, place));
  if (operands.length === 0) place.fail("expected at least one operand");
  return new Derived(
    (scope) =>
      define(
        scope,
        operands.map((operand) => scope.variable(operand)),
      ),
    () => `${name}(${printList(operands.length, (i) => `${operands[i]}`)})`,
  );
}

export function abs(operand: IntInput): Expression {
  return apply("abs", [operand], ({ store, space }, [x]) =>
    space.derive("abs", [x], () => {
      const z = store.variable(0, magnitude(store, x));
      postAbsolute(store, x, z);
      return z;
    }),
  );
}

function greatest({ store, space }: Scope, xs: Var[]): Var {
  const floor = xs.reduce((low, x) => Math.max(low, store.min(x)), -END);
  const open = xs.filter((x) => store.max(x) > floor);
  if (open.length === 0) return store.constant(floor);
  if (open.length === 1 && store.min(open[0]) === floor) return open[0];
  if (floor === 0 && open.every((x) => store.max(x) === 1))
    return truthOf(space, anyLiteral(space, open.map(isOne)));
  return space.derive("max", xs, () => {
    const z = store.variable(
      floor,
      xs.reduce((high, x) => Math.max(high, store.max(x)), -END),
    );
    postMaximum(store, xs, z);
    return z;
  });
}

function opposite(scope: Scope, x: Var): Var {
  return new Sum([-1], [new Derived(() => x, String)]).variableIn(scope);
}

/** Takes operands, or arrays of them. */
export function max(...operands: (IntInput | readonly IntInput[])[]): Expression {
  return apply("max", operands.flat(), greatest);
}

/** Takes operands, or arrays of them. */
export function min(...operands: (IntInput | readonly IntInput[])[]): Expression {
  return apply("min", operands.flat(), (scope, xs) => {
    const opposites = xs.map((x) => opposite(scope, x));
    return opposite(scope, greatest(scope, opposites));
  });
}

function division(name: "div" | "mod" | "rem", dividend: IntInput, divisor: IntInput): Expression {
  return apply(name, [dividend, divisor], ({ store, space, divisors }, [x, y]) => {
    divisors.push(y);
    return space.derive(name, [x, y], () => {
      const reach = magnitude(store, name === "mod" ? y : x);
      const z = store.variable(-reach, reach);
      if (name === "div") postQuotient(store, x, y, z);
      else postRemainder(store, x, y, z, name === "mod");
      return z;
    });
  });
}

/** Truncates toward zero. A zero divisor makes the comparison around it false. */
export function div(dividend: IntInput, divisor: IntInput): Expression {
  return division("div", dividend, divisor);
}

/** The remainder with the sign of the divisor. */
export function mod(dividend: IntInput, divisor: IntInput): Expression {
  return division("mod", dividend, divisor);
}

/** The remainder with the sign of the dividend, like `%`. */
export function rem(dividend: IntInput, divisor: IntInput): Expression {
  return division("rem", dividend, divisor);
}
