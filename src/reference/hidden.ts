/**
 * Finds values for hidden attributes. An equality that must hold, and is linear in one of them,
 * gives its value for certain. The rest are guessed from the numbers of the goal.
 */
import type { Condition, Definition, Expression, Graph } from "../check/definition.js";
import { calleeScope, operatorOf, relationHolds } from "./conditions.js";
import { Hidden, isCollection, isSet, MAXINT } from "./data.js";
import type { Datum, Scope } from "./data.js";
import { bindEnds, graphScopes, initialGraph } from "./graphs.js";
import { integerOf, iterate, valueOf } from "./terms.js";

const MAX_GUESSES = 20_000;

export interface Completion {
  readonly holds: boolean;
  /** Some attribute had to be guessed, so a value that was not tried might make it hold. */
  readonly guessed: boolean;
}

/** Leaves in `hidden` the values that make the relation hold, or else the first that it tried. */
export function complete(
  definition: Definition,
  scope: Scope,
  hidden: readonly Hidden[],
): Completion {
  if (hidden.length === 0) return { holds: relationHolds(definition, scope), guessed: false };
  const equalities = forcedByRelation(definition, scope);
  let guesses = 0;
  let candidates: readonly number[] | undefined;
  let firstTried: (number | undefined)[] | undefined;

  function search(): boolean {
    while (equalities.filter(solve).length > 0);
    const open = hidden.filter(({ value }) => value === undefined);
    if (open.length === 0) {
      firstTried ??= hidden.map(({ value }) => value);
      const inRange = hidden.every(({ value = 0 }) => Math.abs(value) <= MAXINT);
      return inRange && relationHolds(definition, scope);
    }
    candidates ??= candidateValues(scope, hidden.length);
    for (const value of candidates) {
      if (guesses++ >= MAX_GUESSES && firstTried) break;
      for (const cell of open) cell.value = undefined;
      open[0].value = value;
      if (search()) return true;
    }
    return false;
  }

  const holds = search();
  if (!holds) hidden.forEach((cell, i) => (cell.value = firstTried?.[i]));
  return { holds, guessed: guesses > 0 };
}

/** Says that `difference` is zero. */
interface Equality {
  readonly difference: Expression;
  readonly scope: Scope;
}

function forcedByRelation(definition: Definition, scope: Scope): Equality[] {
  const restrictions = definition.restrictions.filter(({ precondition }) => !precondition);
  return [
    ...restrictions.flatMap(({ condition }) => forcedByCondition(condition, scope)),
    ...definition.graphs.flatMap((graph) =>
      graphScopes(graph, scope).flatMap((inner) => forcedByGraph(graph, inner)),
    ),
  ];
}

function forcedByCondition(condition: Condition, scope: Scope): Equality[] {
  switch (condition.kind) {
    case "compare": {
      const { left, right } = condition;
      if (operatorOf(condition, scope) !== "=") return [];
      return [{ difference: { kind: "binary", operator: "-", left, right }, scope }];
    }
    case "and":
      return condition.operands.flatMap((operand) => forcedByCondition(operand, scope));
    case "forall":
      return iterate({ binders: [condition.binder] }, scope).flatMap((inner) =>
        forcedByCondition(condition.body, inner),
      );
    case "call": {
      const inner = calleeScope(condition, scope);
      return inner ? forcedByRelation(condition.callee, inner) : [];
    }
    default:
      return [];
  }
}

/** The arc constraints, if a property says that every arc stays. */
function forcedByGraph(graph: Graph, scope: Scope): Equality[] {
  const counts = graph.properties.flatMap((property) => {
    if (property.kind !== "condition" || property.condition.kind !== "compare") return [];
    const { operator, left, right } = property.condition;
    if (isNarc(left) && (operator === "=" || operator === ">=")) return [right];
    return isNarc(right) && (operator === "=" || operator === "<=") ? [left] : [];
  });
  if (counts.length === 0) return [];
  const { arcs } = initialGraph(graph, graph.inputs, scope);
  const measuring = scope.withMeasures({ initialArcs: arcs.length, parameter: () => undefined });
  if (!counts.some((count) => integerOf(count, measuring) === arcs.length)) return [];
  return arcs.flatMap((arc) => forcedByCondition(graph.arc, bindEnds(graph.ends, arc, scope)));
}

function isNarc(expression: Expression): boolean {
  return expression.kind === "parameter" && expression.parameter.kind === "narc";
}

/** Gives a value to the equality's one unknown, if it has just one. A fraction fails later. */
function solve({ difference, scope }: Equality): boolean {
  const form = linearForm(difference, scope);
  if (!form?.unknown || form.slope === 0) return false;
  form.unknown.value = Math.trunc(-form.offset / form.slope) + 0;
  return true;
}

/** `slope × unknown + offset` */
interface LinearForm {
  readonly unknown?: Hidden;
  readonly slope: number;
  readonly offset: number;
}

function linearForm(expression: Expression, scope: Scope): LinearForm | undefined {
  const known = integerOf(expression, scope);
  if (known !== undefined) return { slope: 0, offset: known };
  if (expression.kind === "unary" && expression.operator === "negate") {
    return scale(linearForm(expression.operand, scope), -1);
  }
  if (expression.kind !== "binary") {
    const datum = valueOf(expression, scope);
    return datum instanceof Hidden ? { unknown: datum, slope: 1, offset: 0 } : undefined;
  }
  const left = linearForm(expression.left, scope);
  const right = linearForm(expression.right, scope);
  switch (expression.operator) {
    case "+":
      return add(left, right);
    case "-":
      return add(left, scale(right, -1));
    case "*":
      if (left && !left.unknown) return scale(right, left.offset);
      return right && !right.unknown ? scale(left, right.offset) : undefined;
    default:
      return undefined;
  }
}

function scale(form: LinearForm | undefined, factor: number): LinearForm | undefined {
  return form && { ...form, slope: form.slope * factor, offset: form.offset * factor };
}

function add(a: LinearForm | undefined, b: LinearForm | undefined): LinearForm | undefined {
  if (!a || !b || (a.unknown && b.unknown && a.unknown !== b.unknown)) return undefined;
  return { unknown: a.unknown ?? b.unknown, slope: a.slope + b.slope, offset: a.offset + b.offset };
}

/** The goal's numbers and their neighbours, then their sums, differences and products. */
function candidateValues(scope: Scope, reach: number): number[] {
  const numbers = [...new Set([0, ...[...scope.argumentValues.values()].flatMap(numbersIn)])];
  const values = new Set(numbers);
  for (let step = 1; step <= reach; step++) {
    for (const number of numbers) values.add(number - step).add(number + step);
  }
  if (reach === 1) {
    const few = numbers.slice(0, 50);
    for (const a of few) for (const b of few) for (const c of [a + b, a - b, a * b]) values.add(c);
  }
  return [...values];
}

function numbersIn(datum: Datum): number[] {
  if (isSet(datum)) return [...datum];
  if (isCollection(datum)) {
    return [datum.length, ...datum.flatMap((fields) => [...fields.values()].flatMap(numbersIn))];
  }
  return typeof datum === "number" ? [datum] : [];
}
