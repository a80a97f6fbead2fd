/** The conditions that a relation cannot do without, from which hidden values are found. */
import type { Condition, Definition, Expression, Graph } from "../check/definition.js";
import type { Scope } from "./data.js";
import { bindEnds, graphScopes, initialGraph } from "./graphs.js";
import { integerOf, iterate } from "./terms.js";
import { calleeScope } from "./calls.js";

export interface Demand {
  readonly condition: Condition;
  readonly scope: Scope;
}

export function demandsOf(definition: Definition, scope: Scope): Demand[] {
  const restrictions = definition.restrictions.filter(({ precondition }) => !precondition);
  return [
    ...restrictions.flatMap(({ condition }) => conjunctsOf(condition, scope)),
    ...definition.graphs.flatMap((graph) =>
      graphScopes(graph, scope).flatMap((inner) => forcedByGraph(graph, inner)),
    ),
  ];
}

function conjunctsOf(condition: Condition, scope: Scope): Demand[] {
  switch (condition.kind) {
    case "and":
      return condition.operands.flatMap((operand) => conjunctsOf(operand, scope));
    case "forall":
      return iterate({ binders: [condition.binder] }, scope).flatMap((inner) =>
        conjunctsOf(condition.body, inner),
      );
    case "call": {
      const inner = scope.unlessBlind(() => calleeScope(condition, scope, []));
      return inner ? demandsOf(condition.callee, inner) : [];
    }
    default:
      return [{ condition, scope }];
  }
}

/** The arc constraints, if a property says that every arc stays. */
function forcedByGraph(graph: Graph, scope: Scope): Demand[] {
  const counts = graph.properties.flatMap((property) => {
    if (property.kind !== "condition" || property.condition.kind !== "compare") return [];
    const { operator, left, right } = property.condition;
    if (isNarc(left) && (operator === "=" || operator === ">=")) return [right];
    return isNarc(right) && (operator === "=" || operator === "<=") ? [left] : [];
  });
  if (counts.length === 0) return [];
  const { arcs } = initialGraph(graph, graph.inputs, scope);
  const measuring = scope.withMeasures({
    initialArcs: arcs.length,
    parameter: () => void scope.notes.blindReads++,
  });
  if (!counts.some((count) => scope.unlessBlind(() => integerOf(count, measuring)) === arcs.length))
    return [];
  return arcs.flatMap((arc) => conjunctsOf(graph.arc, bindEnds(graph.ends, arc, scope)));
}

function isNarc(expression: Expression): boolean {
  return expression.kind === "parameter" && expression.parameter.kind === "narc";
}
