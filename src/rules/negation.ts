/** How a definition keeps its shape under `not` and `reify`. */
import type { AnalysedDefinition } from "../analysis/analyse.js";
import { allOf, integer } from "../analysis/build.js";
import { linearise } from "../analysis/linear.js";
import { boundsOn, type ParameterBound } from "../analysis/properties.js";
import { parametersIn, sameTerm, subterms, renameItem, type Term } from "../analysis/terms.js";
import type { Definition, Graph, Property } from "../check/definition.js";
import { hasNumberedArcs } from "../code/neighbours.js";
import { findOrder } from "./order/recognise.js";
import { planDefinition, type Plan } from "./plan.js";

function termsOf({ restrictions, graphs }: Definition): Term[] {
  const ofGraph = ({ arc, inputs, twinInputs = [], properties }: Graph): Term[] => [
    ...[arc, ...inputs, ...twinInputs],
    ...properties.flatMap((property) => ("condition" in property ? property.condition : [])),
  ];
  return [...restrictions.map(({ condition }) => condition), ...graphs.flatMap(ofGraph)];
}

/** Whether the parameter has one value on every final graph, which a variable can hold. */
function hasOneValue(
  { parameter }: ParameterBound,
  graph: AnalysedDefinition["graphs"][number],
  { facts }: AnalysedDefinition,
): boolean {
  if (parameter.kind === "narc" || parameter.kind === "narc_no_loop") return hasNumberedArcs(graph);
  if (parameter.kind !== "order") return Object.keys(parameter).length === 1;
  // The first items all have the least key, so an attribute that is the key has one value on them.
  const order = findOrder(graph, facts);
  const { rank, otherwise, value, vertex } = parameter;
  if (typeof order === "string" || order.guards.length > 0 || !order.loops) return false;
  const [key, ...others] = linearise(order.key).terms;
  const isKey =
    others.length === 0 &&
    key !== undefined &&
    sameTerm(key.atom, renameItem(value, vertex.name, order.item.name));
  const fits = otherwise.kind === "integer" && Math.abs(otherwise.value) < 2 ** 30;
  return (
    isKey &&
    fits &&
    value.kind === "attribute" &&
    order.assumptions.length === 0 &&
    sameTerm(rank, integer(0))
  );
}

/**
 * The arguments that only name the parameters, if every property is of that kind. Some values of
 * them then fit whatever the other arguments are, so the rules can be posted before the truth is known.
 */
export function resultsOf({ definition }: Plan): string[] | undefined {
  const { source, restrictions, graphs } = definition;
  const mentions = termsOf(source).flatMap(subterms);
  const results = graphs.flatMap((graph) =>
    graph.properties.map((property) => {
      const bound = boundsOn(graph).find((it) => it.property === property);
      const result =
        bound?.operator === "=" &&
        !graph.forEach &&
        hasOneValue(bound, graph, definition) &&
        bound.limit;
      if (!result || result.kind !== "argument" || result.type.kind !== "dvar") return undefined;
      return mentions.filter((term) => sameTerm(term, result)).length === 1
        ? result.name
        : undefined;
    }),
  );
  const isFree =
    restrictions.length === 0 && graphs.every(({ assumptions }) => assumptions.length === 0);
  return isFree && results.length > 0 && results.every((it) => it !== undefined)
    ? results
    : undefined;
}

/** The plan of the opposite, if that is a definition too and has shapes for all that it says. */
export function planNegation({ definition: { source } }: Plan): Plan | undefined {
  const [graph, ...others] = source.graphs;
  const isAlone = others.length === 0 && source.restrictions.every((it) => it.precondition);
  if (!graph || !isAlone || graph.forEach) return undefined;
  const stated = graph.properties.filter((it) => it.kind === "condition");
  const all = allOf(stated.map(({ condition }) => condition));
  // What is said of `order` holds of some vertex, so its opposite is not said by negating it.
  const ranks = parametersIn(all).some(({ kind }) => kind === "order");
  if (ranks || stated.length === 0 || stated.length < graph.properties.length) return undefined;
  const text = `not(${[...new Set(stated.map((it) => it.text))].join(", ")})`;
  const opposite: Property = { ...stated[0], condition: { kind: "not", operand: all }, text };
  const plan = planDefinition({ ...source, graphs: [{ ...graph, properties: [opposite] }] });
  return plan.graphs.some(({ general }) => general) ? undefined : plan;
}
