/**
 * The general shape without a graph, for properties that only count arcs. It stands behind `reify`
 * and `not` where a rule of another shape does the pruning, and so is rarely worth memory per arc.
 */
import { allOf } from "../../analysis/build.js";
import type { NormalGraph } from "../../analysis/lower.js";
import { contains, isVariable, parametersIn } from "../../analysis/terms.js";
import { atArc, eachArc, mayRepeatArcs, watchByVertex } from "../../code/arcs.js";
import type { Scope } from "../../code/scope.js";
import { watch } from "../../code/watch.js";
import { expr, stmts, type Stmts } from "../../tree/index.js";
import { fragmentsOf, methodsOf } from "./properties.js";

export function onlyCountsArcs(graph: NormalGraph): boolean {
  const countsArcs = graph.properties.every(
    (p) => p.kind === "condition" && parametersIn(p.condition).every(({ kind }) => kind === "narc"),
  );
  // A call is too costly to judge again once it is decided.
  return countsArcs && !mayRepeatArcs(graph) && !contains(graph.arc, "call");
}

/** The body of a function that returns a `GeneralShape`. */
export function emitArcCount(outer: Scope, graph: NormalGraph): Stmts {
  const narc = outer.unit.constant("narc", expr`new ArcCount()`);
  const scope = outer
    .assuming({ kind: "initialArcs" }, expr`${narc}.total`)
    .measuring({ kind: "narc" }, narc);
  const condition = allOf(
    graph.properties.flatMap((p) => (p.kind === "condition" ? [p.condition] : [])),
  );
  const onEachArc = (body: (inner: Scope) => Stmts): Stmts =>
    eachArc(outer, graph, (arc) => body(atArc(outer, graph, arc)));
  const obey = (inner: Scope): Stmts =>
    stmts`if (${inner.status(graph.arc)} === UNKNOWN) {
      const met = ${narc}.demand === HOLDS ? ${inner.enforce(graph.arc)} : ${inner.refute(graph.arc)};
      if (!met) return false;
    }`;
  return stmts`return {
    measure() {
      ${narc}.reset();
      ${onEachArc((inner) => stmts`${narc}.add(${inner.status(graph.arc)});`)}
      ${narc}.update();
    },
    ...${methodsOf(fragmentsOf(scope, condition))},
    obey() {
      ${
        isVariable(graph.arc) &&
        stmts`if (${narc}.demand === UNKNOWN) return true;
          ${onEachArc(obey)}`
      }
      return true;
    },
    watch(self) {
      ${watchByVertex(outer, graph, graph.arc, "self")}
      ${watch(scope, condition, "self")}
    },
  };`;
}
