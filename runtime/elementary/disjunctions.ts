/**
 * Gathers the disjunctions of one propagator for a search that learns. What several say of one
 * difference, as the arcs from A to B and from B to A do, becomes a single decision.
 */
import { offerDisjunction, type LinearComparison } from "../arithmetic/disjunction.js";
import type { Propagator, Var } from "../kernel/constants.js";
import type { Store } from "../kernel/store.js";

/** `Σ coefficients · variables (relation) rhs`. */
export type Offered = readonly [
  coefficients: readonly number[],
  variables: readonly Var[],
  relation: "<=" | "=" | "!=",
  rhs: number,
];

/** One of the branches holds. A branch is a conjunction, or `false`. */
export type Offer = (...branches: (readonly Offered[] | false)[]) => void;

/** With more, the search keeps to values: each costs a variable, and time at every change. */
export const MOST_DISJUNCTIONS = 200_000;

/** Up to this width the propagator stays, since the holes that it makes are worth their cost. */
const NARROW = 32;

type Interval = readonly [low: number, high: number];

/** `x − y` lies in one of the intervals, which ascend and do not meet. */
interface Difference {
  readonly x: Var;
  readonly y: Var;
  intervals: Interval[];
}

interface Disjunction {
  readonly difference?: Difference;
  readonly others: readonly (readonly Offered[])[];
}

function united(intervals: Interval[]): Interval[] {
  const all: Interval[] = [];
  for (const [low, high] of intervals.sort((a, b) => (a[0] < b[0] ? -1 : 1))) {
    const last = all.at(-1);
    if (last && low <= last[1] + 1) all[all.length - 1] = [last[0], Math.max(last[1], high)];
    else if (low <= high) all.push([low, high]);
  }
  return all;
}

function shared(a: readonly Interval[], b: readonly Interval[]): Interval[] {
  const pairs = a.flatMap((p) =>
    b.map((q): Interval => [Math.max(p[0], q[0]), Math.min(p[1], q[1])]),
  );
  return pairs.filter(([low, high]) => low <= high);
}

function asDifference(
  store: Store,
  [coefficients, variables, relation, rhs]: Offered,
): Difference | undefined {
  const open = [...variables.keys()].filter((i) => !store.isFixed(variables[i]));
  const [i, j] = open.sort((a, b) => variables[a] - variables[b]);
  const factor = coefficients[i];
  if (open.length !== 2 || variables[i] === variables[j]) return undefined;
  if (factor === 0 || coefficients[j] !== -factor) return undefined;
  const rest = variables.reduce(
    (sum, z, at) => (open.includes(at) ? sum : sum - coefficients[at] * store.min(z)),
    rhs,
  );
  const [floor, ceiling] = [Math.floor(rest / factor), Math.ceil(rest / factor)];
  let intervals: Interval[] = [[ceiling, floor]];
  if (relation === "<=") intervals = [factor > 0 ? [-Infinity, floor] : [ceiling, Infinity]];
  else if (relation === "!=")
    intervals = [
      [-Infinity, ceiling - 1],
      [floor + 1, Infinity],
    ];
  return { x: variables[i], y: variables[j], intervals: united(intervals) };
}

/** Joins the branches that speak only of the difference that the first inequality among them does. */
function disjunctionOf(store: Store, branches: readonly (readonly Offered[])[]): Disjunction {
  const main = branches
    .flat()
    .map((it) => (it[2] === "<=" || branches.length === 1 ? asDifference(store, it) : undefined))
    .find(Boolean);
  if (!main) return { others: branches };
  const intervals: Interval[] = [];
  const others = branches.filter((branch) => {
    let own: Interval[] = [[-Infinity, Infinity]];
    for (const comparison of branch) {
      const part = asDifference(store, comparison);
      if (part?.x !== main.x || part.y !== main.y) return true;
      own = shared(own, part.intervals);
    }
    intervals.push(...own);
    return false;
  });
  return { difference: { ...main, intervals: united(intervals) }, others };
}

/** Equal for disjunctions on one difference whose other branches are the same, in any order. */
function keyOf({ difference, others }: Disjunction): string {
  const spell = ([coefficients, variables, relation, rhs]: Offered): string => {
    const first = coefficients[variables.indexOf(Math.min(...variables))];
    const sign = relation !== "<=" && first < 0 ? -1 : 1;
    return `${variables.map((x, i) => `${sign * coefficients[i]}*${x}`).sort()}${relation}${sign * rhs}`;
  };
  const rest = others.map((branch) => branch.map(spell).sort().join("&"));
  return [difference?.x, difference?.y, ...rest.sort()].join("|");
}

function branchesOf({ difference, others }: Disjunction): LinearComparison[][] {
  const sides = ([low, high]: Interval, pair: Var[]): Offered[] => [
    ...(low > -Infinity ? [[[-1, 1], pair, "<=", -low] as const] : []),
    ...(high < Infinity ? [[[1, -1], pair, "<=", high] as const] : []),
  ];
  const own = difference?.intervals.map((it) => sides(it, [difference.x, difference.y])) ?? [];
  return [...own, ...others].map((branch) =>
    branch.map(([coefficients, variables, relation, rhs]) => ({
      coefficients,
      variables,
      relation,
      rhs,
    })),
  );
}

/** `replaced` is a propagator that enforces no more than what `list` offers, or 0. */
export function offerDisjunctions(
  store: Store,
  replaced: Propagator,
  list: (offer: Offer) => void,
): void {
  store.advise((advisor) => {
    const found = new Map<string, Disjunction>();
    let isWide = false;
    let makesHoles = false;
    let isWhole = true;
    list((...offered) => {
      if (found.size > MOST_DISJUNCTIONS) return;
      const branches = offered.filter((branch) => branch !== false);
      const comparisons = branches.flat();
      const disjunction = disjunctionOf(store, branches);
      if (offered.length === 1 && !disjunction.difference) {
        // With no choice to make, only a precedence is worth handing over.
        isWhole &&= comparisons.every(([, xs]) => xs.filter((x) => !store.isFixed(x)).length < 2);
        return;
      }
      isWide ||= comparisons.some(([, xs]) => xs.some((x) => store.max(x) - store.min(x) > NARROW));
      makesHoles ||= branches.length > 1 || comparisons.some(([, , relation]) => relation !== "<=");
      const key = keyOf(disjunction);
      const known = found.get(key)?.difference;
      if (known && disjunction.difference)
        known.intervals = shared(known.intervals, disjunction.difference.intervals);
      else found.set(key, disjunction);
    });
    if (found.size > MOST_DISJUNCTIONS) return;
    for (const disjunction of found.values())
      offerDisjunction(store, advisor, branchesOf(disjunction));
    if (replaced !== 0 && isWhole && (isWide || !makesHoles)) store.dismiss(replaced);
  });
}
