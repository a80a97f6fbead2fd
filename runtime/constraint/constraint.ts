import { Printable } from "../printable.js";
import type { Place } from "./place.js";
import type { Bound, Scope } from "./scope.js";

export const STRENGTHS = ["full", "fast", "exhaustive"] as const;
export type Strength = (typeof STRENGTHS)[number];

/** A relation on given arguments. It does nothing until it is posted, to a model or in another. */
export class Constraint extends Printable {
  /** @internal */
  constructor(
    readonly name: string,
    /** @internal */
    readonly bind: (scope: Scope) => Bound,
    private readonly describe: () => string,
  ) {
    super();
  }

  toString(): string {
    return this.describe();
  }
}

export function readConstraint(value: unknown, place: Place): Constraint {
  return value instanceof Constraint ? value : place.expected("a constraint", value);
}

const LONGEST_PRINTED_LIST = 12;

/** The first few of `count` items, printed. */
export function printList(count: number, print: (i: number) => string, separator = ", "): string {
  const shown = Array.from({ length: Math.min(count, LONGEST_PRINTED_LIST) }, (_, i) => print(i));
  if (count > shown.length) shown.push(`... ${count - shown.length} more`);
  return shown.join(separator);
}
