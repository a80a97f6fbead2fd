import type { PeerModel, PeerSums, PeerTerm } from "../peer.js";

export const range = (n: number, from = 0): number[] =>
  Array.from({ length: n }, (_, i) => from + i);
export const total = (xs: number[]): number => xs.reduce((a, x) => a + x, 0);
export const column = <T>(rows: T[][], j: number): T[] => rows.map((row) => row[j]);
export const rowsOf = <T>(xs: T[], width: number): T[][] =>
  range(xs.length / width).map((i) => xs.slice(i * width, (i + 1) * width));
export const table = (tuples: number[][]): { tuple: number[] }[] =>
  tuples.map((tuple) => ({ tuple }));

export function need(holds: unknown, what: string): asserts holds {
  if (!holds) throw new Error(`the solution breaks the rule on ${what}`);
}

interface Run<T> {
  value: T;
  from: number;
  length: number;
}

/** Maximal runs of equal values. */
export function runsOf<T>(xs: T[]): Run<T>[] {
  const runs: Run<T>[] = [];
  xs.forEach((value, from) =>
    runs.at(-1)?.value === value ? runs.at(-1)!.length++ : runs.push({ value, from, length: 1 }),
  );
  return runs;
}

/** Tasks are [start, duration]. */
export function needApart(tasks: number[][]): void {
  tasks.forEach(([s, d], i) =>
    tasks.slice(0, i).forEach(([t, e]) => need(!d || !e || s + d <= t || t + e <= s, "overlap")),
  );
}

/** For CP-SAT: each run of true literals is least..most long. Without `cyclic`, runs at the ends may be short. */
export function limitRuns(
  m: PeerModel,
  literals: PeerTerm[],
  least: number,
  most: number,
  cyclic: boolean,
): void {
  const n = literals.length;
  const at = (i: number): PeerTerm => literals[i % n];
  for (let i = 0; i < n; i++) {
    if (most < n && (cyclic || i + most < n))
      m.addBoolOr(range(most + 1, i).map((j) => at(j).negated()));
    for (let k = 2; k <= least && (cyclic || i + k < n); k++)
      m.addBoolOr([at(i), at(i + 1).negated(), at(i + k)]);
  }
}

/** For CP-SAT: one literal for each of the values 0..count − 1, and the number that they spell. */
export function choice(
  m: PeerModel,
  L: PeerSums,
  count: number,
): { is: PeerTerm[]; value: PeerTerm } {
  const is = range(count).map(() => m.newBoolVar());
  m.addExactlyOne(is);
  return { is, value: L.weightedSum(is, range(count)) };
}
