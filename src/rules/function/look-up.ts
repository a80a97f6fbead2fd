/**
 * Look-up: each item needs a row for which a condition holds.
 *
 * A row is live while the condition can hold. A variable common to all rows keeps the values that
 * some live row allows; once one row is left, the condition is enforced on it. While two are live,
 * either supports every value of the other's variables. The condition splits into parts without a
 * common variable, so a row's supports are those of its parts: this is domain consistency for one
 * item. Rows of constants that fix every variable go to a table propagator, which follows the
 * change. Otherwise an item visits the rows that its index allows, and keeps no state.
 */
import { allOf, compare, conjunctsOf, integer, sizeOf } from "../../analysis/build.js";
import type { Facts } from "../../analysis/facts.js";
import { contains, isVariable, mentions, scalarVariables } from "../../analysis/terms.js";
import type { Expression } from "../../check/definition.js";
import type { Scope } from "../../code/scope.js";
import { eachItem } from "../../code/tables.js";
import { NO_CLAIM, type Algorithm, type Claim, type Match } from "../rule.js";
import type { Demand } from "./demand.js";
import type { Pairing } from "./links.js";
import { stayDistinct } from "../../analysis/origins.js";
import { lines, stmts, type Expr, type Stmts } from "../../tree/index.js";
import { splitRowCondition, type RowCondition } from "./row-condition.js";
import { postRowScan } from "./row-scan.js";
import { asTable, postAsTable } from "./tuples.js";

export const TABLE: Algorithm = {
  name: "Compact-Table on rows of constants, in one word up to 32 rows",
  cost: "O(rows lost) per change",
  strength: "fast",
};

export const TABLE_REASON = "for each row that goes against the fact, what rules it out";

const SCAN: Algorithm = {
  name: "supports from the rows that the index allows",
  cost: "O(rows left) conditions per change",
  strength: "fast",
};

function claimFor(demand: Demand, { parts }: RowCondition, facts: Facts): Claim {
  const { items, rows, condition } = demand;
  const variables = scalarVariables(condition);
  if (!variables || !stayDistinct(variables, [items, rows])) return NO_CLAIM;
  const sharesNothing = variables.every((x) => mentions(x, items.name));
  if (!sharesNothing && !facts.hasOneItem(items.collection)) return NO_CLAIM;
  const needsFull = parts.some((part) => part.kind === "other" && part.variables.length > 1);
  return { full: "domain", fast: needsFull || contains(condition, "call") ? "none" : "domain" };
}

/** For each row, the constant intervals that it confines variables to, whichever the item. */
function boxOf({ items }: Demand, { pins, parts }: RowCondition): Expression[] {
  const intervals = parts.flatMap((part) =>
    part.kind === "interval" && part.low && part.high ? [[part.low, part.high]] : [],
  );
  return [...intervals, ...pins.map((pin) => [pin.value, pin.value])]
    .filter((ends) => !ends.some((end) => mentions(end, items.name)))
    .flat();
}

/** Statements that leave the property to the general shape if two rows may serve one item. */
function unlessDisjoint(scope: Scope, demand: Demand, box: Expression[], fallback: Expr): Stmts {
  const { items, rows, condition } = demand;
  const guards = conjunctsOf(condition).filter((c) => !isVariable(c) && !mentions(c, items.name));
  return lines(
    stmts`const boxes: number[][] = [];`,
    eachItem(scope, rows, (inner) => {
      const add = stmts`boxes.push([${box.map((end) => inner.value(end))}]);`;
      return guards.length > 0 ? stmts`if (${inner.test(allOf(guards))}) ${add}` : add;
    }),
    stmts`if (!areDisjoint(boxes)) return ${fallback};`,
  );
}

export function postLookUp(scope: Scope, demand: Pairing, facts: Facts): Stmts {
  const split = splitRowCondition(demand.condition, demand.rows.name);
  const isSingle = facts.hasOneItem(demand.items.collection);
  return postAsTable(scope, demand, split, isSingle, () =>
    postRowScan(scope, demand, split, isSingle),
  );
}

export function matchLookUp(demand: Demand, facts: Facts): Match[] {
  const { items, rows, property, needsOneRow } = demand;
  const split = splitRowCondition(demand.condition, rows.name);
  const box = boxOf(demand, split);
  const isCovered = !needsOneRow || box.length > 0;
  // Without a proof, it is still true of one item that an arc needs a row.
  if (!isCovered && !facts.proves(compare(sizeOf(items.collection), "<=", integer(1)))) return [];
  const table = asTable(split);
  const checked = "Whether no two rows can serve one item is checked when it is posted.";
  return [
    {
      name: "look-up",
      facts: [
        `\`${property.text}\` means that each item has a row of ${rows.collection.name ?? "the table"}.`,
        ...(needsOneRow && isCovered ? [checked] : []),
      ],
      algorithms: [...(table ? [TABLE] : []), ...(table?.entries.length === 0 ? [] : [SCAN])],
      because: TABLE_REASON,
      covers: isCovered ? [property] : [],
      consistency: needsOneRow ? NO_CLAIM : claimFor(demand, split, facts),
      emit: (scope, fallback) =>
        lines(
          needsOneRow && isCovered && unlessDisjoint(scope, demand, box, fallback()),
          postLookUp(scope, demand, facts),
        ),
    },
  ];
}
