/** Restates the sums of a definition, as it is written, so that the rules for graphs see them. */
import type { Binder, Condition, Expression, Graph } from "../check/definition.js";
import type { GraphParameter, Property, Restriction } from "../check/definition.js";
import * as build from "./build.js";
import { shareOf } from "./conditionals.js";
import { linearise } from "./linear.js";
import { definedness, mayBeUndefined } from "./normalise.js";
import { contains, isVariable, keyOf, parametersIn, partsOf, replaceTerm } from "./terms.js";
import { rewrite, subterms, uniqueTerms, type Term } from "./terms.js";

const { allOf, anyOf, binary, compare, integer, parameter } = build;

type Weights = GraphParameter & { kind: "sum_weight_arc" };
type Origin = Pick<Property, "text" | "span">;

const measured = (parameter: GraphParameter): Expression => ({ kind: "parameter", parameter });

/** The operands of some arithmetic: it has no value unless each of them has. */
export function operandsOf(term: Term): Term[] {
  const isArithmetic = ["compare", "unary", "binary"].includes(term.kind);
  return isArithmetic ? partsOf(term).flatMap(operandsOf) : [term];
}

/** A restriction on a count, or a sum of conditionals or look-ups, over one collection is a graph of loops. */
export function countAsGraph({ condition: whole, text, span }: Restriction): Graph | undefined {
  const forEach = whole.kind === "forall" ? whole.binder : undefined;
  const condition = whole.kind === "forall" ? whole.body : whole;
  if (condition.kind !== "compare") return undefined;
  const [sum, ...others] = uniqueTerms(operandsOf(condition)).filter(
    (term) => term.kind === "aggregate" && isVariable(term),
  );
  if (sum?.kind !== "aggregate" || sum.operator !== "sum" || others.length > 0) return undefined;
  const looksUp = subterms(sum.value).some((it) => it.kind === "indexed" && isVariable(it.index));
  if (sum.binders.length !== 1 || sum.where || !(looksUp || contains(sum.value, "conditional")))
    return undefined;
  const [{ name, collection }] = sum.binders;
  if ([collection, ...(forEach ? [forEach.collection] : [])].some(mayBeUndefined)) return undefined;
  const total = measured({ kind: "sum_weight_arc", weight: sum.value });
  return {
    ...(forEach && { forEach }),
    inputs: [collection],
    generators: [{ kind: "self" }],
    ends: { kind: "named", vertices: [{ name, side: 0 }] },
    arc: build.TRUE,
    properties: [{ kind: "condition", condition: replaceTerm(condition, sum, total), text, span }],
    span,
  };
}

/** That a condition holds of every arc of the initial graph, if loops over the inputs can say so. */
function ofEveryArc(
  { generators, ends, inputs, forEach }: Graph,
  said: Condition,
): Condition | undefined {
  const [generator, ...others] = generators;
  if (others.length > 0 || ends.kind !== "named" || ends.vertices.length > 2) return undefined;
  const isProduct = generator.kind === "product" && !generator.symmetric && !generator.within;
  if (!isProduct && generator.kind !== "clique" && generator.kind !== "self") return undefined;
  const binders = ends.vertices.map(({ name }, i): Binder => ({
    name,
    collection: inputs[isProduct ? i : 0],
  }));
  const [tail, head] = build.keysOf({ binders });
  const comparison = "comparison" in generator ? generator.comparison : undefined;
  const where = comparison && compare(tail, comparison, head);
  return build.forAll({ binders: forEach ? [forEach, ...binders] : binders, where }, said);
}

function withProperty(
  graph: Graph,
  arc: Condition,
  condition: Condition,
  { text, span }: Origin,
): Graph {
  return { ...graph, arc, properties: [{ kind: "condition", condition, text, span }] };
}

function conjunctsOf(property: Property): Property[] {
  if (property.kind !== "condition" || !contains(property.condition, "sum_weight_arc"))
    return [property];
  // One vertex of the rank must meet all that is said of `order`.
  if (contains(property.condition, "order")) return [property];
  return build.conjunctsOf(property.condition).map((condition) => ({ ...property, condition }));
}

export interface Restated {
  readonly graphs: readonly Graph[];
  readonly conditions: readonly Condition[];
}

/** A comparison that must hold needs a weight on each arc that stays, which is said apart. */
export function separateDefinedness(graph: Graph): Restated {
  const needs = new Map<string, { guard: Condition; origin: Origin }>();
  const properties = graph.properties.flatMap(conjunctsOf).map((property) => {
    if (property.kind !== "condition" || property.condition.kind !== "compare") return property;
    let { condition } = property;
    for (const term of operandsOf(condition)) {
      if (term.kind !== "parameter" || term.parameter.kind !== "sum_weight_arc") continue;
      const { weight } = term.parameter;
      if (!mayBeUndefined(weight)) continue;
      needs.set(keyOf(weight), { guard: allOf(definedness(weight)), origin: property });
      condition = replaceTerm(condition, term, measured({ ...term.parameter, defined: true }));
    }
    return { ...property, condition };
  });
  const graphs: Graph[] = [{ ...graph, properties }];
  const conditions: Condition[] = [];
  for (const { guard, origin } of needs.values()) {
    const said = anyOf([guard, { kind: "not", operand: graph.arc }]);
    const loops = ofEveryArc(graph, said);
    const all = compare(parameter("narc"), "=", { kind: "initialArcs" });
    if (loops) conditions.push(loops);
    else graphs.push(withProperty(graph, said, all, origin));
  }
  return { graphs, conditions };
}

/** The one parameter of the property, if it is a sum of weights that all have a value. */
function soleWeights(property: Property): Weights | undefined {
  const [only, ...others] = property.kind === "condition" ? parametersIn(property.condition) : [];
  if (only?.kind !== "sum_weight_arc" || others.length > 0) return undefined;
  return only.defined || !mayBeUndefined(only.weight) ? only : undefined;
}

/** A weight that counts only under a condition is that of a graph with fewer arcs. */
export function separateFilters(graph: Graph): Graph[] {
  const byFilter = new Map<string, Graph>();
  const rest = graph.properties.filter((property) => {
    const weights = soleWeights(property);
    if (!weights || property.kind !== "condition") return true;
    const { filter, height } = shareOf(weights.weight);
    if (!isVariable(filter)) return true;
    const { terms, constant } = linearise(height);
    const total =
      terms.length === 0
        ? binary(integer(constant), "*", parameter("narc"))
        : measured({ ...weights, weight: height });
    const condition = rewrite(property.condition, (t) =>
      t.kind === "parameter" ? total : undefined,
    );
    const own = withProperty(graph, allOf([graph.arc, filter]), condition, property);
    const earlier = byFilter.get(keyOf(filter))?.properties ?? [];
    byFilter.set(keyOf(filter), { ...own, properties: [...earlier, ...own.properties] });
    return false;
  });
  if (byFilter.size === 0) return [graph];
  return [...(rest.length > 0 ? [{ ...graph, properties: rest }] : []), ...byFilter.values()];
}
