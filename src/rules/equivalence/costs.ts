/**
 * A limit on the total cost of the items' values, in a definition that also bounds how many items take
 * each value. Other rules enforce each of the two; a min-cost flow adds what follows from both.
 */
import type { AnalysedDefinition, AnalysedGraph } from "../../analysis/analyse.js";
import { conjunctsOf, sizeOf } from "../../analysis/build.js";
import type { Facts } from "../../analysis/facts.js";
import { soleGenerator } from "../../analysis/lower.js";
import { negate } from "../../analysis/normalise.js";
import { boundsOn, forcedArc, type ParameterBound } from "../../analysis/properties.js";
import * as terms from "../../analysis/terms.js";
import type { Binder, Expression } from "../../check/definition.js";
import { variableFor } from "../../code/derive.js";
import type { Scope } from "../../code/scope.js";
import { columnOf, eachItem } from "../../code/tables.js";
import { expr, stmts, type Expr, type Stmts } from "../../tree/index.js";
import { pairingOf } from "../function/demand.js";
import { pointerOf } from "../function/links.js";
import { fitsVariable } from "../loaded/columns.js";
import { NO_CLAIM, type Match } from "../rule.js";
import { isGuarded, isMiss, readClasses, readKeys, type Key } from "./relation.js";
import { besidesDistinct, translateClique } from "./translate.js";

/** Each item has a variable `x`, whose value has a cost. */
interface Costs {
  readonly item: Binder;
  readonly x: Expression;
  /** Statements that declare `costOf`, a function of an item and a value. */
  declare(scope: Scope): Stmts;
}

function readCosts(graph: AnalysedGraph, weight: Expression, facts: Facts): Costs | undefined {
  const [item] = graph.ends;
  if (soleGenerator(graph)?.kind === "self" && item && graph.inputs.length === 1) {
    const [x, ...others] = terms.scalarVariables(weight) ?? [];
    if (!x || others.length > 0 || conjunctsOf(graph.arc).length > 0) return undefined;
    const cost = (scope: Scope): Expr => scope.at(item, "item").assuming(x, "value").value(weight);
    return {
      item,
      x,
      declare: (scope) =>
        stmts`const costOf = (item: number, value: number): number => ${cost(scope)};`,
    };
  }
  const pairing = pairingOf(graph);
  const link = pairing && pointerOf(pairing, facts);
  if (!pairing || link?.conjunct !== pairing.condition || terms.isVariable(weight))
    return undefined;
  return {
    item,
    x: link.index,
    declare: (scope) => stmts`
      const rowOf = new Map<number, number>();
      ${eachItem(scope, pairing.rows, (inner, row) => stmts`rowOf.set(${inner.value(link.key)}, ${row});`)}
      const costOf = (item: number, value: number): number => {
        const row = rowOf.get(value);
        return row === undefined ? 0 : ${scope.atEnds(graph.ends, "item", "row").value(weight)};
      };`,
  };
}

function isKeyOf(key: Key, { item, x }: Costs): boolean {
  if (isGuarded(key) || key.parts.length !== 1) return false;
  const own = terms.renameItem(key.parts[0], key.binder.name, item.name);
  return terms.sameTerm(key.binder.collection, item.collection) && terms.sameTerm(own, x);
}

function saysDistinct(graph: AnalysedGraph, costs: Costs, facts: Facts): boolean {
  const generator = soleGenerator(graph);
  if (generator?.kind !== "clique" || graph.ends.length !== 2 || graph.forEach) return false;
  if (graph.inputs.length > 1) return false;
  const forced = forcedArc(graph);
  const found = readClasses(
    forced ? negate(forced.arc) : graph.arc,
    graph,
    generator.comparison,
    facts,
  );
  if (isMiss(found) || !isKeyOf(found.key, costs)) return false;
  if (forced) return true;
  const size = sizeOf(costs.item.collection);
  const conditions = [...translateClique(graph, found.pairing, size).values()].flat();
  return conditions.some((it) => besidesDistinct(it, size));
}

/** Statements that fill the map `counts` with variables that bound the items of each listed value. */
function readCounts(graph: AnalysedGraph, costs: Costs): ((scope: Scope) => Stmts) | undefined {
  const { forEach, ends, arc } = graph;
  if (!forEach || soleGenerator(graph)?.kind !== "self" || ends.length !== 1) return undefined;
  const keys = readKeys(arc, [ends[0], forEach]);
  if (isMiss(keys) || !isKeyOf(keys[0], costs) || graph.inputs.length > 1) return undefined;
  const [listed] = keys[1].parts;
  if (isGuarded(keys[1]) || terms.isVariable(listed)) return undefined;
  const bounds = boundsOn(graph, "narc").filter(
    ({ limit }) => !terms.contains(limit, "initialArcs"),
  );
  const exact = bounds.find(
    ({ operator, limit }) => operator === "=" && terms.isPlainVariable(limit),
  );
  const [low, high] = [">=", "<="].map(
    (side) =>
      bounds.find(
        ({ operator, limit }) =>
          !terms.isVariable(limit) && (operator === side || operator === "="),
      )?.limit,
  );
  if (!exact && !low && !high) return undefined;
  const count = (scope: Scope): Expr =>
    exact
      ? variableFor(scope, exact.limit)
      : expr`countWithin(store, ${low ? scope.value(low) : 0}, ${high ? scope.value(high) : "MAXINT"})`;
  return (scope) =>
    eachItem(
      scope,
      forEach,
      (inner) => stmts`counts.set(${inner.value(listed)}, ${count(inner)});`,
    );
}

function matchBound(
  graph: AnalysedGraph,
  bound: ParameterBound,
  { graphs, facts }: AnalysedDefinition,
): Match[] {
  const { parameter, operator, limit } = bound;
  const signs =
    typeof operator === "string" ? { "=": [1, -1], "<=": [1], ">=": [-1], "!=": [] }[operator] : [];
  const costs = "weight" in parameter && readCosts(graph, parameter.weight, facts);
  if (!costs || signs.length === 0 || graph.forEach) return [];
  if (terms.isVariable(limit) && !terms.isPlainVariable(limit)) return [];
  if (!terms.isPlainVariable(costs.x) || !terms.mentions(costs.x, costs.item.name)) return [];
  const counts = graphs.map((other) => readCounts(other, costs)).find(Boolean);
  if (!counts && !graphs.some((other) => saysDistinct(other, costs, facts))) return [];
  const emit = (scope: Scope): Stmts => {
    const xs = columnOf(scope, costs.item, costs.x);
    const post = (sign: number): Stmts =>
      counts
        ? stmts`postFlowCosts(store, ${xs}, counts, costOf, total, ${sign});`
        : stmts`postAssignmentCost(store, ${xs}, costOf, total, ${sign});`;
    return stmts`
      if (!${scope.unit.full} || !${fitsVariable(scope, limit)}) return true;
      const total = ${variableFor(scope, limit)};
      ${costs.declare(scope)}
      ${counts && stmts`const counts = new Map<number, Var>();`}
      ${counts?.(scope)}
      ${signs.map(post)}
      return true;`;
  };
  return [
    {
      name: "flow costs",
      facts: ["Each item's value has a cost, and the items that take a value are bounded."],
      algorithms: [
        {
          name: "min-cost flow, and the cost of each exchange",
          cost: "O(n·k + k²) per run and per shortest path",
          strength: "full",
          isLaidOut: true,
        },
      ],
      because: "the cheaper values that the items have lost, at the prices of the flow",
      covers: [],
      consistency: NO_CLAIM,
      emit,
    },
  ];
}

export function matchCosts(graph: AnalysedGraph, definition: AnalysedDefinition): Match[] {
  return boundsOn(graph, "sum_weight_arc").flatMap((bound) => matchBound(graph, bound, definition));
}
