/** Code that builds an initial graph, and finds the ends of an arc from its number. */
import { arcCount } from "../../analysis/arc-count.js";
import type { NormalGraph } from "../../analysis/lower.js";
import {
  eachArc,
  mayRepeatArcs,
  sideOfEnd,
  vertexNumber,
  vertexRange,
  type ArcCode,
} from "../../code/arcs.js";
import { value } from "../../code/ground.js";
import type { Scope } from "../../code/scope.js";
import { lines, sum, type Code } from "../../code/text.js";

/** The name of the unit's `ArcGraph`. */
export function initialGraph(scope: Scope, graph: NormalGraph): Code {
  const add = (arc: ArcCode): Code => {
    if (arc.kind === "window") {
      return `initial.addWindow(${vertexNumber(scope, graph, { input: arc.input, index: arc.first })}, ${arc.size});`;
    }
    const ends = arc.ends.map((end) => vertexNumber(scope, graph, end));
    return ends.length > 2
      ? `initial.addHyperarc([${ends.join(", ")}]);`
      : `initial.addArc(${ends[0]}, ${ends.at(-1)});`;
  };
  const count = arcCount(graph);
  const build = scope.unit.helper("", "initial graph", () => ({
    parameters: [],
    returns: "ArcGraph",
    body: lines(
      count && `ArcGraph.checkSize(${value(scope, count)});`,
      `const initial = new ArcGraph(store, ${vertexRange(scope, graph, "either").count});`,
      eachArc(scope, graph, add),
      `initial.seal(${mayRepeatArcs(graph) ? "true" : ""});`,
      "return initial;",
    ),
  }));
  return scope.unit.constant("arcs", `${build}()`);
}

/** The scope of the arc constraint for the arc numbered `arc`. */
export function atNumberedArc(scope: Scope, graph: NormalGraph, arcs: Code): Scope {
  const [tail, head] = ["tail", "head"].map(
    (end) => `${scope.unit.constant(`${end}s`, `${arcs}.${end}`)}[arc]`,
  );
  if (graph.window !== undefined) {
    const window = {
      kind: "window",
      collection: graph.inputs[0],
      first: tail,
      size: `(${head} - ${tail} + 1)`,
    } as const;
    return scope.bind(graph.window, window);
  }
  const indices = graph.ends.map((_, i) => {
    const vertex = graph.ends.length > 2 ? `${arcs}.end(arc, ${i})` : [tail, head][i];
    return sum([1, vertex], [-1, vertexRange(scope, graph, sideOfEnd(graph, i)).first]);
  });
  return scope.atEnds(graph.ends, ...indices);
}
