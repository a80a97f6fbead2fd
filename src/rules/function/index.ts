/** Function: an equality with distinct indices lets one arc leave each vertex. */
import { isVariable } from "../../analysis/terms.js";
import type { Rule } from "../rule.js";
import { demandsOf, linksOf, pairingOf } from "./demand.js";
import { matchLookUp } from "./look-up.js";
import { matchVectors } from "./vectors.js";

export const functional: Rule = {
  shape: "function",
  recognise(graph, { facts }) {
    const matches = demandsOf(graph, facts)
      .filter((demand) => isVariable(demand.condition))
      .flatMap((demand) =>
        [...matchVectors(demand, facts), ...matchLookUp(demand, facts)].slice(0, 1),
      );
    if (matches.length > 0) return matches;
    const pairing = pairingOf(graph);
    if (!pairing || linksOf(pairing).length === 0) {
      return { reason: "The arc constraint equates no variable with an index", closeness: 0 };
    }
    return { reason: "No property says that each item has a row", closeness: 2 };
  },
};
