/** Reaching arcs without a graph: by their number, or from one of their vertices. */
import { soleGenerator, type NormalGraph } from "../analysis/lower.js";
import { MIRRORED } from "../analysis/comparisons.js";
import { expr, lines, stmts, sum, type Expr, type Stmts } from "../tree/index.js";
import { eachRelated, type ArcCode } from "./arcs.js";
import type { Scope } from "./scope.js";
import { countOf } from "./tables.js";

export interface NumberedArcs {
  readonly count: Expr;
  at(index: Expr): ArcCode;
}

function arcOf(input: number, ...indices: Expr[]): ArcCode {
  return { kind: "ends", ends: indices.map((index) => ({ input, index })) };
}

function across(i: Expr, j: Expr): ArcCode {
  return { kind: "ends", ends: [i, j].map((index, input) => ({ input, index })) };
}

/** Whether at most one arc starts at each vertex, so that `numberedArcs` applies. */
export function hasNumberedArcs(graph: NormalGraph): boolean {
  const generator = soleGenerator(graph);
  if (generator?.kind === "product") {
    return generator.comparison === "=" && !generator.symmetric && !generator.within;
  }
  return (
    graph.inputs.length === 1 &&
    ["self", "loop", "path", "stride", "circuit"].includes(`${generator?.kind}`)
  );
}

export function numberedArcs(scope: Scope, graph: NormalGraph): NumberedArcs {
  const [generator] = graph.generators;
  const [n, m] = graph.inputs.map((input) => countOf(scope, input));
  const windows =
    (size: Expr) =>
    (first: Expr): ArcCode => ({ kind: "window", input: 0, first, size });
  const counted = (count: Expr): Expr => scope.unit.constant("arc count", count);
  switch (generator.kind) {
    case "product":
      return { count: counted(expr`Math.min(${n}, ${m})`), at: (i) => across(i, i) };
    case "circuit":
      return { count: n, at: (i) => arcOf(0, i, expr`(${i} + 1) % ${n}`) };
    case "path": {
      const size = scope.value(generator.arity);
      const count = expr`Math.max(${sum([1, n], [-1, size], [1, 1])}, 0)`;
      return {
        count: counted(expr`${size} > 0 ? ${count} : 0`),
        at: windows(size),
      };
    }
    case "stride": {
      const [size, step] = [scope.value(generator.arity), scope.value(generator.step)];
      const count = expr`Math.max(Math.floor((${n} - ${size}) / ${step}) + 1, 0)`;
      return {
        count: counted(expr`${size} > 0 && ${step} > 0 ? ${count} : 0`),
        at: (i) => windows(size)(expr`${i} * ${step}`),
      };
    }
    default:
      return {
        count: n,
        at: graph.window === undefined ? (i) => arcOf(0, i, i) : windows(expr`1`),
      };
  }
}

/** Whether the arcs join all pairs of items, so that `eachArcAt` applies. */
export function joinsPairs(graph: NormalGraph): boolean {
  const generator = soleGenerator(graph);
  if (generator?.kind === "clique") return generator.arity === 2 && graph.inputs.length === 1;
  return generator?.kind === "product" && !generator.symmetric && !generator.within;
}

/** Loops, on `i` and `j`, over the arcs that leave or enter the vertex with this number. */
export function eachArcAt(
  scope: Scope,
  graph: NormalGraph,
  vertex: Expr,
  body: (arc: ArcCode) => Stmts,
): Stmts {
  const [generator] = graph.generators;
  const comparison = "comparison" in generator ? generator.comparison : undefined;
  const mirrored = comparison && MIRRORED[comparison];
  const [n, m] = graph.inputs.map((input) => countOf(scope, input));
  if (generator.kind === "clique") {
    return lines(
      eachRelated(vertex, comparison, "j", n, body(arcOf(0, vertex, expr`j`))),
      eachRelated(vertex, mirrored, "i", n, body(arcOf(0, expr`i`, vertex))),
    );
  }
  return stmts`if (${vertex} < ${n}) {
    ${eachRelated(vertex, comparison, "j", m, body(across(vertex, expr`j`)))}
  } else {
    const j = ${vertex} - ${n};
    ${eachRelated(expr`j`, mirrored, "i", n, body(across(expr`i`, expr`j`)))}
  }`;
}
