/**
 * Sequence: the definition reads a row from left to right, and has little to remember at each item.
 * The module spells all its graphs and restrictions as one formula. The post unrolls that into a
 * layered graph whose states are what the values so far leave of the formula, so the paths are
 * exactly the solutions. Keeping the edges that lie on a path is domain consistent, costs at most
 * one pass over the edges, and has a cut through them as its reason.
 */
import type { AnalysedDefinition, AnalysedGraph } from "../../analysis/analyse.js";
import { conjunctsOf } from "../../analysis/build.js";
import { differenceOf } from "../../analysis/linear.js";
import { isPlainVariable, isVariable } from "../../analysis/terms.js";
import type { Condition } from "../../check/definition.js";
import type { ModuleContext } from "../../code/unit.js";
import type { Expr } from "../../tree/index.js";
import type { Match } from "../rule.js";
import { emitSequence } from "./emit.js";
import { evidenceIn } from "./evidence.js";
import { asWritten, obstacleIn, obstacleInGraph } from "./parts.js";

export interface SequenceMatch extends Pick<Match, "facts" | "algorithms" | "because"> {
  /** What the layered graph enforces exactly. */
  readonly graphs: readonly AnalysedGraph[];
  readonly restrictions: readonly Condition[];
  /** Beyond this, the rules for each graph and restriction stand in. */
  readonly limit: string;
  /** Every value that it leaves is in a solution of those. */
  readonly isExact: boolean;
  /** A `Sequence`, for `postSequence`. */
  emit(module: ModuleContext): Expr;
}

/** The post applies these to the domains before it unrolls anything. */
function isBound(condition: Condition): boolean {
  return conjunctsOf(condition).every((part) => {
    if (part.kind === "forall") return isBound(part.body);
    if (part.kind !== "compare" || typeof part.operator !== "string") return !isVariable(part);
    const [only, ...others] = differenceOf(part).terms.filter(({ atom }) => isVariable(atom));
    return (
      !only || (others.length === 0 && Math.abs(only.factor) === 1 && isPlainVariable(only.atom))
    );
  });
}

/** `free` is what no shape with an algorithm of its own has taken. */
export function matchSequence(
  definition: AnalysedDefinition,
  free: Pick<AnalysedDefinition, "graphs" | "restrictions">,
): SequenceMatch | undefined {
  const normalOf = (graph: AnalysedGraph): ReturnType<typeof asWritten> =>
    graph.assumptions.length === 0 ? graph : asWritten(graph);
  const graphs = free.graphs.filter((graph) => !obstacleInGraph(normalOf(graph)));
  const restrictions = free.restrictions.filter((it) => !isBound(it) && !obstacleIn(it));
  const parts = { restrictions, graphs: graphs.map(normalOf) };
  const evidence = evidenceIn({ restrictions, graphs });
  const isWhole =
    graphs.length === definition.graphs.length &&
    definition.restrictions.every((it) => isBound(it) || restrictions.includes(it));
  const isOneCall =
    graphs.length === 0 && restrictions.length === 1 && restrictions[0].kind === "call";
  if (!evidence || isOneCall || !(isWhole || evidence.isOrdered)) return undefined;
  return {
    graphs,
    restrictions,
    facts: [evidence.fact, "A state is what the values so far leave to be done."],
    algorithms: [
      {
        name: "live edges of a layered graph",
        cost: "at most O(edges) per change",
        strength: "full",
      },
      {
        name: "lightest paths, for a total with many values",
        cost: "O(edges) per change",
        strength: "full",
        isLaidOut: true,
      },
    ],
    because: "a cut through the tables",
    limit: evidence.isOrdered
      ? "256 values told apart or 4,096 edges for one variable, or 4 million steps of unrolling"
      : "131,072 steps of unrolling",
    isExact: isWhole,
    emit: (module) => emitSequence(module, definition.source, parts, evidence.isOrdered),
  };
}
