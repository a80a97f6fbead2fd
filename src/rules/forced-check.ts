/**
 * The status of a graph whose one property forces its arcs is that of a conjunction over them. So
 * `reify` and `not` need no graph for it, and a program that uses it ships no graph code.
 */
import { soleGenerator, type NormalGraph } from "../analysis/lower.js";
import { negate } from "../analysis/normalise.js";
import { forcedArc } from "../analysis/properties.js";
import { contains, isVariable } from "../analysis/terms.js";
import { atArc, eachArc } from "../code/arcs.js";
import { enforce, status } from "../code/conditions.js";
import { enforceLastLive, foldStatus } from "../code/connectives.js";
import type { Scope } from "../code/scope.js";
import { lines, must, type Code } from "../code/text.js";

const ONE_ARC_PER_STEP: (string | undefined)[] = ["self", "loop", "path", "circuit", "clique"];

/** An expression of the type `Check`, if the graph is of that kind. */
export function forcedCheck(scope: Scope, graph: NormalGraph): Code | undefined {
  const arc = graph.properties.length === 1 ? forcedArc(graph)?.arc : undefined;
  if (!arc || !isVariable(arc) || contains(arc, "call")) return undefined;
  if (!ONE_ARC_PER_STEP.includes(soleGenerator(graph)?.kind)) return undefined;
  const breach = negate(arc);
  const onArcs = (body: (inner: Scope) => Code): Code =>
    eachArc(scope, graph, (ends) => body(atArc(scope, graph, ends)));
  const breakLastOpen = enforceLastLive((step) =>
    onArcs((inner) => step(status(inner, breach), enforce(inner, breach))),
  );
  return `{
    status() {
      ${foldStatus(true, (step) => onArcs((inner) => step(status(inner, arc))))}
    },
    enforce() {
      ${lines(
        onArcs((inner) => must(enforce(inner, arc))),
        "return true;",
      )}
    },
    refute() {
      ${breakLastOpen}
    },
  }`;
}
