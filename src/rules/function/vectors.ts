/**
 * A look-up whose condition is a call that equates a collection of variables, position by position,
 * with a row's collection of constants. That is a table of tuples, whatever its width.
 */
import { analyse } from "../../analysis/analyse.js";
import { sizeOf } from "../../analysis/build.js";
import type { Facts } from "../../analysis/facts.js";
import { soleGenerator } from "../../analysis/lower.js";
import { boundsOn } from "../../analysis/properties.js";
import { isVariable, mentions, sameTerm, typeOfCollection } from "../../analysis/terms.js";
import type { Call, Collection } from "../../check/definition.js";
import type { Scope } from "../../code/scope.js";
import { eachItem, tableOf } from "../../code/tables.js";
import { expr, must, stmts, type Expr, type Stmts } from "../../tree/index.js";
import type { Match } from "../rule.js";
import type { Demand } from "./demand.js";
import { postLookUp, TABLE } from "./look-up.js";

/** Whether the callee holds of two collections of one size exactly if they are equal. */
function equatesVectors({ callee }: Call): boolean {
  const { graphs, restrictions } = analyse(callee);
  const isVector = callee.arguments.every(
    ({ type }) => type.kind === "collection" && type.attributes.length === 1,
  );
  if (callee.arguments.length !== 2 || !isVector) return false;
  if (graphs.length !== 1 || restrictions.length > 0) return false;
  const graph = graphs[0].literal;
  const { arc, inputs, properties } = graph;
  const generator = soleGenerator(graph);
  if (generator?.kind !== "product" || generator.comparison !== "=" || graph.forEach) return false;
  if (generator.symmetric || generator.within || sameTerm(inputs[0], inputs[1])) return false;
  if (inputs.some((input) => input.kind !== "argument")) return false;
  const [bound] = boundsOn(graph, "narc");
  const isAll =
    properties.length === 1 &&
    (bound?.operator === "=" || bound?.operator === ">=") &&
    (bound.limit.kind === "initialArcs" || inputs.some((it) => sameTerm(sizeOf(it), bound.limit)));
  const isEquality =
    arc.kind === "compare" &&
    arc.operator === "=" &&
    [arc.left, arc.right].every((side) => side.kind === "attribute" && side.item.kind === "bound");
  return isAll && isEquality;
}

function onlyColumn(scope: Scope, vector: Collection): Expr {
  return tableOf(scope, vector).column(typeOfCollection(vector).attributes[0].name);
}

export function matchVectors(demand: Demand, facts: Facts): Match[] {
  const { items, rows, condition, property } = demand;
  if (
    demand.needsOneRow ||
    condition.kind !== "call" ||
    condition.omits ||
    !equatesVectors(condition)
  )
    return [];
  const vectors = condition.arguments as readonly Collection[];
  const variables = vectors.find((it) => isVariable(it) && !mentions(it, rows.name));
  const tuple = vectors.find((it) => !isVariable(it) && !mentions(it, items.name));
  if (!variables || !tuple || vectors.some((it) => it.kind === "comprehension")) return [];
  const source = items.collection;
  const isGiven =
    source.kind === "comprehension"
      ? facts.hasOneItem(source) &&
        source.parts.every((part) => part.values.every((it) => it.kind !== "comprehension"))
      : mentions(variables, items.name) || facts.hasOneItem(source);
  const claim = isGiven ? "domain" : "none";
  const emit = (scope: Scope): Stmts =>
    stmts`
      const widths = new Set<number>();
      ${eachItem(scope, items, (inner) => stmts`widths.add(${tableOf(inner, variables).size});`)}
      ${eachItem(scope, rows, (inner) => stmts`widths.add(${tableOf(inner, tuple).size});`)}
      if (widths.size === 1 && !widths.has(0)) {
        const cells: number[] = [];
        ${eachItem(
          scope,
          rows,
          (inner) => stmts`for (const cell of ${onlyColumn(inner, tuple)}) cells.push(cell);`,
        )}
        ${eachItem(scope, items, (inner) =>
          must(expr`postTuples(store, [...${onlyColumn(inner, variables)}], cells)`),
        )}
        return true;
      }
      ${postLookUp(scope, demand, facts)}`;
  return [
    {
      name: "tuples",
      facts: [
        `\`${property.text}\` means that each item has a row, and ${condition.callee.name} equates the two position by position.`,
      ],
      algorithms: [TABLE],
      covers: [property],
      consistency: { full: claim, fast: claim },
      emit,
    },
  ];
}
