/**
 * The general shape without a graph, for properties that only count arcs. It stands behind `reify`
 * and `not` where a rule of another shape does the pruning, and so is rarely worth memory per arc.
 */
import { allOf } from "../../analysis/build.js";
import type { NormalGraph } from "../../analysis/lower.js";
import { contains, isVariable, parametersIn } from "../../analysis/terms.js";
import { atArc, eachArc, mayRepeatArcs, watchByVertex } from "../../code/arcs.js";
import { enforce, refute, status } from "../../code/conditions.js";
import type { Scope } from "../../code/scope.js";
import { lines, type Code } from "../../code/text.js";
import { watch } from "../../code/watch.js";
import { fragmentsOf, methodsOf, watchMethod } from "./properties.js";

export function onlyCountsArcs(graph: NormalGraph): boolean {
  const countsArcs = graph.properties.every(
    (p) => p.kind === "condition" && parametersIn(p.condition).every(({ kind }) => kind === "narc"),
  );
  // A call is too costly to judge again once it is decided.
  return countsArcs && !mayRepeatArcs(graph) && !contains(graph.arc, "call");
}

/** The body of a function that returns a `GeneralShape`. */
export function emitArcCount(outer: Scope, graph: NormalGraph): Code {
  const narc = outer.unit.constant("narc", "new ArcCount()");
  const scope = outer
    .assuming({ kind: "initialArcs" }, `${narc}.total`)
    .measuring({ kind: "narc" }, narc);
  const condition = allOf(
    graph.properties.flatMap((p) => (p.kind === "condition" ? [p.condition] : [])),
  );
  const onEachArc = (body: (inner: Scope) => Code): Code =>
    eachArc(outer, graph, (arc) => body(atArc(outer, graph, arc)));
  const obey = (inner: Scope): Code =>
    `if (${status(inner, graph.arc)} === UNKNOWN) {
      const met = ${narc}.demand === HOLDS ? ${enforce(inner, graph.arc)} : ${refute(inner, graph.arc)};
      if (!met) return false;
    }`;
  return `return {
    measure() {
      ${lines(
        `${narc}.reset();`,
        onEachArc((inner) => `${narc}.add(${status(inner, graph.arc)});`),
        `${narc}.update();`,
      )}
    },
    ${methodsOf(fragmentsOf(scope, condition))}
    obey() {
      ${lines(isVariable(graph.arc) && `if (${narc}.demand === UNKNOWN) return true;\n${onEachArc(obey)}`, "return true;")}
    },
    ${watchMethod(lines(watchByVertex(outer, graph, graph.arc, "self"), watch(scope, condition, "self")))}
  };`;
}
