/** Minimal conflicts, by Junker's QuickXplain: O(k log n) searches for k of n constraints. */
import { printList, type Constraint } from "../constraint/constraint.js";
import { scratchSpace } from "../constraint/scratch.js";
import { LimitError } from "../errors.js";
import type { Var } from "../kernel/constants.js";
import { Search, Step } from "../search/search.js";
import type { IntVar } from "./int-var.js";
import type { Posted } from "./state.js";

/** Posted constraints that cannot all hold. */
export interface Conflict {
  /** In the order of posting. Empty only if time ran out before any conflict was proved. */
  readonly constraints: readonly Constraint[];
  /** Whether it was proved that any one of them less has a solution. */
  readonly minimal: boolean;
  toString(): string;
}

interface Verdict {
  /** Undefined if a limit was met. */
  readonly satisfiable?: boolean;
  readonly variables: readonly IntVar[];
}

function decide(posted: readonly Posted[], deadline: number): Verdict {
  const copies = new Map<IntVar, Var>();
  const space = scratchSpace((x, store) => copies.set(x, x.declareIn(store)).get(x)!);
  try {
    for (const { constraint, strength } of posted) space.post(constraint, strength !== "fast");
  } catch (error) {
    // The constraints left out may be what kept a sum within range.
    if (error instanceof LimitError) return { variables: [] };
    throw error;
  }
  const variables = [...copies.keys()];
  if (space.failed) return { satisfiable: false, variables };
  const stages = [[...copies.values()], []].concat(space.hidden);
  const search = new Search(space.store, { stages, order: "dom/wdeg", restarts: true });
  while (performance.now() < deadline) {
    search.budget = 256;
    const step = search.step();
    if (step !== Step.Paused) return { satisfiable: step === Step.Solution, variables };
  }
  return { variables };
}

function print(posted: readonly Posted[], variables: readonly IntVar[]): string {
  if (posted.length === 0) return "Time ran out before a conflict was found.";
  const lines = posted.map(({ name, constraint }) => `  ${name ? `${name}: ` : ""}${constraint}`);
  const domains = printList(variables.length, (i) => variables[i].declaration());
  const title = posted.length > 1 ? "These constraints conflict:" : "This constraint cannot hold:";
  return [title, ...lines, ...(domains ? [`where ${domains}`] : [])].join("\n");
}

export function findConflict(posted: readonly Posted[], timeLimit: number): Conflict | undefined {
  const deadline = performance.now() + timeLimit;
  const whole = decide(posted, deadline);
  if (whole.satisfiable) return undefined;
  let minimal = whole.satisfiable === false;
  const inOrder = (chosen: number[]): Posted[] =>
    [...chosen].sort((a, b) => a - b).map((i) => posted[i]);

  /** The fewest of `candidates` that still conflict together with `kept`. */
  function reduce(kept: number[], keptGrew: boolean, candidates: number[]): number[] {
    if (performance.now() >= deadline) {
      minimal = false;
      return candidates;
    }
    if (keptGrew) {
      const { satisfiable } = decide(inOrder(kept), deadline);
      if (satisfiable === false) return [];
      minimal &&= satisfiable === true;
    }
    if (candidates.length === 1) return candidates;
    const early = candidates.slice(0, candidates.length >> 1);
    const late = reduce(kept.concat(early), true, candidates.slice(early.length));
    return reduce(kept.concat(late), late.length > 0, early).concat(late);
  }

  const core = minimal ? inOrder(reduce([], false, [...posted.keys()])) : [];
  return {
    constraints: core.map(({ constraint }) => constraint),
    minimal,
    toString: () => print(core, decide(core, 0).variables),
  };
}
