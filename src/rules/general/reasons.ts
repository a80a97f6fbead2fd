/** What the reason of the general shape cites, of an arc and of the properties. */
import { allOf, compare, forAll, integer } from "../../analysis/build.js";
import type { NormalGraph } from "../../analysis/lower.js";
import { negate } from "../../analysis/normalise.js";
import { parametersIn, rewrite } from "../../analysis/terms.js";
import type {
  Binder,
  Condition,
  Expression,
  GraphParameter,
  Property,
} from "../../check/definition.js";
import { citeDomains, orDomains } from "../../code/proof.js";
import type { Scope } from "../../code/scope.js";
import { expr, type Expr } from "../../tree/index.js";
import { atNumberedArc } from "./arcs.js";
import { binderOf } from "./measures.js";

/** A condition with the variables that a parameter reads besides those of the arc constraint. */
function weightsOf(graph: NormalGraph, parameter: GraphParameter): Condition[] {
  const reads = (binders: readonly Binder[], value: Expression): Condition =>
    forAll({ binders }, compare(value, "=", integer(0)));
  if (parameter.kind === "sum_weight_arc")
    return [reads(graph.ends, widened(parameter.weight, graph.window, graph.inputs[0]))];
  if (!("value" in parameter)) return [];
  const own = reads([binderOf(graph, parameter.vertex)], parameter.value);
  return parameter.kind === "order" ? [own, reads([], parameter.otherwise)] : [own];
}

/** The term, said of a whole collection in place of the part of it that has this name. */
function widened<T>(term: T, name: string | undefined, whole: Binder["collection"]): T {
  return rewrite(term, (it) => (it.kind === "local" && it.name === name ? whole : undefined));
}

function readBy(graph: NormalGraph, property: Property): Condition[] {
  if (property.kind === "class") return [];
  const { condition } = property;
  if (property.kind !== "eachSet")
    return [condition, ...parametersIn(condition).flatMap((it) => weightsOf(graph, it))];
  const { generator, members } = property;
  const binders = "pivot" in generator ? [binderOf(graph, generator.pivot)] : [];
  return [
    forAll({ binders }, widened(condition, members.name, binderOf(graph, members).collection)),
  ];
}

/** The methods that make a `GeneralShape` an `ExplainedShape`. */
export function reasonMethods(scope: Scope, graph: NormalGraph, arcs: Expr): Expr {
  const onArc = atNumberedArc(scope, graph, arcs);
  const [holds, fails] = [graph.arc, negate(graph.arc)].map((it) => onArc.because(it));
  const status = expr`${arcs}.status(arc) === HOLDS ? ${holds} : ${fails}`;
  const read = allOf(graph.properties.flatMap((property) => readBy(graph, property)));
  return expr`{
    citeArc: (arc) => ${orDomains(onArc, status, graph.arc)},
    citeProperties: () => ${citeDomains(scope, read)},
  }`;
}
