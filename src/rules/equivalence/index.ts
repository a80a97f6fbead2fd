/**
 * Equivalence: an arc stays if its ends have equal keys, so the final graph is told by how many
 * items have each key. No arc is stored: the algorithms work on a variable for each item's key.
 */
import type { AnalysedGraph } from "../../analysis/analyse.js";
import type { Facts } from "../../analysis/facts.js";
import { soleGenerator } from "../../analysis/lower.js";
import { mentions } from "../../analysis/terms.js";
import type { Match, Miss, Rule } from "../rule.js";
import { matchClique, matchProduct } from "./classes.js";
import { matchCosts } from "./costs.js";
import { matchForbidden } from "./forbidden.js";
import { matchPerValue } from "./per-value.js";
import { isMiss } from "./relation.js";

function recognise(graph: AnalysedGraph, facts: Facts): Match | Miss {
  const generator = soleGenerator(graph);
  const { forEach, inputs, ends } = graph;
  const hasOnlyLoops = generator?.kind === "self" || generator?.kind === "loop";
  if (forEach && hasOnlyLoops && inputs.length === 1 && ends.length > 0) {
    if (!mentions(inputs[0], forEach.name)) return matchPerValue(graph, forEach, facts);
  }
  const isClique = generator?.kind === "clique" && inputs.length === 1;
  const isProduct = generator?.kind === "product" && !generator.within && !generator.symmetric;
  if (!(isClique || isProduct) || ends.length !== 2) {
    return { reason: "The arcs are not the pairs of a clique or a product", closeness: 0 };
  }
  const forbidden = matchForbidden(graph, generator, facts);
  if (forbidden?.covers.length === graph.properties.length) return forbidden;
  let classes: Match | Miss = { reason: "Only some pairs of items can be joined", closeness: 0 };
  if (isClique) classes = matchClique(graph, generator.comparison, facts);
  else if (!generator.comparison) classes = matchProduct(graph, facts);
  return isMiss(classes) ? (forbidden ?? classes) : classes;
}

export const equivalence: Rule = {
  shape: "equivalence",
  recognise(graph, definition) {
    const found = recognise(graph, definition.facts);
    const costs = matchCosts(graph, definition);
    if (isMiss(found)) return costs.length > 0 ? costs : found;
    return [found, ...costs];
  },
};
