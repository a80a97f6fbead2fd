/** Counts of the pairs of items between which every item is passed over, as free periods are. */
import {
  allOf,
  anyOf,
  compare,
  conjunctsOf,
  disjunctsOf,
  integer,
  keyOfItem,
} from "../../analysis/build.js";
import { soleGenerator, type NormalGraph } from "../../analysis/lower.js";
import { normalise } from "../../analysis/normalise.js";
import * as terms from "../../analysis/terms.js";
import type { Condition } from "../../check/definition.js";
import type { Scope } from "../../code/scope.js";
import { expr, type Expr } from "../../tree/index.js";
import { eachTerm } from "./loops.js";
import type { Speller } from "./spell.js";

/**
 * The number of arcs of `clique(<)` that meet the condition, if it speaks of the items between the
 * ends and of one variable of the first end. Spelt arc by arc, that would grow with the cube of the row.
 */
export function countPairs(
  speller: Speller,
  scope: Scope,
  graph: NormalGraph,
  counted: Condition,
): Expr | undefined {
  const generator = soleGenerator(graph);
  if (generator?.kind !== "clique" || generator.comparison !== "<" || graph.ends.length !== 2)
    return undefined;
  const [first, second] = graph.ends;
  for (const between of conjunctsOf(counted)) {
    if (between.kind !== "forall" || !terms.sameTerm(between.binder.collection, first.collection))
      continue;
    const key = keyOfItem(between.binder.name);
    const outside = [
      compare(key, "<=", keyOfItem(first.name)),
      compare(key, ">=", keyOfItem(second.name)),
    ];
    const branches = disjunctsOf(between.body);
    const own = branches.filter(
      (it) => !outside.some((guard) => terms.sameTerm(normalise(guard), it)),
    );
    const passed = anyOf(own);
    if (
      own.length !== branches.length - 2 ||
      graph.ends.some(({ name }) => terms.mentions(passed, name))
    )
      continue;
    const rest = allOf(conjunctsOf(counted).filter((it) => it !== between));
    const variable = terms.scalarVariables(rest)?.find((it) => terms.mentions(it, first.name));
    if (!variable || terms.mentions(terms.replaceTerm(rest, variable, integer(0)), first.name))
      continue;
    const [i, j] = [between.binder, second].map(({ name }) => scope.identifier(name));
    const value = scope.identifier(`${first.name}' ${variable.name}`);
    const keys = eachTerm(scope, { binders: [first] }, [], (inner) =>
      speller.value(inner, variable),
    );
    const passes = speller.condition(scope.at(between.binder, i), passed);
    const meets = speller.condition(scope.at(second, j).assuming(variable, value), rest);
    return expr`f.pairs(${keys}, (${i}) => ${passes}, (${value}, ${j}) => ${meets})`;
  }
  return undefined;
}
