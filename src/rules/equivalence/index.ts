/**
 * Equivalence: an arc stays if its ends have equal keys, so the final graph is told by how many
 * items have each key. No arc is stored: the algorithms work on a variable for each item's key.
 */
import { soleGenerator } from "../../analysis/lower.js";
import type { Rule } from "../rule.js";
import { matchForbidden } from "./forbidden.js";

export const equivalence: Rule = {
  shape: "equivalence",
  recognise(graph, { facts }) {
    const generator = soleGenerator(graph);
    const isClique = generator?.kind === "clique" && graph.inputs.length === 1;
    const isProduct = generator?.kind === "product" && !generator.within && !generator.symmetric;
    if (!(isClique || isProduct) || graph.ends.length !== 2) {
      return { reason: "The arcs are not the pairs of a clique or a product", closeness: 0 };
    }
    const forbidden = matchForbidden(graph, generator, facts);
    return forbidden ? [forbidden] : { reason: "No pair is forbidden for its keys", closeness: 1 };
  },
};
