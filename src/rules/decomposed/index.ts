/**
 * Decomposed: what no other shape takes, as facts and variables that each have a small propagator
 * with its own reasons. It is what a user would build from `sum` and `truth`. It claims no consistency,
 * and takes a graph only if nothing of it is then left to the general shape.
 */
import type { Rule } from "../rule.js";
import { matchArcs } from "./arcs.js";
import { matchBlocks } from "./blocks.js";
import { matchSets } from "./sets.js";

export const decomposed: Rule = {
  shape: "decomposed",
  recognise(graph, definition, left = graph.properties) {
    const ofSets = left.flatMap((property) => matchSets(definition, graph, property) ?? []);
    const others = left.filter(
      (property) => !ofSets.some(({ covers }) => covers.includes(property)),
    );
    if (others.length === 0) return ofSets;
    const found = matchBlocks(graph, others) ?? matchArcs(graph, others);
    return "reason" in found ? found : [...ofSets, found];
  },
};
