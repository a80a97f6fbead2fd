/**
 * Order: a clique whose arcs run from a lesser key to a greater, with a property on
 * `order(Rank, Default, Attr)`. The items of rank r are those with the (r + 1)th least distinct key.
 *
 * An item can be first if it meets the property with a key no greater than every other item's
 * greatest. The results keep what some such item, or the default, allows. Every item stays at or
 * above the least key that another can be first with, unless it is first itself. Items share no
 * variables, so each of these choices extends to a solution: that is domain consistency, in O(n)
 * trials a run. Later ranks take their limits from the bounds of the keys, in O(n × rank).
 */
import type { AnalysedGraph } from "../../analysis/analyse.js";
import { allOf, integer } from "../../analysis/build.js";
import { mayBeUndefined, normalise } from "../../analysis/normalise.js";
import * as terms from "../../analysis/terms.js";
import type { Condition, Expression, Property } from "../../check/definition.js";
import type { Scope } from "../../code/scope.js";
import { lines, stmts, type Expr, type Stmts } from "../../tree/index.js";
import { NO_CLAIM, type Algorithm, type Match, type Rule } from "../rule.js";
import { matchBand } from "./band.js";
import { asExtremum, emitAnyRank, emitExtremum, emitFirst } from "./emit.js";
import { findOrder, type Order } from "./recognise.js";
import type { Ranked } from "./steps.js";

const EXTREMUM: readonly Algorithm[] = [
  { name: "bounds of the extreme value", cost: "O(n) per run", strength: "fast" },
  { name: "supports of the extreme value", cost: "O(n) per range of values", strength: "full" },
];
const FIRST: Algorithm = {
  name: "supports of the first item",
  cost: "O(n) trials per run",
  strength: "fast",
};
const ANY_RANK: Algorithm = {
  name: "bounds of the key at a rank",
  cost: "O(n × rank) per run",
  strength: "fast",
};

/** The condition of a property that speaks of `order` and of nothing else in the graph. */
function onOrderAlone(property: Property): Condition | undefined {
  if (property.kind !== "condition" || terms.contains(property.condition, "initialArcs")) return;
  const kinds = terms.parametersIn(property.condition).map(({ kind }) => kind);
  return kinds.join() === "order" ? property.condition : undefined;
}

function rankedBy(order: Order, condition: Condition): Ranked | undefined {
  const [parameter] = terms.parametersIn(condition);
  if (parameter.kind !== "order") return undefined;
  const { rank, otherwise, vertex } = parameter;
  const inside = [rank, otherwise];
  if (inside.some((e) => mayBeUndefined(e) || terms.contains(e, "parameter"))) return undefined;
  const saidOf = (expression: Expression): Condition =>
    normalise(terms.rewrite(condition, (t) => (t.kind === "parameter" ? expression : undefined)));
  const ofItem = saidOf(terms.renameItem(parameter.value, vertex.name, order.item.name));
  return { ...order, rank, ofItem, ofDefault: saidOf(otherwise) };
}

/** Each test is on one variable of the item, and the property ties one of those to one result. */
function isDomainConsistent(order: Ranked): boolean {
  const { item, key, guards, ofItem, ofDefault } = order;
  const hasAtMost = (term: terms.Term, own: number, results: number): boolean => {
    const variables = terms.scalarVariables(term);
    const ofEach = variables?.filter((x) => x.kind === "attribute" && x.item.kind === "bound");
    const others = variables?.filter((x) => !ofEach?.includes(x));
    if (!ofEach || !others?.every((x) => x.kind === "argument")) return false;
    return ofEach.length <= own && others.length <= results && !terms.contains(term, "call");
  };
  return (
    order.assumptions.length === 0 &&
    item.collection.kind === "argument" &&
    [key, ...guards].every((term) => hasAtMost(term, 1, 0)) &&
    hasAtMost({ kind: "and", operands: [ofItem, ofDefault] }, 1, 1)
  );
}

type Method = Pick<Match, "algorithms" | "consistency" | "because"> & { emit(scope: Scope): Stmts };

function methodForFirst(order: Ranked): Method {
  const extremum = asExtremum(order);
  const full = isDomainConsistent(order) ? "domain" : "none";
  return {
    algorithms: extremum ? EXTREMUM : [FIRST],
    because: "an item with a lesser key, or why each other item cannot be first",
    consistency: { full, fast: "none" },
    emit: (scope) => (extremum ? emitExtremum(scope, order, extremum) : emitFirst(scope, order)),
  };
}

function methodFor(order: Ranked): Method | undefined {
  const { rank, loops, trailing } = order;
  if (loops && terms.sameTerm(rank, integer(0))) return methodForFirst(order);
  if (trailing) return undefined;
  const first = loops && rank.kind !== "integer" ? methodForFirst(order) : undefined;
  return {
    algorithms: [ANY_RANK, ...(first?.algorithms ?? [])],
    consistency: NO_CLAIM,
    emit: (scope) =>
      lines(
        first &&
          stmts`if (${scope.value(rank)} === 0) {
            ${first.emit(scope)}
          }`,
        emitAnyRank(scope, order),
      ),
  };
}

function matchesFor(graph: AnalysedGraph, order: Order): Match[] {
  return graph.properties.flatMap((property): Match[] => {
    const condition = onOrderAlone(property);
    const ranked = condition && rankedBy(order, condition);
    const method = ranked && methodFor(ranked);
    if (!method) return [];
    const emit = (scope: Scope, fallback: () => Expr): Stmts =>
      lines(
        order.assumptions.length > 0 &&
          stmts`if (!${scope.test(allOf(order.assumptions))}) return ${fallback()};`,
        method.emit(scope),
      );
    const facts = [
      "An arc joins two items exactly if the first has the lesser key, so the ranks follow the keys.",
      ...(order.guards.length > 0 ? ["Only the items that pass a guard take part."] : []),
    ];
    return [{ ...method, name: "order", facts, covers: [property], emit }];
  });
}

export const order: Rule = {
  shape: "order",
  recognise(graph, { facts }) {
    if (!graph.properties.some(onOrderAlone)) {
      const band = matchBand(graph);
      if (band) return [band];
      return { reason: "No property speaks of `order` alone", closeness: 0 };
    }
    const found = findOrder(graph, facts);
    if (typeof found === "string") return { reason: found, closeness: 3 };
    const matches = matchesFor(graph, found);
    if (matches.length > 0) return matches;
    return {
      reason: "A guard on one end only, or an undefined rank or default, blurs the ranks",
      closeness: 4,
    };
  },
};
