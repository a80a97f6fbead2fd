/** The graph parameters within one property. */
import { fail } from "../syntax/diagnostic.js";
import {
  argumentsOf,
  callable,
  compound,
  isName,
  match,
  type Compound,
  type Term,
} from "../syntax/terms.js";
import { countParameters, oneOf } from "../syntax/vocabulary.js";
import { eachInteger } from "./aggregates.js";
import { collectionOf } from "./collections.js";
import type { Expression, GraphParameter, IntegerSet, Value, Vertex } from "./definition.js";
import { expression } from "./expressions.js";
import { attributeOf, isDesignator, isPath, peekType } from "./paths.js";
import { isDeclared, show, type Scope } from "./scope.js";
import { Selection } from "./selection.js";
import { familyOf, isSet } from "./types.js";
import { setOf } from "./values.js";
import { isVariable } from "./variables.js";
import { itemAt, sideOf, sideWith, type GraphOutline } from "./vertices.js";
import { asExpression, constant, extremes } from "./integers.js";

const ANY_ARITY = ["narc", "nvertex", "sum", "prod", "range", "sum_weight_arc"];

export function failNotBinary(at: Term, name: string): never {
  const hint = `Of such arcs, measure ${ANY_ARITY.map((each) => `\`${each}\``).join(", ")}.`;
  return fail(at, `\`${name}\` needs arcs of at most 2 ends.`, hint);
}

/** Nothing if the values are not those of an input: then it is a plain aggregate. */
function overVertices(
  kind: "sum" | "prod" | "range",
  term: Compound,
  graph: GraphOutline,
  scope: Scope,
): GraphParameter | undefined {
  const [first] = term.args;
  if (term.args.length === 0 || term.args.length > 2) return undefined;
  if (match(first, "in", 2) || first.kind === "list" || isDesignator(first, scope))
    return undefined;
  if (term.args.length === 1 && first.kind === "atom" && !isPath(first, scope))
    return { kind, ...vertexAttribute(first, graph, scope) };
  const selection = new Selection(scope, "loops");
  const value = eachInteger(
    term.args.length === 2 ? compound(".", term.args, term) : first,
    scope,
    selection,
  );
  const [binder, ...others] = selection.binders;
  const side = binder && sideOf(binder.collection, graph, "either");
  if (side === undefined) return undefined;
  if (others.length > 0)
    fail(first, `As a graph parameter, \`${kind}\` reads one value of each vertex.`);
  return { kind, vertex: { name: binder.name, side }, value };
}

/** `attr`, or `Input.attr` to choose between two inputs. */
function vertexAttribute(
  term: Term,
  graph: GraphOutline,
  scope: Scope,
): { vertex: Vertex; value: Expression } {
  const [base, name = term] = match(term, ".", 2) ?? match(term, "/", 2) ?? [];
  const side = base ? sideOf(collectionOf(base, scope), graph, "either") : sideWith(name, graph);
  if (side === undefined) fail(base, `${show(scope, base)} is not an input of this graph.`);
  const vertex = { name: scope.namer.fresh("vertex"), side };
  return {
    vertex,
    value: asExpression(attributeOf(itemAt(vertex, graph), name, scope), term, scope),
  };
}

function pathFromTo(term: Compound, graph: GraphOutline, scope: Scope): GraphParameter {
  const [attribute, from, to] = argumentsOf(term, "path_from_to(attribute, From, To)");
  const { vertex, value: label } = vertexAttribute(attribute, graph, scope);
  const fixed = <T extends Value>(value: T, at: Term): T =>
    isVariable(value)
      ? fail(at, `The labels of a path are constants, but ${show(scope, at)} is a variable.`)
      : value;
  const labels = (end: Term): Expression | IntegerSet => {
    if (end.kind === "atom" && !isPath(end, scope) && !extremes.has(end.name)) {
      const value = fixed(attributeOf(itemAt(vertex, graph), end, scope), end);
      return isSet(value) ? value : asExpression(value, end, scope);
    }
    const type = peekType(end, scope);
    const set = type ? familyOf(type) === "set" : end.kind === "list" || end.kind === "braces";
    return fixed(set ? setOf(end, scope) : expression(end, scope), end);
  };
  return {
    kind: "path_from_to",
    vertex,
    label: fixed(label, attribute),
    from: labels(from),
    to: labels(to),
  };
}

function readParameter(
  term: Compound,
  graph: GraphOutline,
  scope: Scope,
): GraphParameter | undefined {
  const { name } = term.functor;
  switch (name) {
    case "sum":
    case "prod":
    case "range":
      return overVertices(name, term, graph, scope);
    case "sum_weight_arc":
      return {
        kind: name,
        weight: expression(argumentsOf(term, "sum_weight_arc(Weight)")[0], graph.arcScope),
      };
    case "order": {
      const [rank, otherwise, attribute] = argumentsOf(term, "order(Rank, Default, attribute)");
      const numbers = {
        rank: constant(rank, scope, "A rank"),
        otherwise: expression(otherwise, scope),
      };
      return { kind: name, ...numbers, ...vertexAttribute(attribute, graph, scope) };
    }
    case "path_from_to":
      return pathFromTo(term, graph, scope);
    default: {
      const kind = oneOf(countParameters, name);
      if (kind) argumentsOf(term, kind);
      return kind && { kind };
    }
  }
}

/** The scope of one property, in which parameters are integers. */
export function withParameters(graph: GraphOutline, outer: Scope): Scope {
  let orders = 0;
  const parameter: Scope["parameter"] = (term, inner) => {
    const form = callable(term);
    if (!form || (isName(term) && isDeclared(term.name, inner))) return undefined;
    if (isName(term) && term.name === "all") return { kind: "initialArcs" };
    const parameter = readParameter(form, graph, {
      ...inner,
      parameter: undefined,
      selection: undefined,
    });
    if (!parameter) return undefined;
    const { kind } = parameter;
    if (!graph.binary && !ANY_ARITY.includes(kind)) failNotBinary(term, kind);
    if (kind === "order" && ++orders > 1) fail(term, "A property has at most one `order`.");
    if (graph.twins !== (kind === "distance")) {
      const hint =
        "Give the inputs of two graphs, as in `[[Xs], [Ys]]`, and measure `distance` alone.";
      fail(
        term,
        graph.twins
          ? "Two graphs have no parameter but `distance`."
          : "`distance` needs two graphs.",
        hint,
      );
    }
    return { kind: "parameter", parameter };
  };
  return { ...outer, parameter };
}
