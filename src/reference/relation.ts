/** The truth of a whole relation. */
import type { Definition } from "../check/definition.js";
import { Scope } from "./data.js";
import { buildGraphs } from "./graphs.js";
import { judgeProperty } from "./properties.js";

/** Preconditions are not part of the relation. */
export function relationHolds(definition: Definition, scope: Scope): boolean {
  return (
    definition.restrictions.every((it) => it.precondition || scope.isTrue(it.condition)) &&
    definition.graphs.every((graph) =>
      buildGraphs(graph, scope).every((built) =>
        graph.properties.every((property) => judgeProperty(property, built).holds),
      ),
    )
  );
}
