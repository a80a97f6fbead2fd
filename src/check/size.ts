/** A short text can stand for a huge definition, which later stages would write out in full. */
import { fail } from "../syntax/diagnostic.js";
import { MAX_DEFINITION_SIZE, MAX_DEPTH, MAX_WIDTH } from "../syntax/limits.js";
import type { Extent } from "../syntax/terms.js";

interface Measure {
  readonly size: number;
  readonly depth: number;
}

/** These belong to something else, or are not written out. */
const SHARED = new Set(["type", "callee", "span"]);
const measures = new WeakMap<object, Measure>();

function measure(node: object): Measure {
  const known = measures.get(node);
  if (known) return known;
  const own = "kind" in node ? 1 : 0;
  let [size, depth] = [own, own];
  for (const [key, child] of Object.entries(node)) {
    if (typeof child !== "object" || child === null || SHARED.has(key)) continue;
    const inner = measure(child);
    size += inner.size;
    depth = Math.max(depth, own + inner.depth);
  }
  measures.set(node, { size, depth });
  return { size, depth };
}

export function failTooLarge(at: Extent): never {
  const limit = MAX_DEFINITION_SIZE.toLocaleString("en");
  return fail(
    at,
    `Written out, this has more than ${limit} terms, which is the limit on definition size.`,
  );
}

/** Returns the number of terms. */
export function checkSize(node: object, at: Extent): number {
  const { size, depth } = measure(node);
  if (size > MAX_DEFINITION_SIZE) failTooLarge(at);
  if (depth > 2 * MAX_DEPTH) {
    fail(
      at,
      `Written out, this is more than ${2 * MAX_DEPTH} levels deep, which is the limit on nesting depth.`,
    );
  }
  return size;
}

export function checkWidth(terms: readonly Extent[], what: string): void {
  if (terms.length <= MAX_WIDTH) return;
  fail(
    terms[MAX_WIDTH],
    `There are more than ${MAX_WIDTH} ${what} here, which is the limit on width.`,
  );
}
