/** Code for a look-up with any condition: a visit to each row that the item may still have. */
import { dependenciesOf, rootOf } from "../../analysis/dependencies.js";
import { mentions } from "../../analysis/terms.js";
import type { Expression, Reference } from "../../check/definition.js";
import { enforce, status } from "../../code/conditions.js";
import { test, value } from "../../code/ground.js";
import type { Scope } from "../../code/scope.js";
import { countOf, eachItem, stored } from "../../code/tables.js";
import { and, eachChange, lines, must, repeat, type Code } from "../../code/text.js";
import { markUnused } from "../../code/unit.js";
import { watchDependency } from "../../code/watch.js";
import type { Pairing } from "./links.js";
import type { Part, Pin, RowCondition } from "./row-condition.js";
import { enforcePart, supportOf, tryPart } from "./trials.js";

function commonVariables({ variables }: Part, { rows }: Pairing): Reference[] {
  return variables.filter((x) => !mentions(x, rows.name));
}

/** A statement that adds to the supports what a live row allows. */
function addSupports(scope: Scope, part: Part, pairing: Pairing): Code {
  const end = (limit: Expression | undefined, open: Code): Code =>
    limit ? value(scope, limit) : open;
  switch (part.kind) {
    case "interval":
      return `${supportOf(scope, part.x)}.addRange(${end(part.low, "MININT")}, ${end(part.high, "MAXINT")});`;
    case "equal":
      return `${supportOf(scope, part.x)}.addDomain(${stored(scope, part.y)}, ${value(scope, part.offset)});`;
    case "other": {
      const common = commonVariables(part, pairing);
      return common.length > 0 ? `${tryPart(scope, part, common)};` : "";
    }
  }
}

/** The body of the loop over rows. The last test also gathers its supports, to spare a trial. */
function visitRow(scope: Scope, pairing: Pairing, split: RowCondition, index?: Pin): Code {
  const { pins, parts, guard, opaque } = split;
  const tried = parts.filter((part) => part.kind === "other");
  const last = tried.at(-1);
  const isLive = and(
    ...pins.filter((pin) => pin !== index).map((pin) => hasValue(scope, pin)),
    test(scope, guard),
    ...parts
      .filter((part) => part.kind !== "other")
      .map((part) => `${status(scope, part.condition)} !== FAILS`),
    opaque.kind === "truth" ? "true" : `${status(scope, opaque)} !== FAILS`,
    ...tried.map((part) =>
      tryPart(scope, part, part === last ? commonVariables(part, pairing) : []),
    ),
  );
  return lines(
    isLive !== "true" && `if (!(${isLive})) continue;`,
    ...pins.map((pin) => `${supportOf(scope, pin.x)}.add(${value(scope, pin.value)});`),
    ...parts.map((part) => part !== last && addSupports(scope, part, pairing)),
    "live++;\nchosen = row;",
  );
}

function hasValue(scope: Scope, pin: Pin): Code {
  return `store.has(${stored(scope, pin.x)}, ${value(scope, pin.value)})`;
}

/** The statements that revise the item in scope. */
function revise(scope: Scope, pairing: Pairing, split: RowCondition, index?: Pin): Code {
  const { rows } = pairing;
  const { pins, parts, opaque } = split;
  const common = [
    ...pins.map(({ x }) => x),
    ...parts.flatMap((part) => commonVariables(part, pairing)),
  ];
  const visit = visitRow(scope.at(rows, "row"), pairing, split, index);
  const find = (from: Code): Code => `byKey.find(${index && stored(scope, index.x)}, ${from})`;
  const chosen = scope.at(rows, "chosen");
  const enforced = and(
    ...pins.map((pin) => `store.fix(${stored(chosen, pin.x)}, ${value(chosen, pin.value)})`),
    ...parts.map((part) => enforcePart(chosen, part)),
    enforce(chosen, opaque),
  );
  return lines(
    ...common.map((x) => `${supportOf(scope, x)}.reset(${stored(scope, x)});`),
    "let live = 0;\nlet chosen = -1;",
    index
      ? `for (let at = ${find("0")}; at >= 0; at = ${find("at + 1")}) {\nconst row = byKey.rows[at];\n${visit}\n}`
      : repeat("row", countOf(scope, rows.collection), visit),
    `if (live > 1) return ${and(...common.map((x) => `${supportOf(scope, x)}.apply()`))};`,
    `return ${and("chosen >= 0", enforced)};`,
  );
}

/** An item's variables are tagged with its position, a row's come next, and the others last. */
function watchAll(scope: Scope, { items, rows, condition }: Pairing, isSingle: boolean): Code {
  const [itemCount, rowCount] = [items, rows].map(({ collection }) => countOf(scope, collection));
  return lines(
    ...dependenciesOf(condition).map((dependency) => {
      const root = rootOf(dependency);
      const watch = (inner: Scope, tag: Code): Code =>
        watchDependency(inner, dependency, "self", { tag });
      if (root === rows.name)
        return eachItem(scope, rows, (inner, row) => watch(inner, `${itemCount} + ${row}`));
      if (root !== items.name) return watch(scope, `${itemCount} + ${rowCount}`);
      return isSingle ? watch(scope.at(items, "0"), "0") : eachItem(scope, items, watch);
    }),
  );
}

export function postRowScan(
  scope: Scope,
  pairing: Pairing,
  split: RowCondition,
  isSingle: boolean,
): Code {
  const { items, rows } = pairing;
  const [itemCount, rowCount] = [items, rows].map(({ collection }) => countOf(scope, collection));
  const index = split.pins.find(
    (pin) => mentions(pin.value, rows.name) && !mentions(pin.value, items.name),
  );
  const item = scope.at(items, "item");
  const concerns = index
    ? `row === ${rowCount} || ${hasValue(item.at(rows, "row"), index)}`
    : undefined;
  const mark = concerns ? `if (${concerns}) pending.add(item);` : "pending.add(item);";
  const watches = watchAll(scope, pairing, isSingle);
  const isIdempotent =
    isSingle && split.opaque.kind === "truth" && split.parts.every((part) => part.kind !== "other");
  const onChange = `if (tag < ${itemCount}) {
      pending.add(tag);
      continue;
    }
    ${lines(concerns && `const row = tag - ${itemCount};`, repeat("item", itemCount, mark))}`;
  const body = revise(item, pairing, split, index);
  return lines(
    index && "const keys: number[] = [];",
    index && eachItem(scope, rows, (inner) => `keys.push(${value(inner, index.value)});`),
    index && "const byKey = new KeyIndex(store, keys);",
    `const revise = (${markUnused([["item", "number"]], body)[0].join(": ")}): boolean => {\n${body}\n};`,
    `const pending = new PendingItems(${itemCount});`,
    `${watches && "const self = "}store.propagator(LINEAR, () => {
      ${eachChange("tag", onChange)}
      for (let item = pending.take(); item >= 0; item = pending.take()) ${must("revise(item)")}
      return true;
    }${isIdempotent ? ", true" : ""});`,
    watches,
    "return true;",
  );
}
