/**
 * Loaded sets: a limit on a sum over each set of vertices, or tasks that may not overlap.
 *
 * Where the sets are the items of one key, or the tasks that run at one moment, the sum is a load,
 * and the packing and scheduling algorithms of `runtime/algorithms/loaded` keep it. `places.ts` says
 * why that is the same constraint. Any other sets get a sum for each pivot. No rule keeps state for
 * an arc; `algorithms.ts` has the costs.
 */
import { allOf } from "../../analysis/build.js";
import type { Facts } from "../../analysis/facts.js";
import { lines, stmts } from "../../tree/index.js";
import { postGroups, readGroups, SET_FACTS, SET_REASON } from "../decomposed/sets.js";
import { NO_CLAIM, type Match, type Rule } from "../rule.js";
import { PIVOT_SUMS } from "./algorithms.js";
import { keepApart } from "./apart.js";
import { findEvents } from "./levels.js";
import { packGraphPerBin, packListedBins } from "./listed-bins.js";
import { isEvident, methodFor, type Method } from "./loads.js";
import { findLoadedSets, type LoadedSets } from "./recognise.js";

function factOf(sets: LoadedSets): string {
  const { places, comparison } = sets;
  if (!places && !comparison && findEvents(sets))
    return "Each set is the items up to one time, so a sum over it is a level that they change.";
  if (!places) return "The condition on each set of neighbours compares sums over it with limits.";
  return places.key
    ? "The sets are the items that share a key, so a sum over one is the load of that key."
    : "The sets are the tasks that run at one moment, so a sum over one is the load at that moment.";
}

function limitLoads(sets: LoadedSets, facts: Facts): Match[] {
  const { property, assumptions, comparison } = sets;
  const sums = sets.sums.filter((sum) => !isEvident(sets, sum, facts));
  const methods = sums.map((sum) => methodFor(sets, sum, facts));
  const isByPivot = ({ algorithms }: Method): boolean => algorithms.includes(PIVOT_SUMS);
  const groups = methods.some(isByPivot) ? readGroups(sets) : undefined;
  const match: Match = {
    name: "loads",
    facts: [factOf(sets)],
    algorithms: [
      ...(groups ? [SET_FACTS] : []),
      ...new Set(methods.flatMap(({ algorithms }) => algorithms)),
    ],
    because: groups
      ? SET_REASON
      : methods.every((it) => it.because)
        ? methods.at(0)?.because
        : undefined,
    covers: [property],
    consistency: NO_CLAIM,
    emit: (scope, fallback) =>
      lines(
        assumptions.length > 0 &&
          stmts`if (!${scope.test(allOf(assumptions))}) return ${fallback()};`,
        methods.map((method) => !isByPivot(method) && method.emit(scope)),
        groups && postGroups(scope, groups),
        methods.map((method) => isByPivot(method) && method.emit(scope)),
        stmts`return true;`,
      ),
  };
  const listed = sets.places || comparison || assumptions.length > 0 ? [] : sums;
  return [match, ...listed.flatMap((sum) => packListedBins(sets, sum) ?? [])];
}

export const loadedSets: Rule = {
  shape: "loaded sets",
  recognise(graph, definition) {
    const matches = [
      ...findLoadedSets(definition, graph).flatMap((sets) => limitLoads(sets, definition.facts)),
      ...packGraphPerBin(graph),
      ...keepApart(definition, graph),
    ];
    if (matches.length > 0) return matches;
    const sets = graph.properties.find((property) => property.kind === "eachSet");
    if (!sets) return { reason: "No property speaks of each set of vertices", closeness: 0 };
    return "Pivot" in sets.generator
      ? {
          reason: "The condition on each set is not a sum or a count over a clique or a product",
          closeness: 3,
        }
      : {
          reason: "The sets are neither neighbours nor the items of one key, with a sum over each",
          closeness: 1,
        };
  },
};
