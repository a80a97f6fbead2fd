/**
 * Subcircuits: each item names a successor, loops are left out of the graph, and the successors all
 * differ. The components are then the circuits of a permutation that are longer than a loop, and a
 * variable counts them. Fixed paths and the reach of a node that cannot loop prune it, in O(n) and
 * O(arcs) per run.
 */
import type { AnalysedDefinition, AnalysedGraph } from "../../analysis/analyse.js";
import { allOf, conjunctsOf, integer } from "../../analysis/build.js";
import { normalise } from "../../analysis/normalise.js";
import { contains, rewrite } from "../../analysis/terms.js";
import type { Expression } from "../../check/definition.js";
import { force } from "../../code/force.js";
import { expr, name, stmts } from "../../tree/index.js";
import { DISTINCT_ALGORITHMS, distinctColumn } from "../equivalence/distinct.js";
import { NO_CLAIM, type Match } from "../rule.js";
import { declareSuccessors, functionGraphOf, hasLink } from "./pointers.js";
import { isPermutation, statementsOf } from "./pointers.js";
import { COUNT } from "./traits.js";

const KNOWN: Readonly<Record<string, Expression>> = {
  ncc: COUNT,
  nscc: COUNT,
  ntree: integer(0),
  nsource: integer(0),
  nsink: integer(0),
};

export function matchSubcircuits(source: AnalysedGraph, definition: AnalysedDefinition): Match[] {
  const graph = functionGraphOf(source, definition.facts);
  if (!hasLink(graph) || graph.isTotal || !graph.alwaysPoints) return [];
  if (!graph.lacksLoops || conjunctsOf(graph.guard).length > 1) return [];
  const said = statementsOf(graph, graph.readings, definition.facts);
  const isKnown = isPermutation(graph, definition);
  const isImplied =
    said.pins("nsource", "<=", 0).length > 0 ||
    said.pins("nscc", "<=", 1).length > 0 ||
    said.limits("min_nscc", ">=").some(({ limit }) => said.is(limit, ">=", 2)) ||
    ["ntree", "nsink"].every((kind) => said.pins(kind, "<=", 0).length > 0);
  const counted = graph.readings.flatMap(({ property, reading }) => {
    if (reading.kind !== "condition") return [];
    const condition = rewrite(reading.condition, (term) =>
      term.kind === "parameter" ? KNOWN[term.parameter.kind] : undefined,
    );
    return contains(condition, "parameter") ? [] : [{ property, condition }];
  });
  if (!(isKnown || isImplied) || counted.length === 0) return [];
  const condition = normalise(allOf(counted.map((it) => it.condition)), () => true);
  return [
    {
      name: "subcircuits",
      facts: [
        "One arc leaves each vertex, because the indices are distinct.",
        "The successors all differ and loops are left out, so each component is a circuit.",
      ],
      algorithms: [
        ...(isKnown ? [] : DISTINCT_ALGORITHMS),
        {
          name: "count the circuits that fixed paths need",
          cost: "O(n) per run",
          strength: "fast",
        },
        {
          name: "leave out what the last circuit cannot reach",
          cost: "O(arcs) per run",
          strength: "full",
        },
      ],
      covers: counted.map(({ property }) => property),
      consistency: NO_CLAIM,
      because: "the path that would close a circuit, or the removed arcs that leave a component",
      emit: (scope) => stmts`
        ${declareSuccessors(scope, graph)}
        ${!isKnown && distinctColumn(scope, expr`successors.vars`)}
        const circuits = store.variable(0, successors.vars.length >> 1);
        ${force(scope.bind(COUNT.name, { kind: "number", code: name("circuits") }), condition)}
        postSubcircuits(store, successors, circuits, ${scope.unit.full});
        return true;`,
    },
  ];
}
