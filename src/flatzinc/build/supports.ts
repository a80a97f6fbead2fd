import { postTuples } from "../../../runtime/algorithms/function/look-up/tuples.js";
import type { Encoder, Sum } from "./encoder.js";

const MOST_PAIRS = 2 ** 13;

/**
 * Makes a short equation `sum = 0` domain consistent, by a table of its solutions. MiniZinc asks for
 * that of the index into a matrix, whose bounds say little about its row and its column.
 */
export function postSupports(encoder: Encoder, { terms, constant }: Sum): void {
  const sorted = [...terms].sort(([a], [b]) => b.domain.size - a.domain.size);
  const isOffset = sorted.length === 2 && sorted[0][1] === -sorted[1][1];
  if (sorted.length < 2 || sorted.length > 3 || isOffset) return;
  const [[last, weight], ...others] = sorted;
  if (others.reduce((pairs, [x]) => pairs * x.domain.size, 1) > MOST_PAIRS) return;
  const cells: number[] = [];
  const extend = (chosen: number[], total: number): void => {
    if (chosen.length < others.length) {
      const [x, coefficient] = others[chosen.length];
      for (const value of x.domain.values()) extend([...chosen, value], total + coefficient * value);
    } else if (total % weight === 0 && last.domain.has(-total / weight))
      cells.push((-total / weight) | 0, ...chosen);
  };
  extend([], constant);
  encoder.primitive(sorted.map(([x]) => x), (store, xs) => postTuples(store, xs, cells));
}
