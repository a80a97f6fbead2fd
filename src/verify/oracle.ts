/** What brute force with the reference knows about an instance. */
import type { Definition } from "../check/definition.js";
import { EvaluationError, judge } from "../reference/index.js";
import { ascending } from "./dice.js";
import { assignmentsOf, ground } from "./instance.js";
import type { Domains, Instance } from "./instance.js";

export type Assignment = readonly number[];

export interface Truth {
  readonly solutions: readonly Assignment[];
  readonly others: readonly Assignment[];
  /** There are hidden variables, which it may take a search to rule out. */
  readonly hides: boolean;
}

/** Undefined if a precondition is broken, or the reference cannot be sure of some assignment. */
export function bruteForce(definition: Definition, instance: Instance): Truth | undefined {
  const solutions: Assignment[] = [];
  const others: Assignment[] = [];
  let hides = false;
  try {
    for (const assignment of assignmentsOf(instance.domains)) {
      const verdict = judge(definition, ground(instance.arguments, assignment));
      if (verdict.guessed || !verdict.admissible) return undefined;
      hides ||= verdict.hides;
      (verdict.holds ? solutions : others).push(assignment);
    }
  } catch (error) {
    if (error instanceof EvaluationError) return undefined;
    throw error;
  }
  return { solutions, others, hides };
}

export function within(assignments: readonly Assignment[], domains: Domains): Assignment[] {
  return assignments.filter((it) => domains.every((values, i) => values.includes(it[i])));
}

/** The values of each variable that are part of some solution. */
export function supportedValues(solutions: readonly Assignment[], domains: Domains): number[][] {
  return domains.map((_, i) => ascending(solutions.map((solution) => solution[i])));
}

export function countValues(domains: Domains): number {
  return domains.reduce((total, values) => total + values.length, 0);
}
