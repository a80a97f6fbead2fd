import { Linear } from "../../arithmetic/linear.js";
import { postLinear } from "../../arithmetic/post.js";
import { Terms } from "../../arithmetic/terms.js";
import { MAXINT } from "../../kernel/constants.js";
import type { Store } from "../../kernel/store.js";
import { postTuples } from "../function/look-up/tuples.js";
import { KeyRange } from "./keys.js";

/** Up to this many keys, a table ties each to its vector value by value. */
const MOST_TABULATED = 1024;

/**
 * For each vector of variables, one that numbers its values in mixed radix. Undefined if the vectors
 * differ in length, or a variable cannot hold the numbers.
 */
export function numberVectors(
  store: Store,
  vectors: readonly Int32Array[],
): Int32Array | undefined {
  if (vectors.some(({ length }) => length !== vectors[0].length)) return undefined;
  let count = 1;
  const digits = Array.from(vectors[0] ?? [], (_, at) => {
    const range = new KeyRange();
    for (const vector of vectors) range.include(store.min(vector[at]), store.max(vector[at]));
    return { least: range.min, width: range.width, weight: (count *= range.width) / range.width };
  });
  if (count > MAXINT || digits.some(({ least, weight }) => Math.abs(least) * weight > 2 ** 44))
    return undefined;
  const cells = Array.from({ length: count <= MOST_TABULATED ? count : 0 }, (_, key) => [
    key,
    ...digits.map(({ least, width, weight }) => least + (Math.floor(key / weight) % width)),
  ]).flat();
  // Neither can fail: every vector has a number.
  return Int32Array.from(vectors, (vector) => {
    const key = store.variable(0, count - 1);
    if (cells.length > 0) postTuples(store, [key, ...vector], cells);
    else {
      const terms = new Terms(store, "a vector's key").add(-1, key);
      digits.forEach(({ least, weight }, at) =>
        terms.add(weight, vector[at]).addConstant(-weight * least),
      );
      postLinear(new Linear(terms, "="), true);
    }
    return key;
  });
}
