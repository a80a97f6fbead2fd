import { failed, type Failed, type FieldRow, type Optimised } from "../results.js";

const SIDES = {
  here: "adlc",
  oneWorker: "native CP-SAT, 1 worker",
  eightWorkers: "native CP-SAT, 8 workers",
  webAssembly: "CP-SAT as WebAssembly",
} as const;
type Side = keyof typeof SIDES;
const sides = Object.keys(SIDES) as Side[];

function outcomeOf(row: FieldRow, side: Side): Optimised {
  const outcome = row[side];
  return !outcome || failed(outcome) ? { cost: Infinity, proved: false, ms: Infinity } : outcome;
}

function print(outcome: Optimised | Failed | undefined): string {
  if (!outcome || failed(outcome)) return outcome?.error ?? "";
  const { cost, proved, ms } = outcome;
  if (proved) return `**${cost < Infinity ? cost : "none"}** in ${(ms / 1000).toFixed(1)} s`;
  return cost < Infinity ? `${cost}` : "no answer";
}

/** 0 at the best known cost and 1 without an answer: the excess, as a share of the cost found. */
function gap({ cost, proved }: Optimised, best = cost): number {
  return proved ? 0 : cost === Infinity ? 1 : Math.max(0, cost - best) / (cost || 1);
}

/** A proof wins, then the lower cost. Between two proofs, half the time wins if it saves 0.1 s. */
function beats(a: Optimised, b: Optimised): boolean {
  if (a.proved && b.proved) return 2 * a.ms < b.ms && b.ms - a.ms > 100;
  return a.proved || b.proved ? a.proved : a.cost < b.cost;
}

function summary(rows: FieldRow[], side: Side): string {
  const count = (test: (own: Optimised, here: Optimised) => boolean): number =>
    rows.filter((row) => test(outcomeOf(row, side), outcomeOf(row, "here"))).length;
  const gaps = rows.reduce((sum, row) => sum + gap(outcomeOf(row, side), row.best), 0);
  const score = `; adlc wins ${count((own, here) => beats(here, own))} and loses ${count(beats)}`;
  return (
    `- ${SIDES[side]}: ${count(({ proved }) => proved)} of ${rows.length} proved, ` +
    `${count(({ proved, cost }) => !proved && cost === Infinity)} unanswered, ` +
    `mean gap ${((100 * gaps) / rows.length).toFixed(1)}%${side === "here" ? "" : score}`
  );
}

export const fieldLayout = {
  head: ["instance", "best known", ...Object.values(SIDES)],
  row: (row: FieldRow): string[] => [
    row.name,
    `${row.best ?? ""}`,
    ...sides.map((side) => print(row[side])),
  ],
  notes: (rows: FieldRow[]): string[] =>
    sides.filter((side) => rows.some((row) => row[side])).map((side) => summary(rows, side)),
};
