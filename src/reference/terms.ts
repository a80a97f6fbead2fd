/** The value of a term: an expression, a collection, a set or an atom. */
import type {
  Collection,
  Comprehension,
  Condition,
  Expression,
  IntegerSet,
  Item,
  Loops,
  Reference,
  Value,
} from "../check/definition.js";
import { aggregate, applyBinary, applyUnary } from "./arithmetic.js";
import { Hidden, isCollection, isSet, keyed } from "./data.js";
import type { Datum, Fields, KeyedItem, Scope } from "./data.js";

export function valueOf(value: Value, scope: Scope): Datum {
  switch (value.kind) {
    case "argument":
    case "local":
    case "attribute":
      return read(value, scope);
    case "comprehension":
      return comprehend(value, scope);
    case "set":
      return new Set(value.values);
    case "atom":
      return value.text;
    default:
      return integerOf(value, scope);
  }
}

export function integerOf(expression: Expression, scope: Scope): number | undefined {
  switch (expression.kind) {
    case "argument":
    case "local":
    case "attribute": {
      const datum = read(expression, scope);
      if (!(datum instanceof Hidden)) return typeof datum === "number" ? datum : undefined;
      if (datum.value === undefined) scope.notes.blindReads++;
      return datum.value;
    }
    case "integer":
      return expression.value;
    case "key":
      return itemOf(expression.item, scope)?.key;
    case "size":
      if (!isDefined(expression.collection, scope)) return undefined;
      return collectionOf(expression.collection, scope)?.length;
    case "cardinality":
      return setOf(expression.set, scope)?.size;
    case "unary": {
      const operand = integerOf(expression.operand, scope);
      return operand === undefined ? undefined : applyUnary(expression.operator, operand);
    }
    case "binary": {
      const left = integerOf(expression.left, scope);
      const right = integerOf(expression.right, scope);
      if (left === undefined || right === undefined) return undefined;
      return applyBinary(expression.operator, left, right);
    }
    case "aggregate": {
      if (!areDefined(expression.binders, scope)) return undefined;
      const values = iterate(expression, scope).map((inner) => integerOf(expression.value, inner));
      return allDefined(values) ? aggregate(expression.operator, values) : undefined;
    }
    case "conditional": {
      const { condition, whenTrue, whenFalse } = expression;
      return integerOf(scope.isTrue(condition) ? whenTrue : whenFalse, scope);
    }
    case "parameter":
      return scope.measures?.parameter(expression.parameter, scope);
    case "initialArcs":
      return scope.measures?.initialArcs;
  }
}

export function allDefined<T>(values: readonly (T | undefined)[]): values is readonly T[] {
  return !values.includes(undefined);
}

export function setOf(set: IntegerSet, scope: Scope): ReadonlySet<number> | undefined {
  const datum = valueOf(set, scope);
  return isSet(datum) ? datum : undefined;
}

export function collectionOf(collection: Collection, scope: Scope): readonly Fields[] | undefined {
  const datum = valueOf(collection, scope);
  return isCollection(datum) ? datum : undefined;
}

export function itemsOf(collection: Collection, scope: Scope): KeyedItem[] {
  return keyed(collectionOf(collection, scope) ?? []);
}

/** One scope for each turn of the loops. */
export function iterate({ binders, where }: Loops, scope: Scope): Scope[] {
  let scopes = [scope];
  let waiting = where?.kind === "and" ? where.operands : [];
  for (const [depth, { name, collection }] of binders.entries()) {
    const turns: Scope[] = [];
    for (const outer of scopes) {
      for (const item of itemsOf(collection, outer)) turns.push(outer.withItem(name, item));
    }
    // Tuples whose keys are out of order are dropped before they multiply.
    const ready = waiting.filter((test) => comparesKeys(test, binders.slice(0, depth + 1)));
    waiting = waiting.filter((test) => !ready.includes(test));
    scopes = ready.reduce((kept, test) => kept.filter((it) => it.isTrue(test)), turns);
  }
  return where ? scopes.filter((inner) => inner.isTrue(where)) : scopes;
}

function comparesKeys(test: Condition, binders: Loops["binders"]): boolean {
  const isKey = (side: Expression): boolean =>
    side.kind === "key" &&
    binders.some(({ name }) => side.item.kind === "bound" && side.item.name === name);
  return test.kind === "compare" && isKey(test.left) && isKey(test.right);
}

/**
 * False if a zero divisor or a stray index is met on the way to the value, or inside an inline
 * collection. A restriction sees to each derived one.
 */
export function isDefined(value: Value, scope: Scope): boolean {
  if (value.kind === "attribute") return itemOf(value.item, scope) !== undefined;
  if (value.kind !== "comprehension") return valueOf(value, scope) !== undefined;
  return (
    value.name !== undefined ||
    value.parts.every(
      (part) =>
        areDefined(part.binders, scope) &&
        iterate(part, scope).every((inner) => part.values.every((it) => isDefined(it, inner))),
    )
  );
}

/** The same of every collection that the loops run over. */
export function areDefined(binders: Loops["binders"], scope: Scope): boolean {
  return binders.every(({ collection }, i) =>
    iterate({ binders: binders.slice(0, i) }, scope).every((inner) => isDefined(collection, inner)),
  );
}

function read(reference: Reference, scope: Scope): Datum {
  switch (reference.kind) {
    case "argument":
      return scope.argumentValues.get(reference.name);
    case "local":
      return scope.local(reference.name);
    case "attribute":
      return itemOf(reference.item, scope)?.fields.get(reference.name);
  }
}

function itemOf(item: Item, scope: Scope): KeyedItem | undefined {
  if (item.kind === "bound") return scope.item(item.name);
  const key = integerOf(item.index, scope);
  if (key === undefined || !isDefined(item.collection, scope)) return undefined;
  const fields = collectionOf(item.collection, scope)?.[key - 1];
  return fields && { key, fields };
}

function comprehend({ type, parts }: Comprehension, scope: Scope): Fields[] {
  return parts.flatMap((part) =>
    iterate(part, scope).map(
      (inner) =>
        new Map(type.attributes.map(({ name }, i) => [name, cellOf(name, part.values[i], inner)])),
    ),
  );
}

/** What is computed from a hidden attribute that has no value yet is itself unknown. */
function cellOf(name: string, value: Value, scope: Scope): Datum {
  const { blindReads } = scope.notes;
  const datum = valueOf(value, scope);
  return scope.notes.blindReads === blindReads || isCollection(datum) ? datum : new Hidden(name);
}
