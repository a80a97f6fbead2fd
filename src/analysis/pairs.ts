/** Finds the graph in a condition that loops twice over one collection. */
import type { Aggregate, Binder, Condition, Graph, Restriction } from "../check/definition.js";
import * as build from "./build.js";
import { OPPOSITE } from "./comparisons.js";
import { shareOf } from "./conditionals.js";
import { mayBeUndefined, normalise } from "./normalise.js";
import { operandsOf, type Restated } from "./sums.js";
import * as terms from "./terms.js";

const { allOf, anyOf, compare, integer, keyOfItem, parameter } = build;

type Origin = Pick<Restriction, "text" | "span">;

const EVERY_ARC = compare(parameter("narc"), "=", { kind: "initialArcs" });

/** `for_all(A in Xs, for_all(B in Xs, C))` forces the arcs of a clique. */
export function pairsAsGraph({ condition, text, span }: Restriction): Graph | undefined {
  if (condition.kind !== "forall" || condition.body.kind !== "forall") return undefined;
  const [a, b] = [condition.binder, condition.body.binder];
  const { body } = condition.body;
  if (!terms.sameTerm(a.collection, b.collection) || mayBeUndefined(a.collection)) return undefined;
  if (!terms.scalarVariables(body) || terms.contains(body, "given")) return undefined;
  const disjuncts = build.disjunctsOf(normalise(body));
  const [skip] = ([">=", "<=", "="] as const).flatMap((operator) => {
    const test = normalise(compare(keyOfItem(a.name), operator, keyOfItem(b.name)));
    const found = disjuncts.find((disjunct) => terms.sameTerm(disjunct, test));
    return found ? [{ found, comparison: OPPOSITE[operator] }] : [];
  });
  return {
    inputs: [a.collection],
    generators: [{ kind: "clique", arity: 2, ...(skip && { comparison: skip.comparison }) }],
    ends: { kind: "named", vertices: [a, b].map(({ name }) => ({ name, side: 0 })) },
    arc: skip ? anyOf(disjuncts.filter((disjunct) => disjunct !== skip.found)) : body,
    properties: [{ kind: "condition", condition: EVERY_ARC, text, span }],
    span,
  };
}

/** The one sum of a comparison, if it runs over the pivot's own collection. */
function sumOverPeers(said: Condition, pivot: Binder): Aggregate | undefined {
  if (said.kind !== "compare" || mayBeUndefined(said)) return undefined;
  const [sum, ...others] = terms
    .uniqueTerms(operandsOf(said))
    .filter((it) => it.kind === "aggregate");
  if (sum?.operator !== "sum" || others.length > 0 || sum.where) return undefined;
  const [{ collection }, ...inner] = sum.binders;
  return inner.length === 0 && terms.sameTerm(collection, pivot.collection) ? sum : undefined;
}

/** A sum over the items that stand in some relation to the pivot is one over its successors. */
function asSets(said: Condition, pivot: Binder, { text, span }: Origin): Restated | undefined {
  const sum = sumOverPeers(said, pivot);
  if (!sum) return undefined;
  const [member] = sum.binders;
  const { filter, height } = shareOf(sum.value);
  const relates = [pivot, member].every(({ name }) => terms.mentions(filter, name));
  if (!relates || !terms.isVariable(filter) || terms.contains(height, "key")) return undefined;
  const { collection } = pivot;
  const [tail, head, set] = ["tail''", "head''", "peers''"];
  const ends = new Map([
    [pivot.name, tail],
    [member.name, head],
  ]);
  const peers = { kind: "local", name: set, type: collection.type } as const;
  const overSet: Aggregate = { ...sum, binders: [{ ...member, collection: peers }], value: height };
  const graph: Graph = {
    inputs: [collection, collection],
    generators: [{ kind: "product", symmetric: false }],
    ends: {
      kind: "named",
      vertices: [
        { name: tail, side: 0 },
        { name: head, side: 1 },
      ],
    },
    arc: terms.renameItems(filter, ends),
    properties: [
      {
        kind: "eachSet",
        generator: { kind: "succ", pivot: { name: pivot.name, side: 0 } },
        members: { name: set, side: 1 },
        condition: terms.replaceTerm(said, sum, overSet),
        text,
        span,
      },
    ],
    span,
  };
  // A pivot without successors has no set, but it does have a sum.
  const unlessAlone = anyOf([
    terms.replaceTerm(said, sum, integer(0)),
    terms.renameItem(filter, member.name, pivot.name),
    { kind: "exists", binder: member, body: filter },
  ]);
  return { graphs: [graph], conditions: [build.forAll({ binders: [pivot] }, unlessAlone)] };
}

function allAsSets(said: Condition, pivot: Binder, origin: Origin): Restated | undefined {
  const parts = build.conjunctsOf(said).map((conjunct) => asSets(conjunct, pivot, origin));
  const restated = parts.filter((part) => part !== undefined);
  if (restated.length === 0 || mayBeUndefined(pivot.collection)) return undefined;
  const rest = allOf(build.conjunctsOf(said).filter((_, i) => !parts[i]));
  return {
    graphs: restated.flatMap(({ graphs }) => graphs),
    conditions: [
      ...restated.flatMap(({ conditions }) => conditions),
      build.forAll({ binders: [pivot] }, rest),
    ],
  };
}

/** `for_all(A in Xs, sum(B in Xs, if(Related, Height, 0)) =< Limit)` */
export function restrictionAsSets(restriction: Restriction): Restated | undefined {
  const { condition } = restriction;
  if (condition.kind !== "forall") return undefined;
  return allAsSets(condition.body, condition.binder, restriction);
}

/** The same, said of every loop of a graph. */
export function loopsAsSets(graph: Graph): Restated | undefined {
  const { generators, ends, inputs, properties, forEach, twinInputs, arc } = graph;
  const [property, ...others] = properties;
  if (generators.length > 1 || generators[0].kind !== "self" || ends.kind !== "named") return;
  if (forEach || twinInputs || others.length > 0 || property?.kind !== "condition") return;
  const everyLoop = [EVERY_ARC, compare(parameter("narc"), "=", build.sizeOf(inputs[0]))];
  if (!everyLoop.some((it) => terms.sameTerm(it, property.condition))) return undefined;
  return allAsSets(arc, { name: ends.vertices[0].name, collection: inputs[0] }, property);
}
