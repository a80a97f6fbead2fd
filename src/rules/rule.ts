/** What a family of pruning rules tells the planner. */
import type { AnalysedDefinition, AnalysedGraph } from "../analysis/analyse.js";
import type { Property } from "../check/definition.js";
import type { Scope } from "../code/scope.js";
import type { Expr, Stmts } from "../tree/index.js";

export type Shape =
  | "forced"
  | "counted"
  | "sequence"
  | "chain"
  | "equivalence"
  | "function"
  | "order"
  | "loaded sets"
  | "decomposed"
  | "general";

/** What holds at a fixpoint when no variable occurs twice. */
export type Consistency = "domain" | "bounds" | "none";

export interface Claim {
  readonly full: Consistency;
  readonly fast: Consistency;
}

export const NO_CLAIM: Claim = { full: "none", fast: "none" };

export interface Algorithm {
  readonly name: string;
  /** Such as "O(n) per change". */
  readonly cost: string;
  /** The weakest strength that runs it. */
  readonly strength: "fast" | "full";
  /** It is laid out for the domains at the post, so a later post on smaller ones may prune more. */
  readonly isLaidOut?: boolean;
}

export interface Match {
  /** A few words that name the generated function, after `post`. */
  readonly name: string;
  /** What led to the shape, as sentences for the author of the definition. */
  readonly facts: readonly string[];
  readonly algorithms: readonly Algorithm[];
  /** The reason for a pruning, such as "the Hall set". Without it, the rule takes the fallback. */
  readonly because?: string;
  /**
   * The properties, of any graph of the definition, that it enforces exactly. With none, it only
   * adds pruning.
   */
  readonly covers: readonly Property[];
  /** For the covered properties together. */
  readonly consistency: Claim;
  /** On the sizes that one meets it is as strong as the sequence shape, and it is cheaper. */
  readonly suffices?: boolean;
  /** It handles all the graphs of a `forEach` at once, so the item is not in its scope. */
  readonly takesForEach?: boolean;
  /**
   * The body of a function of `store`, `args` and `full` that posts the propagators and returns
   * false on failure. The preconditions hold and the restrictions are posted. `fallback` gives a
   * boolean that posts the general shape, for arguments that the rule cannot handle.
   */
  emit(scope: Scope, fallback: () => Expr): Stmts;
}

export interface Miss {
  /** What kept the shape from applying, as a sentence without its full stop. */
  readonly reason: string;
  /** How many of the shape's conditions were met. */
  readonly closeness: number;
}

export interface Rule {
  readonly shape: Shape;
  /** `left` has the properties of the graph that no earlier rule covers. */
  recognise(
    graph: AnalysedGraph,
    definition: AnalysedDefinition,
    left?: readonly Property[],
  ): Match[] | Miss;
}
