/** What the chain rules share: their wording, and handing over to a simpler rule. */
import type { AnalysedDefinition, AnalysedGraph } from "../../analysis/analyse.js";
import type { Property } from "../../check/definition.js";
import { stmts } from "../../tree/index.js";
import type { Match, Rule } from "../rule.js";

export function quoted(properties: readonly Property[]): string {
  return [...new Set(properties.map(({ text }) => `\`${text}\``))].join(" and ");
}

/** Posts another rule for these properties or, if it does not cover them, the general shape. */
export function emitterOf(
  rule: Rule,
  graph: AnalysedGraph,
  definition: AnalysedDefinition,
  properties: readonly Property[],
): Match["emit"] {
  const found = rule.recognise({ ...graph, properties }, definition);
  const match = (Array.isArray(found) ? found : []).find(({ covers }) =>
    properties.every((property) => covers.includes(property)),
  );
  return match?.emit ?? ((_, fallback) => stmts`return ${fallback()};`);
}
