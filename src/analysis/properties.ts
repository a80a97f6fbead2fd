/** Reading the properties of a normal graph. */
import type {
  Condition,
  Expression,
  GraphParameter,
  Property,
  Reference,
} from "../check/definition.js";
import { differenceOf, fromLinear, partition, scale } from "./linear.js";
import type { NormalGraph } from "./lower.js";
import { negate } from "./normalise.js";
import { contains } from "./terms.js";

/** `parameter OPERATOR limit`, where the limit mentions no parameter but may mention variables. */
export interface ParameterBound {
  readonly property: Property;
  readonly parameter: GraphParameter;
  /** A reference is an atom that holds a comparison. */
  readonly operator: "=" | "!=" | "<=" | ">=" | Reference;
  readonly limit: Expression;
}

/** Reads a normal condition as a bound on one parameter, if it is one. */
export function asBound(condition: Condition): Omit<ParameterBound, "property"> | undefined {
  if (condition.kind !== "compare") return undefined;
  const [own, rest] = partition(differenceOf(condition), (atom) => contains(atom, "parameter"));
  if (own.terms.length !== 1) return undefined;
  const [{ factor, atom }] = own.terms;
  if (atom.kind !== "parameter" || Math.abs(factor) !== 1) return undefined;
  const bound = { parameter: atom.parameter, limit: fromLinear(scale(rest, -factor)) };
  const { operator } = condition;
  if (operator === "=" || operator === "!=") return { ...bound, operator };
  if (operator === "<=") return { ...bound, operator: factor > 0 ? "<=" : ">=" };
  return factor > 0 && typeof operator !== "string" ? { ...bound, operator } : undefined;
}

/** The properties that bound one parameter: any, or one of these kinds. */
export function boundsOn(graph: NormalGraph, ...kinds: GraphParameter["kind"][]): ParameterBound[] {
  return graph.properties.flatMap((property) => {
    const bound = property.kind === "condition" ? asBound(property.condition) : undefined;
    const wanted = bound && (kinds.length === 0 || kinds.includes(bound.parameter.kind));
    return wanted ? [{ ...bound, property }] : [];
  });
}

/** What every arc must satisfy because all arcs must stay, or none may, and the property that says so. */
export function forcedArc(graph: NormalGraph): { arc: Condition; property: Property } | undefined {
  for (const { operator, limit, property } of boundsOn(graph, "narc")) {
    if (operator !== "=") continue;
    if (limit.kind === "initialArcs") return { arc: graph.arc, property };
    if (limit.kind === "integer" && limit.value === 0) return { arc: negate(graph.arc), property };
  }
  return undefined;
}
