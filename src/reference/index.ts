/**
 * The reference interpreter: the literal meaning of a definition on ground arguments. It builds
 * both graphs and measures them, and shares no logic with the compiler or the runtime.
 */
import type { Definition, Restriction } from "../check/definition.js";
import { readArguments } from "./arguments.js";
import { isTrue } from "./conditions.js";
import { EvaluationError } from "./data.js";
import { complete } from "./hidden.js";
import type { Completion } from "./hidden.js";

export { EvaluationError, MAXINT, MININT } from "./data.js";
export { examine } from "./report.js";
export type {
  BrokenRestriction,
  GraphReport,
  ItemReport,
  PropertyReport,
  Report,
} from "./report.js";

export interface Judgement extends Completion {
  /** The arguments have the right types and meet the preconditions. */
  readonly admissible: boolean;
  /** Some item lacks an attribute that is a variable. */
  readonly hides: boolean;
}

/** The verdict of `examine` without its report. Throws an `EvaluationError` if there is none. */
export function judge(definition: Definition, values: readonly unknown[]): Judgement {
  const { scope, hidden, faults } = readArguments(definition, values);
  const admissible =
    faults.length === 0 &&
    definition.restrictions.every((it) => !it.precondition || isTrue(it.condition, scope));
  const hides = hidden.length > 0;
  if (!admissible) return { admissible, hides, holds: false, guessed: false };
  return { admissible, hides, ...complete(definition, scope, hidden) };
}

/** False also for arguments of the wrong type, or that break a precondition. */
export function holds(definition: Definition, values: readonly unknown[]): boolean {
  return judge(definition, values).holds;
}

export function isWellTyped(definition: Definition, values: readonly unknown[]): boolean {
  return readArguments(definition, values).faults.length === 0;
}

/** For arguments of the right types. One whose arithmetic passes the limit counts as broken. */
export function brokenPreconditions(
  definition: Definition,
  values: readonly unknown[],
): Restriction[] {
  const { scope } = readArguments(definition, values);
  return definition.restrictions.filter(({ precondition, condition }) => {
    try {
      return precondition && !isTrue(condition, scope);
    } catch (error) {
      if (error instanceof EvaluationError) return true;
      throw error;
    }
  });
}
