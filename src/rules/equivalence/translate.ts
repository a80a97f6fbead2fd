/** Restates the properties of an equivalence as conditions on measures. */
import type { AnalysedGraph } from "../../analysis/analyse.js";
import { arcCount } from "../../analysis/arc-count.js";
import * as build from "../../analysis/build.js";
import type { Facts } from "../../analysis/facts.js";
import { normalise } from "../../analysis/normalise.js";
import { asBound, boundsOn } from "../../analysis/properties.js";
import { contains, isVariable, parametersIn, rewrite, sameTerm } from "../../analysis/terms.js";
import type { Condition, Expression, GraphParameter, Property } from "../../check/definition.js";
import { measure } from "./measures.js";
import type { Pairing } from "./relation.js";

const { allOf, binary, compare, conjunctsOf, integer, parameter, sizeOf } = build;

export type Formulas = Partial<Record<GraphParameter["kind"], Expression>>;

/** The properties that could be restated, each with its conditions. */
export type Translation = Map<Property, readonly Condition[]>;

const [ZERO, ONE] = [integer(0), integer(1)];
const [PAIRS, LARGEST] = [measure("pairs"), measure("largest")];

function normalConjuncts(...conditions: Condition[]): readonly Condition[] {
  return conjunctsOf(normalise(allOf(conditions), () => true));
}

/** The conditions on parameters that all have a formula. */
export function translate(graph: AnalysedGraph, formulas: Formulas): Translation {
  const all = arcCount(graph);
  const translation: Translation = new Map();
  for (const property of graph.properties) {
    if (property.kind !== "condition") continue;
    const parameters = parametersIn(property.condition);
    if (parameters.length === 0 || parameters.some(({ kind }) => !formulas[kind])) continue;
    if (!all && contains(property.condition, "initialArcs")) continue;
    const restated = rewrite(property.condition, (term) => {
      if (term.kind === "initialArcs") return all;
      return term.kind === "parameter" ? formulas[term.parameter.kind] : undefined;
    });
    translation.set(property, normalConjuncts(restated));
  }
  return translation;
}

/** A class of one item is in the final graph only if it has a loop. */
function cliqueFormulas({ loops, bothWays }: Pairing, present: Expression): Formulas {
  const between = bothWays ? binary(integer(2), "*", PAIRS) : PAIRS;
  const degree = binary(binary(LARGEST, "-", ONE), "max", ZERO);
  const largest = loops ? LARGEST : binary(LARGEST, "*", binary(degree, "min", ONE));
  const sizes = { min: measure("smallest"), range: measure("spread") };
  return {
    narc: loops ? binary(between, "+", present) : between,
    narc_no_loop: between,
    max_id: degree,
    max_od: degree,
    max_ncc: largest,
    ...(bothWays && { max_nscc: largest }),
    ...(loops && {
      nvertex: present,
      ncc: measure("classes"),
      min_ncc: sizes.min,
      range_ncc: sizes.range,
    }),
    ...(loops &&
      bothWays && { nscc: measure("classes"), min_nscc: sizes.min, range_nscc: sizes.range }),
  };
}

/** What an upper bound on a degree, or on the size of a component, says of the fullest key. */
function boundOnLargest(property: Property, pairing: Pairing): readonly Condition[] | undefined {
  if (property.kind !== "condition" && property.kind !== "eachComponent") return undefined;
  const bound = asBound(property.condition);
  if (!bound) return undefined;
  const { operator, limit } = bound;
  const { kind } = bound.parameter;
  const atMost = (most: Expression): Condition => compare(LARGEST, "<=", most);
  const atLeast = (least: number): Expression =>
    limit.kind === "integer"
      ? integer(Math.max(limit.value, least))
      : binary(limit, "max", integer(least));
  if (operator !== "<=" && !(operator === "=" && sameTerm(limit, ZERO))) return undefined;
  if (property.kind === "eachComponent") {
    return kind === "nvertex" ? normalConjuncts(atMost(atLeast(pairing.loops ? 0 : 1))) : undefined;
  }
  const isNatural = compare(limit, ">=", ZERO);
  if (kind === "max_id" || kind === "max_od") {
    return normalConjuncts(atMost(binary(limit, "+", ONE)), isNatural);
  }
  const isSize = kind === "max_ncc" || (kind === "max_nscc" && pairing.bothWays);
  return isSize && !pairing.loops ? normalConjuncts(atMost(atLeast(1)), isNatural) : undefined;
}

function ofClass(
  name: string,
  { loops, bothWays }: Pairing,
  allPresent: Condition,
): Condition[] | undefined {
  if (name === "symmetric" && bothWays) return [];
  if (name === "equivalence" && bothWays && loops) return [];
  if (name === "one_succ" && loops) return [compare(PAIRS, "=", ZERO), allPresent];
  if (name === "acyclic" && bothWays && !loops) return [compare(PAIRS, "=", ZERO)];
  return undefined;
}

/** `present` is the number of items that have a key. */
export function translateClique(
  graph: AnalysedGraph,
  pairing: Pairing,
  present: Expression,
): Translation {
  const translation = translate(graph, cliqueFormulas(pairing, present));
  const allPresent = compare(present, "=", sizeOf(graph.inputs[0]));
  for (const property of graph.properties) {
    const conditions = property.kind === "class" && ofClass(property.name, pairing, allPresent);
    const restated = conditions
      ? normalConjuncts(...conditions)
      : boundOnLargest(property, pairing);
    if (restated) translation.set(property, restated);
  }
  return translation;
}

/** For an arc constraint that is the opposite of an equivalence: only the arcs can be counted. */
export function translateOpposite(
  graph: AnalysedGraph,
  pairing: Pairing,
  present: Expression,
): Translation {
  const all = arcCount(graph);
  const { narc } = cliqueFormulas(pairing, present);
  return translate(graph, { narc: all && narc && binary(all, "-", narc) });
}

/** What is left of a condition that says, among other things, that no key has two items. */
export function besidesDistinct(condition: Condition, present: Expression): Condition | undefined {
  const says = (other: Condition): boolean => sameTerm(normalise(other), condition);
  const classes = measure("classes");
  const spellings = [
    compare(PAIRS, "=", ZERO),
    compare(PAIRS, "<=", ZERO),
    compare(LARGEST, "<=", ONE),
    compare(classes, "=", present),
    compare(classes, ">=", present),
  ];
  if (spellings.some(says)) return build.TRUE;
  return says(compare(LARGEST, "=", ONE)) ? normalise(compare(present, ">=", ONE)) : undefined;
}

/** The sides on which every vertex is paired, by a comparison of sources and sinks in each component. */
function pairedSides(property: Property): number[] {
  if (property.kind !== "eachComponent") return [];
  const says = (operator: "=" | "<=" | ">="): boolean =>
    sameTerm(
      normalise(compare(parameter("nsource"), operator, parameter("nsink"))),
      property.condition,
    );
  return [0, 1].filter((side) => says("=") || says(side === 0 ? "<=" : ">="));
}

/** Between two collections. Where every item of one is paired, that alone is left to enforce. */
export function translateProduct(graph: AnalysedGraph, facts: Facts): Translation {
  const counts = [measure("sources"), measure("sinks")];
  const paired = measure("paired");
  const translation = translate(graph, {
    nsource: counts[0],
    nsink: counts[1],
    nvertex: binary(counts[0], "+", counts[1]),
    nsink_nsource: paired,
  });
  const sizes = graph.inputs.map(sizeOf);
  // Each of these parameters is at most the size that it is compared with.
  const reaching = (kind: GraphParameter["kind"], size: Expression): Property[] =>
    boundsOn(graph, kind)
      .filter(
        ({ operator, limit }) => (operator === "=" || operator === ">=") && !isVariable(limit),
      )
      .filter(({ limit }) => facts.proves(compare(limit, "=", size)))
      .map(({ property }) => property);
  const allVertices = reaching("nvertex", binary(sizes[0], "+", sizes[1]));
  const allMet = [0, 1].map((side) => reaching(side === 0 ? "nsource" : "nsink", sizes[side]));
  const allPaired = sizes.map((size) => reaching("nsink_nsource", size));
  const balanced = graph.properties.flatMap(pairedSides);
  const isTotal = (side: number): boolean =>
    allPaired[side].length > 0 ||
    (balanced.includes(side) && allMet[side].length + allVertices.length > 0);
  const sameSize = facts.sameSize(graph.inputs[0], graph.inputs[1]);
  const total = [0, 1].map((side) => isTotal(side) || (sameSize && isTotal(1 - side)));
  const pairs = (side: number): Condition =>
    compare(paired, ">=", total[side] ? sizes[side] : counts[side]);
  const restate = (properties: readonly Property[], sides: readonly number[]): void => {
    for (const it of properties) translation.set(it, normalConjuncts(...sides.map(pairs)));
  };
  for (const property of graph.properties) {
    if (pairedSides(property).length > 0) restate([property], pairedSides(property));
  }
  for (const side of [0, 1])
    if (total[side]) restate([...allMet[side], ...allPaired[side]], [side]);
  if (total.every(Boolean)) restate(allVertices, [0, 1]);
  return translation;
}

/** In a product whose ends on one side are the keys themselves, each listed once. */
export function translateListed(graph: AnalysedGraph, side: number): Translation {
  const [classes, present] = [measure("classes"), measure("present")];
  const ofItems = binary(LARGEST, "min", ONE);
  return translate(graph, {
    narc: present,
    ncc: classes,
    nsink_nsource: classes,
    nvertex: binary(classes, "+", present),
    nsource: side === 0 ? classes : present,
    nsink: side === 0 ? present : classes,
    max_id: side === 0 ? ofItems : LARGEST,
    max_od: side === 0 ? LARGEST : ofItems,
  });
}
