/** Arithmetic beyond sums and products. */
import { isOne } from "../arithmetic/clause.js";
import { magnitude, postAbsolute, postMaximum } from "../arithmetic/functions.js";
import { postQuotient, postRemainder } from "../arithmetic/functions.js";
import type { Interval } from "../arithmetic/terms.js";
import { corners, fitsVariable, type Image } from "../arithmetic/wide.js";
import { printList } from "../constraint/constraint.js";
import { anyLiteral, truthOf } from "../constraint/literals.js";
import { Place } from "../constraint/place.js";
import type { Scope } from "../constraint/scope.js";
import { END, type Var } from "../kernel/constants.js";
import type { Estimate } from "./estimate.js";
import { Derived, Operation, Sum, compare, estimate, readTerm } from "./expression.js";
import type { Expression, IntInput } from "./expression.js";
import { truth } from "./logic.js";

type Definition = (scope: Scope, xs: Var[]) => Var;

function readOperands(name: string, inputs: readonly IntInput[]): IntInput[] {
  const place = new Place(name);
  if (inputs.length === 0) place.fail("expected at least one operand");
  return place.each(inputs, (input) => readTerm(input, place));
}

function printer(name: string, operands: readonly IntInput[]): () => string {
  return () => `${name}(${printList(operands.length, (i) => `${operands[i]}`)})`;
}

function apply(
  name: string,
  inputs: readonly IntInput[],
  image: Image,
  define: Definition,
): Expression {
  const operands = readOperands(name, inputs);
  return new Operation(operands, image, define, printer(name, operands));
}

function absoluteImage([[min, max]]: readonly Interval[]): Interval {
  return [Math.max(min, -max, 0), Math.max(-min, max)];
}

export function abs(operand: IntInput): Expression {
  return apply("abs", [operand], absoluteImage, ({ store, space }, [x]) =>
    space.derive("abs", [x], () => {
      const z = store.variable(0, magnitude(store, x));
      postAbsolute(store, x, z);
      return z;
    }),
  );
}

function extremeImage(pick: (a: number, b: number) => number): Image {
  return (ranges) => ranges.reduce((a, b) => [pick(a[0], b[0]), pick(a[1], b[1])]);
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
  return apply("max", operands.flat(), extremeImage(Math.max), greatest);
}

/** Takes operands, or arrays of them. */
export function min(...operands: (IntInput | readonly IntInput[])[]): Expression {
  return apply("min", operands.flat(), extremeImage(Math.min), (scope, xs) => {
    const opposites = xs.map((x) => opposite(scope, x));
    return opposite(scope, greatest(scope, opposites));
  });
}

const FEW_VALUES = 1024;

type Division = "div" | "mod" | "rem";

/** Where the divisor is zero, so is the result. */
function divisionImage(name: Division, [x, y]: readonly Interval[]): Interval {
  const [[, dividend], [least, most]] = [absoluteImage([x]), absoluteImage([y])];
  if (most === 0) return [0, 0];
  const round = name === "mod" ? Math.floor : Math.trunc;
  const [low, high] =
    least === 0 ? [-dividend, dividend] : corners([x, y], (a, b) => round(a / b) + 0);
  if (name === "div") return [low, high];
  if (low === high && y[0] === y[1])
    return [remainder(name, x[0], y[0]), remainder(name, x[1], y[0])];
  const [min, max] = name === "mod" ? y : x;
  const reach = name === "mod" ? most - 1 : Math.min(most - 1, dividend);
  return [min < 0 ? -reach : 0, max > 0 ? reach : 0];
}

function remainder(name: Division, dividend: number, divisor: number): number {
  const rest = dividend % divisor;
  return rest + (name === "mod" && rest * divisor < 0 ? divisor : 0);
}

class Divide extends Operation {
  constructor(
    name: Division,
    private readonly pair: readonly IntInput[],
  ) {
    const define: Definition = ({ store, space }, [x, y]) => {
      const result = space.derive(name, [x, y], () => {
        const reach = magnitude(store, name === "mod" ? y : x);
        const z = store.variable(-reach, reach);
        if (name === "div") postQuotient(store, x, y, z);
        else postRemainder(store, x, y, z, name === "mod");
        return z;
      });
      // A search that decided a wide one of these would learn about one value at a time.
      for (const it of [x, y, result]) if (store.size(it) > FEW_VALUES) space.derived.delete(it);
      return result;
    };
    const image: Image = (ranges) => divisionImage(name, ranges);
    super(pair, image, define, printer(name, pair), () => Infinity);
  }

  /** The divisor counts even where the result makes no difference. */
  override estimateIn(scope: Scope): Estimate {
    const divisor = this.pair[1];
    const fits = fitsVariable(estimate(divisor, scope).range);
    scope.divisors.push(scope.variable(fits ? divisor : truth(compare(divisor, "!=", 0, "div"))));
    return super.estimateIn(scope);
  }
}

function division(name: Division, dividend: IntInput, divisor: IntInput): Expression {
  return new Divide(name, readOperands(name, [dividend, divisor]));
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
