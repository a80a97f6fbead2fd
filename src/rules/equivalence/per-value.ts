/**
 * A graph for each listed value, which counts the items that have it as their key. All the graphs
 * are taken at once: counters for each value follow the changes, and at "full" a flow from the items
 * to the values makes the items domain consistent with the bounds of the counts.
 */
import type { AnalysedGraph } from "../../analysis/analyse.js";
import { allOf, conjunctsOf, forAll } from "../../analysis/build.js";
import type { Facts } from "../../analysis/facts.js";
import { separate } from "../../analysis/linear.js";
import { normalise } from "../../analysis/normalise.js";
import { boundsOn } from "../../analysis/properties.js";
import { isVariable, mentions, renameItem, replaceTerm } from "../../analysis/terms.js";
import type { Binder, Condition, Reference } from "../../check/definition.js";
import { force } from "../../code/force.js";
import type { Scope } from "../../code/scope.js";
import { columnOf, countOf, eachItem } from "../../code/tables.js";
import { expr, lines, must, stmts, type Expr, type Stmts } from "../../tree/index.js";
import { NO_CLAIM, type Match, type Miss } from "../rule.js";
import { constantColumn, exactKeyCode, keysOf } from "./key-code.js";
import { standIn } from "./measures.js";
import { areIndependent, isMiss, readKeys, type Key } from "./relation.js";
import { translate } from "./translate.js";

const COUNT: Reference = { kind: "local", name: "count'", type: { kind: "dvar" } };

/** A variable for each value's count, under its conditions. */
function countVariables(
  scope: Scope,
  binder: Binder,
  conditions: readonly Condition[],
  itemCount: Expr,
): { setup: Stmts; code: Expr } {
  const limit = standIn(conditions, COUNT);
  const [only] = conditions;
  if (limit && conditions.length === 1 && only.kind === "compare" && only.operator === "=") {
    return { setup: [], code: columnOf(scope, binder, limit) };
  }
  const create = (inner: Scope, index: Expr): Stmts =>
    lines(
      stmts`counts[${index}] = store.variable(0, ${itemCount});`,
      force(
        inner.bind(COUNT.name, { kind: "number", code: expr`counts[${index}]` }),
        allOf(conditions),
      ),
    );
  const declaration = stmts`const counts = new Int32Array(${countOf(scope, binder.collection)});`;
  return { setup: lines(declaration, eachItem(scope, binder, create)), code: expr`counts` };
}

function postCounters(
  scope: Scope,
  [item, row]: readonly Key[],
  conditions: readonly Condition[],
  hasVariableLimits: boolean,
  fallback: () => Expr,
): Stmts {
  const { setup, columns } = exactKeyCode(scope, item, fallback);
  const [{ vars }] = columns;
  const listed = constantColumn(scope, row, row.parts[0], fallback);
  const counts = countVariables(scope, row.binder, conditions, expr`${vars}.length`);
  const parts = ["store", "keys", listed.code, counts.code];
  return stmts`
    ${listed.setup}
    ${setup}
    ${counts.setup}
    const keys = ${keysOf(columns[0])};
    ${must(expr`new Occurrences(${parts}).post()`)}
    if (${scope.unit.full}) new CardinalityFlow(${parts}, ${hasVariableLimits}).post();
    return true;`;
}

/** Once an item's key is the value, the other conjuncts may speak of the key in its place. */
function withOneLink(arc: Condition, end: Binder, value: Binder): Condition {
  for (const link of conjunctsOf(arc)) {
    if (link.kind !== "compare" || link.operator !== "=") continue;
    const sides = separate(link, value.name, end.name);
    if (sides?.first.kind !== "attribute" || !isVariable(sides.second)) continue;
    const others = conjunctsOf(arc).map((it) =>
      it !== link && mentions(it, end.name) ? replaceTerm(it, sides.first, sides.second) : it,
    );
    return normalise(allOf(others), () => true);
  }
  return arc;
}

export function matchPerValue(graph: AnalysedGraph, value: Binder, facts: Facts): Match | Miss {
  const [end, other] = graph.ends;
  const arc = other
    ? normalise(renameItem(graph.arc, other.name, end.name), () => true)
    : graph.arc;
  const keys = readKeys(withOneLink(arc, end, value), [end, value]);
  if (isMiss(keys)) return { ...keys, closeness: 0 };
  const [item, row] = keys;
  if (item.parts.length !== 1 || isVariable(row.parts[0]) || isVariable(row.guard)) {
    return { reason: "The graphs are not told apart by one constant", closeness: 2 };
  }
  const translation = translate(graph, { narc: COUNT });
  if (translation.size === 0) return { reason: "No property counts the arcs", closeness: 2 };
  const conditions = [...translation.values()].flat();
  const limits = boundsOn(graph, "narc");
  const hasVariableLimits =
    limits.length < translation.size || limits.some((it) => isVariable(it.limit));
  const isRange =
    !hasVariableLimits && limits.every(({ operator }) => ["=", "<=", ">="].includes(`${operator}`));
  const isListedOnce = facts.areDistinct(value, row.parts);
  const isUsual = isListedOnce && conjunctsOf(row.guard).length === 0;
  return {
    name: "occurrences",
    facts: [
      "Each graph counts the items whose key is its own value.",
      isListedOnce
        ? "No value has two graphs."
        : "A value that has two graphs is left to the general shape.",
    ],
    algorithms: [
      {
        name: "count the items that have each value, and those that can",
        cost: "O(1) per value lost, O(n) per value decided",
        strength: "fast",
      },
      {
        name: "flow within the bounds of the counts, and its strong components",
        cost: "O(n·d) per run and per augmenting path",
        strength: "full",
      },
    ],
    because: "the items that have a value or lack it, or the cut of the flow",
    covers: [...translation.keys()],
    consistency:
      isRange && isUsual && areIndependent([item]) ? { full: "domain", fast: "none" } : NO_CLAIM,
    takesForEach: true,
    emit(scope, fallback) {
      const once: Condition = { kind: "distinct", binders: [value], values: row.parts };
      const usual = allOf([
        forAll({ binders: [value] }, row.guard),
        ...(isListedOnce ? [] : [once]),
      ]);
      return lines(
        !isUsual && stmts`if (!${scope.test(normalise(usual, () => true))}) return ${fallback()};`,
        postCounters(scope, keys, conditions, hasVariableLimits, fallback),
      );
    },
  };
}
