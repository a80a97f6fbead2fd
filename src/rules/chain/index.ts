/** Chain: arcs join neighbours in a sequence, so one pass along it can stand for the graph. */
import type { Rule } from "../rule.js";
import { matchLexicographic } from "./lexicographic.js";
import { asSequence } from "./sequence.js";
import { matchStretch } from "./stretch.js";
import { matchTables } from "./tables.js";
import { matchWindows } from "./windows.js";

export const chain: Rule = {
  shape: "chain",
  recognise(graph, definition) {
    const found = matchLexicographic(graph) ?? matchWindows(graph, definition);
    if (found) return found;
    const sequence = asSequence(graph);
    if (!sequence)
      return { reason: "The arcs do not join neighbours in one collection", closeness: 0 };
    const stretch = matchStretch(graph, definition, sequence);
    const rest = graph.properties.filter((property) => !stretch?.covers.includes(property));
    const tables = matchTables(graph, definition, sequence, rest);
    if ("reason" in tables) return stretch ? [stretch] : tables;
    return stretch ? [stretch, tables] : [tables];
  },
};
