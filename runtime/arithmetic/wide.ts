/** Numbers beyond the range of a variable. Each is a sum, as a rule of a high and a low digit. */
import { LINEAR, MAXINT, ON_BOUNDS, type Var } from "../kernel/constants.js";
import type { Store } from "../kernel/store.js";
import { narrowTerm } from "./linear.js";
import type { Interval, Terms } from "./terms.js";

/** Bounds on an operation's result from bounds on its operands. It is exact on single values. */
export type Image = (operands: readonly Interval[]) => Interval;

export const UNLIMITED: Interval = [-Infinity, Infinity];

export function fitsVariable([min, max]: Interval): boolean {
  return min >= -MAXINT && max <= MAXINT;
}

export function clamp(value: number, limits: Interval): number {
  return Math.min(Math.max(value, limits[0]), limits[1]);
}

/** The least and the greatest of an operation on the ends of two intervals. */
export function corners(
  [[a, b], [c, d]]: readonly Interval[],
  operate: (x: number, y: number) => number,
): Interval {
  const results = [operate(a, c), operate(a, d), operate(b, c), operate(b, d)];
  return [Math.min(...results), Math.max(...results)];
}

/** New variables, each with its weight. The high digit takes all it can, so that its bounds are close. */
export function digitsFor(store: Store, [min, max]: Interval): [Var, number][] {
  const base = Math.ceil(Math.max(-min, max, 1) / MAXINT);
  const high = store.variable(Math.floor(min / base) + 0, Math.floor(max / base) + 0);
  return base > 1
    ? [
        [high, base],
        [store.variable(0, base - 1), 1],
      ]
    : [[high, 1]];
}

function narrow(terms: Terms, low: number, high: number): boolean {
  for (const [x, coefficient] of terms.coefficients) {
    const [min, max] = terms.bounds();
    if (min > high || max < low || !narrowTerm(terms.store, x, coefficient, high - min, max - low))
      return false;
  }
  const [min, max] = terms.bounds();
  return min <= high && max >= low;
}

/** Keeps the result within the image, and finds by bisection how much of each operand misses it. */
export function postImage(image: Image, operands: readonly Terms[], result: Terms): void {
  const { store } = result;
  const run = (): boolean => {
    const ranges = operands.map((operand) => operand.bounds());
    if (!narrow(result, ...image(ranges))) return false;
    const [low, high] = result.bounds();
    return operands.every((operand, i) => {
      const ends = [...ranges[i]];
      for (const side of [0, 1]) {
        const sign = 1 - 2 * side;
        // The step doubles until it meets the result, and then halves.
        for (let step = 1, growth = 2; step >= 1 && ends[0] <= ends[1]; step *= growth) {
          const next = ends[side] + sign * (step - 1);
          ranges[i] = side === 0 ? [ends[0], next] : [next, ends[1]];
          const [min, max] = image(ranges);
          if (min > high || max < low) ends[side] = next + sign;
          else growth = 0.5;
        }
      }
      return ends[0] <= ends[1] && narrow(operand, ...(ranges[i] = [ends[0], ends[1]]));
    });
  };
  const p = store.propagator(LINEAR, run);
  for (const { coefficients } of [...operands, result])
    store.watchAll(p, [...coefficients.keys()], ON_BOUNDS);
}
