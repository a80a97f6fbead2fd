/** The equalities that tie an item to one row, and code that numbers the rows by them. */
import {
  allOf,
  binary,
  compare,
  conjunctsOf,
  integer,
  keyOfItem,
  sizeOf,
} from "../../analysis/build.js";
import type { Facts } from "../../analysis/facts.js";
import { fromLinear, linearise, partition, separate } from "../../analysis/linear.js";
import { normalise } from "../../analysis/normalise.js";
import { isVariable, mentions, renameItem, rewrite, sameTerm } from "../../analysis/terms.js";
import type { Binder, Condition, Expression } from "../../check/definition.js";
import { variableFor } from "../../code/derive.js";
import type { Scope } from "../../code/scope.js";
import { countOf, eachItem } from "../../code/tables.js";
import { expr, lines, must, sameCode, stmts, type Expr, type Stmts } from "../../tree/index.js";
import { solveFor, substitute } from "./row-condition.js";

/** The arcs between two collections, or within one, with the generator's comparison spelt out. */
export interface Pairing {
  readonly items: Binder;
  readonly rows: Binder;
  readonly condition: Condition;
}

/** An equality between something of the item's and a constant of the row's. */
export interface Link {
  readonly conjunct: Condition;
  readonly index: Expression;
  readonly key: Expression;
}

export function reversed({ items, rows, condition }: Pairing): Pairing {
  return { items: rows, rows: items, condition };
}

export function linksOf({ items, rows, condition }: Pairing): Link[] {
  return conjunctsOf(condition).flatMap((conjunct) => {
    if (conjunct.kind !== "compare" || conjunct.operator !== "=") return [];
    const sides = mentions(conjunct, rows.name) && separate(conjunct, rows.name, items.name);
    if (!sides || isVariable(sides.first)) return [];
    return [{ conjunct, index: sides.second, key: sides.first }];
  });
}

export function hasOneRowAtMost(pairing: Pairing, facts: Facts): boolean {
  return facts.areDistinct(
    pairing.rows,
    linksOf(pairing).map(({ key }) => key),
  );
}

/** A link whose variable index alone tells the row. */
export function pointerOf(pairing: Pairing, facts: Facts): Link | undefined {
  return linksOf(pairing).find(
    ({ index, key }) => isVariable(index) && facts.areDistinct(pairing.rows, [key]),
  );
}

/** An attribute of a single inline item is the argument that fills it. */
function throughInlineItem(index: Expression, { name, collection }: Binder): Expression {
  if (collection.kind !== "comprehension" || collection.parts.length !== 1) return index;
  const [{ binders, values }] = collection.parts;
  return rewrite(index, (term) => {
    if (term.kind !== "attribute" || binders.length > 0) return undefined;
    if (term.item.kind !== "bound" || term.item.name !== name) return undefined;
    return values[collection.type.attributes.findIndex((it) => it.name === term.name)];
  });
}

/** Whether the keys count the rows from 0 or 1, and the restrictions keep the index among them. */
export function alwaysPoints(
  { items, rows }: Pairing,
  { index, key }: Link,
  facts: Facts,
): boolean {
  return [0, 1].some((first) => {
    const range = [
      integer(first),
      binary(sizeOf(rows.collection), "+", integer(first - 1)),
    ] as const;
    const counts = sameTerm(key, keyOfItem(rows.name))
      ? first === 1
      : facts.provesRange(rows, key, ...range);
    return counts && facts.provesRange(items, throughInlineItem(index, items), ...range);
  });
}

/** What the condition says beyond these links, given that they hold. */
export function beyond(condition: Condition, links: readonly Link[]): Condition {
  const rest = conjunctsOf(condition).filter((c) => !links.some((link) => link.conjunct === c));
  return links.reduce((guard, { conjunct }) => {
    const solved = solveFor(conjunct, "=", isVariable);
    return solved ? substitute(guard, solved.x, solved.rest) : guard;
  }, allOf(rest));
}

function listOf(scope: Scope, binder: Binder, entry: (scope: Scope) => Expr): Expr {
  const position = scope.identifier(binder.name);
  const code = entry(scope.at(binder, position));

  return expr`Array.from({ length: ${countOf(scope, binder.collection)} }, (_, ${position}) => ${code})`;
}

/** The `Labels` that a link gives to the rows. */
export function labelsOf(scope: Scope, rows: Binder, { key }: Link): Expr {
  const node = { name: "node'", collection: rows.collection };
  const labels = listOf(scope, node, (inner) => inner.value(renameItem(key, rows.name, node.name)));
  return scope.unit.constant("labels", expr`new Labels(${labels})`);
}

/** Statements that declare the `Successors` of a link, or give up. `from` numbers the items. */
export function declarePointers(
  scope: Scope,
  name: Expr,
  pairing: Pairing,
  link: Link,
  from?: Expr,
): Stmts {
  const [variable, offset] = partition(linearise(link.index), isVariable).map(fromLinear);
  const variables = listOf(scope, pairing.items, (inner) => variableFor(inner, variable));
  const offsets = listOf(scope, pairing.items, (inner) => inner.value(offset));
  const to = labelsOf(scope, pairing.rows, link);
  return stmts`const ${name} = pointTo(store, ${from ?? to}, ${to}, ${variables}, ${offsets});
    if (!${name}) return false;`;
}

/** Whether a conjunct says only that the two ends are different items of one collection. */
export function excludesLoops(conjunct: Condition, { items, rows }: Pairing, link: Link): boolean {
  if (!sameTerm(items.collection, rows.collection)) return false;
  return [link.key, keyOfItem(rows.name)].some((key) =>
    sameTerm(conjunct, normalise(compare(renameItem(key, rows.name, items.name), "!=", key))),
  );
}

/** Statements that remove from the successors the arcs that a constant guard forbids. */
export function applyGuard(
  scope: Scope,
  name: Expr,
  guard: Pairing,
  link: Link,
  from: Expr,
): Stmts {
  const { items, rows, condition } = guard;
  const to = labelsOf(scope, rows, link);
  const isLoop = (c: Condition): boolean => sameCode(from, to) && excludesLoops(c, guard, link);
  const others = conjunctsOf(condition).filter((conjunct) => !isLoop(conjunct));
  const remove = (inner: Scope, item: Expr, row: Expr): Stmts =>
    stmts`if (${inner.test(allOf(others))}) continue;
      ${must(expr`store.remove(${name}.vars[${from}.nodeOfItem[${item}]], ${name}.base + ${to}.nodeOfItem[${row}])`)}`;
  return lines(
    conjunctsOf(condition).some(isLoop) && must(expr`forbidLoops(store, ${name})`),
    others.length > 0 &&
      eachItem(scope, items, (outer, item) =>
        eachItem(outer, rows, (inner, row) => remove(inner, item, row)),
      ),
  );
}
