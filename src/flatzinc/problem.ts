/** What a FlatZinc file says, whether it came as text or as JSON. Names are resolved. */
import type { IntSet } from "./int-set.js";

/** A fault in the file, at this offset of its text. */
export class FlatZincError extends Error {
  constructor(
    message: string,
    readonly at: number,
  ) {
    super(message);
  }
}

export class Variable {
  /** The flattener made it, or a constraint gives its value. */
  auxiliary = false;

  constructor(
    /** Its position in `Problem.variables`. */
    readonly index: number,
    readonly name: string,
    readonly type: "bool" | "int" | "set",
    /** The values of an integer, or the possible elements of a set. */
    readonly domain: IntSet,
    readonly at: number,
  ) {}
}

/** A float or a set of floats. It may stand in a parameter or an annotation that nobody reads. */
export const FLOAT = Symbol("float");

/** A constraint or an annotation. */
export class Call {
  constructor(
    readonly name: string,
    readonly args: readonly Value[],
    readonly at: number,
  ) {}
}

export type Value =
  number | boolean | string | typeof FLOAT | IntSet | Variable | Call | readonly Value[];

export interface Output {
  readonly name: string;
  readonly value: Value;
  /** The index sets of an array, if the file gives them. */
  readonly dimensions?: readonly IntSet[];
}

export const METHODS = ["satisfy", "minimize", "maximize"] as const;

export interface Goal {
  readonly method: (typeof METHODS)[number];
  /** 0 for `satisfy`. */
  readonly objective: Variable | number;
  readonly annotations: readonly Call[];
}

export interface Problem {
  readonly variables: readonly Variable[];
  readonly constraints: readonly Call[];
  readonly outputs: readonly Output[];
  readonly goal: Goal;
}

export function isArray(value: Value | undefined): value is readonly Value[] {
  return Array.isArray(value);
}
