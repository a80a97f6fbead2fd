/** Code that builds an initial graph, and finds the ends of an arc from its number. */
import { arcCount } from "../../analysis/arc-count.js";
import { dependenciesOf, rootOf } from "../../analysis/dependencies.js";
import type { NormalGraph } from "../../analysis/lower.js";
import { normalise } from "../../analysis/normalise.js";
import { isVariable, renameItem, sameTerm } from "../../analysis/terms.js";
import type { Binder, Condition } from "../../check/definition.js";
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

function endOf(scope: Scope, arcs: Code, end: "tail" | "head"): Code {
  return `${scope.unit.constant(`${end}s`, `${arcs}.${end}`)}[arc]`;
}

/** The scope of the arc constraint for the arc numbered `arc`. */
export function atNumberedArc(scope: Scope, graph: NormalGraph, arcs: Code): Scope {
  const [tail, head] = [endOf(scope, arcs, "tail"), endOf(scope, arcs, "head")];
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

/** A fragment of the arc constraint. A loop gets its own, in which both ends are known to be one. */
export function onArcOrLoop(
  scope: Scope,
  graph: NormalGraph,
  arcs: Code,
  fragment: (scope: Scope, condition: Condition) => Code,
): Code {
  const { arc, ends } = graph;
  const usual = fragment(scope, arc);
  if (ends.length !== 2 || !mayHaveLoops(graph) || !isVariable(arc)) return usual;
  const loop = normalise(renameItem(arc, ends[1].name, ends[0].name), () => true);
  if (!sameTerm(ends[0].collection, ends[1].collection) || sameTerm(loop, arc)) return usual;
  // Only a variable at each end is judged better when the two are known to be one.
  const hasVariable = ({ name }: Binder): boolean =>
    dependenciesOf(arc).some((it) => rootOf(it) === name);
  if (!ends.every(hasVariable)) return usual;
  return `(${endOf(scope, arcs, "tail")} === ${endOf(scope, arcs, "head")} ? ${fragment(scope, loop)} : ${usual})`;
}
