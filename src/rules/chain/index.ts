/** Chain: arcs join neighbours in a sequence, so one pass along it can stand for the graph. */
import { parametersIn } from "../../analysis/terms.js";
import type { Property } from "../../check/definition.js";
import { NO_CLAIM, type Rule } from "../rule.js";
import { matchLexicographic } from "./lexicographic.js";
import { asSequence, ofLinks } from "./sequence.js";
import { matchStretch } from "./stretch.js";
import { matchTables } from "./tables.js";
import { matchWindows } from "./windows.js";

function countsComponents(property: Property): boolean {
  return (
    property.kind === "condition" &&
    parametersIn(property.condition).every(({ kind }) => kind === "ncc")
  );
}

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
    const matches = [...(stretch ? [stretch] : []), ...("reason" in tables ? [] : [tables])];
    const links = ofLinks(sequence);
    const counts = rest.filter(countsComponents);
    const runs = links && matchTables(graph, definition, links, counts);
    if (runs && !("reason" in runs))
      matches.push({ ...runs, name: "runs of arcs", consistency: NO_CLAIM, suffices: false });
    return matches.length === 0 && "reason" in tables ? tables : matches;
  },
};
