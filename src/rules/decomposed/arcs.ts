/**
 * Any graph whose parameters add up: a fact for each arc, that it stays, and for each parameter a
 * variable that those facts define. A change costs only the arcs of its variable.
 */
import type { AnalysedGraph } from "../../analysis/analyse.js";
import { arcCount } from "../../analysis/arc-count.js";
import { integer } from "../../analysis/build.js";
import { collectionOf, soleGenerator } from "../../analysis/lower.js";
import { mayBeUndefined, normalise } from "../../analysis/normalise.js";
import { forcedArc } from "../../analysis/properties.js";
import * as terms from "../../analysis/terms.js";
import type { Condition, GraphParameter, Property, Side } from "../../check/definition.js";
import { atArc, eachArc, mayRepeatArcs, vertexNumber, vertexRange } from "../../code/arcs.js";
import type { ArcCode } from "../../code/arcs.js";
import type { Scope } from "../../code/scope.js";
import { expr, lines, must, plus, repeat, stmts, sum } from "../../tree/index.js";
import type { Expr, Stmts } from "../../tree/index.js";
import { NO_CLAIM, type Match, type Miss } from "../rule.js";
import { factFor, forceOnResults, gatesOf, localVariable, valueFor } from "./gates.js";

/** The fact that makes a vertex count, the aggregate, and the degree that the vertex gives, if any. */
const OF_VERTICES: Partial<Record<GraphParameter["kind"], readonly [string, string, string?]>> = {
  nvertex: ["vertex", "count"],
  nsource: ["source", "count"],
  nsink: ["sink", "count"],
  sum: ["vertex", "sum"],
  prod: ["vertex", "prod"],
  range: ["vertex", "spread"],
  max_id: ["vertex", "max", "inDegree"],
  max_od: ["vertex", "max", "outDegree"],
  min_id: ["vertex", "min", "inDegree"],
  min_od: ["vertex", "min", "outDegree"],
};

function isBinary({ generators }: AnalysedGraph): boolean {
  return generators.every((it) => {
    if (it.kind === "clique") return it.arity === 2;
    if (it.kind === "path") return terms.sameTerm(it.arity, integer(2));
    return ["self", "loop", "chain", "circuit", "grid", "product"].includes(it.kind);
  });
}

function canDefine(graph: AnalysedGraph, parameter: GraphParameter): boolean {
  if (parameter.kind === "narc") return true;
  if (parameter.kind === "sum_weight_arc") {
    return !terms.isVariable(parameter.weight) || !mayBeUndefined(parameter.weight);
  }
  if ("value" in parameter && mayBeUndefined(parameter.value)) return false;
  return isBinary(graph) && (parameter.kind === "narc_no_loop" || parameter.kind in OF_VERTICES);
}

function canEnforce(graph: AnalysedGraph, property: Property): boolean {
  if (property.kind === "class") return property.name === "symmetric" && isBinary(graph);
  if (property.kind !== "condition" || terms.contains(property.condition, "initialArcs"))
    return false;
  return terms.parametersIn(property.condition).every((it) => canDefine(graph, it));
}

function endsOf(scope: Scope, graph: AnalysedGraph, arc: ArcCode): Expr[] {
  if (arc.kind === "ends") {
    return [arc.ends[0], arc.ends.at(-1)!].map((end) => vertexNumber(scope, graph, end));
  }
  const first = vertexNumber(scope, graph, { input: arc.input, index: arc.first });
  return [first, plus(sum([1, first], [1, arc.size]), -1)];
}

/** Statements that add what each vertex gives to a `Selection`. */
function addVertices(
  scope: Scope,
  graph: AnalysedGraph,
  parameter: GraphParameter,
  to: Expr,
): Stmts {
  const [counts, , degree] = OF_VERTICES[parameter.kind]!;
  const side: Side = "vertex" in parameter ? parameter.vertex.side : "either";
  const { first, count } = vertexRange(scope, graph, side);
  const vertex = sum([1, first], [1, expr`v`]);
  let value = degree ? expr`graph.${degree}(${vertex})` : undefined;
  if ("value" in parameter) {
    const binder = { name: parameter.vertex.name, collection: collectionOf(graph, side) };
    value = valueFor(scope.at(binder, "v"), parameter.value);
  }
  return repeat("v", count, stmts`${to}.add(graph.${counts}(${vertex}), ${value});`);
}

function emit(
  scope: Scope,
  graph: AnalysedGraph,
  left: readonly Property[],
  giveUp: () => Expr,
): Stmts {
  const gates = gatesOf(scope);
  const conditions = left.flatMap((it): Condition[] =>
    it.kind === "condition" ? [it.condition] : [],
  );
  const parts = terms.uniqueTerms(conditions.flatMap(terms.parametersIn)).map((parameter, i) => ({
    parameter,
    local: localVariable(`${parameter.kind} ${i}`),
    selection: scope.unit.temporary(parameter.kind in OF_VERTICES ? "vertices" : "arcs"),
    result: scope.unit.temporary(parameter.kind),
  }));
  const ofVertices = parts.filter(({ parameter }) => parameter.kind in OF_VERTICES);
  const ofArcs = parts.filter((part) => !ofVertices.includes(part));
  const isSymmetric = conditions.length < left.length;
  const needsGraph = isSymmetric || ofVertices.length > 0;
  const addArc = (arc: ArcCode): Stmts => {
    const inner = atArc(scope, graph, arc);
    const stays = scope.unit.temporary("stays");
    const [tail, head] = endsOf(scope, graph, arc);
    const additions = ofArcs.map(({ parameter, selection }) => {
      const weight = "weight" in parameter ? valueFor(inner, parameter.weight) : undefined;
      const counts = parameter.kind === "narc_no_loop" ? expr`${tail} !== ${head}` : true;
      return stmts`if (${counts}) ${selection}.add(${stays}, ${weight});`;
    });
    return stmts`
      const ${stays} = ${factFor(inner, graph.arc)};
      ${needsGraph && stmts`graph.add(${tail}, ${head}, ${stays});`}
      ${additions}`;
  };
  const vertexCount = vertexRange(scope, graph, "either").count;
  const arcs = arcCount(graph);
  const inner = parts.reduce(
    (it, { local, result }) => it.bind(local.name, { kind: "number", code: result }),
    scope,
  );
  const restated = terms.rewrite(conditions, (term) =>
    term.kind === "parameter"
      ? parts.find(({ parameter }) => terms.sameTerm(parameter, term.parameter))?.local
      : undefined,
  );
  return stmts`
    if (!${gates}.spend(${arcs ? scope.value(arcs) : expr`${vertexCount} * ${vertexCount}`})) return ${giveUp()};
    ${needsGraph && stmts`const graph = new FactGraph(${gates}, ${vertexCount});`}
    ${parts.map(({ selection }) => stmts`const ${selection} = new Selection(${gates});`)}
    ${eachArc(scope, graph, addArc)}
    ${ofVertices.map(({ parameter, selection }) => addVertices(scope, graph, parameter, selection))}
    ${parts.map(({ parameter, selection, result }) => stmts`const ${result} = ${selection}.${OF_VERTICES[parameter.kind]?.[1] ?? "sum"}();`)}
    if (!${gates}.fits) return ${giveUp()};
    ${isSymmetric && must(expr`graph.symmetric()`)}
    ${lines(
      restated.map((it) =>
        forceOnResults(
          inner,
          normalise(it, () => true),
        ),
      ),
    )}
    return true;`;
}

/** Where every arc stays, or none does, the final graph is as symmetric as the initial one. */
function matchEvident(graph: AnalysedGraph, left: readonly Property[]): Match | undefined {
  const generator = soleGenerator(graph);
  const isSymmetric = generator?.kind === "clique" && (generator.comparison ?? "!=") === "!=";
  if (!isSymmetric || !forcedArc(graph) || left.some(({ kind }) => kind !== "class"))
    return undefined;
  return {
    name: "symmetry",
    facts: ["The arcs all stay or all go, so the graph is symmetric."],
    because: "nothing, as it never prunes",
    algorithms: [],
    covers: left,
    consistency: NO_CLAIM,
    emit: () => stmts`return true;`,
  };
}

export function matchArcs(graph: AnalysedGraph, left: readonly Property[]): Match | Miss {
  const other = left.find((property) => !canEnforce(graph, property));
  if (other) return { reason: `\`${other.text}\` is no sum over arcs or vertices`, closeness: 0 };
  if (mayRepeatArcs(graph)) return { reason: "The generators may give an arc twice", closeness: 0 };
  return (
    matchEvident(graph, left) ?? {
      name: "arc facts",
      facts: ["Each parameter is a sum, a least or a greatest value over arcs or vertices."],
      algorithms: [
        {
          name: "a fact for each arc, and a variable for each parameter",
          cost: "O(arcs of a variable) per change",
          strength: "fast",
          isLaidOut: true,
        },
      ],
      because: "the facts of the arcs that a bound rests on",
      covers: left,
      consistency: NO_CLAIM,
      emit: (scope, fallback) => emit(scope, graph, left, fallback),
    }
  );
}
