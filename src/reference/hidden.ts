/**
 * Finds values for hidden attributes. An equality that must hold, and is linear in one of them,
 * gives its value for certain. Where the conditions that must hold leave one few values, each is
 * tried. The rest are guessed from the numbers of the goal.
 */
import type { Definition } from "../check/definition.js";
import { allowedByAll, differenceOf, intersect, type Ranges } from "./allowed.js";
import { isCollection, isSet, MAXINT } from "./data.js";
import type { Datum, Hidden, Scope } from "./data.js";
import { demandsOf, type Demand } from "./demands.js";
import { operatorOf } from "./calls.js";
import { relationHolds } from "./relation.js";

const MAX_TRIES = 20_000;
const FEW_VALUES = 200;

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
  const { notes } = scope;
  if (hidden.length === 0)
    return { holds: relationHolds(definition, scope), guessed: notes.guessed };
  const demands = demandsOf(definition, scope);
  let tries = 0;
  let candidates: readonly number[] | undefined;
  let firstTried: number[] | undefined;

  /** The first attribute that has few values left, or else the first of all with some guesses. */
  function choose(open: readonly Hidden[]): [Hidden, number[]] {
    for (const cell of open) {
      const values = listed(allowedByAll(cell, demands));
      if (values) return [cell, values];
    }
    notes.guessed = true;
    const ranges = allowedByAll(open[0], demands);
    const isAllowed = (value: number): boolean => intersect(ranges, [[value, value]]).length > 0;
    candidates ??= candidateValues(scope, hidden.length);
    const ends = ranges.flat().filter((end) => Math.abs(end) < MAXINT);
    return [open[0], [...new Set([...candidates.filter(isAllowed), ...ends])]];
  }

  function search(): boolean {
    while (demands.filter((demand) => solve(demand, hidden)).length > 0);
    const open = hidden.filter(({ value }) => value === undefined);
    if (open.length === 0) {
      const inRange = hidden.every(({ value = 0 }) => Math.abs(value) <= MAXINT);
      if (inRange && relationHolds(definition, scope)) return true;
    } else {
      const [cell, values] = choose(open);
      for (const value of values) {
        if (tries++ >= MAX_TRIES && firstTried) {
          notes.guessed = true;
          break;
        }
        for (const other of open) other.value = undefined;
        cell.value = value;
        if (search()) return true;
      }
    }
    firstTried ??= hidden.map(({ value }) => value ?? 0);
    return false;
  }

  const holds = search();
  if (!holds) hidden.forEach((cell, i) => (cell.value = firstTried?.[i]));
  return { holds, guessed: notes.guessed };
}

function listed(ranges: Ranges): number[] | undefined {
  if (ranges.reduce((count, [low, high]) => count + high - low + 1, 0) > FEW_VALUES) return;
  return ranges.flatMap(([low, high]) => Array.from({ length: high - low + 1 }, (_, i) => low + i));
}

/** Gives a value to an equality's one unknown, if it has just one. A fraction fails later. */
function solve({ condition, scope }: Demand, hidden: readonly Hidden[]): boolean {
  if (condition.kind !== "compare" || operatorOf(condition, scope) !== "=") return false;
  const form = differenceOf(condition, scope);
  if (!form?.unknown || form.slope === 0 || !hidden.includes(form.unknown)) return false;
  form.unknown.value = Math.trunc(-form.offset / form.slope) + 0;
  return true;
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
