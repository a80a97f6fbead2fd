/**
 * Reads a list that is written out, such as `[A.x + 1, B.x]`, without building it. One that speaks
 * of an arc's ends would be built at each use, with a new variable for each computed value.
 */
import type {
  Aggregate,
  Aggregator,
  BinaryOperator,
  Binder,
  Collection,
  Comprehension,
  Condition,
  Expression,
  Loops,
} from "../check/definition.js";
import * as build from "./build.js";
import { freeNames, isPlainVariable, isVariable, renameItems, rewrite } from "./terms.js";
import { sameTerm, subterms, type Term } from "./terms.js";

const { allOf, binary, bound, integer, keysOf } = build;

type Part = Comprehension["parts"][number];

/** How many terms the copies of a loop's body may have together. Nested loops multiply them. */
const MOST_COPIED_TERMS = 10_000;
const MOST_UNROLLED = 16;

const STEPS: Partial<Record<Aggregator, BinaryOperator>> = {
  sum: "+",
  prod: "*",
  min: "min",
  max: "max",
};

/** Whether it is a collection of integers that differs from one use to the next. */
function isFleeting(collection: Collection): collection is Comprehension {
  return (
    collection.kind === "comprehension" &&
    collection.type.attributes.every(({ type }) => type.kind === "int" || type.kind === "dvar") &&
    freeNames(collection).length > 0
  );
}

function needsVariable(value: Term): boolean {
  return isVariable(value) && !isPlainVariable(value);
}

function isOneItem({ binders, where }: Loops): boolean {
  return binders.length === 0 && !where;
}

function isPlainLoop({ binders, where }: Loops): boolean {
  return binders.length === 1 && !where;
}

function countOf(parts: readonly Loops[]): Expression {
  const count = (part: Loops): Expression => {
    const { binders, where } = part;
    if (isOneItem(part)) return integer(1);
    if (isPlainLoop(part)) return build.sizeOf(binders[0].collection);
    return { kind: "aggregate", operator: "sum", binders, where, value: integer(1) };
  };
  return parts.map(count).reduce((a, b) => binary(a, "+", b), integer(0));
}

function valueIn({ type }: Comprehension, { values }: Part, attribute: string): Expression {
  return values[type.attributes.findIndex(({ name }) => name === attribute)] as Expression;
}

/** Two loops over one list may be nested, so each needs binders of its own. */
function ownedBy(item: string, part: Part): Part {
  const own = (name: string): string => `${item}'${name}`;
  const renamed = renameItems(part, new Map(part.binders.map(({ name }) => [name, own(name)])));
  return { ...renamed, binders: renamed.binders.map((it) => ({ ...it, name: own(it.name) })) };
}

/** The position, from 1, of the item that the part's binders stand at. */
function rankIn(part: Part): Expression {
  if (part.binders.length === 0) return integer(1);
  if (isPlainLoop(part)) return keysOf(part)[0];
  const other = ownedBy("earlier", part);
  const isEarlier = build.lexicographic(keysOf(other), keysOf(part));
  const where = allOf([other.where ?? build.TRUE, isEarlier]);
  return binary(countOf([{ binders: other.binders, where }]), "+", integer(1));
}

/** A part of a fleeting list, with the position in the whole list of the item that it is at. */
type Stretch = Part & { readonly position: Expression };

function stretchesOf(item: string, { parts }: Comprehension): Stretch[] {
  return parts.map((written, i) => {
    const part = ownedBy(item, written);
    return { ...part, position: binary(countOf(parts.slice(0, i)), "+", rankIn(part)) };
  });
}

/** For each part of a fleeting list, its loops, and the body with its values put in for the item. */
function copiesOf<T extends Term>(
  { name, collection }: Binder,
  body: T,
): (Loops & { body: T })[] | undefined {
  if (!isFleeting(collection)) return undefined;
  if (collection.parts.length * subterms(body).length > MOST_COPIED_TERMS) return undefined;
  return stretchesOf(name, collection).map((stretch) => {
    const copy = rewrite(body, (term): Term | undefined => {
      if (term.kind === "given" && term.item === name)
        return { kind: "truth", value: term.attributes.length >= term.count };
      if (term.kind !== "key" && term.kind !== "attribute") return undefined;
      if (!sameTerm(term.item, bound(name))) return undefined;
      return term.kind === "key" ? stretch.position : valueIn(collection, stretch, term.name);
    });
    return { binders: stretch.binders, where: stretch.where, body: copy };
  });
}

/** The cells of one attribute of a fleeting list, part by part. */
export function unfoldColumn(
  { name, collection }: Binder,
  attribute: string,
): (Stretch & { cell: Expression })[] | undefined {
  if (!isFleeting(collection)) return undefined;
  return stretchesOf(name, collection).map((stretch) => ({
    ...stretch,
    cell: valueIn(collection, stretch, attribute),
  }));
}

/** A quantifier over a fleeting list, as one for each of its parts. The result is not normal. */
export function unfoldQuantifier(
  kind: "forall" | "exists",
  binder: Binder,
  body: Condition,
): Condition | undefined {
  const copies = copiesOf(binder, body);
  if (!copies) return undefined;
  if (kind === "forall") return allOf(copies.map((copy) => build.forAll(copy, copy.body)));
  return build.anyOf(
    copies.map(({ binders, where, body: copy }) =>
      binders.reduceRight(
        (inner, each): Condition => ({ kind, binder: each, body: inner }),
        where ? allOf([where, copy]) : copy,
      ),
    ),
  );
}

/** Aggregates that, one after another, run over the same values as this one. */
export function unfoldAggregate(aggregate: Aggregate): Aggregate[] {
  const [first, ...rest] = aggregate.binders;
  const copies = first && copiesOf(first, { ...aggregate, binders: rest });
  if (!copies) return [aggregate];
  return copies.map(({ binders, where, body }) => ({
    ...body,
    binders: [...binders, ...body.binders],
    where: where && body.where ? allOf([where, body.where]) : (where ?? body.where),
  }));
}

/** An aggregate of a short list, such as `sum([X, Y + 1])`, as operations. */
function unrolled({ operator, binders, where, value }: Aggregate): Expression | undefined {
  const step = STEPS[operator];
  if (!step || where || binders.length !== 1) return undefined;
  const [{ name, collection }] = binders;
  if (collection.kind !== "comprehension" || collection.name) return undefined;
  const { parts } = collection;
  if (parts.length === 0 || parts.length > MOST_UNROLLED || !parts.every(isOneItem)) return;
  if (value.kind !== "attribute" || !sameTerm(value.item, bound(name))) return undefined;
  return parts
    .map((part) => valueIn(collection, part, value.name))
    .reduce((a, b) => binary(a, step, b));
}

/** The same value without the list that it reads. `evaluate` gives an index, if that is known. */
export function unfoldExpression(
  expression: Expression,
  evaluate: (index: Expression) => number | undefined,
): Expression | undefined {
  if (expression.kind === "aggregate") return unrolled(expression);
  if (expression.kind === "size" && isFleeting(expression.collection))
    return countOf(expression.collection.parts);
  if (expression.kind !== "attribute" || expression.item.kind !== "indexed") return undefined;
  const { collection, index } = expression.item;
  if (!isFleeting(collection) || isVariable(index)) return undefined;
  const position = evaluate(index) ?? 0;
  const isAmongItems = position >= 1 && position <= collection.parts.length;
  if (isAmongItems && collection.parts.slice(0, position).every(isOneItem))
    return valueIn(collection, collection.parts[position - 1], expression.name);
  // Without a computed variable, the list is cheap to build, and its cell is a plain variable.
  if (!collection.parts.some(({ values }) => values.some(needsVariable))) return undefined;
  const row = { name: `row${subterms(expression).length}'`, collection };
  const where = build.compare(build.keyOfItem(row.name), "=", index);
  const value = build.attributeOf(row, expression.name);
  return { kind: "aggregate", operator: "sum", binders: [row], where, value };
}
