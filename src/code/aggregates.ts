/** Bounds of what ranges over a collection: aggregates, and an attribute at a variable index. */
import { attributeOf, compare, keyOfItem } from "../analysis/build.js";
import { normalise } from "../analysis/normalise.js";
import { keyOf } from "../analysis/terms.js";
import type { Aggregate, Binder, Expression, Item, Reference } from "../check/definition.js";
import { bounds, narrow } from "./bounds.js";
import { enforce, status } from "./conditions.js";
import type { Scope } from "./scope.js";
import { countOf, eachTuple } from "./tables.js";
import { lines, must, quote, type Code } from "./text.js";

export type Entry = Reference & { kind: "attribute"; item: Item & { kind: "indexed" } };

function foldFor(scope: Scope, operator: string, term: Expression): Code {
  return scope.unit.constant(`${operator} fold`, `new Fold(${quote(operator)})`, keyOf(term));
}

/** A `Fold` that holds the bounds of the aggregate until it is next asked for. */
export function foldOf(outer: Scope, aggregate: Aggregate): Code {
  return outer.helper(
    aggregate,
    { hint: `fold ${aggregate.operator}`, returns: "Fold" },
    (scope) => {
      const fold = foldFor(scope, aggregate.operator, aggregate);
      const add = (inner: Scope): Code => {
        const { setup, min, max } = bounds(inner, aggregate.value);
        return lines(setup, `${fold}.add(${min}, ${max});`);
      };
      return lines(`${fold}.reset();`, eachTuple(scope, aggregate, add), `return ${fold};`);
    },
  );
}

/** Statements that keep the aggregate within `min..max`, just after its fold was computed. */
export function narrowAggregate(scope: Scope, aggregate: Aggregate): Code {
  if (aggregate.operator === "prod" || aggregate.operator === "nval") return "";
  const fold = foldFor(scope, aggregate.operator, aggregate);
  const step = (inner: Scope): Code => {
    const term = bounds(inner, aggregate.value);
    const low = `${fold}.termMin(min, max, position, ${term.max})`;
    const high = `${fold}.termMax(max, position, ${term.min})`;
    return lines(term.setup, must(narrow(inner, aggregate.value, low, high)), "position++;");
  };
  return lines("let position = 0;", eachTuple(scope, aggregate, step));
}

/** A loop over the rows that the index may pick, and whether it may pick none. */
function eachRow(
  scope: Scope,
  entry: Entry,
  body: (scope: Scope, row: Binder) => Code,
): { loop: Code; strays: Code } {
  const { collection, index } = entry.item;
  const row = { name: scope.freshName("row"), collection };
  const i = scope.identifier(row.name);
  const inner = scope.at(row, i);
  const size = countOf(scope, collection);
  const { setup, min, max } = bounds(scope, index);
  const picked = normalise(compare(index, "=", keyOfItem(row.name)), () => true);
  const loop = `${setup}
    for (let ${i} = Math.max(${min}, 1) - 1; ${i} < Math.min(${max}, ${size}); ${i}++) {
      if (${status(inner.withinEnumeration(), picked)} === FAILS) continue;
      ${body(inner, row)}
    }`;
  return { loop, strays: `(${min} < 1 || ${max} > ${size})` };
}

/** A `Fold` with the bounds of an attribute at a variable index. Out of range, it is 0. */
export function hullOf(outer: Scope, entry: Entry): Code {
  return outer.helper(entry, { hint: `${entry.name} hull`, returns: "Fold" }, (scope) => {
    const fold = foldFor(scope, "hull", entry);
    const { loop, strays } = eachRow(scope, entry, (inner, row) => {
      const { min, max } = bounds(inner, attributeOf(row, entry.name));
      return `${fold}.add(${min}, ${max});`;
    });
    return lines(`${fold}.reset();`, loop, `if (${strays}) ${fold}.add(0, 0);`, `return ${fold};`);
  });
}

export function narrowEntry(scope: Scope, entry: Entry): Code {
  return eachRow(scope, entry, (outer, row) => {
    const inner = outer.withinEnumeration();
    const cell = attributeOf(row, entry.name);
    const { min, max } = bounds(inner, cell);
    const [picked, passed] = (["=", "!="] as const).map((operator) =>
      normalise(compare(entry.item.index, operator, keyOfItem(row.name)), () => true),
    );
    return `if (${min} > max || ${max} < min) {
        ${must(enforce(inner, passed))}
      } else if (${status(inner, picked)} === HOLDS) {
        ${must(narrow(inner, cell, "min", "max"))}
      }`;
  }).loop;
}
