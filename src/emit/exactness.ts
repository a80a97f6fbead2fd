/** The function that refuses arguments on which a definition's arithmetic could pass 2^53. */
import type { AnalysedDefinition } from "../analysis/analyse.js";
import { collectionOf, verticesOf, type NormalGraph } from "../analysis/lower.js";
import { rewrite, type Term } from "../analysis/terms.js";
import type { Collection } from "../check/definition.js";
import { riskyMagnitudes } from "../code/magnitude.js";
import type { Scope } from "../code/scope.js";
import { lines, literal, stmts, uniqueCode, type Expr, type Stmts } from "../tree/index.js";

/** The generators that start at most one arc at each vertex. */
const ONE_ARC_EACH = ["self", "loop", "path", "stride", "circuit"];

function inGraph(scope: Scope, graph: NormalGraph): Expr[] {
  const { inputs, generators, forEach, window, properties } = graph;
  const isSparse = generators.length === 1 && ONE_ARC_EACH.includes(generators[0].kind);
  const ranges = new Map<string, Collection>([
    ...[...graph.ends, ...(forEach ? [forEach] : [])].map(
      ({ name, collection }) => [name, collection] as const,
    ),
    ...properties
      .flatMap(verticesOf)
      .map(({ name, side }) => [name, collectionOf(graph, side)] as const),
    ...(window === undefined ? [] : [[window, inputs[0]] as const]),
  ]);
  const conditions = properties.flatMap((property) =>
    "condition" in property ? [property.condition] : [],
  );
  const widened = rewrite<Term[]>([graph.arc, ...conditions, ...inputs], (term) =>
    term.kind === "local" && term.type.kind === "collection" ? ranges.get(term.name) : undefined,
  );
  return widened.flatMap((term) => riskyMagnitudes({ scope, ranges, inputs, isSparse }, term));
}

/** Statements; none if no arguments can make the arithmetic inexact. */
export function requireExactness(scope: Scope, { source, graphs }: AnalysedDefinition): Stmts {
  const reach = { scope, ranges: new Map(), inputs: [] };
  const magnitudes = [
    ...source.restrictions.flatMap(({ condition }) => riskyMagnitudes(reach, condition)),
    ...graphs.flatMap(({ literal }) => inGraph(scope, literal)),
  ];
  return lines(
    uniqueCode(magnitudes.map((code) => stmts`requireExact(${literal(source.name)}, ${code});`)),
  );
}
