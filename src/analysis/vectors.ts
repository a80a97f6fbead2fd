import type { Call } from "../check/definition.js";
import { analyse } from "./analyse.js";
import { sizeOf } from "./build.js";
import { soleGenerator } from "./lower.js";
import { boundsOn } from "./properties.js";
import { sameTerm } from "./terms.js";

const OF_EVERY_PRODUCT = ["acyclic", "bipartite", "no_loop"];

/** Whether the callee holds of two collections of one size exactly if they are equal. */
export function equatesVectors({ callee, omits }: Call): boolean {
  if (omits) return false;
  const { graphs, restrictions } = analyse(callee);
  const isVector = callee.arguments.every(
    ({ type }) => type.kind === "collection" && type.attributes.length === 1,
  );
  if (callee.arguments.length !== 2 || !isVector) return false;
  if (graphs.length !== 1 || restrictions.length > 0) return false;
  const graph = graphs[0].literal;
  const { arc, inputs } = graph;
  const properties = graph.properties.filter(
    (it) => it.kind !== "class" || !OF_EVERY_PRODUCT.includes(it.name),
  );
  const generator = soleGenerator(graph);
  if (generator?.kind !== "product" || generator.comparison !== "=" || graph.forEach) return false;
  if (generator.symmetric || generator.within || sameTerm(inputs[0], inputs[1])) return false;
  if (inputs.some((input) => input.kind !== "argument")) return false;
  const [bound] = boundsOn(graph, "narc");
  const isAll =
    properties.length === 1 &&
    (bound?.operator === "=" || bound?.operator === ">=") &&
    (bound.limit.kind === "initialArcs" || inputs.some((it) => sameTerm(sizeOf(it), bound.limit)));
  const isEquality =
    arc.kind === "compare" &&
    arc.operator === "=" &&
    [arc.left, arc.right].every((side) => side.kind === "attribute" && side.item.kind === "bound");
  return isAll && isEquality;
}
