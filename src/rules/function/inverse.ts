/**
 * Bijections: each item points to a row, between collections of one size, and no two to the same.
 *
 * If the row must point back, the two sides are inverse permutations. A value leaves one side when
 * its pair leaves the other, in O(1) per value. Both sides then describe one bipartite graph, whose
 * perfect matchings are the solutions, so a matching on one side gives domain consistency.
 */
import type { AnalysedGraph } from "../../analysis/analyse.js";
import { binary, compare, conjunctsOf, sizeOf } from "../../analysis/build.js";
import type { Facts } from "../../analysis/facts.js";
import { sameOfEach } from "../../analysis/linear.js";
import { boundsOn } from "../../analysis/properties.js";
import { isVariable, mentions, sameTerm, scalarVariables } from "../../analysis/terms.js";
import type { Scope } from "../../code/scope.js";
import { countOf } from "../../code/tables.js";
import { DISTINCT_ALGORITHMS, distinctColumn } from "../equivalence/distinct.js";
import { NO_CLAIM, type Algorithm, type Match } from "../rule.js";
import { pairingOf, type Demand } from "./demand.js";
import { applyGuard, beyond, declarePointers, labelsOf, pointerOf, reversed } from "./links.js";
import { matchLookUp, postLookUp } from "./look-up.js";
import { stayDistinct } from "../../analysis/origins.js";
import { expr, lines, sameCode, stmts, type Expr, type Stmts } from "../../tree/index.js";

const [, MATCHING] = DISTINCT_ALGORITHMS;

export const CHANNEL: Algorithm = {
  name: "remove a value with its pair on the other side",
  cost: "O(1) per value removed",
  strength: "fast",
};

export const PARITY: Algorithm = {
  name: "parity of the components",
  cost: "O(arcs) per run",
  strength: "full",
};

/** Statements for inverse `Successors`, which may be the same. */
export function postChannel({ unit }: Scope, forward: Expr, backward: Expr): Stmts {
  return stmts`postInverse(store, ${forward}, ${backward});
    if (${unit.full}) {
      new DistinctMatching(store, keysOf(${forward}.vars)).post();
      ${sameCode(forward, backward) && stmts`postParity(store, ${forward});`}
    }`;
}

export function matchInverse(demand: Demand, facts: Facts): Match[] {
  const { items, rows, condition, property } = demand;
  const [out, back] = [demand, reversed(demand)].map((pairing) => pointerOf(pairing, facts));
  if (!out || !back || demand.needsOneRow) return [];
  const guard = beyond(condition, [out, back]);
  const isWhole = !isVariable(guard);
  const hasOneSize = facts.sameSize(items.collection, rows.collection);
  if (!hasOneSize && [items, rows].some((it) => facts.hasOneItem(it.collection))) return [];
  const isOwnInverse =
    sameTerm(items.collection, rows.collection) &&
    sameOfEach(out.index, items.name, back.index, rows.name) &&
    sameOfEach(out.key, rows.name, back.key, items.name);
  const variables = [out, back].flatMap(({ index }) => scalarVariables(index) ?? []);
  const isExact =
    hasOneSize &&
    variables.length === 2 &&
    [items, rows].every(({ name }, i) => mentions(variables[i], name)) &&
    stayDistinct(variables, [items, rows]);
  const emit = (scope: Scope): Stmts => {
    const [itemLabels, rowLabels] = [labelsOf(scope, items, back), labelsOf(scope, rows, out)];
    const constants = { ...demand, condition: guard };
    const channel = lines(
      declarePointers(scope, expr`forward`, demand, out, itemLabels),
      !isOwnInverse && declarePointers(scope, expr`backward`, reversed(demand), back, rowLabels),
      isWhole &&
        conjunctsOf(guard).length > 0 &&
        applyGuard(scope, expr`forward`, constants, out, itemLabels),
      postChannel(scope, expr`forward`, isOwnInverse ? expr`forward` : expr`backward`),
      stmts`return true;`,
    );
    if (hasOneSize) return channel;
    return stmts`
      if (${countOf(scope, items.collection)} === ${countOf(scope, rows.collection)}) {
        ${channel}
      }
      ${declarePointers(scope, expr`forward`, demand, out, itemLabels)}
      ${distinctColumn(scope, expr`forward.vars`)}
      ${isWhole ? postLookUp(scope, demand, facts) : stmts`return true;`}`;
  };
  return [
    {
      name: "inverse",
      facts: [`\`${property.text}\` means that each item points to one that points back.`],
      algorithms: [CHANNEL, MATCHING, ...(isOwnInverse ? [PARITY] : [])],
      covers: isWhole ? [property] : [],
      consistency: isExact ? { full: "domain", fast: "none" } : NO_CLAIM,
      because: "the pair on the other side, or the Hall set",
      emit,
    },
    ...(isWhole ? [] : matchLookUp(demand, facts)),
  ];
}

/** As many items as rows, each with one row at most, reach all rows only if theirs differ. */
export function matchOnto(graph: AnalysedGraph, facts: Facts): Match[] {
  const forward = graph.inputs.length === 2 ? pairingOf(graph) : undefined;
  if (!forward || !facts.sameSize(graph.inputs[0], graph.inputs[1])) return [];
  if (facts.hasOneItem(graph.inputs[0])) return [];
  const size = sizeOf(graph.inputs[0]);
  return [forward, reversed(forward)].flatMap((pairing, side): Match[] => {
    const link = pointerOf(pairing, facts);
    const bound = boundsOn(graph, "nvertex", side === 0 ? "nsink" : "nsource").find(
      ({ parameter, operator, limit }) =>
        (operator === "=" || operator === ">=") &&
        !isVariable(limit) &&
        facts.proves(
          compare(limit, "=", parameter.kind === "nvertex" ? binary(size, "+", size) : size),
        ),
    );
    if (!link || !bound) return [];
    const demand = { ...pairing, property: bound.property, needsOneRow: false };
    const inverse = matchInverse(demand, facts);
    if (inverse.length > 0) return inverse;
    return matchLookUp(demand, facts).map((lookUp) => ({
      ...lookUp,
      name: "look-up of distinct rows",
      facts: [`\`${bound.property.text}\` means that each item has a row of its own.`],
      algorithms: [...lookUp.algorithms, ...DISTINCT_ALGORITHMS],
      consistency: NO_CLAIM,
      emit: (scope) =>
        lines(
          declarePointers(scope, expr`chosen`, pairing, link),
          distinctColumn(scope, expr`chosen.vars`),
          postLookUp(scope, pairing, facts),
        ),
    }));
  });
}
