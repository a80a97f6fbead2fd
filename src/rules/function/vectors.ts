/**
 * A look-up whose condition is a call that equates a collection of variables, position by position,
 * with a row's collection of constants. That is a table of tuples, whatever its width.
 */
import type { Facts } from "../../analysis/facts.js";
import { isVariable, mentions, sameTerm, typeOfCollection } from "../../analysis/terms.js";
import { bound } from "../../analysis/build.js";
import { equatesVectors } from "../../analysis/vectors.js";
import type { Collection, Reference } from "../../check/definition.js";
import { force } from "../../code/force.js";
import type { Scope } from "../../code/scope.js";
import { columnOf, eachItem, tableOf } from "../../code/tables.js";
import { expr, stmts, type Expr, type Stmts } from "../../tree/index.js";
import type { Match } from "../rule.js";
import type { Demand } from "./demand.js";
import type { Pairing } from "./links.js";
import { TABLE, TABLE_REASON } from "./look-up.js";

/** The item's collection of variables, and the row's attribute that holds constants. */
export interface Vectors {
  readonly variables: Collection;
  readonly tuple: Reference;
}

export function readVectors({ rows, condition }: Pairing): Vectors | undefined {
  if (condition.kind !== "call" || !equatesVectors(condition)) return undefined;
  const vectors = condition.arguments as readonly Collection[];
  const variables = vectors.find((it) => isVariable(it) && !mentions(it, rows.name));
  const tuple = vectors.find((it) => !isVariable(it));
  if (tuple?.kind !== "attribute" || !sameTerm(tuple.item, bound(rows.name))) return undefined;
  return variables && variables.kind !== "comprehension" ? { variables, tuple } : undefined;
}

/** Statements for each item, in which `tuples` has the rows, or is undefined if the sizes differ. */
export function eachVector(
  scope: Scope,
  { items, rows }: Pairing,
  { variables, tuple }: Vectors,
  body: (scope: Scope, variables: Expr) => Stmts,
): Stmts {
  return eachItem(scope, items, (inner) => {
    const { size, column } = tableOf(inner, variables);
    return stmts`
      const tuples = tuplesOfRows(store, ${columnOf(scope, rows, tuple)}, ${size});
      ${body(inner, expr`[...${column(typeOfCollection(variables).attributes[0].name)}]`)}`;
  });
}

export function matchVectors(demand: Demand, facts: Facts): Match[] {
  const { items, rows, condition, property } = demand;
  const vectors = readVectors(demand);
  if (demand.needsOneRow || condition.kind !== "call" || !vectors) return [];
  const source = items.collection;
  const isGiven =
    source.kind === "comprehension"
      ? facts.hasOneItem(source) &&
        source.parts.every((part) => part.values.every((it) => it.kind !== "comprehension"))
      : mentions(vectors.variables, items.name) || facts.hasOneItem(source);
  const claim = isGiven ? "domain" : "none";
  const post = (inner: Scope, variables: Expr): Stmts => stmts`
    if (!tuples) ${force(inner, { kind: "exists", binder: rows, body: condition })}
    else if (!tuples.post(store, ${variables})) return false;`;
  return [
    {
      name: "tuples",
      facts: [
        `\`${property.text}\` means that each item has a row, and ${condition.callee.name} equates the two position by position.`,
      ],
      algorithms: [TABLE],
      because: TABLE_REASON,
      covers: [property],
      consistency: { full: claim, fast: claim },
      emit: (scope) => stmts`
        ${eachVector(scope, demand, vectors, post)}
        return true;`,
    },
  ];
}
