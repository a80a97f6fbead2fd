/** Loops over the arcs of an initial graph. */
import { dependenciesOf, rootOf, type Dependency } from "../analysis/dependencies.js";
import type { NormalGraph } from "../analysis/lower.js";
import { keyOf, sameTerm, type Term } from "../analysis/terms.js";
import type { Binder, Comparison, Generator, Side } from "../check/definition.js";
import { value } from "./ground.js";
import type { Scope } from "./scope.js";
import { countOf, eachItem } from "./tables.js";
import { lines, plus, repeat, sum, type Code } from "./text.js";
import { watchDependency } from "./watch.js";

/** An item of an input. Vertices are numbered through the first input and on through the second. */
export interface VertexCode {
  readonly input: number;
  readonly index: Code;
}

export type ArcCode =
  | { readonly kind: "ends"; readonly ends: readonly VertexCode[] }
  | { readonly kind: "window"; readonly input: number; readonly first: Code; readonly size: Code };

/** The number of the first vertex on a side, and how many there are. */
export function vertexRange(
  scope: Scope,
  { inputs }: NormalGraph,
  side: Side,
): { first: Code; count: Code } {
  const counts = inputs.map((input) => countOf(scope, input));
  if (side === "either" || inputs.length === 1) return { first: "0", count: counts.join(" + ") };
  return { first: side === 0 ? "0" : counts[0], count: counts[side] };
}

export function vertexNumber(scope: Scope, graph: NormalGraph, { input, index }: VertexCode): Code {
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
  previous: Code,
  comparison: Comparison | undefined,
  index: Code,
  count: Code,
  body: Code,
): Code {
  let from = "0";
  if (comparison === "<") from = `${previous} + 1`;
  else if (comparison === "<=" || comparison === "=") from = previous;
  let last = "";
  if (comparison === ">") last = ` && ${index} < ${previous}`;
  else if (comparison === ">=" || comparison === "=") last = ` && ${index} <= ${previous}`;
  const step = comparison === "!=" ? `if (${index} === ${previous}) continue;\n${body}` : body;
  return `for (let ${index} = ${from}; ${index} < ${count}${last}; ${index}++) {\n${step}\n}`;
}

function eachInside(
  scope: Scope,
  graph: NormalGraph,
  generator: Generator,
  input: number,
  body: (arc: ArcCode) => Code,
): Code {
  const n = countOf(scope, graph.inputs[input]);
  const arc = (...indices: Code[]): Code =>
    body({ kind: "ends", ends: indices.map((index) => ({ input, index })) });
  const window = (first: Code, size: Code): Code => body({ kind: "window", input, first, size });
  switch (generator.kind) {
    case "void":
    case "product":
      return "";
    case "self":
      return repeat("i", n, graph.window === undefined ? arc("i") : window("i", "1"));
    case "loop":
      return repeat("i", n, arc("i", "i"));
    case "chain":
      return repeat("i", plus(n, -1), lines(arc("i", "i + 1"), arc("i + 1", "i")));
    case "circuit":
      return repeat("i", n, arc("i", `(i + 1) % ${n}`));
    case "cycle":
      return repeat("i", n, lines(arc("i", `(i + 1) % ${n}`), arc(`(i + 1) % ${n}`, "i")));
    case "path": {
      const size = value(scope, generator.arity);
      const loop = repeat("i", sum([1, n], [-1, size], [1, "1"]), window("i", size));
      return /^[1-9]\d*$/.test(size) ? loop : `if (${size} > 0) {\n${loop}\n}`;
    }
    case "path_1":
      return repeat("i", n, window("0", "i + 1"));
    case "path_n":
      return repeat("i", n, eachRelated("i", "<=", "j", n, window("i", "j - i + 1")));
    case "clique": {
      const indices = Array.from(
        { length: generator.arity },
        (_, k) => ["i", "j", "k"][k] ?? `i${k + 1}`,
      );
      const nest = (inner: Code, index: Code, k: number): Code =>
        k === 0
          ? repeat(index, n, inner)
          : eachRelated(indices[k - 1], generator.comparison, index, n, inner);
      return indices.reduceRight(nest, arc(...indices));
    }
    case "grid": {
      const dimensions = generator.dimensions
        .map((dimension) => value(scope, dimension))
        .join(", ");
      return `for (const [i, j] of gridArcs(${n}, [${dimensions}])) {\n${arc("i", "j")}\n}`;
    }
  }
}

/** Loops, on `i`, `j` and `k`, over every arc. A union or a short cycle may repeat one. */
export function eachArc(scope: Scope, graph: NormalGraph, body: (arc: ArcCode) => Code): Code {
  const loops = graph.generators.flatMap((generator) => {
    if (generator.kind !== "product")
      return graph.inputs.map((_, input) => eachInside(scope, graph, generator, input, body));
    const [n, m] = graph.inputs.map((input) => countOf(scope, input));
    const ends = [
      { input: 0, index: "i" },
      { input: 1, index: generator.comparison === "=" ? "i" : "j" },
    ];
    const arcs = lines(
      body({ kind: "ends", ends }),
      generator.symmetric && body({ kind: "ends", ends: ends.toReversed() }),
    );
    return [
      generator.comparison === "="
        ? repeat("i", `Math.min(${n}, ${m})`, arcs)
        : repeat("i", n, eachRelated("i", generator.comparison, "j", m, arcs)),
      ...(generator.within ?? []).map((inner, input) =>
        eachInside(scope, graph, inner, input, body),
      ),
    ];
  });
  return lines(...loops);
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
  propagator: Code,
  events?: Code,
): Code {
  const loops = new Map<string, Code>();
  const perVertex = (dependency: Dependency, binder: Binder, side: Side): Code => {
    const { first } = vertexRange(scope, graph, side);
    return eachItem(scope, binder, (inner, index) =>
      watchDependency(inner, dependency, propagator, { events, tag: sum([1, first], [1, index]) }),
    );
  };
  for (const dependency of dependenciesOf(term)) {
    const root = rootOf(dependency);
    const position = graph.ends.findIndex((end) => end.name === root);
    let loop: Code;
    if (position >= 0)
      loop = perVertex(dependency, graph.ends[position], sideOfEnd(graph, position));
    else if (root !== undefined && root === graph.window) {
      const [{ name }, ...binders] = dependency.binders;
      loop = perVertex({ ...dependency, binders }, { name, collection: graph.inputs[0] }, 0);
    } else {
      loop = watchDependency(scope, dependency, propagator, {
        events,
        tag: vertexRange(scope, graph, "either").count,
      });
    }
    // The two ends of an arc often range over the same variables.
    const own =
      position >= 0 ? scope.identifier(graph.ends[position].name) : keyOf(dependency.reference);
    loops.set(
      loop
        .split(/([\w$]+)/)
        .map((word) => (word === own ? "#" : word))
        .join(""),
      loop,
    );
  }
  return lines(...loops.values());
}
