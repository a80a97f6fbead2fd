/** Code that builds an initial graph, and finds the ends of an arc from its number. */
import { arcCount } from "../../analysis/arc-count.js";
import { dependenciesOf, rootOf } from "../../analysis/dependencies.js";
import type { NormalGraph } from "../../analysis/lower.js";
import { normalise } from "../../analysis/normalise.js";
import { isVariable, renameItem, sameTerm } from "../../analysis/terms.js";
import type { Binder } from "../../check/definition.js";
import {
  eachArc,
  mayRepeatArcs,
  sideOfEnd,
  vertexNumber,
  vertexRange,
  type ArcCode,
} from "../../code/arcs.js";
import type { Scope } from "../../code/scope.js";
import { expr, stmts, sum, type Expr, type Stmts } from "../../tree/index.js";

/** The name of the unit's `ArcGraph`. */
export function initialGraph(scope: Scope, graph: NormalGraph): Expr {
  const add = (arc: ArcCode): Stmts => {
    if (arc.kind === "window") {
      return stmts`initial.addWindow(${vertexNumber(scope, graph, { input: arc.input, index: arc.first })}, ${arc.size});`;
    }
    const ends = arc.ends.map((end) => vertexNumber(scope, graph, end));
    return ends.length > 2
      ? stmts`initial.addHyperarc([${ends}]);`
      : stmts`initial.addArc(${ends[0]}, ${ends.at(-1)});`;
  };
  const count = arcCount(graph);
  const build = scope.unit.helper("", "initial graph", () => ({
    parameters: [],
    returns: "ArcGraph",
    body: stmts`
      ${count && stmts`ArcGraph.checkSize(${scope.value(count)});`}
      const initial = new ArcGraph(store, ${vertexRange(scope, graph, "either").count});
      ${eachArc(scope, graph, add)}
      initial.seal(${mayRepeatArcs(graph) || undefined});
      return initial;`,
  }));
  return scope.unit.constant("arcs", expr`${build}()`);
}

function endOf(scope: Scope, arcs: Expr, end: "tail" | "head"): Expr {
  return expr`${scope.unit.constant(`${end}s`, expr`${arcs}.${end}`)}[arc]`;
}

/** The scope of the arc constraint for the arc numbered `arc`. */
export function atNumberedArc(scope: Scope, graph: NormalGraph, arcs: Expr): Scope {
  const [tail, head] = [endOf(scope, arcs, "tail"), endOf(scope, arcs, "head")];
  if (graph.window !== undefined) {
    const window = {
      kind: "window",
      collection: graph.inputs[0],
      first: tail,
      size: expr`${head} - ${tail} + 1`,
    } as const;
    return scope.bind(graph.window, window);
  }
  const indices = graph.ends.map((_, i) => {
    const vertex = graph.ends.length > 2 ? expr`${arcs}.end(arc, ${i})` : [tail, head][i];
    return sum([1, vertex], [-1, vertexRange(scope, graph, sideOfEnd(graph, i)).first]);
  });
  return scope.atEnds(graph.ends, ...indices);
}

function mayHaveLoops({ generators }: NormalGraph): boolean {
  return generators.some(
    (g) =>
      g.kind === "loop" ||
      (g.kind === "clique" &&
        g.comparison !== "!=" &&
        g.comparison !== "<" &&
        g.comparison !== ">"),
  );
}

export type Fragment = "status" | "enforce" | "refute";

/** A fragment of the arc constraint. A loop gets its own, in which both ends are known to be one. */
export function onArcOrLoop(
  scope: Scope,
  graph: NormalGraph,
  arcs: Expr,
  fragment: Fragment,
): Expr {
  const { arc, ends } = graph;
  const usual = scope[fragment](arc);
  if (ends.length !== 2 || !mayHaveLoops(graph) || !isVariable(arc)) return usual;
  const loop = normalise(renameItem(arc, ends[1].name, ends[0].name), () => true);
  if (!sameTerm(ends[0].collection, ends[1].collection) || sameTerm(loop, arc)) return usual;
  // Only a variable at each end is judged better when the two are known to be one.
  const hasVariable = ({ name }: Binder): boolean =>
    dependenciesOf(arc).some((it) => rootOf(it) === name);
  if (!ends.every(hasVariable)) return usual;
  return expr`${endOf(scope, arcs, "tail")} === ${endOf(scope, arcs, "head")} ? ${scope[fragment](loop)} : ${usual}`;
}
