/** Bounds of what ranges over a collection: aggregates, and an attribute at a variable index. */
import { attributeOf, compare, keyOfItem, sizeOf } from "../analysis/build.js";
import { negate, normalise } from "../analysis/normalise.js";
import { keyOf } from "../analysis/terms.js";
import { unfoldAggregate, unfoldColumn } from "../analysis/unfold.js";
import type { Aggregate, Condition, Expression, Item, Reference } from "../check/definition.js";
import { bounds, narrow } from "./bounds.js";
import { enforce, status } from "./conditions.js";
import { value } from "./ground.js";
import type { Scope } from "./scope.js";
import { eachTuple } from "./tables.js";
import { lines, must, quote, type Code } from "./text.js";

export type Entry = Reference & { kind: "attribute"; item: Item & { kind: "indexed" } };

function foldFor(scope: Scope, operator: string, term: Expression): Code {
  return scope.unit.constant(`${operator} fold`, `new Fold(${quote(operator)})`, keyOf(term));
}

function eachValue(
  scope: Scope,
  aggregate: Aggregate,
  body: (scope: Scope, term: Expression) => Code,
): Code {
  return lines(
    ...unfoldAggregate(aggregate).map((part) =>
      eachTuple(scope, part, (inner) => body(inner, part.value)),
    ),
  );
}

/** A `Fold` that holds the bounds of the aggregate until it is next asked for. */
export function foldOf(outer: Scope, aggregate: Aggregate): Code {
  return outer.helper(
    aggregate,
    { hint: `fold ${aggregate.operator}`, returns: "Fold" },
    (scope) => {
      const fold = foldFor(scope, aggregate.operator, aggregate);
      const add = (inner: Scope, term: Expression): Code => {
        const { setup, min, max } = bounds(inner, term);
        return lines(setup, `${fold}.add(${min}, ${max});`);
      };
      return lines(`${fold}.reset();`, eachValue(scope, aggregate, add), `return ${fold};`);
    },
  );
}

/** Statements that keep the aggregate within `min..max`, just after its fold was computed. */
export function narrowAggregate(scope: Scope, aggregate: Aggregate): Code {
  if (aggregate.operator === "prod" || aggregate.operator === "nval") return "";
  const fold = foldFor(scope, aggregate.operator, aggregate);
  const step = (inner: Scope, term: Expression): Code => {
    const { setup, min, max } = bounds(inner, term);
    const low = `${fold}.termMin(min, max, position, ${max})`;
    const high = `${fold}.termMax(max, position, ${min})`;
    return lines(setup, must(narrow(inner, term, low, high)), "position++;");
  };
  return lines("let position = 0;", eachValue(scope, aggregate, step));
}

interface Row {
  readonly cell: Expression;
  /** That the index picks this row, and that it does not. */
  readonly picked: Condition;
  readonly passed: Condition;
}

/** Loops over the rows that the index may pick, and whether it may pick none. */
function eachRow(
  scope: Scope,
  entry: Entry,
  body: (scope: Scope, row: Row) => Code,
): { loop: Code; strays: Code } {
  const { collection, index } = entry.item;
  const binder = { name: scope.freshName("row"), collection };
  const size = value(scope, sizeOf(collection));
  const { setup, min, max } = bounds(scope, index);
  const strays = `(${min} < 1 || ${max} > ${size})`;
  const rowAt = (position: Expression, cell: Expression): Row => {
    const picked = normalise(compare(index, "=", position), () => true);
    return { cell, picked, passed: negate(picked) };
  };
  const unfolded = unfoldColumn(binder, entry.name)?.map((part) => {
    const row = rowAt(part.position, part.cell);
    return eachTuple(scope, part, (inner) => {
      const picked = status(inner.withinEnumeration(), row.picked);
      return `if (${picked} !== FAILS) {\n${body(inner, row)}\n}`;
    });
  });
  if (unfolded) return { loop: lines(setup, ...unfolded), strays };
  const i = scope.identifier(binder.name);
  const inner = scope.at(binder, i);
  const row = rowAt(keyOfItem(binder.name), attributeOf(binder, entry.name));
  const loop = `${setup}
    for (let ${i} = Math.max(${min}, 1) - 1; ${i} < Math.min(${max}, ${size}); ${i}++) {
      if (${status(inner.withinEnumeration(), row.picked)} === FAILS) continue;
      ${body(inner, row)}
    }`;
  return { loop, strays };
}

/** A `Fold` with the bounds of an attribute at a variable index. Out of range, it is 0. */
export function hullOf(outer: Scope, entry: Entry): Code {
  return outer.helper(entry, { hint: `${entry.name} hull`, returns: "Fold" }, (scope) => {
    const fold = foldFor(scope, "hull", entry);
    const { loop, strays } = eachRow(scope, entry, (inner, { cell }) => {
      const { setup, min, max } = bounds(inner, cell);
      return lines(setup, `${fold}.add(${min}, ${max});`);
    });
    return lines(`${fold}.reset();`, loop, `if (${strays}) ${fold}.add(0, 0);`, `return ${fold};`);
  });
}

export function narrowEntry(scope: Scope, entry: Entry): Code {
  return eachRow(scope, entry, (outer, { cell, picked, passed }) => {
    const inner = outer.withinEnumeration();
    const { setup, min, max } = bounds(inner, cell);
    return lines(
      setup,
      `if (${min} > max || ${max} < min) {
        ${must(enforce(inner, passed))}
      } else if (${status(inner, picked)} === HOLDS) {
        ${must(narrow(inner, cell, "min", "max"))}
      }`,
    );
  }).loop;
}
