/** Function: an equality with distinct indices lets one arc leave each vertex. */
import type { Facts } from "../../analysis/facts.js";
import { isVariable } from "../../analysis/terms.js";
import type { Match, Miss, Rule } from "../rule.js";
import { matchAccumulations } from "./accumulations.js";
import { matchComponents } from "./components.js";
import { matchCosts } from "./costs.js";
import { demandsOf, pairingOf, type Demand } from "./demand.js";
import { matchForbiddenRows } from "./forbidden-rows.js";
import { matchInverse, matchOnto } from "./inverse.js";
import { hasOneRowAtMost, linksOf, reversed, type Pairing } from "./links.js";
import { matchLookUp } from "./look-up.js";
import { matchSubcircuits } from "./subcircuits.js";
import { matchSuccessors } from "./successors.js";
import { TIE } from "./tie.js";
import { matchVectors } from "./vectors.js";

function matchDemand(demand: Demand, facts: Facts): Match[] {
  if (!isVariable(demand.condition)) return [];
  const levels = matchAccumulations(demand, facts);
  if (levels.some(({ covers }) => covers.length > 0)) return levels;
  const found = [matchInverse, matchVectors, matchLookUp].map((match) => match(demand, facts));
  return [...levels, ...(found.find((matches) => matches.length > 0) ?? [])];
}

function missOf(pairing: Pairing | undefined, facts: Facts): Miss {
  const linked = (pairing ? [pairing, reversed(pairing)] : []).filter((it) =>
    linksOf(it).some(({ index }) => isVariable(index)),
  );
  if (linked.length === 0) {
    return { reason: "The arc constraint equates no variable with an index", closeness: 0 };
  }
  return linked.some((it) => hasOneRowAtMost(it, facts))
    ? { reason: "No property says that each item has a row", closeness: 3 }
    : { reason: "No restriction says that the indices are distinct", closeness: 2 };
}

export const functional: Rule = {
  shape: "function",
  recognise(graph, definition) {
    const { facts } = definition;
    const lookUps = demandsOf(graph, facts).flatMap((demand) => matchDemand(demand, facts));
    const successors = matchSuccessors(graph, facts);
    // The tie judges one arc at a time, so a look-up adds to it. Without one, it has nothing to add.
    const isTied = successors.some(({ algorithms }) => algorithms.includes(TIE));
    const matches = [
      ...matchSubcircuits(graph, definition),
      ...(isTied
        ? [...lookUps, ...successors]
        : [...successors, ...matchOnto(graph, facts), ...lookUps]),
      ...matchComponents(graph, definition),
      ...matchCosts(graph, definition),
      ...matchForbiddenRows(graph, facts),
    ];
    return matches.length > 0 ? matches : missOf(pairingOf(graph), facts);
  },
};
