import { Printable } from "../printable.js";
import type { Check } from "./implementation.js";
import type { Place } from "./place.js";
import type { Scope } from "./scope.js";

export const STRENGTHS = ["full", "fast", "exhaustive"] as const;
export type Strength = (typeof STRENGTHS)[number];

/** A constraint whose arguments have been laid out in one store. */
export interface Bound {
  /** Whether the check's `enforce` prunes as well as `post`, which allocates. */
  readonly checkSuffices?: boolean;
  post(): boolean;
  check(): Check;
}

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
