/** The check of a graph whose properties only bound the number of its arcs. */
import { linearise, partition } from "../analysis/linear.js";
import { soleGenerator, type NormalGraph } from "../analysis/lower.js";
import { boundsOn, type ParameterBound } from "../analysis/properties.js";
import { contains, isPlainVariable, isVariable, scalarVariables } from "../analysis/terms.js";
import type { Expression, Reference } from "../check/definition.js";
import { atArc, type ArcCode } from "../code/arcs.js";
import { linearValue } from "../code/ground.js";
import { hasNumberedArcs, joinsPairs, numberedArcs } from "../code/neighbours.js";
import type { Scope } from "../code/scope.js";
import { countOf, stored } from "../code/tables.js";
import { expr, literal, numberIn, objectOf, stmts, type Expr, type Stmts } from "../tree/index.js";
import { some } from "../tree/walk.js";

/** A constant, or one variable more than that. */
function isPlain(limit: Expression): boolean {
  const [own, ...others] = partition(linearise(limit), isVariable)[0].terms;
  const isOne = !own || (others.length === 0 && own.factor === 1 && isPlainVariable(own.atom));
  return isOne && !contains(limit, "initialArcs");
}

function isEveryArc({ operator, limit }: ParameterBound): boolean {
  return limit.kind === "initialArcs" && (operator === "=" || operator === ">=");
}

export function onlyBoundsArcs(graph: NormalGraph): boolean {
  const bounds = boundsOn(graph, "narc");
  return (
    (hasNumberedArcs(graph) || joinsPairs(graph)) &&
    bounds.length === graph.properties.length &&
    bounds.every((bound) => isEveryArc(bound) || isPlain(bound.limit))
  );
}

/** The variables of an arc, if the runtime can follow it by them. */
export function variablesOfArc({ arc }: NormalGraph): Reference[] | undefined {
  return contains(arc, "call") ? undefined : scalarVariables(arc);
}

/** The fields of `Arcs` that say which there are, and the arc at `i` and `j`. */
function rangeOf(scope: Scope, graph: NormalGraph): [Expr, ArcCode] {
  if (hasNumberedArcs(graph)) {
    const { count, at } = numberedArcs(scope, graph);
    return [expr`{ count: ${count} }`, at(expr`i`)];
  }
  const generator = soleGenerator(graph);
  const where = generator && "comparison" in generator ? generator.comparison : undefined;
  const last = graph.inputs.length - 1;
  const [count, seconds] = [0, last].map((input) => countOf(scope, graph.inputs[input]));
  const ends = [
    { input: 0, index: expr`i` },
    { input: last, index: expr`j` },
  ];
  return [
    objectOf([
      ["count", count],
      ["seconds", seconds],
      ["where", where && literal(where)],
    ]),
    { kind: "ends", ends },
  ];
}

function needsHelper(code: Expr): boolean {
  return some(
    code,
    (node) => node.kind === "call" && node.callee.kind === "name" && node.callee.isMadeUp === true,
  );
}

function arcsOf(scope: Scope, graph: NormalGraph): Expr {
  const [range, arc] = rangeOf(scope, graph);
  const variables = variablesOfArc(graph);
  const onArc = atArc(scope, graph, arc);
  // Trying pairs of values would take more code than all the rest.
  const inner = variables && variables.length > 1 ? onArc.withinEnumeration() : onArc;
  const ofArc = (code: Expr): Expr => expr`(i, j) => ${code}`;
  // The runtime finds by trials what would take a function here.
  const pruning = (code: Expr): Expr | undefined =>
    variables && needsHelper(code) ? undefined : ofArc(code);
  const methods = objectOf([
    ["variables", variables && ofArc(expr`[${variables.map((x) => stored(inner, x))}]`)],
    ["status", ofArc(inner.status(graph.arc))],
    ["enforce", pruning(inner.enforce(graph.arc))],
    ["refute", pruning(inner.refute(graph.arc))],
  ]);
  return expr`{ ...${range}, ...${methods} }`;
}

function checkOf(scope: Scope, bound: ParameterBound): Expr {
  if (isEveryArc(bound)) return expr`checkEveryArc(store, arcs)`;
  const { operator, limit } = bound;
  const relation = typeof operator === "string" ? literal(operator) : stored(scope, operator);
  const [{ terms }, rest] = partition(linearise(limit), isVariable);
  const offset = linearValue(scope, rest);
  if (terms.length === 0) return expr`checkCount(store, arcs, ${relation}, ${offset})`;
  const x = stored(scope, terms[0].atom as Reference);
  return expr`checkVariableCount(store, arcs, ${relation}, ${x}, ${numberIn(offset) === 0 ? undefined : offset})`;
}

/** The body of a function that returns a `Check`. */
export function emitCountCheck(scope: Scope, graph: NormalGraph): Stmts {
  const checks = boundsOn(graph, "narc").map((bound) => checkOf(scope, bound));
  return stmts`
    const arcs: Arcs = ${arcsOf(scope, graph)};
    return ${checks.length === 1 ? checks[0] : expr`checkAll([${checks}])`};`;
}
