/** Code for a look-up with any condition: a visit to each row that the item may still have. */
import { dependenciesOf, rootOf } from "../../analysis/dependencies.js";
import { negate } from "../../analysis/normalise.js";
import { mentions } from "../../analysis/terms.js";
import type { Condition, Expression, Reference } from "../../check/definition.js";
import { orDomains, reasonOf } from "../../code/proof.js";
import type { Scope } from "../../code/scope.js";
import { countOf, eachItem, stored } from "../../code/tables.js";

import { watchDependency } from "../../code/watch.js";
import { and, eachChange, expr, isTrue, lines, must, repeat, stmts } from "../../tree/index.js";
import type { Expr, Stmts } from "../../tree/index.js";
import type { Pairing } from "./links.js";
import type { Part, Pin, RowCondition } from "./row-condition.js";
import { enforcePart, supportOf, tryPart } from "./trials.js";

function commonVariables({ variables }: Part, { rows }: Pairing): Reference[] {
  return variables.filter((x) => !mentions(x, rows.name));
}

/** A statement that adds to the supports what a live row allows. */
function addSupports(scope: Scope, part: Part, pairing: Pairing): Stmts {
  const end = (limit: Expression | undefined, open: Expr): Expr =>
    limit ? scope.value(limit) : open;
  switch (part.kind) {
    case "interval":
      return stmts`${supportOf(scope, part.x)}.addRange(${end(part.low, expr`MININT`)}, ${end(part.high, expr`MAXINT`)});`;
    case "equal":
      return stmts`${supportOf(scope, part.x)}.addDomain(${stored(scope, part.y)}, ${scope.value(part.offset)});`;
    case "other": {
      const common = commonVariables(part, pairing);
      return common.length > 0 ? stmts`${tryPart(scope, part, common)};` : [];
    }
  }
}

/** The body of the loop over rows. The last test also gathers its supports, to spare a trial. */
function visitRow(scope: Scope, pairing: Pairing, split: RowCondition, index?: Pin): Stmts {
  const { pins, parts, guard, opaque } = split;
  const tried = parts.filter((part) => part.kind === "other");
  const last = tried.at(-1);
  const isLive = and(
    ...pins.filter((pin) => pin !== index).map((pin) => hasValue(scope, pin)),
    scope.test(guard),
    ...parts
      .filter((part) => part.kind !== "other")
      .map((part) => expr`${scope.status(part.condition)} !== FAILS`),
    opaque.kind === "truth" ? expr`true` : expr`${scope.status(opaque)} !== FAILS`,
    ...tried.map((part) =>
      tryPart(scope, part, part === last ? commonVariables(part, pairing) : []),
    ),
  );
  return lines(
    !isTrue(isLive) && stmts`if (!${isLive}) continue;`,
    pins.map((pin) => stmts`${supportOf(scope, pin.x)}.add(${scope.value(pin.value)});`),
    parts.map((part) => part !== last && addSupports(scope, part, pairing)),
    stmts`live++;
      chosen = row;`,
  );
}

function hasValue(scope: Scope, pin: Pin): Expr {
  return expr`store.has(${stored(scope, pin.x)}, ${scope.value(pin.value)})`;
}

/** The statements that revise the item in scope. */
function revise(scope: Scope, pairing: Pairing, split: RowCondition, index?: Pin): Stmts {
  const { rows } = pairing;
  const { pins, parts, opaque } = split;
  const common = [
    ...pins.map(({ x }) => x),
    ...parts.flatMap((part) => commonVariables(part, pairing)),
  ];
  const visit = visitRow(scope.at(rows, "row"), pairing, split, index);
  const find = (from: Expr): Expr => expr`byKey.find(${index && stored(scope, index.x)}, ${from})`;
  const chosen = scope.at(rows, "chosen");
  const enforced = and(
    ...pins.map((pin) => expr`store.fix(${stored(chosen, pin.x)}, ${chosen.value(pin.value)})`),
    ...parts.map((part) => enforcePart(chosen, part)),
    chosen.enforce(opaque),
  );
  return lines(
    common.map((x) => stmts`${supportOf(scope, x)}.reset(${stored(scope, x)});`),
    stmts`let live = 0;
      let chosen = -1;`,
    index
      ? stmts`for (let at = ${find(expr`0`)}; at >= 0; at = ${find(expr`at + 1`)}) {
        const row = byKey.rows[at];
        ${visit}
      }`
      : repeat("row", countOf(scope, rows.collection), visit),
    stmts`if (live > 1) return ${and(...common.map((x) => expr`${supportOf(scope, x)}.apply()`))};
      return ${and(expr`chosen >= 0`, enforced)};`,
  );
}

/** An item's variables are tagged with its position, a row's come next, and the others last. */
function watchAll(scope: Scope, { items, rows, condition }: Pairing, isSingle: boolean): Stmts {
  const [itemCount, rowCount] = [items, rows].map(({ collection }) => countOf(scope, collection));
  return lines(
    dependenciesOf(condition).map((dependency) => {
      const root = rootOf(dependency);
      const watch = (inner: Scope, tag: Expr): Stmts =>
        watchDependency(inner, dependency, "self", { tag });
      if (root === rows.name)
        return eachItem(scope, rows, (inner, row) => watch(inner, expr`${itemCount} + ${row}`));
      if (root !== items.name) return watch(scope, expr`${itemCount} + ${rowCount}`);
      return isSingle ? watch(scope.at(items, 0), expr`0`) : eachItem(scope, items, watch);
    }),
  );
}

export function postRowScan(
  scope: Scope,
  pairing: Pairing,
  split: RowCondition,
  isSingle: boolean,
): Stmts {
  const { items, rows } = pairing;
  const [itemCount, rowCount] = [items, rows].map(({ collection }) => countOf(scope, collection));
  const index = split.pins.find(
    (pin) => mentions(pin.value, rows.name) && !mentions(pin.value, items.name),
  );
  const item = scope.at(items, "item");
  const concerns = index
    ? expr`row === ${rowCount} || ${hasValue(item.at(rows, "row"), index)}`
    : undefined;
  const mark = concerns ? stmts`if (${concerns}) pending.add(item);` : stmts`pending.add(item);`;
  const watches = watchAll(scope, pairing, isSingle);
  const isIdempotent =
    isSingle && split.opaque.kind === "truth" && split.parts.every((part) => part.kind !== "other");
  const onChange = stmts`if (tag < ${itemCount}) {
      pending.add(tag);
      continue;
    }
    ${concerns && stmts`const row = tag - ${itemCount};`}
    ${repeat("item", itemCount, mark)}`;
  const hasRow: Condition = { kind: "exists", binder: rows, body: pairing.condition };
  const body = revise(item, pairing, split, index);
  return stmts`
    ${index && stmts`const keys: number[] = [];`}
    ${index && eachItem(scope, rows, (inner) => stmts`keys.push(${inner.value(index.value)});`)}
    ${index && stmts`const byKey = new KeyIndex(store, keys);`}
    const revise = (item: number): boolean => {
      ${body}
    };
    const pending = new PendingItems(${itemCount});
    const reason = ${reasonOf(scope, orDomains(item, item.because(negate(hasRow)), hasRow), "item")};
    const self = store.propagator(LINEAR, () => {
      ${eachChange("tag", onChange)}
      for (let item = pending.take(); item >= 0; item = pending.take()) ${must(expr`store.because(reason, item) && revise(item)`)}
      return true;
    }, ${isIdempotent}, reason);
    ${watches}
    return true;`;
}
