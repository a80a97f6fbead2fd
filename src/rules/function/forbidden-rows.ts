/**
 * No arc may stay between items and rows of constants, where an arc says that the item's variables
 * form the row. Each item then has one propagator for all the rows, which is domain consistent.
 */
import type { AnalysedGraph } from "../../analysis/analyse.js";
import type { Facts } from "../../analysis/facts.js";
import { negate } from "../../analysis/normalise.js";
import { stayDistinct } from "../../analysis/origins.js";
import { forcedArc } from "../../analysis/properties.js";
import { isVariable, scalarVariables } from "../../analysis/terms.js";
import { force } from "../../code/force.js";
import type { Scope } from "../../code/scope.js";
import { eachItem } from "../../code/tables.js";
import { stmts, type Stmts } from "../../tree/index.js";
import { NO_CLAIM, type Match } from "../rule.js";
import { pairingOf } from "./demand.js";
import { reversed, type Pairing } from "./links.js";
import { splitRowCondition } from "./row-condition.js";
import { asTable, declareTuples, variablesOf } from "./tuples.js";
import { eachVector, readVectors } from "./vectors.js";

function forbidding(pairing: Pairing): ((scope: Scope) => Stmts) | undefined {
  const { items, rows, condition } = pairing;
  if (isVariable(rows.collection)) return undefined;
  const vectors = readVectors(pairing);
  if (vectors) {
    return (scope) =>
      eachVector(
        scope,
        pairing,
        vectors,
        (inner, variables) => stmts`
        if (tuples) tuples.forbid(store, ${variables});
        else ${force(inner, { kind: "forall", binder: rows, body: negate(condition) })}`,
      );
  }
  const split = splitRowCondition(condition, rows.name);
  const table = asTable(split);
  // With one variable, removing the values once settles it.
  if (!table || table.entries.length > 0 || table.columns.length < 2) return undefined;
  return (scope) =>
    eachItem(
      scope,
      items,
      (inner) => stmts`
      ${declareTuples(inner, pairing, split, table)}
      tuples.forbid(store, [${variablesOf(inner, table)}]);`,
    );
}

export function matchForbiddenRows(graph: AnalysedGraph, facts: Facts): Match[] {
  const forward = pairingOf(graph);
  const forced = forcedArc(graph);
  if (!forward || !forced || graph.inputs.length !== 2 || forward.condition !== graph.arc)
    return [];
  const pairing = { ...forward, condition: negate(forced.arc) };
  return [pairing, reversed(pairing)].flatMap((ends): Match[] => {
    const post = forbidding(ends);
    if (!post) return [];
    const isExact =
      facts.hasOneItem(ends.items.collection) &&
      (!!readVectors(ends) ||
        stayDistinct(scalarVariables(ends.condition) ?? [], [ends.items, ends.rows]));
    return [
      {
        name: "forbidden rows",
        facts: [
          `\`${forced.property.text}\` means that no item's variables form a row of constants.`,
        ],
        algorithms: [
          {
            name: "count the live rows of each value",
            cost: "O(rows left) per run, once the domains are small",
            strength: "fast",
          },
        ],
        because: "the domains of the other variables",
        covers: [forced.property],
        consistency: isExact ? { full: "domain", fast: "domain" } : NO_CLAIM,
        emit: (scope) => stmts`
          ${post(scope)}
          return true;`,
      },
    ];
  });
}
