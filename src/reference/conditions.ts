/** The truth of a condition, and of a whole relation, which a condition may call. */
import type { Condition, Expression } from "../check/definition.js";
import { compare } from "./arithmetic.js";
import { Hidden, isCollection, Scope, type Datum } from "./data.js";
import { complete } from "./hidden.js";
import {
  allDefined,
  areDefined,
  integerOf,
  isDefined,
  itemsOf,
  iterate,
  setOf,
  valueOf,
} from "./terms.js";
import { operatorOf, calleeScope } from "./calls.js";

export function isTrue(condition: Condition, scope: Scope): boolean {
  switch (condition.kind) {
    case "truth":
      return condition.value;
    case "compare": {
      const left = integerOf(condition.left, scope);
      const right = integerOf(condition.right, scope);
      const operator = operatorOf(condition, scope);
      if (left === undefined || right === undefined || operator === undefined) return false;
      return compare(operator, left, right);
    }
    case "member": {
      const element = integerOf(condition.element, scope);
      return element !== undefined && setOf(condition.set, scope)?.has(element) === true;
    }
    case "sameAtom": {
      const left = valueOf(condition.left, scope);
      return left !== undefined && left === valueOf(condition.right, scope);
    }
    case "not":
      return !isTrue(condition.operand, scope);
    case "and":
      return condition.operands.every((operand) => isTrue(operand, scope));
    case "or":
      return condition.operands.some((operand) => isTrue(operand, scope));
    case "iff":
      return isTrue(condition.left, scope) === isTrue(condition.right, scope);
    case "forall":
    case "exists": {
      const { binder, body } = condition;
      if (!isDefined(binder.collection, scope)) return false;
      const quantifier = condition.kind === "forall" ? "every" : "some";
      return itemsOf(binder.collection, scope)[quantifier]((item) =>
        isTrue(body, scope.withItem(binder.name, item)),
      );
    }
    case "forallElements":
      if (!isDefined(condition.set, scope)) return false;
      return [...(setOf(condition.set, scope) ?? [])].every((element) =>
        isTrue(condition.body, scope.withLocal(condition.name, element)),
      );
    case "given": {
      const { fields } = scope.item(condition.item);
      const values = condition.attributes.map((name) => fields.get(name));
      const given = values.filter((value) => value !== undefined && !(value instanceof Hidden));
      return given.length >= condition.count;
    }
    case "distinct":
    case "ordered":
      return areDefined(condition.binders, scope) && findClash(condition, scope) === undefined;
    case "call": {
      const hidden: Hidden[] = [];
      const inner = calleeScope(condition, scope, hidden);
      if (!inner) return false;
      const { notes } = scope;
      const { blindReads } = notes;
      const { holds } = complete(condition.callee, inner, hidden);
      // The search for the callee's own hidden values leaves the caller in no doubt.
      const given = [...inner.argumentValues.values()];
      if (!given.some((datum) => isOpen(datum, hidden))) notes.blindReads = blindReads;
      return holds;
    }
  }
}

/** Whether it holds a hidden attribute, other than these, that has no value yet. */
function isOpen(datum: Datum, others: readonly Hidden[]): boolean {
  if (datum instanceof Hidden) return datum.value === undefined && !others.includes(datum);
  return (
    isCollection(datum) && datum.some((item) => [...item.values()].some((it) => isOpen(it, others)))
  );
}

export interface Clash {
  /** The turn of the loops whose tuple repeats an earlier one, or is out of order. */
  readonly scope: Scope;
  readonly tuple: readonly (number | undefined)[];
}

export function findClash(
  condition: Extract<Condition, { kind: "distinct" | "ordered" }>,
  scope: Scope,
): Clash | undefined {
  const seen = new Set<string>();
  let previous: readonly number[] | undefined;
  for (const inner of iterate(condition, scope)) {
    const tuple = condition.values.map((value: Expression) => integerOf(value, inner));
    if (!allDefined(tuple)) return { scope: inner, tuple };
    const clashes =
      condition.kind === "distinct"
        ? seen.has(tuple.join())
        : previous !== undefined && !compare(condition.operator, difference(previous, tuple), 0);
    if (clashes) return { scope: inner, tuple };
    seen.add(tuple.join());
    previous = tuple;
  }
  return undefined;
}

/** Negative, zero or positive as `a` comes before, with or after `b` lexicographically. */
function difference(a: readonly number[], b: readonly number[]): number {
  return a.map((value, i) => value - b[i]).find((gap) => gap !== 0) ?? 0;
}
