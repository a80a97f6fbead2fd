/**
 * A band: every arc of a clique must stay, and limits how far apart its two ends are. All values
 * then lie in one window, and a value has a support exactly if some window around it meets every
 * domain. That is domain consistency, in one sweep over the gaps of the domains.
 */
import type { AnalysedGraph } from "../../analysis/analyse.js";
import { bandOnArcs, type Band } from "../../analysis/band.js";
import { forcedArc } from "../../analysis/properties.js";
import { postBand } from "../../code/band.js";
import { expr, stmts } from "../../tree/index.js";
import { NO_CLAIM, type Algorithm, type Claim, type Match } from "../rule.js";

const ALGORITHMS: readonly Algorithm[] = [
  { name: "bounds of the least and the greatest", cost: "O(n) per run", strength: "fast" },
  { name: "windows that meet every domain", cost: "O(g log g) for g gaps", strength: "full" },
];

/** Its variables are sure to be distinct only if it reads them straight from the arguments. */
export function claimOfBand({ item, width }: Band): Claim {
  const isDirect = item.collection.kind === "argument" && (!width || width.kind === "argument");
  return isDirect ? { full: "domain", fast: "none" } : NO_CLAIM;
}

export function matchBand(graph: AnalysedGraph): Match | undefined {
  const forced = forcedArc(graph);
  const band = forced && bandOnArcs(graph, forced.arc);
  if (!band) return undefined;
  return {
    name: "band",
    facts: ["Any two items must be within one distance, so all of them lie in a window that wide."],
    algorithms: ALGORITHMS,
    because: "the gaps that leave no window",
    covers: [forced.property],
    consistency: claimOfBand(band),
    emit: (scope) => stmts`return ${postBand(scope, band, expr`true`)};`,
  };
}
