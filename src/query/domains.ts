/** The variables of a query: from their `in` goals to a model, and back to text. */
import {
  IntVar,
  LimitError,
  MAXINT,
  MININT,
  or,
  type Model,
  type SetVar,
} from "../../runtime/index.js";
import type { QueryVariable, Range } from "../check/query.js";

export type Variable = IntVar | SetVar;

/** The most values that are listed one by one, to make a domain or a set's universe. */
const MAX_LISTED = 1_000_000;
/** A domain with more values than this is printed as ranges. */
const MAX_PRINTED = 20;

function countValues(ranges: readonly Range[]): number {
  return ranges.reduce((total, [low, high]) => total + high - low + 1, 0);
}

function valuesOf(ranges: readonly Range[]): number[] {
  return ranges.flatMap(([low, high]) => Array.from({ length: high - low + 1 }, (_, i) => low + i));
}

/** Ascending, with a gap between each range and the next. */
function merge(ranges: readonly Range[]): Range[] {
  const merged: [number, number][] = [];
  for (const [low, high] of ranges.toSorted(([a], [b]) => a - b)) {
    const last = merged.at(-1);
    if (last && low <= last[1] + 1) last[1] = Math.max(last[1], high);
    else merged.push([low, high]);
  }
  return merged;
}

function intersect(left: readonly Range[], right: readonly Range[]): Range[] {
  const overlaps = left.flatMap(([a, b]) =>
    right.map(([c, d]): Range => [Math.max(a, c), Math.min(b, d)]),
  );
  return merge(overlaps.filter(([low, high]) => low <= high));
}

function declareInteger(model: Model, name: string, ranges: readonly Range[]): IntVar {
  if (ranges.length > 1 && countValues(ranges) <= MAX_LISTED)
    return model.intVar(valuesOf(ranges), name);
  const x = model.intVar(ranges[0][0], ranges[ranges.length - 1][1], name);
  ranges.slice(1).forEach(([low], i) => {
    const high = ranges[i][1];
    model.post(low === high + 2 ? x.ne(high + 1) : or(x.le(high), x.ge(low)));
  });
  return x;
}

/** Nothing if its domain is empty. */
export function declare(model: Model, variable: QueryVariable): Variable | undefined {
  const { name, kind, domains, required } = variable;
  const ranges = domains.reduce<Range[]>(intersect, [[MININT, MAXINT]]);
  if (kind !== "set") return ranges.length > 0 ? declareInteger(model, name, ranges) : undefined;
  if (countValues(ranges) > MAX_LISTED) {
    const limit = MAX_LISTED.toLocaleString("en");
    throw new LimitError(
      `the set ${name} needs a domain of at most ${limit} values, as in \`${name} in {}..{1,2,3}\`.`,
    );
  }
  const possible = valuesOf(ranges);
  if (!required.every((value) => possible.includes(value))) return undefined;
  return model.setVar(possible, { required, name });
}

export function printValue(value: number | readonly number[]): string {
  return typeof value === "number" ? String(value) : `{${value.join(",")}}`;
}

export function printDomain(x: Variable): string {
  if (x.isFixed()) return `${x} = ${printValue(x.value())}`;
  if (!(x instanceof IntVar))
    return `${x} in ${printValue(x.required())}..${printValue(x.possible())}`;
  const ranges = x.ranges();
  if (ranges.length > 1 && (x.size() <= MAX_PRINTED || x.size() === ranges.length)) {
    return `${x} in ${printValue(x.values())}`;
  }
  const parts = ranges.map(([low, high]) => (low === high ? `{${low}}` : `${low}..${high}`));
  return `${x} in ${parts.join(" \\/ ")}`;
}
