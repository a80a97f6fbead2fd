import { printList, type Constraint } from "../constraint/constraint.js";
import { Blame, type Suspect } from "../constraint/core.js";
import { Scope, type Declared } from "../constraint/scope.js";
import { scratchSpace } from "../constraint/scratch.js";
import { LimitError } from "../errors.js";
import type { Work } from "../search/learner.js";
import type { Posted } from "./state.js";

/** Posted constraints that cannot all hold. */
export interface Conflict {
  /** In the order of posting. Empty only if time ran out before any conflict was proved. */
  readonly constraints: readonly Constraint[];
  /** Whether it was proved that any one of them less has a solution. */
  readonly minimal: boolean;
  toString(): string;
}

export function suspectOf(posted: Posted): Posted & Suspect {
  return { ...posted, full: posted.strength !== "fast" };
}

function variablesOf(posted: readonly Posted[]): Declared[] {
  const variables: Declared[] = [];
  const space = scratchSpace((x, store) => variables.push(x) && x.declareIn(store));
  try {
    for (const { constraint } of posted) constraint.bind(new Scope(space, constraint.name, false));
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
  }
  return variables;
}

function print(posted: readonly Posted[]): string {
  const variables = variablesOf(posted);
  if (posted.length === 0) return "Time ran out before a conflict was found.";
  const lines = posted.map(({ name, constraint }) => `  ${name ? `${name}: ` : ""}${constraint}`);
  const domains = printList(variables.length, (i) => variables[i].declaration());
  const title = posted.length > 1 ? "These constraints conflict:" : "This constraint cannot hold:";
  return [title, ...lines, ...(domains ? [`where ${domains}`] : [])].join("\n");
}

/** Gives undefined if time runs out first. */
function finish<Result>(work: Work<Result>, deadline: number): { value: Result } | undefined {
  while (performance.now() < deadline) {
    const step = work.next();
    if (step.done) return step;
  }
  return undefined;
}

export function findConflict(posted: readonly Posted[], timeLimit: number): Conflict | undefined {
  const deadline = performance.now() + timeLimit;
  const suspects = posted.map(suspectOf);
  const blame = new Blame([], suspects);
  const solvable = finish(blame.hasSolution(), deadline)?.value;
  if (solvable) return undefined;
  const minimal =
    solvable === false && finish(blame.shrink(), deadline) !== undefined && blame.minimal;
  const blamed = new Set(solvable === false ? blame.suspects : []);
  const core = suspects.filter((suspect) => blamed.has(suspect));
  return {
    constraints: core.map(({ constraint }) => constraint),
    minimal,
    toString: () => print(core),
  };
}
