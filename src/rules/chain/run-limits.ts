/** The many ways to say how long every run may be. */
import * as build from "../../analysis/build.js";
import { normalise } from "../../analysis/normalise.js";
import { asBound } from "../../analysis/properties.js";
import * as terms from "../../analysis/terms.js";
import type { Condition, Expression, Property } from "../../check/definition.js";
import { canonicalKind } from "./parameters.js";
import type { Sequence } from "./sequence.js";

const { allOf, anyOf, compare, integer, parameter } = build;

export interface RunLimit {
  readonly property: Property;
  readonly side: "shortest" | "longest";
  /** A constant. */
  readonly length: Expression;
  /** The property says no more than its limits; in particular, not that there is a run. */
  readonly exact: boolean;
}

/** Bounds on `nvertex` in each component, as bounds on the least and the greatest component. */
function ofEveryComponent(condition: Condition): Condition | undefined {
  const parts = build.conjunctsOf(condition).map((conjunct) => {
    const bound = asBound(conjunct);
    if (bound?.parameter.kind !== "nvertex") return undefined;
    const { operator, limit } = bound;
    const none = compare(parameter("min_ncc"), "<=", integer(0));
    const long = anyOf([none, compare(parameter("min_ncc"), ">=", limit)]);
    const short = compare(parameter("max_ncc"), "<=", build.binary(limit, "max", integer(0)));
    if (operator === "=") return allOf([long, short]);
    return operator === ">=" ? long : operator === "<=" ? short : undefined;
  });
  return parts.every((part) => part !== undefined)
    ? normalise(allOf(parts), () => true)
    : undefined;
}

/** The property as a condition on the parameters of the whole graph, if it is one. */
export function conditionOf(property: Property): Condition | undefined {
  if (property.kind === "class") return undefined;
  if (property.kind === "condition") return property.condition;
  if (terms.contains(property.condition, "initialArcs")) return undefined;
  if (property.kind === "eachComponent") return ofEveryComponent(property.condition);
  const { name } = property.members;
  const sized = terms.rewrite(property.condition, (term) =>
    term.kind === "size" && term.collection.kind === "local" && term.collection.name === name
      ? parameter("nvertex")
      : undefined,
  );
  const isOnSize = !terms.mentions(sized, name) && !terms.contains(property.condition, "parameter");
  return property.generator.kind === "cc" && isOnSize ? ofEveryComponent(sized) : undefined;
}

export function speaksOfSizes(sequence: Sequence, property: Property): boolean {
  return terms
    .parametersIn(conditionOf(property) ?? build.TRUE)
    .some((used) => canonicalKind(sequence, used).endsWith("_ncc"));
}

function limitIn(sequence: Sequence, condition: Condition): Omit<RunLimit, "property"> | undefined {
  const bounds = build.disjunctsOf(condition).map((branch) => {
    const bound = asBound(branch);
    if (!bound || terms.isVariable(bound.limit)) return undefined;
    return { ...bound, kind: canonicalKind(sequence, bound.parameter) };
  });
  if (!bounds.every((bound) => bound !== undefined)) return undefined;
  const saysNoRun = ({ kind, operator, limit }: (typeof bounds)[number]): boolean =>
    ["min_ncc", "max_ncc", "ncc", "nvertex", "narc"].includes(kind) &&
    (operator === "=" || operator === "<=") &&
    terms.sameTerm(limit, integer(0));
  const [bound, ...others] = bounds.filter((it) => !saysNoRun(it));
  if (!bound || others.length > 0) return undefined;
  const { kind, operator, limit: length } = bound;
  const isAlone = bounds.length === 1;
  if (kind === "min_ncc" && (operator === ">=" || operator === "=")) {
    return { side: "shortest", length, exact: operator === ">=" && !isAlone };
  }
  const isUpper = kind === "max_ncc" && isAlone && (operator === "<=" || operator === "=");
  return isUpper ? { side: "longest", length, exact: operator === "<=" } : undefined;
}

/** The constant limits that a property puts on every run. */
export function runLimitsOf(sequence: Sequence, property: Property): RunLimit[] {
  const found = build
    .conjunctsOf(conditionOf(property) ?? build.TRUE)
    .map((conjunct) => limitIn(sequence, conjunct));
  const exact = found.every((limit) => limit?.exact);
  return found.flatMap((limit) => (limit ? [{ ...limit, exact, property }] : []));
}
