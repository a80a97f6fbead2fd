/** What a call means, if the callee only adds up or counts the items of a collection. */
import { analyse, type AnalysedDefinition, type AnalysedGraph } from "../../analysis/analyse.js";
import { allOf, integer, sizeOf } from "../../analysis/build.js";
import { OPPOSITE } from "../../analysis/comparisons.js";
import type { Facts } from "../../analysis/facts.js";
import { soleGenerator } from "../../analysis/lower.js";
import { substitute } from "../../analysis/substitute.js";
import * as terms from "../../analysis/terms.js";
import type {
  Aggregate,
  Call,
  Condition,
  Expression,
  Restriction,
} from "../../check/definition.js";

export interface Meaning {
  /** Unlike elsewhere, the `where` of a sum in it may mention variables. */
  readonly condition: Condition;
  /** Preconditions of the callee on which the meaning rests, and which a call does not check. */
  readonly assumptions: readonly Condition[];
}

/** A graph of loops as a condition, with each parameter as a sum over the items whose loop stays. */
export function asSums(graph: AnalysedGraph): Condition | undefined {
  const kind = soleGenerator(graph)?.kind;
  if ((kind !== "self" && kind !== "loop") || graph.forEach || graph.window) return undefined;
  if (graph.inputs.length > 1 || graph.assumptions.length > 0) return undefined;
  const [item] = graph.ends;
  const ofItem = <T>(term: T, names = graph.ends.map(({ name }) => name)): T =>
    terms.renameItems(term, new Map(names.map((name) => [name, item.name])));
  const sumOf = (value: Expression): Aggregate => {
    return { kind: "aggregate", operator: "sum", binders: [item], where: ofItem(graph.arc), value };
  };
  const conditions = graph.properties.flatMap((p) => (p.kind === "condition" ? [p.condition] : []));
  const condition = terms.rewrite(allOf(conditions), (term) => {
    if (term.kind === "initialArcs") return sizeOf(item.collection);
    if (term.kind !== "parameter") return undefined;
    const { parameter } = term;
    if (parameter.kind === "narc") return sumOf(integer(1));
    if (parameter.kind === "sum") return sumOf(ofItem(parameter.value, [parameter.vertex.name]));
    return parameter.kind === "sum_weight_arc" ? sumOf(ofItem(parameter.weight)) : undefined;
  });
  const isWhole = conditions.length === graph.properties.length;
  return isWhole && !terms.contains(condition, "parameter") ? condition : undefined;
}

/** The callee without its preconditions, which a call skips, apart from those that are `relied` on. */
export function analyseCallee(
  { callee }: Call,
  relied: readonly Restriction[] = [],
): AnalysedDefinition {
  const restrictions = callee.restrictions.filter((r) => !r.precondition || relied.includes(r));
  return analyse({ ...callee, restrictions });
}

function isInlinable(term: terms.Term): boolean {
  if (term.kind === "compare" && typeof term.operator === "string")
    return term.operator in OPPOSITE;
  return term.kind !== "given" && term.kind !== "forallElements";
}

/** `set` names the one argument that changes from call to call. `read` gives a graph as a condition. */
export function inline(
  call: Call,
  set: string,
  read: (graph: AnalysedGraph, facts: Facts) => Condition | undefined = asSums,
): Meaning | undefined {
  const { callee, omits } = call;
  if (omits) return undefined;
  const passedIn = (condition: Condition): Condition => substitute(condition, call);
  const relied = callee.restrictions.filter(
    ({ precondition, condition }) =>
      precondition && condition.kind === "distinct" && !terms.mentions(passedIn(condition), set),
  );
  const { restrictions, graphs, facts } = analyseCallee(call, relied);
  const sums = graphs.flatMap((graph) => read(graph, facts) ?? []);
  if (sums.length < graphs.length) return undefined;
  const condition = passedIn(allOf([...restrictions, ...sums]));
  if (!terms.subterms(condition).every(isInlinable)) return undefined;
  const rewritten = graphs.some((graph) => soleGenerator(graph.literal)?.kind === "product");
  return { condition, assumptions: rewritten ? relied.map((r) => passedIn(r.condition)) : [] };
}
