/** Loops over the arcs of an initial graph. */
import { dependenciesOf, rootOf, type Dependency } from "../analysis/dependencies.js";
import type { NormalGraph } from "../analysis/lower.js";
import { sameTerm, type Term } from "../analysis/terms.js";
import type { Binder, Comparison, Generator, Side } from "../check/definition.js";
import type { Scope } from "./scope.js";
import { countOf, eachItem } from "./tables.js";
import {
  codeKey,
  expr,
  lines,
  literal,
  name,
  plus,
  repeat,
  stmts,
  sum,
  total,
} from "../tree/index.js";
import type { Expr, Operand, Stmts } from "../tree/index.js";
import { watchDependency } from "./watch.js";

/** An item of an input. Vertices are numbered through the first input and on through the second. */
export interface VertexCode {
  readonly input: number;
  readonly index: Expr;
}

export type ArcCode =
  | { readonly kind: "ends"; readonly ends: readonly VertexCode[] }
  | { readonly kind: "window"; readonly input: number; readonly first: Expr; readonly size: Expr };

/** The number of the first vertex on a side, and how many there are. */
export function vertexRange(
  scope: Scope,
  { inputs }: NormalGraph,
  side: Side,
): { first: Expr; count: Expr } {
  const counts = inputs.map((input) => countOf(scope, input));
  if (side === "either" || inputs.length === 1) return { first: expr`0`, count: total(counts) };
  return { first: side === 0 ? expr`0` : counts[0], count: counts[side] };
}

export function vertexNumber(scope: Scope, graph: NormalGraph, { input, index }: VertexCode): Expr {
  return input === 0 ? index : sum([1, countOf(scope, graph.inputs[0])], [1, index]);
}

/** The side that an end of an arc is on. */
export function sideOfEnd(graph: NormalGraph, position: number): Side {
  const { collection } = graph.ends[position];
  if (graph.inputs.length === 1 || (graph.merged && sameTerm(collection, graph.merged)))
    return "either";
  return position === 0 ? 0 : 1;
}

/** The scope in which the arc constraint speaks of this arc. */
export function atArc(scope: Scope, graph: NormalGraph, arc: ArcCode): Scope {
  const vertices =
    arc.kind === "ends"
      ? arc.ends
      : graph.ends.map((_, i) => ({ input: arc.input, index: plus(arc.first, i) }));
  if (graph.window === undefined) {
    const indices = graph.ends.map((_, i) => {
      const vertex = vertices[i] ?? vertices[0];
      return sideOfEnd(graph, i) === "either" ? vertexNumber(scope, graph, vertex) : vertex.index;
    });
    return scope.atEnds(graph.ends, ...indices);
  }
  if (arc.kind !== "window") throw new TypeError("only consecutive items make a window");
  const { first, size } = arc;
  return scope.bind(graph.window, {
    kind: "window",
    collection: graph.inputs[arc.input],
    first,
    size,
  });
}

/** A loop over the `index` below `count` for which `previous COMPARISON index`. */
export function eachRelated(
  previous: Expr,
  comparison: Comparison | undefined,
  index: string,
  count: Expr,
  body: Stmts,
): Stmts {
  let from = literal(0);
  if (comparison === "<") from = plus(previous, 1);
  else if (comparison === "<=" || comparison === "=") from = previous;
  let goesOn = expr`${index} < ${count}`;
  if (comparison === ">") goesOn = expr`${goesOn} && ${index} < ${previous}`;
  else if (comparison === ">=" || comparison === "=")
    goesOn = expr`${goesOn} && ${index} <= ${previous}`;
  return stmts`for (let ${index} = ${from}; ${goesOn}; ${index}++) {
    ${comparison === "!=" && stmts`if (${index} === ${previous}) continue;`}
    ${body}
  }`;
}

function eachInside(
  scope: Scope,
  graph: NormalGraph,
  generator: Generator,
  input: number,
  body: (arc: ArcCode) => Stmts,
): Stmts {
  const n = countOf(scope, graph.inputs[input]);
  const arc = (...indices: Expr[]): Stmts =>
    body({ kind: "ends", ends: indices.map((index) => ({ input, index })) });
  const window = (first: Expr, size: Expr): Stmts => body({ kind: "window", input, first, size });
  switch (generator.kind) {
    case "void":
    case "product":
      return [];
    case "self":
      return repeat("i", n, graph.window === undefined ? arc(expr`i`) : window(expr`i`, expr`1`));
    case "loop":
      return repeat("i", n, arc(expr`i`, expr`i`));
    case "chain":
      return repeat("i", plus(n, -1), lines(arc(expr`i`, expr`i + 1`), arc(expr`i + 1`, expr`i`)));
    case "circuit":
      return repeat("i", n, arc(expr`i`, expr`(i + 1) % ${n}`));
    case "cycle":
      return repeat(
        "i",
        n,
        lines(arc(expr`i`, expr`(i + 1) % ${n}`), arc(expr`(i + 1) % ${n}`, expr`i`)),
      );
    case "path": {
      const size = scope.value(generator.arity);
      const loop = repeat("i", sum([1, n], [-1, size], [1, 1]), window(expr`i`, size));
      return stmts`if (${size} > 0) ${loop}`;
    }
    case "stride": {
      const [size, step] = [scope.value(generator.arity), scope.value(generator.step)];
      return stmts`if (${size} > 0 && ${step} > 0) {
        for (let i = 0; i + ${size} <= ${n}; i += ${step}) {
          ${window(expr`i`, size)}
        }
      }`;
    }
    case "path_1":
      return repeat("i", n, window(expr`0`, expr`i + 1`));
    case "path_n":
      return repeat("i", n, eachRelated(expr`i`, "<=", "j", n, window(expr`i`, expr`j - i + 1`)));
    case "clique": {
      const indices = Array.from(
        { length: generator.arity },
        (_, k) => ["i", "j", "k"][k] ?? `i${k + 1}`,
      );
      const nest = (inner: Stmts, index: string, k: number): Stmts =>
        k === 0
          ? repeat(index, n, inner)
          : eachRelated(name(indices[k - 1]), generator.comparison, index, n, inner);
      return indices.reduceRight(nest, arc(...indices.map(name)));
    }
    case "grid": {
      const dimensions = generator.dimensions.map((dimension) => scope.value(dimension));
      return stmts`for (const [i, j] of gridArcs(${n}, [${dimensions}])) {
        ${arc(expr`i`, expr`j`)}
      }`;
    }
  }
}

/** Loops, on `i`, `j` and `k`, over every arc. A union or a short cycle may repeat one. */
export function eachArc(scope: Scope, graph: NormalGraph, body: (arc: ArcCode) => Stmts): Stmts {
  const loops = graph.generators.flatMap((generator) => {
    if (generator.kind !== "product")
      return graph.inputs.map((_, input) => eachInside(scope, graph, generator, input, body));
    const [n, m] = graph.inputs.map((input) => countOf(scope, input));
    const ends = [
      { input: 0, index: expr`i` },
      { input: 1, index: generator.comparison === "=" ? expr`i` : expr`j` },
    ];
    const arcs = lines(
      body({ kind: "ends", ends }),
      generator.symmetric && body({ kind: "ends", ends: ends.toReversed() }),
    );
    return [
      generator.comparison === "="
        ? repeat("i", expr`Math.min(${n}, ${m})`, arcs)
        : repeat("i", n, eachRelated(expr`i`, generator.comparison, "j", m, arcs)),
      ...(generator.within ?? []).map((inner, input) =>
        eachInside(scope, graph, inner, input, body),
      ),
    ];
  });
  return lines(loops);
}

export function mayRepeatArcs({ generators }: NormalGraph): boolean {
  const all = generators.flatMap((g) => (g.kind === "product" && g.within ? g.within : [g]));
  return generators.length > 1 || all.some((generator) => generator.kind === "cycle");
}

/**
 * Statements that watch the variables of a term about an arc. Each is tagged with the number of
 * its vertex, or with the vertex count if it belongs to no end.
 */
export function watchByVertex(
  scope: Scope,
  graph: NormalGraph,
  term: Term,
  propagator: Operand,
  events?: Operand,
): Stmts {
  const perVertex = (dependency: Dependency, binder: Binder, side: Side): Stmts => {
    const { first } = vertexRange(scope, graph, side);
    return eachItem(scope, binder, (inner, index) =>
      watchDependency(inner, dependency, propagator, { events, tag: sum([1, first], [1, index]) }),
    );
  };
  const loops = dependenciesOf(term).map((dependency) => {
    const root = rootOf(dependency);
    const position = graph.ends.findIndex((end) => end.name === root);
    if (position >= 0)
      return perVertex(dependency, graph.ends[position], sideOfEnd(graph, position));
    if (root !== undefined && root === graph.window) {
      const [{ name }, ...binders] = dependency.binders;
      return perVertex({ ...dependency, binders }, { name, collection: graph.inputs[0] }, 0);
    }
    const tag = vertexRange(scope, graph, "either").count;
    return watchDependency(scope, dependency, propagator, { events, tag });
  });
  // The two ends of an arc often range over the same variables.
  const ends = graph.ends.map((end) => scope.identifier(end.name).id);
  const keys = loops.map((loop) => codeKey(loop, ({ id }) => (ends.includes(id) ? "end" : id)));
  return lines(loops.filter((_, i) => keys.indexOf(keys[i]) === i));
}
